#pragma once

#include <setopt/enumeration/detail/shrinking_cone.hpp>
#include <setopt/vector/detail/benson/image_options.hpp>

#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace setopt::detail {

/// An oracle's answer about one ray.
template <Number Scalar>
struct Separation {
    std::optional<Scalar> depth;       ///< how far the ray is from the image at most; absent if infinitely far
    std::optional<Vector<Scalar>> cut; ///< separates the ray from the image, unless the ray is accepted
    std::optional<ImagePoint<Scalar>> point;

    void transfer(auto& archive) { archive(depth, cut, point); }
};

/// What Benson's loop needs of either algorithm. Each holds a cone that is too large, and cuts it down ray by ray.
template <Number Scalar>
class Approximation {
public:
    using Separator = std::function<Separation<Scalar>(const Vector<Scalar>& ray)>;

    Approximation() = default;
    Approximation(const Approximation&) = delete;
    Approximation& operator=(const Approximation&) = delete;
    virtual ~Approximation() = default;

    [[nodiscard]] virtual const ImageOptions<Scalar>& options() const = 0;
    [[nodiscard]] virtual ShrinkingCone<Scalar>& cone() const = 0;

    /// Whether the ray can be accepted without an LP.
    [[nodiscard]] virtual bool is_known_good(RayId id) = 0;

    /// A function that separates rays with this oracle. It only reads the approximation, so workers can run at once.
    [[nodiscard]] virtual Separator separator(Oracle<Scalar>& oracle) const = 0;
    /// Copies a ray for a separator, without the residues of rounding.
    virtual void copy_ray(std::span<const Scalar> ray, Vector<Scalar>& copy) const = 0;
    /// Whether only threads may separate rays, or ranks too.
    [[nodiscard]] virtual Crew crew() const = 0;

    /// Records the answer, and makes its cut. This and `catch_up` may replace the cone.
    virtual void absorb(RayId ray, Separation<Scalar> separation) = 0;
    /// Makes the cuts that the enumeration back end has put off.
    virtual void catch_up() = 0;

    /// The epsilon reached so far, if it is known.
    [[nodiscard]] virtual std::optional<Scalar> gap() const = 0;
    virtual void count(Progress& progress) const = 0;

    /// Whether the loop is to end early, with rays still open.
    [[nodiscard]] virtual bool needs_pause() const { return false; }

    std::vector<RayId> under_way; ///< rays that workers have taken, and whose answers are not absorbed yet
};

} // namespace setopt::detail

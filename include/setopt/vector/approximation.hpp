#pragma once

#include <setopt/enumeration/shrinking_cone.hpp>
#include <setopt/vector/frame.hpp>
#include <setopt/vector/soundings.hpp>

#include <memory>
#include <optional>

namespace setopt::detail {

/// What is wanted of an image.
template <Number Scalar>
struct Request {
    Scalar epsilon = 0;
    bool keep_u = false;
    bool is_main = false;                   ///< it reports progress, and may use the whole team
    double coarseness = 1;                  ///< a factor on the tolerances
    Soundings<Scalar>* soundings = nullptr; ///< spare LPs, and gain the slopes of the other facets
};

/// An oracle's answer about one ray.
template <Number Scalar>
struct Finding {
    std::optional<Scalar> depth;       ///< how far the ray is from the truth; absent if infinitely far
    std::optional<Vector<Scalar>> cut; ///< separates the ray from the truth, unless the ray is accepted
    std::optional<Attained<Scalar>> point;
};

/// Both of Benson's algorithms hold a cone that is too large and cut it down, ray by ray.
template <Number Scalar>
class Approximation {
public:
    Approximation(Oracle<Scalar>& oracle, const Survey<Scalar>& survey, const Request<Scalar>& request)
        : form_(oracle.form()), request_(request), frame_(form_, survey.points),
          incidence_(
              std::max(tolerance::incidence * request.coarseness, form_.widened(0) / approximate(frame_.least_unit())) *
              oracle.context().tolerance_factor()),
          least_cut_(tolerance::of<Scalar>(tolerance::cut_margin * incidence_)),
          cone_(oracle.context().backends.make_cone(form_.objective_count() + 1, {incidence_, nullptr},
                                                    request.is_main ? &oracle.context().team : nullptr)) {}
    Approximation(const Approximation&) = delete;
    Approximation& operator=(const Approximation&) = delete;
    virtual ~Approximation() = default;

    /// Whether the ray can be accepted without an LP.
    [[nodiscard]] virtual bool is_known_good(int slot) const = 0;
    /// Changes nothing here, so that several workers may call it at once.
    [[nodiscard]] virtual Finding<Scalar> examine(const Vector<Scalar>& ray, Oracle<Scalar>& oracle) const = 0;
    virtual void absorb(RayId ray, Finding<Scalar> finding) = 0;
    /// The depth that corresponds to an epsilon of 1 at this ray; zero where epsilon has no meaning.
    [[nodiscard]] virtual Scalar depth_per_epsilon(std::span<const Scalar> ray) const = 0;
    virtual void count(Progress& progress) const = 0;

    [[nodiscard]] ShrinkingCone<Scalar>& cone() const { return *cone_; }
    [[nodiscard]] const Request<Scalar>& request() const { return request_; }

    /// The epsilon reached so far, if every ray has a bound.
    [[nodiscard]] std::optional<Scalar> gap() const {
        Scalar worst = 0;
        for (const RayId id : cone_->rays()) {
            const Scalar unit = depth_per_epsilon(cone_->ray(id.slot));
            if (const std::optional<Scalar>& depth = cone_->depth(id.slot); unit > 0) {
                if (!depth) {
                    return std::nullopt;
                }
                worst = std::max(worst, *depth / unit);
            }
        }
        return cone_->lines().empty() || cone_->ray_count() > 0 ? std::optional(worst) : std::nullopt;
    }

protected:
    [[nodiscard]] bool is_shallow(const Scalar& depth, std::span<const Scalar> ray) const {
        return depth <= least_cut_ || (request_.epsilon > 0 && depth <= request_.epsilon * depth_per_epsilon(ray));
    }

    /// Whether h cuts the ray off, with room to spare.
    [[nodiscard]] bool separates(const Vector<Scalar>& h, const Vector<Scalar>& ray) const {
        return dot(h, ray) < -least_cut_ * largest_entry(h);
    }

    const StandardForm<Scalar>& form_;
    Request<Scalar> request_;
    Frame<Scalar> frame_;
    double incidence_;
    Scalar least_cut_;
    std::unique_ptr<ShrinkingCone<Scalar>> cone_;
};

} // namespace setopt::detail

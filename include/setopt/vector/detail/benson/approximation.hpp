#pragma once

#include <setopt/enumeration/detail/shrinking_cone.hpp>
#include <setopt/vector/detail/benson/normalized_coordinates.hpp>
#include <setopt/vector/detail/benson/thinning.hpp>
#include <setopt/vector/detail/benson/weighted_sum_cache.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace setopt::detail {

/// What is wanted of an image.
template <Number Scalar>
struct ImageOptions {
    Scalar epsilon = 0;
    bool keep_u = false;
    bool is_main = false;                      ///< it reports progress, and may use the whole pool
    bool uses_image_extents = false;           ///< it lies in the problem's image, whose extents are its least units
    WeightedSumCache<Scalar>* cache = nullptr; ///< known sums; those that confirm a facet are added
    bool may_stop = true;                      ///< not if it winds up after a stop
    Journal journal = {};
    /// In place of the oracle's LPs: an optimum for a normalized weight. The payoff table must have all directions.
    std::function<ImagePoint<Scalar>(const Vector<Scalar>&)> lowest = {};
};

/// An oracle's answer about one ray.
template <Number Scalar>
struct Separation {
    std::optional<Scalar> depth;       ///< how far the ray is from the truth at most; absent if infinitely far
    std::optional<Vector<Scalar>> cut; ///< separates the ray from the truth, unless the ray is accepted
    std::optional<ImagePoint<Scalar>> point;

    void transfer(auto& archive) { archive(depth, cut, point); }
};

/// Both of Benson's algorithms hold a cone that is too large and cut it down, ray by ray.
template <Number Scalar>
class Approximation {
public:
    Approximation(Oracle<Scalar>& oracle, const PayoffTable<Scalar>& payoff, const ImageOptions<Scalar>& request)
        : form_(oracle.form()), context_(oracle.context()), request_(request),
          coordinates_(form_, payoff.points, least_extents()),
          incidence_(std::max(tolerance::hull_incidence, form_.widened(0) / approximate(coordinates_.least_unit()))),
          cone_(context_.backends.make_cone(form_.objective_count() + 1, {incidence_, nullptr}, pool())) {}

    Approximation(const Approximation&) = delete;
    Approximation& operator=(const Approximation&) = delete;
    virtual ~Approximation() = default;

    /// Whether the ray can be accepted without an LP.
    [[nodiscard]] virtual bool is_known_good(RayId id) = 0;

    /// Changes nothing here, so that several workers may call it at once.
    [[nodiscard]] virtual Separation<Scalar> separate(const Vector<Scalar>& ray, Oracle<Scalar>& oracle) const = 0;

    /// `separate` for one worker, which may speak for a rank if the crew has them.
    [[nodiscard]] virtual std::function<Separation<Scalar>(const Vector<Scalar>&)>
    separator(Oracle<Scalar>& oracle) const {
        return [this, &oracle](const Vector<Scalar>& ray) { return separate(ray, oracle); };
    }
    [[nodiscard]] virtual Crew crew() const { return Crew::threads; }

    /// This and the next may replace the cone.
    virtual void absorb(RayId ray, Separation<Scalar> separation) = 0;
    virtual void catch_up() = 0;

    /// The depth that corresponds to an epsilon of 1 at this ray; zero where epsilon has no meaning.
    [[nodiscard]] virtual Scalar depth_per_epsilon(std::span<const Scalar> ray) const = 0;

    virtual void count(Progress& progress) const = 0;

    /// Whether the loop is to end early, with rays still open.
    [[nodiscard]] virtual bool needs_pause() const { return false; }

    [[nodiscard]] ShrinkingCone<Scalar>& cone() const { return *cone_; }
    [[nodiscard]] const ImageOptions<Scalar>& request() const { return request_; }

    std::vector<RayId> under_way; ///< rays that workers have taken, and whose answers are not absorbed yet

    /// As `separate` wants it.
    virtual void copy_ray(std::span<const Scalar> ray, Vector<Scalar>& copy) const { copy_without_residues(ray, copy); }

    void copy_without_residues(std::span<const Scalar> ray, Vector<Scalar>& copy) const {
        copy = Vector<Scalar>::Map(ray.data(), std::ssize(ray));
        for (Index i = 0; is_tolerant() && i + 1 < copy.size(); ++i) {
            copy(i) = std::abs(approximate(copy(i))) <= tolerance::cancellation ? Scalar(0) : copy(i);
        }
    }

    /// The epsilon reached so far, if every ray has a bound and a moment is enough to look at all of them.
    [[nodiscard]] std::optional<Scalar> gap() const {
        if (!form_.has_interior) {
            return std::nullopt; // a stretch is settled only at the end
        }
        const double deadline = context_.monitor.seconds() + Monitor::moment;
        Scalar worst = 0;
        for (const RayId id : cone_->rays()) {
            const Scalar unit = depth_per_epsilon(cone_->ray(id.slot));
            if (const std::optional<Scalar>& depth = cone_->depth(id.slot); unit > 0 && !is_covered(id)) {
                if (!depth || (id.slot % 256 == 255 && context_.monitor.seconds() > deadline)) {
                    return std::nullopt;
                }
                worst = std::max(worst, *depth / unit);
            }
        }
        return cone_->lines().empty() || cone_->ray_count() > 0 ? std::optional(worst) : std::nullopt;
    }

protected:
    /// Whether another ray's LP has settled this one too.
    [[nodiscard]] virtual bool is_covered(RayId /*id*/) const { return false; }
    [[nodiscard]] ThreadPool* pool() const { return request_.is_main ? &context_.pool : nullptr; }
    [[nodiscard]] Vector<double> least_extents() const {
        return request_.uses_image_extents ? form_.extents : Vector<double>();
    }

    /// Whether the cone decides signs by a tolerance.
    [[nodiscard]] bool is_tolerant() const { return !is_exact<Scalar> && !has_exact_signs_; }

    /// Whether a tolerant cone has had to decide a sign that was neither noise nor clear. A polygon fits in any case.
    [[nodiscard]] bool is_blurred() const {
        return form_.objective_count() > 2 && cone_->blur() > tolerance::blurred_below * incidence_;
    }

    /// Whether the lists may hold features that are only rounding: under exact signs, next to slivers, whose normals
    /// are too noisy for the tolerance, or where doubles cannot print them.
    [[nodiscard]] bool needs_thinning() const {
        return has_exact_signs_ || cone_->clearance() < tolerance::sliver || coordinates_.is_finer_than_print();
    }

    /// Returns how far the set has moved in each objective, by that and by the tolerance at this radius.
    [[nodiscard]] Vector<double> thin(Image<double>& image, double radius, Heartbeat* heartbeat) const
        requires(!is_exact<Scalar>) {
        Vector<double> moved_by = coordinates_.unit() * (cone_->blur() * radius);

        // Vertices that differ only where there is no extent are about to become the same.
        const Extents extents(form_, image.vertices, least_extents());
        Vector<double> resolutions = coordinates_.resolutions();
        for (Index i = 0; i < resolutions.size(); ++i) {
            resolutions(i) =
                std::max(resolutions(i), extents.is_flat[i] ? tolerance::roundings * extents.spread(i) : 0);
        }
        if (needs_thinning() || resolutions != coordinates_.resolutions()) {
            // A tolerant cone has merged what is the same, so that only a close call can leave anything to do.
            if (Thinning<double> thinning(image, form_, resolutions, heartbeat);
                !is_tolerant() || thinning.has_close_calls()) {
                moved_by += std::move(thinning).run();
            }
        }

        return moved_by;
    }

    /// Whether a tolerant cone can be trusted to see that h cuts the ray off.
    [[nodiscard]] bool is_clear_cut(const Vector<Scalar>& h, std::span<const Scalar> ray) const {
        return primitive_dot(entries(h), ray) <
               -tolerance::of<Scalar>(tolerance::cut_margin * incidence_) * largest_entry(h);
    }

    const StandardForm<Scalar>& form_;
    Context<Scalar>& context_;
    ImageOptions<Scalar> request_;
    NormalizedCoordinates<Scalar> coordinates_;
    double incidence_;
    std::unique_ptr<ShrinkingCone<Scalar>> cone_;
    bool has_exact_signs_ = false;
};

} // namespace setopt::detail

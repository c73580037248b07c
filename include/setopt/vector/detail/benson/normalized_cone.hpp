#pragma once

#include <setopt/enumeration/detail/shrinking_cone.hpp>
#include <setopt/vector/detail/benson/image_options.hpp>
#include <setopt/vector/detail/benson/normalized_coordinates.hpp>
#include <setopt/vector/detail/benson/thinning.hpp>

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace setopt::detail {

/// The cone of an approximation, with its coordinates and its way to decide signs. `->` gives the cone itself.
template <Number Scalar>
class NormalizedCone {
public:
    /// The points show where the image lies.
    NormalizedCone(const Workspace<Scalar>& given, const std::vector<ImagePoint<Scalar>>& points,
                   const ImageOptions<Scalar>& options)
        : space(given), least_extents(options.uses_image_extents ? space.scale.extents : Vector<double>()),
          coordinates(space.form, points, least_extents),
          incidence(std::max(tolerance::hull_incidence,
                             space.form.conditioning.widened(0) / approximate(coordinates.least_unit()))),
          pool_(options.uses_pool ? &space.context.pool : nullptr), cone_(whole_space()) {}

    const Workspace<Scalar> space;
    const Vector<double> least_extents; ///< as in `Extents`
    NormalizedCoordinates<Scalar> coordinates;
    // A change to these two takes effect with `clear`.
    double incidence;             ///< a smaller slack counts as zero
    bool has_exact_signs = false; ///< it takes its doubles as the rationals that they are

    ShrinkingCone<Scalar>& operator*() const { return *cone_; }
    ShrinkingCone<Scalar>* operator->() const { return cone_.get(); }

    /// Takes back all cuts. The new cone has no heartbeat.
    void clear() {
        std::unique_ptr<ShrinkingCone<Scalar>> fresh = whole_space();
        fresh->follow(*cone_);
        cone_ = std::move(fresh);
    }

    /// Whether it decides signs by a tolerance.
    [[nodiscard]] bool is_tolerant() const { return !is_exact<Scalar> && !has_exact_signs; }

    /// Whether a tolerant cone has had to decide a sign that was neither noise nor clear. In the plane that does no
    /// harm.
    [[nodiscard]] bool is_blurred() const {
        return space.form.objective_count() > 2 && cone_->blur() > tolerance::blurred_below * incidence;
    }

    /// A slack beyond this has a clear sign.
    [[nodiscard]] Scalar clear_slack() const { return tolerance::of<Scalar>(tolerance::cut_margin * incidence); }

    /// Whether a tolerant cone can be trusted to see that h cuts the ray off.
    [[nodiscard]] bool is_clear_cut(const Vector<Scalar>& h, std::span<const Scalar> ray) const {
        return primitive_dot(entries(h), ray) < -clear_slack() * largest_entry(h);
    }

    void copy_without_residues(std::span<const Scalar> ray, Vector<Scalar>& copy) const {
        copy = Vector<Scalar>::Map(ray.data(), std::ssize(ray));
        for (Index i = 0; is_tolerant() && i + 1 < copy.size(); ++i) {
            copy(i) = std::abs(approximate(copy(i))) <= tolerance::cancellation ? Scalar(0) : copy(i);
        }
    }

    /// The largest depth of a ray over `unit(id)`, among the rays for which that is positive. Nothing if one of them
    /// has no bound, or if a moment is not enough to look at all.
    template <class Unit>
    [[nodiscard]] std::optional<Scalar> largest_depth(Unit unit) const {
        const Monitor& clock = space.context.monitor;
        const double deadline = clock.seconds() + Monitor::moment;
        const bool is_hurried = pool_ != nullptr || clock.is_stopped(); // else the depth is part of an answer
        Scalar worst = 0;
        for (const RayId id : cone_->rays()) {
            if (const Scalar own = unit(id); own > 0) {
                const std::optional<Scalar>& depth = cone_->depth(id.slot);
                if (!depth || (id.slot % 256 == 255 && is_hurried && clock.seconds() > deadline)) {
                    return std::nullopt;
                }
                worst = std::max(worst, *depth / own);
            }
        }
        return cone_->lines().empty() || cone_->ray_count() > 0 ? std::optional(worst) : std::nullopt;
    }

    [[nodiscard]] Extents extents_of(const Image<Scalar>& image) const {
        return {space.form, image.vertices, least_extents};
    }

    /// Whether its image may hold features that are only rounding: under exact signs, next to slivers, whose normals
    /// are too noisy for the tolerance, or where doubles cannot print them.
    [[nodiscard]] bool needs_thinning() const {
        return has_exact_signs || cone_->clearance() < tolerance::sliver || coordinates.is_finer_than_print();
    }

    /// Removes those features. Returns how far the set has moved in each objective, by that and by the tolerance at
    /// this radius.
    [[nodiscard]] Vector<double> thin(Image<double>& image, double radius, Heartbeat* heartbeat) const
        requires(!is_exact<Scalar>) {
        Vector<double> moved_by = coordinates.unit() * (cone_->blur() * radius);

        // Vertices that differ only where there is no extent are about to become the same.
        const Extents extents = extents_of(image);
        Vector<double> resolutions = coordinates.resolutions();
        for (Index i = 0; i < resolutions.size(); ++i) {
            resolutions(i) =
                std::max(resolutions(i), extents.is_flat[i] ? tolerance::roundings * extents.spread(i) : 0);
        }
        if (needs_thinning() || resolutions != coordinates.resolutions()) {
            // A tolerant cone has merged what is the same, so that only a close call can leave anything to do.
            if (Thinning<double> thinning(image, space.form, resolutions, heartbeat);
                !is_tolerant() || thinning.has_close_calls()) {
                moved_by += std::move(thinning).run();
            }
        }
        return moved_by;
    }

private:
    [[nodiscard]] std::unique_ptr<ShrinkingCone<Scalar>> whole_space() const {
        const Index dimension = space.form.objective_count() + 1;
        if constexpr (!is_exact<Scalar>) {
            if (has_exact_signs) {
                return make_exact_cone(dimension, pool_);
            }
        }
        return space.context.backends.make_cone(dimension, {incidence, nullptr}, pool_);
    }

    ThreadPool* pool_;
    std::unique_ptr<ShrinkingCone<Scalar>> cone_;
};

} // namespace setopt::detail

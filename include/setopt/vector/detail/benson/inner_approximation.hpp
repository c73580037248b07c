#pragma once

// The dual algorithm (Ehrgott, Löhne and Shao, 2012). It holds the hull of the points and directions found so far,
// which lies inside the image. For a facet w * y >= t of that hull it solves the weighted sum
//
//     minimize w * P u.
//
// If the minimum is t, the facet is one of the image. Otherwise the optimum is a new point. If there is no minimum, the
// LP's ray is a new direction, so that unbounded images and images with lines need nothing more.

#include <setopt/vector/detail/benson/facet_job.hpp>
#include <setopt/vector/detail/benson/hull_image.hpp>
#include <setopt/vector/detail/benson/restart.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

namespace setopt::detail {

template <Number Scalar>
class InnerApproximation final : public Approximation<Scalar> {
public:
    /// With an empty hull, which `start` or a checkpoint fills.
    InnerApproximation(const Workspace<Scalar>& space, const PayoffTable<Scalar>& payoff,
                       const ImageOptions<Scalar>& options)
        : hull(space, payoff.points, options), envelope(payoff.envelope), options_(options), tilt_(payoff.tilt) {}

    Hull<Scalar> hull;
    Restart restart;
    Envelope envelope; ///< in the plane: optima that confirm facets without an LP
    /// A facet that is known to be within this share of the extents waits for a later pass.
    double roughness = 0;

    /// Adds the ordering cone, and the points and directions of the table.
    void start(const PayoffTable<Scalar>& payoff, WeightedSums<Scalar>& sums) {
        const StandardForm<Scalar>& form = sums.space.form;
        Heartbeat* const heartbeat = options_.winding_up != nullptr ? options_.winding_up : &sums.space.heartbeat();
        hull.cone->set_heartbeat(heartbeat);
        for (const Vector<Scalar>& generator : form.cone.generators) {
            hull.add_direction(generator);
        }
        hull.cone->set_heartbeat(heartbeat); // a hull that is built again without a point has lost it
        hull.add_point(payoff.points.front());
        if (!form.cone.generators.empty()) {
            hull.bound_first_facets(payoff);
        }
        for (const Vector<Scalar>& ray : payoff.rays) {
            hull.add_direction(form.outcome(ray));
        }
        for (const Vector<Scalar>& d : payoff.recession ? recession_generators(*payoff.recession) : Vectors<Scalar>()) {
            hull.add_direction(d);
        }
        if (!form.cone.has_interior && options_.winding_up == nullptr) {
            hull.catch_up();
            span_affine_hull(sums);
        }
        for (std::size_t k = 1; k < payoff.points.size(); ++k) {
            hull.add_point(payoff.points[k]);
        }
        hull.catch_up();
    }

    /// Accepts a facet, or finds a point or a direction beyond it.
    [[nodiscard]] Separation<Scalar> separate(const Vector<Scalar>& ray, WeightedSums<Scalar>& sums) const {
        const Scalar allowed = hull.allowed_depth(entries(ray));
        WeightedSumCache<Scalar>* cache = hull.is_at_infinity(entries(ray)) ? nullptr : options_.cache;
        if (cache != nullptr) {
            const Facet<Scalar> facet = hull.cone.coordinates.to_halfspace(entries(ray));
            if (std::optional<Scalar> depth = cached_depth(facet); depth && *depth <= allowed) {
                ++sums.space.context.counts[Shortcut::cached_sum];
                return {std::move(depth), std::nullopt, std::nullopt};
            }
            cache->approach(facet.w);
        }
        Separation<Scalar> separation =
            separate_facet(ray, allowed, hull.cone.coordinates, tilt_, options_.keep_u, sums);
        if (cache != nullptr && !separation.cut) {
            cache->confirm(hull.cone.coordinates.to_halfspace(entries(ray)).w);
        }
        return separation;
    }

    /// Lowers the facet's depth to what the envelope shows, and returns whether that accepts it.
    bool is_confirmed_by_envelope([[maybe_unused]] RayId id) {
        if constexpr (!is_exact<Scalar>) {
            if (envelope.empty()) {
                return false;
            }
            Vector<double> ray;
            hull.copy_ray(hull.cone->ray(id.slot), ray);
            if (const auto known = envelope.depth(hull.cone.coordinates.to_halfspace(entries(ray)))) {
                std::optional<double>& depth = hull.cone->depth(id.slot);
                depth = std::min(depth.value_or(HUGE_VAL), known->measured + known->error);
                return known->measured <= hull.allowed_depth(entries(ray));
            }
        }
        return false;
    }

    [[nodiscard]] const ImageOptions<Scalar>& options() const override { return options_; }
    [[nodiscard]] ShrinkingCone<Scalar>& cone() const override { return *hull.cone; }

    [[nodiscard]] bool is_known_good(RayId id) override {
        return hull.is_accepted(id.slot) || hull.find_cover(id) || is_confirmed_by_envelope(id) || can_wait(id);
    }

    [[nodiscard]] typename Approximation<Scalar>::Separator separator(Oracle<Scalar>& oracle) const override {
        const FacetJob<Scalar> job{hull.cone.coordinates, tilt_, options_.keep_u};
        return [this, ask = Delegate(job, oracle)](const Vector<Scalar>& ray) mutable {
            return ask({ray, hull.allowed_depth(entries(ray))});
        };
    }

    void copy_ray(std::span<const Scalar> ray, Vector<Scalar>& copy) const override { hull.copy_ray(ray, copy); }
    [[nodiscard]] Crew crew() const override { return Crew::threads_and_ranks; }

    void absorb(RayId ray, Separation<Scalar> separation) override {
        if (hull.cone->is_alive(ray)) {
            hull.cone->depth(ray.slot) = std::move(separation.depth);
            if (hull.cone.has_exact_signs && !separation.cut) {
                hull.note_confirmed(ray.slot);
            }
        }
        if (separation.cut) {
            const Heartbeat* const heartbeat = restart.budget ? hull.cone->heartbeat() : nullptr;
            const std::int64_t start = heartbeat != nullptr ? heartbeat->work() : 0;
            hull.add({std::move(*separation.cut), std::move(separation.point)}, ray);
            if (heartbeat != nullptr) {
                *restart.budget -= heartbeat->work() - start;
            }
        }
    }

    void catch_up() override { hull.catch_up(); }

    [[nodiscard]] std::optional<Scalar> gap() const override {
        if (!hull.cone.space.form.cone.has_interior) {
            return stretch_gap();
        }
        return hull.cone.largest_depth([&](RayId id) {
            return hull.confirmed.cover_of(id) != nullptr ? Scalar(0) : hull.depth_per_epsilon(hull.cone->ray(id.slot));
        });
    }

    void count(Progress& progress) const override {
        progress.vertices = hull.generators().size() - hull.cone.space.form.cone.generators.size();
        progress.facets = hull.cone->ray_count() - 1;
        if constexpr (!is_exact<Scalar>) {
            const auto along_extents = [&](RayId id) {
                const bool is_settled =
                    hull.confirmed.cover_of(id) != nullptr || hull.is_at_infinity(hull.cone->ray(id.slot));
                return is_settled ? 0 : extent_along(id);
            };
            const bool has_gap = hull.cone.space.form.cone.has_interior;
            progress.relative_gap = has_gap ? hull.cone.largest_depth(along_extents) : std::nullopt;
        }
    }

    [[nodiscard]] bool needs_pause() const override { return restart.is_due(hull); }

private:
    /// The depth that is the whole of the extents.
    [[nodiscard]] double extent_along(RayId id) const requires(!is_exact<Scalar>) {
        const Vector<double>& extents = hull.cone.space.scale.extents;
        const auto w = Vector<double>::Map(hull.cone->ray(id.slot).data(), extents.size());
        return w.cwiseAbs().dot(extents.cwiseQuotient(hull.cone.coordinates.unit()));
    }

    [[nodiscard]] bool can_wait([[maybe_unused]] RayId id) const {
        if constexpr (is_exact<Scalar>) {
            return false;
        } else {
            return roughness > 0 && hull.cone->depth(id.slot).value_or(HUGE_VAL) <= roughness * extent_along(id);
        }
    }

    /// The gap under a cone without interior: that of the least stretch about the middle that covers all depths.
    [[nodiscard]] std::optional<Scalar> stretch_gap() const {
        if (hull.is_unbounded() || !hull.affine_hull.is_complete || hull.epsilon.step.size() == 0) {
            return std::nullopt;
        }
        const std::vector<const Vector<Scalar>*> points = hull.outcomes();
        const Vector<Scalar> centre = middle_of(points);
        const Vector<Scalar> lifted = hull.cone.coordinates.from_point(centre);
        bool is_inside = true;
        const std::optional<Scalar> stretch = hull.cone.largest_depth([&](RayId id) {
            Scalar distance = lifted.dot(Vector<Scalar>::Map(hull.cone->ray(id.slot).data(), lifted.size()));
            is_inside = is_inside && distance > 0;
            return distance;
        });
        if (!stretch || !is_inside || *stretch >= 1) {
            return std::nullopt;
        }
        Scalar farthest = 0;
        for (const Vector<Scalar>* y : points) {
            farthest = std::max(farthest, largest_entry((*y - centre).cwiseQuotient(hull.epsilon.step)));
        }
        return *stretch * farthest;
    }

    /// Under a cone without interior the hull may be flat. Separates both sides of each of its equations until
    /// all that remain hold on the image.
    void span_affine_hull(WeightedSums<Scalar>& sums) {
        Vector<Scalar> line;
        for (std::size_t side = 0; side < 2 * hull.cone->lines().size();) {
            const std::size_t before = hull.cone->lines().size();
            hull.copy_ray(entries(hull.cone->lines()[side / 2]), line);
            line *= Scalar(side % 2 == 0 ? 1 : -1);
            Separation<Scalar> separation = separate(line, sums);
            hull.affine_hull.sides.emplace_back(line, separation.depth.value_or(0));
            absorb({}, std::move(separation));
            hull.catch_up();
            side = hull.cone->lines().size() < before ? 0 : side + 1;
            hull.affine_hull.sides.resize(side);
        }
        hull.affine_hull.is_complete = true;
    }

    /// A bound from an earlier LP for nearly the same weight.
    [[nodiscard]] std::optional<Scalar> cached_depth(const Facet<Scalar>& facet) const {
        const WeightedSum<Scalar>* known = options_.cache->find(facet.w);
        if (known == nullptr) {
            return std::nullopt;
        }
        Scalar depth = facet.offset - facet.w.dot(known->optimum.y);
        if constexpr (!is_exact<Scalar>) {
            const double size = largest_entry(facet.w);
            depth += size * known->optimum.error;
            for (Index i = 0; i < facet.w.size(); ++i) {
                depth += std::abs(facet.w(i) - size * known->optimum.weight(i)) * hull.radii()(i) *
                         hull.cone.coordinates.unit()(i);
            }
        }
        return depth;
    }

    ImageOptions<Scalar> options_;
    Vector<Scalar> tilt_;
};

} // namespace setopt::detail

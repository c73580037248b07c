#pragma once

// If a few points have made very many facets, their order matters more than any LP. The hull then starts again, from
// sampled vertices in the order of point_pool.hpp. If that turns out far worse, it goes back.

#include <setopt/vector/detail/benson/hull.hpp>
#include <setopt/vector/detail/benson/point_pool.hpp>

#include <concepts>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

class Restart {
public:
    /// The work, in the heartbeat's units, that cuts may still take before a restart. Absent if none is allowed.
    std::optional<std::int64_t> budget;
    PointPool waiting;

    static constexpr std::int64_t first_budget = 200'000'000;

    template <Number Scalar>
    [[nodiscard]] bool is_due(const Hull<Scalar>& hull) const {
        return budget && *budget < 0 && is_crowded(hull) && hull.cone.is_tolerant() && !hull.is_unbounded();
    }

    /// Finds most vertices without the hull, and empties that.
    template <std::same_as<double> Real>
    void begin(Hull<Real>& hull, Oracle<Real>& oracle, const PayoffTable<Real>& payoff,
               const ImageOptions<Real>& options) {
        Heartbeat& heartbeat = oracle.space.heartbeat();
        const std::int64_t start = heartbeat.work();
        Sampler sampler(hull.cone.coordinates, payoff.tilt, options.keep_u);
        sampler.add_optima(open_normals(hull), oracle);
        sampler.add_random_optima(oracle);

        const Checkpoint::Edit edit = options.journal.edit();
        former_crowding_ = crowding(hull);
        former_points_ = hull.take_points();
        for (const ImagePoint<Real>& point : former_points_) {
            sampler.add(point);
        }
        waiting = std::move(sampler.pool);
        hull.add_point(waiting.take_best(*hull.cone));
        hull.bound_first_facets(payoff);
        hull.cone->set_heartbeat(&heartbeat);
        budget = (heartbeat.work() - start) / cost_per_budget;
    }

    /// Adds the sampled points to the hull. The more work that takes, the larger the budget until the next restart.
    template <std::same_as<double> Real>
    void add_waiting_points(Hull<Real>& hull, const Journal& journal) {
        constexpr double far_worse = 3;
        const Workspace<Real>& space = hull.cone.space;
        while (!waiting.empty()) {
            space.context.pool.poll(0);
            const Checkpoint::Edit edit = journal.edit();
            const std::int64_t start = space.heartbeat().work();
            hull.add_point(waiting.take_best(*hull.cone));
            if (budget) {
                *budget += (space.heartbeat().work() - start) / cost_per_budget;
            }
            if (!former_points_.empty() && is_crowded(hull) && crowding(hull) > far_worse * former_crowding_) {
                undo(hull);
            }
        }
        former_points_ = {};
    }

    /// Builds the hull as it was before `begin`, and allows no further restart.
    template <std::same_as<double> Real>
    void undo(Hull<Real>& hull) {
        waiting = {};
        budget = std::numeric_limits<std::int64_t>::max() / 2;
        hull.take_points();
        for (ImagePoint<Real>& point : std::exchange(former_points_, {})) {
            hull.add_point(std::move(point));
            hull.cone->set_heartbeat(&hull.cone.space.heartbeat());
        }
    }

private:
    static constexpr std::int64_t cost_per_budget = 3;

    /// Facets per generator.
    template <Number Scalar>
    static double crowding(const Hull<Scalar>& hull) {
        return static_cast<double>(hull.cone->ray_count()) / static_cast<double>(hull.generators().size());
    }

    template <Number Scalar>
    static bool is_crowded(const Hull<Scalar>& hull) {
        constexpr double most = 500;
        return crowding(hull) > most;
    }

    /// Of some open facets, beyond which the missing vertices lie.
    template <std::same_as<double> Real>
    static Vectors<Real> open_normals(const Hull<Real>& hull) {
        constexpr std::size_t most = 5000;
        const std::vector<RayId> rays = hull.cone->rays();
        Vectors<Real> normals;
        Vector<Real> ray;
        for (std::size_t k = 0; k < rays.size(); k += rays.size() / most + 1) {
            hull.copy_ray(hull.cone->ray(rays[k].slot), ray);
            if (!hull.is_at_infinity(entries(ray)) && !hull.is_accepted(rays[k].slot)) {
                normals.push_back(normalized(hull.cone.coordinates.to_halfspace(entries(ray)).w));
            }
        }
        return normals;
    }

    // The hull before the restart. A checkpoint does without it.
    std::vector<ImagePoint<double>> former_points_;
    double former_crowding_ = 0;
};

} // namespace setopt::detail

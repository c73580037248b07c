#pragma once

// Each claim about all outcomes says that some polyhedra hold them. What those leave uncovered is a union of convex
// regions, and a tree search shows each to be without an outcome.

#include <setopt/verify/detail/integer/regions.hpp>
#include <setopt/verify/detail/integer/tree_search.hpp>
#include <setopt/verify/detail/scheduler.hpp>

#include <functional>
#include <optional>
#include <vector>

namespace setopt::detail::verification {

/// How outcomes are ordered and measured.
struct OutcomeSpace {
    Matrix<Rational> cone;    ///< the generators of K, as rows (y, 0)
    Matrix<Rational> normals; ///< of K, one a row
    Vector<Rational> unit;
    Rational accuracy; ///< the error that the result may have, as a share of the units
    Rational rounding; ///< likewise, that of printing a number

    [[nodiscard]] Index q() const { return unit.size(); }
    [[nodiscard]] Rational size_along(const Vector<Rational>& w) const { return unit.dot(w.head(q()).cwiseAbs()); }

    /// Sides (w, -t), each moved outwards by a share of the units.
    [[nodiscard]] Matrix<Rational> widened(Matrix<Rational> sides, const Rational& share) const {
        for (Index f = 0; f < sides.rows() && !is_zero(share); ++f) {
            sides(f, q()) += share * size_along(row_of(sides, f));
        }
        return sides;
    }

    /// The region moved by -shift, and widened by the accuracy.
    [[nodiscard]] Region allowed_by(const Region& region, const Vector<Rational>& shift, Heartbeat& heartbeat) const {
        Matrix<Rational> sides = widened(region.sides.exact, accuracy);
        for (Index f = 0; f < sides.rows(); ++f) {
            sides(f, q()) += row_of(sides, f).head(q()).dot(shift);
        }
        return Region::within(sides, heartbeat);
    }

    /// The halfspaces [w, t] of y - K.
    [[nodiscard]] Matrix<Rational> below(const Vector<Rational>& y) const {
        Matrix<Rational> halfspaces = homogenized<Rational>(-normals, 0);
        for (Index f = 0; f < normals.rows(); ++f) {
            halfspaces(f, q()) = -row_of(normals, f).dot(y);
        }
        return halfspaces;
    }
};

/// Searches in each goal, on all threads, and calls `judge` with its index and the point found, if any.
inline void search_each(const IntegerProgram& program, const std::vector<Goal>& goals, Scheduler& scheduler,
                        Phase phase,
                        const std::function<void(std::size_t, const std::optional<Vector<Rational>>&)>& judge) {
    constexpr std::size_t chunk = 8;
    scheduler.share(phase, goals.size(), chunk, [&](int worker, const Scheduler::Items& items) {
        std::optional<TreeSearch> search;
        items([&](std::size_t k) {
            // What a search has learnt must not depend on how the threads share the chunks.
            if (k % chunk == 0) {
                search.emplace(program, scheduler.heartbeat(worker));
            }
            judge(k, search->find(goals[k]));
        });
    });
}

/// Goals that together are all that the covers leave out.
inline std::vector<Goal> goals_outside(const std::vector<Region>& covers, const OutcomeSpace& space,
                                       Heartbeat& heartbeat) {
    std::vector<Goal> goals;
    for (const Region& region : uncovered_regions(covers, space.cone, heartbeat)) {
        goals.push_back({with_last_negated(region.sides.exact)});
    }
    return goals;
}

} // namespace setopt::detail::verification

#pragma once

// Two ways to a projection. Benson's algorithm builds the hull of the image's vertices, and the hull of some can have
// far more facets than that of all. Elimination lists the vertices of the feasible set, which can be far more than
// those of the image. Sizes do not tell which will happen, so where both are conceivable they race.

#include <setopt/vector/detail/context.hpp>
#include <setopt/vector/detail/precision/as_meant.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

namespace setopt::detail {

/// Whether this is a whole projection that drops no more dimensions than it keeps. Elimination is exact, so it would
/// split the faces of rounded data.
template <Number Scalar>
bool may_eliminate(const VectorProblem<Scalar>& problem, const Options& options) {
    if (!problem.cone || problem.cone->generators().cols() + problem.cone->lines().cols() > 0 || options.epsilon > 0 ||
        options.relative_epsilon > 0 || options.algorithm != Algorithm::automatic) {
        return false;
    }
    const auto fixed = [](const std::vector<Bounds<Scalar>>& list) {
        return std::ranges::count_if(list, [](const Bounds<Scalar>& bounds) { return bounds.is_fixed(); });
    };
    const Index dimension = problem.P.cols() - fixed(problem.constraints.columns) - fixed(problem.constraints.rows);
    if constexpr (is_exact<Scalar>) {
        return dimension <= 2 * problem.P.rows();
    } else {
        return dimension <= 2 * problem.P.rows() && has_unrounded_data(problem);
    }
}

/// Runs `rival(context)` on one thread of a run of its own. Nothing if it needs more work than this, or is stopped.
template <Number Scalar, class Rival>
std::optional<VectorResult<Scalar>> within_budget(std::int64_t budget, Context<Scalar>& outer, Rival rival) {
    struct GivenUp {};
    const Options options{.multipliers = outer.options.multipliers,
                          .incidence = outer.options.incidence,
                          .pre_images = outer.options.pre_images,
                          .presolve = outer.options.presolve,
                          .decomposition = Decomposition::never};
    Context<Rational> context(options, built_in_backends<Rational>());
    context.is_rounded = !is_exact<Scalar> || outer.is_rounded;
    Heartbeat& heartbeat = context.pool.heartbeat(0);
    const Listener listener(heartbeat, [&] {
        outer.monitor.report_if_due();
        if (heartbeat.work() > budget || outer.monitor.is_stopped()) {
            throw GivenUp();
        }
    });
    try {
        VectorResult<Scalar> result = rival(context);
        outer.counts.lps += context.counts.lps;
        return result;
    } catch (const GivenUp&) {
        return std::nullopt;
    } catch (const NumericalError&) { // its answer cannot be rounded
        return std::nullopt;
    }
}

/// The result of whichever ends first. Each time that Benson's work has grown fourfold, elimination starts afresh with
/// a quarter as much, which adds a third at most. It gets twice as much if the hull is so swollen that its cuts leave
/// next to nothing for LPs.
template <Number Scalar, class ByBenson, class ByElimination>
VectorResult<Scalar> race(Index entries, Context<Scalar>& context, ByBenson by_benson, ByElimination by_elimination) {
    struct Overtaken {};
    Heartbeat& heartbeat = context.pool.heartbeat(0);
    const std::int64_t start = heartbeat.work();
    std::int64_t due = 5'000'000 + 5'000 * entries; // more than it takes to set up the problem in rationals
    const std::int64_t long_lp = (is_exact<Scalar> ? 10 : 1) * (50'000 + 200 * entries);
    std::int64_t last_work = 0;
    std::int64_t last_lps = 0;
    std::optional<VectorResult<Scalar>> result;
    try {
        const Listener listener(heartbeat, [&] {
            if (const std::int64_t work = heartbeat.work() - start; work >= due) {
                const std::int64_t lps = context.counts.first_worker_lps;
                const bool is_swollen = work - last_work > long_lp * (lps - last_lps);
                last_work = work;
                last_lps = lps;
                due = 4 * work;
                if (result = within_budget(is_swollen ? 2 * work : work / 4, context, by_elimination); result) {
                    throw Overtaken();
                }
            }
        });
        return by_benson();
    } catch (const Overtaken&) {
        context.run->phases.end();
        context.monitor.log(Topic::structure, "structure: elimination was quicker than Benson's algorithm");
        return std::move(*result);
    }
}

} // namespace setopt::detail

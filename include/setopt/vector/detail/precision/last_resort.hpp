#pragma once

// The last rung of the ladder: if no smaller remedy helps, the whole problem is solved in rationals.

#include <setopt/vector/detail/context.hpp>
#include <setopt/vector/detail/image.hpp>
#include <setopt/vector/detail/precision/as_meant.hpp>

#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>

namespace setopt::detail {

/// The status, and the numbers of the image's directions and lines.
inline std::tuple<Status, Index, Index> outline(const Result<double>& result) {
    const bool has_image = result.image.is_defined();
    return {result.status, has_image ? result.image.directions().rows() : 0,
            has_image ? result.image.lines().rows() : 0};
}

/// A result, with the parts of its accuracy.
template <class AnyResult>
struct Attempt {
    AnyResult result;
    Accuracy accuracy = {};
};

/// Climbs to the last rung, and returns `work(context)` for a context in rationals.
template <class Work>
auto in_rationals(Context<double>& rough, std::string_view reason, Work work) {
    rough.run->phases.end();
    rough.ladder.climb(Rung::exact_solve, reason);
    Context<Rational> context(rough);
    return work(context);
}

/// Why rationals must solve the problem again, if they must.
template <class AnyResult>
std::optional<std::string> objection_to(const Attempt<AnyResult>& attempt, const VectorProblem<double>& problem,
                                        const Counts& counts) {
    if (attempt.result.status == Status::stopped) {
        return std::nullopt;
    }
    if (!attempt.accuracy.is_enough()) {
        return "the accuracy in doubles is only " + short_text(attempt.accuracy.stated());
    }
    if (counts.raised_lps.barely_infeasible > 0 && has_unrounded_data(problem)) {
        return "an LP is feasible only to within rounding";
    }
    return std::nullopt;
}

/// The result of `in_doubles()`, unless that fails or falls short. Then it is that of `exactly(context)`.
template <class InDoubles, class Exactly>
auto with_last_resort(const VectorProblem<double>& problem, Context<double>& context, InDoubles in_doubles,
                      Exactly exactly) {
    std::optional<decltype(in_doubles())> attempt;
    std::optional<std::string> reason = failure_of([&] { attempt = in_doubles(); });
    reason = attempt ? objection_to(*attempt, problem, context.counts) : reason;
    if (!reason) {
        return std::move(attempt->result);
    }
    auto result = in_rationals(context, *reason, exactly);
    auto* const rough = attempt ? &attempt->result : nullptr;
    if (rough && result.status == Status::stopped && rough->status == Status::solved) {
        const bool is_accurate = attempt->accuracy.is_enough();
        rough->status = is_accurate ? Status::solved : Status::stopped;
        rough->gap = is_accurate ? std::nullopt : std::optional(rough->epsilon);
        return std::move(*rough);
    }
    // With rounded data, exact infeasibility may be due to the rounding alone.
    if (!rough && result.status == Status::infeasible && !has_unrounded_data(problem)) {
        throw NumericalError("the rounding of the problem's numbers may decide whether it is feasible");
    }
    // With rounded data, another status or recession cone in rationals is put down to the rounding.
    const bool is_artefact = rough && *rough->accuracy <= tolerance::widest_excuse &&
                             outline(result) != outline(*rough) && !has_unrounded_data(problem);

    return is_artefact ? std::move(*rough) : std::move(result);
}

} // namespace setopt::detail

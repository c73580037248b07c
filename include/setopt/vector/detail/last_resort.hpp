#pragma once

// Precision rises for one LP, one hull or one decision wherever that can be done. What is left goes to rationals whole.

#include <setopt/vector/detail/as_meant.hpp>
#include <setopt/vector/detail/context.hpp>
#include <setopt/vector/detail/form/standard_form.hpp>
#include <setopt/vector/detail/image.hpp>

#include <cmath>
#include <cstdint>
#include <optional>
#include <tuple>

namespace setopt::detail {

/// Whether tolerances have decided something about a wide problem that rationals can do again in the blink of an eye.
template <Number Scalar>
bool is_worth_checking(const StandardForm<Scalar>& form, Context<Scalar>& context) {
    constexpr std::int64_t slight_work = 2'000'000; // in the heartbeat's units
    return form.is_wide && context.pool.heartbeat(0).work() < slight_work;
}

/// The status, and how the image recedes.
inline std::tuple<Status, Index, Index> outline(const Result<double>& result) {
    const bool has_image = result.image.is_defined();
    return {result.status, has_image ? result.image.directions().rows() : 0,
            has_image ? result.image.lines().rows() : 0};
}

/// A result, with what speaks against it.
template <class AnyResult>
struct Attempt {
    AnyResult result;
    Accuracy accuracy = {};
    /// Some of its decisions rest on tolerances that its accuracy does not cover, and checking them is cheap.
    bool is_doubtful = false;
};

/// The result of `in_doubles()`, unless that fails or falls short. Then it is that of `in_rationals(context)`.
template <class InDoubles, class InRationals>
auto with_last_resort(const VectorProblem<double>& problem, Context<double>& context, InDoubles in_doubles,
                      InRationals in_rationals) {
    std::optional<decltype(in_doubles().result)> rough;
    bool is_accurate = false;
    try {
        auto [result, accuracy, is_doubtful] = in_doubles();
        is_accurate = accuracy.is_enough();
        is_doubtful = is_doubtful || context.counts.raised_lps.barely_infeasible > 0;
        if (result.status == Status::stopped || (is_accurate && !(is_doubtful && has_unrounded_data(problem)))) {
            return std::move(result);
        }
        rough = std::move(result);
    } catch (const NumericalError&) { // NOLINT(bugprone-empty-catch): rationals cannot fail in that way
    }
    ++context.counts.exact_solves;
    Context<Rational> exact_context(context);
    auto result = in_rationals(exact_context);
    if (rough && result.status == Status::stopped && rough->status == Status::solved) {
        rough->status = is_accurate ? Status::solved : Status::stopped;
        rough->gap = is_accurate ? std::nullopt : std::optional(rough->epsilon);
        return std::move(*rough);
    }
    // Rounded data that only just contradict each other were meant to meet.
    if (!rough && result.status == Status::infeasible && !has_unrounded_data(problem)) {
        throw NumericalError("the rounding of the problem's numbers may decide whether it is feasible");
    }
    // Those that nearly agree along a direction were meant to agree.
    const bool is_artefact =
        rough && std::isfinite(*rough->accuracy) && outline(result) != outline(*rough) && !has_unrounded_data(problem);

    return is_artefact ? std::move(*rough) : std::move(result);
}

} // namespace setopt::detail

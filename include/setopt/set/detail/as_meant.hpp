#pragma once

// From a set problem in doubles to the same in rationals, and from exact answers back to doubles.

#include <setopt/set/problem.hpp>
#include <setopt/set/result.hpp>
#include <setopt/vector/detail/precision/as_meant.hpp>

namespace setopt::detail {

template <std::same_as<double> Real>
SetProblem<Rational> as_meant(const SetProblem<Real>& problem) {
    return {as_meant(problem.relaxation()), problem.decisions()};
}

template <std::same_as<Rational> Exact>
Minimizer<double> rounded(const Minimizer<Exact>& exact) {
    return {converted(exact.x, ToDouble()), rounded(exact.value)};
}

template <std::same_as<Rational> Exact>
SetResult<double> rounded(const SetResult<Exact>& exact) {
    SetResult<double> result{rounded_summary<Exact>(exact),
                             {},
                             {},
                             exact.proven,
                             converted(exact.ray, ToDouble()),
                             exact.reached_by,
                             exact.minimality_gaps,
                             exact.minimality_gap};
    for (const auto& [from, to] :
         {std::pair(&exact.minimizers, &result.minimizers), {&exact.directions, &result.directions}}) {
        for (const Minimizer<Exact>& item : *from) {
            to->push_back(rounded(item));
        }
    }
    return result;
}

template <std::same_as<Rational> Exact>
Evaluation<double> rounded(const Evaluation<Exact>& exact) {
    return {converted(exact.x, ToDouble()),
            rounded(exact.value),
            exact.is_minimizer,
            exact.better ? std::optional(rounded(*exact.better)) : std::nullopt,
            rounded(exact.witness),
            exact.statistics,
            exact.accuracy,
            exact.minimality_gap,
            exact.is_stopped,
            exact.gain};
}

} // namespace setopt::detail

#pragma once

// The paper's definitions, as tests. A decision outside the domain fails each of them.

#include <setopt/vector/benson.hpp>

#ifdef SETOPT_COMPILED
#include <setopt/compiled/detail/integer_entries.hpp>
#else
#include <setopt/set/detail/integer/answers.hpp>
#endif

#include <algorithm>
#include <type_traits>
#include <variant>
#include <vector>

namespace setopt {
namespace detail {

template <Number Scalar, class Test>
bool passes(const SetProblem<Scalar>& problem, const Options& options, Test test) {
    return std::visit(test,
                      explorer_for(problem, options, built_in_backends<Scalar>(), &make_milp<milp::Auto<Scalar>>));
}

} // namespace detail

/// No decision has a strictly larger value.
template <Number Scalar>
bool is_minimizer(const SetProblem<Scalar>& problem, const std::type_identity_t<Vector<Scalar>>& x,
                  const Options& options = {}) {
    return detail::passes(problem, options, [&](const auto& explorer) {
        return explorer.is_in_domain(x) && explorer.evaluate(x).is_minimizer;
    });
}

/// The infimum of F over these decisions is the infimum over all.
template <Number Scalar>
bool is_finite_infimizer(const SetProblem<Scalar>& problem, const std::vector<Vector<Scalar>>& decisions,
                         const Options& options = {}) {
    return detail::passes(problem, options,
                          [&](const auto& explorer) { return explorer.coverage(decisions).attains_infimum; });
}

/// These are the decisions of some solution of the vectorial relaxation.
template <Number Scalar>
bool is_pre_solution(const SetProblem<Scalar>& problem, const std::vector<Vector<Scalar>>& decisions,
                     const Options& options = {}) {
    return detail::passes(problem, options, [&](const auto& explorer) {
        const detail::Coverage coverage = explorer.coverage(decisions);
        return coverage.attains_infimum && coverage.reaches_minimal_points;
    });
}

/// A finite infimizer of minimizers alone.
template <Number Scalar>
bool is_solution(const SetProblem<Scalar>& problem, const std::vector<Vector<Scalar>>& decisions,
                 const Options& options = {}) {
    return detail::passes(problem, options, [&](const auto& explorer) {
        return explorer.coverage(decisions).attains_infimum &&
               std::ranges::all_of(decisions,
                                   [&](const Vector<Scalar>& x) { return explorer.evaluate(x).is_minimizer; });
    });
}

} // namespace setopt

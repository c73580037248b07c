#pragma once

// Confirms a result against its problem, or names its first false claim. The checks run on GLPK and cddlib and share no
// algorithm with the solver. With rationals the verdict is a proof.

#include <setopt/verify/set_audit.hpp>
#include <setopt/verify/vector_audit.hpp>

#include <string>
#include <utility>

namespace setopt {
namespace detail::verification {

template <Number Scalar>
std::string confirmation(const Result<Scalar>& result) {
    const std::string image =
        is_zero(result.epsilon) ? "the image is right" : "the image is right within epsilon = " + text(result.epsilon);
    switch (result.status) {
    case Status::solved:
        return image + ", and the solution attains it" + (is_zero(result.epsilon) ? " and is minimal" : "");
    case Status::infeasible:
        return "the problem is infeasible";
    case Status::unbounded:
        return "the problem is feasible and unbounded";
    case Status::no_solution:
        return image + ", and nothing is minimal";
    default:
        return "all that the stopped solve claims is true";
    }
}

template <class Checks, class Problem, template <class> class AnyResult, Number Scalar>
Verdict<Scalar> judge(const Problem& problem, const AnyResult<Scalar>& result) {
    try {
        Checks(problem, result).run();
        return {std::nullopt, confirmation(result), {}};
    } catch (Refutation<Scalar>& refutation) {
        return std::move(refutation.verdict);
    }
}

} // namespace detail::verification

/// Throws `InputError` for a bad problem, and `NumericalError` where doubles cannot reach a verdict.
template <Number Scalar>
Verdict<Scalar> verify(const VectorProblem<Scalar>& problem, const VectorResult<Scalar>& result) {
    detail::validate(problem);
    return detail::verification::judge<detail::verification::VectorAudit<Scalar>>(problem, result);
}

/// Any solution in the paper's sense is accepted: it may have spare minimizers, and need not give their values.
template <Number Scalar>
Verdict<Scalar> verify(const SetProblem<Scalar>& problem, const SetResult<Scalar>& result) {
    return detail::verification::judge<detail::verification::SetAudit<Scalar>>(problem, result);
}

} // namespace setopt

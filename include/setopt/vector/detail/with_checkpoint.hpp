#pragma once

#include <setopt/vector/detail/context.hpp>
#include <setopt/vector/problem.hpp>

#include <optional>
#include <string>
#include <vector>

namespace setopt::detail {

/// A checksum of the problem, without its names. `decisions` is null for a vector problem.
template <Number Scalar>
Identity identity_of(const VectorProblem<Scalar>& problem, const std::vector<Index>* decisions) {
    const Constraints<Scalar>& constraints = problem.constraints;
    const Cone<Scalar> cone = ordering_cone(problem);
    const std::string bytes = encoded(constraints.B, constraints.rows, constraints.columns, problem.P, problem.sense,
                                      problem.c, Matrix<Scalar>(cone.generators()), Matrix<Scalar>(cone.lines()),
                                      decisions != nullptr ? std::optional(*decisions) : std::nullopt);
    return {is_exact<Scalar>, checksum(bytes)};
}

/// Returns `solve()`, which resumes from the checkpoint of the options and leaves its last state there.
template <Number Scalar, class Solve>
auto with_checkpoint(const VectorProblem<Scalar>& problem, const std::vector<Index>* decisions,
                     Context<Scalar>& context, Solve solve) {
    if (!context.options.checkpoint.empty()) {
        context.run->open_checkpoint(context.options, identity_of(problem, decisions));
    }
    auto result = solve();
    if (result.status != Status::stopped) {
        context.run->long_lps.clear();
    }
    context.run->checkpoint.save();
    result.checkpoint_failure = context.run->checkpoint.failure();
    return result;
}

} // namespace setopt::detail

#pragma once

// The claims with which a result explains why there is no solution.

#include <setopt/set/problem.hpp>
#include <setopt/set/result.hpp>
#include <setopt/vector/detail/natural_cone.hpp>
#include <setopt/verify/detail/vector_audit.hpp>

#include <vector>

namespace setopt::detail::verification {

// These two are defined in integer/, which a user of the compiled verifier need not read.
// NOLINTBEGIN(readability-redundant-declaration): the definitions may have been read too
template <Number Scalar>
void audit_integers(const VectorProblem<Scalar>& problem, const VectorResult<Scalar>& result, Scheduler& scheduler);
template <Number Scalar>
void audit_integers(const SetProblem<Scalar>& problem, const SetResult<Scalar>& result, Scheduler& scheduler);
// NOLINTEND(readability-redundant-declaration)

/// The problem without any bound but those of the conflict.
template <Number Scalar>
VectorProblem<Scalar> restricted_to(const std::vector<Restriction>& conflict, const VectorProblem<Scalar>& problem) {
    VectorProblem<Scalar> part{{problem.constraints.B, {}, {}}, problem.P};
    part.constraints.kinds = problem.constraints.kinds;
    part.constraints.rows.resize(problem.constraints.rows.size());
    part.constraints.columns.resize(problem.constraints.columns.size());
    for (const auto& [is_row, index, is_upper] : conflict) {
        const auto side = is_upper ? &Bounds<Scalar>::upper : &Bounds<Scalar>::lower;
        const auto list = is_row ? &Constraints<Scalar>::rows : &Constraints<Scalar>::columns;
        const std::vector<Bounds<Scalar>>& given = problem.constraints.*list;
        if (index < 0 || index >= std::ssize(given) || !(given[index].*side)) {
            refute<Scalar>(Claim::form, "the conflict lists a bound that the problem does not have");
        }
        (part.constraints.*list)[index].*side = given[index].*side;
    }
    return part;
}

/// Checks that the restrictions of the result's conflict are infeasible together, but not that they are irreducible.
template <Number Scalar>
void check_conflict(const VectorProblem<Scalar>& problem, const Result<Scalar>& result, Scheduler& scheduler) {
    if (result.conflict.empty()) {
        return;
    }
    const VectorProblem<Scalar> part = restricted_to(result.conflict, problem);
    try {
        if (part.constraints.is_continuous()) {
            VectorAudit<Scalar>(part, VectorResult<Scalar>(), scheduler).run();
        } else {
            audit_integers(part, VectorResult<Scalar>(), scheduler);
        }
    } catch (Refutation<Scalar>& refutation) {
        refutation.verdict.message = "the rows and bounds of the conflict can hold together";
        throw;
    }
}

template <Number Scalar>
void check_natural_cone(const VectorProblem<Scalar>& problem, const std::vector<Index>& decisions,
                        const Result<Scalar>& result, Scheduler& scheduler) {
    if (!result.natural_cone.is_defined()) {
        return;
    }
    const VectorProblem<Scalar> own = natural_cone_problem(problem, decisions);
    Result<Scalar> claim;
    claim.status = Status::solved;
    claim.image = result.natural_cone;
    claim.accuracy = is_exact<Scalar> ? 0 : tolerance::claim;
    try {
        const Audit<Scalar> audit(own, claim, {}, scheduler, true);
        if (audit.check_feasibility(false)) {
            audit.check_image_whole();
            audit.check_vertices_reached();
            audit.check_directions_reached();
        }
    } catch (Refutation<Scalar>& refutation) {
        refutation.verdict.message = "the natural cone is wrong: " + refutation.verdict.message;
        throw;
    }
}

template <Number Scalar>
void check_explanations(const VectorProblem<Scalar>& problem, const Result<Scalar>& result, Scheduler& scheduler) {
    check_conflict(problem, result, scheduler);
    check_natural_cone(problem, first_indices(problem.P.cols()), result, scheduler);
}

template <Number Scalar>
void check_explanations(const SetProblem<Scalar>& problem, const Result<Scalar>& result, Scheduler& scheduler) {
    check_conflict(problem.relaxation(), result, scheduler);
    check_natural_cone(problem.relaxation(), problem.decisions(), result, scheduler);
}

} // namespace setopt::detail::verification

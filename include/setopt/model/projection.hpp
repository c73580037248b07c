#pragma once

#include <setopt/model/linear_form.hpp>
#include <setopt/vector/near_optimal.hpp>

#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

namespace setopt {

/// The problem under the cone {0} whose image is the set of all values of the axes, or by default of the objectives.
/// With `within`, only those points count at which the first objective is within that fraction of its optimum; finding
/// that optimum takes a solve, for which see `near_optimal`.
template <Number Scalar>
VectorProblem<Scalar> projection_problem(VectorProblem<Scalar> problem,
                                         const std::vector<LinearForm<Scalar>>& axes = {},
                                         const std::type_identity_t<std::optional<Scalar>>& within = std::nullopt,
                                         const Options& options = {}) {
    detail::validate(problem);
    if (within) {
        const Sense sense = senses_of(problem).value_or(std::vector{problem.sense}).front();
        problem = near_optimal(std::move(problem), sense, *within, options);
    }
    if (!axes.empty()) {
        set_objectives(problem, axes, std::vector(axes.size(), problem.sense));
    }
    problem.cone = Cone<Scalar>::zero(problem.P.rows());
    problem.c.reset();
    return problem;
}

} // namespace setopt

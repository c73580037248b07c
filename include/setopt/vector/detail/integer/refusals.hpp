#pragma once

// What cannot be done with integer variables.

#include <setopt/core/options.hpp>
#include <setopt/vector/problem.hpp>

#include <string_view>

namespace setopt::detail {

/// For all that would otherwise answer for the relaxation.
template <Number Scalar>
void require_continuous(const Constraints<Scalar>& constraints, std::string_view subject) {
    if (!constraints.is_continuous()) {
        refuse(subject, " needs continuous variables, but the model has integer or semi-continuous ones; to treat them "
                        "as continuous, relax them (--relax)");
    }
}

template <Number Scalar>
void require_pointed_cone(const VectorProblem<Scalar>& problem) {
    if (problem.cone && (!problem.cone->has_interior() || problem.cone->lines().cols() > 0)) {
        refuse("with integer variables the ordering cone must have an interior and no line, but this one ",
               problem.cone->has_interior() ? "holds a line" : "has no interior");
    }
}

} // namespace setopt::detail

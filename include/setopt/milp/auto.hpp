#pragma once

#include <setopt/milp/branch_and_bound.hpp>
#include <setopt/milp/glpk.hpp>

namespace setopt::milp {

/// The default back end.
template <Number Scalar = double>
class Auto : public BranchAndBound<lp::Auto<Scalar>> {
public:
    using BranchAndBound<lp::Auto<Scalar>>::BranchAndBound;
};

} // namespace setopt::milp

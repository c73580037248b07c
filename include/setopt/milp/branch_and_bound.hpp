#pragma once

#include <setopt/lp/auto.hpp>
#include <setopt/milp/detail/best_first.hpp>

namespace setopt::milp {

/// Branch and bound on any LP back end, with pseudo-costs, diving and reduced-cost fixing. On an exact back end it
/// proves its bound.
template <LpBackend Lp = lp::Auto<double>>
class BranchAndBound : public detail::BestFirst<typename Lp::Scalar> {
public:
    explicit BranchAndBound(const Program<typename Lp::Scalar>& program, const Settings& settings = {})
        : detail::BestFirst<typename Lp::Scalar>(program, settings, &detail::LpAdapter<Lp>::make) {}
};

} // namespace setopt::milp

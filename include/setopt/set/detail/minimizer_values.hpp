#pragma once

#include <setopt/set/detail/solution.hpp>

#include <optional>
#include <vector>

namespace setopt::detail {

/// x with its value. Rationals may move x into the domain.
template <Number Scalar>
Decision<Scalar> with_value(const Vector<Scalar>& x, Oracle<Scalar>& oracle, WarmStart<Scalar>& warm_start) {
    return with_exact_fallback(x, false, oracle, [&] { return next_value(x, oracle, warm_start); });
}

/// Of the needed minimizers whose search did without one.
template <Number Scalar>
void compute_values(Solution<Scalar>& solution, Oracle<Scalar>& oracle) {
    std::vector<Decision<Scalar>*> lacking = solution.needed();
    std::erase_if(lacking, [](const Decision<Scalar>* decision) { return decision->value.has_value(); });
    oracle.context().monitor.enter(Phase::values, lacking.size());
    parallel_for(oracle, lacking.size(), [&](Oracle<Scalar>& own, WorkQueue& items) {
        WarmStart<Scalar> warm_start;
        while (const std::optional<std::size_t> item = items.next()) {
            *lacking[*item] = with_value(lacking[*item]->x, own, warm_start);
            count_one_done(own);
        }
    });
}

} // namespace setopt::detail

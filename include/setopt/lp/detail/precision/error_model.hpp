#pragma once

// How far the value of an LP's answer can be from the optimum, judged from the flaws of that answer. A wrong sign in a
// reduced cost weighs as much as its variable can move, as in Neumaier and Shcherbina's bound (2004). A residual weighs
// as much as its multiplier.

#include <setopt/core/detail/compensated.hpp>
#include <setopt/core/detail/tolerance.hpp>
#include <setopt/lp/interface.hpp>

#include <algorithm>
#include <cmath>

namespace setopt::detail {

using lp::BasisCorrection;
using lp::DataLimits;

struct ErrorModel {
    DataLimits limits;
    double point_size = 1; ///< the largest entry, and at least 1
    double dual_size = 1;

    [[nodiscard]] double point_noise() const { return tolerance::lp_roundings * machine_epsilon * point_size; }
    [[nodiscard]] double dual_noise() const { return tolerance::lp_roundings * machine_epsilon * dual_size; }

    /// What a true violation gains shows only when it is removed, so none is accepted.
    [[nodiscard]] double of_violation(double violation) const {
        if (violation <= 2 * limits.bound_relaxation) {
            return 0;
        }
        return violation > point_noise() ? HUGE_VAL : tolerance::lp_roundings * violation * dual_size;
    }

    /// The cost falls by `slope` a unit along a variable that has `slack` to move. A slope within the rounding of its
    /// own `terms` comes from that of the cost, and so does little harm however far the variable goes.
    [[nodiscard]] double of_slope(double slope, double slack, double terms = 0) const {
        const bool is_rounding =
            slope <= std::max(tolerance::lp_roundings * machine_epsilon * terms, 2 * limits.cost_relaxation);
        return slope *
               std::min(slack, is_rounding ? point_size : tolerance::lp_travel * std::max(limits.reach, point_size));
    }
};

} // namespace setopt::detail

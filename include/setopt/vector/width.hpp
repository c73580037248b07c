#pragma once

#include <setopt/vector/as_meant.hpp>
#include <setopt/vector/standard_form.hpp>

#include <algorithm>
#include <cmath>

namespace setopt::detail {

/// Whether scaling has left numbers of very different sizes, among which a small true number can pass for noise.
inline bool is_wide(const StandardForm<double>& form) {
    double least = 1;
    double most = 1;
    const lp::Program<double>& program = form.program;
    for_each_number(program.A, program.rows, program.columns, program.objectives, [&](double number) {
        least = number != 0 ? std::min(least, std::abs(number)) : least;
        most = std::max(most, std::abs(number));
    });
    return most > tolerance::wide * least;
}

/// In a wide problem a bound that is missed by less than rounding can let a point move far. Only refinement shows that.
/// A small LP can afford it each time, and it means something only if no number is rounded.
template <Number Scalar>
bool can_be_kept_exactly(const StandardForm<Scalar>& form) {
    constexpr Index few_entries = 500;
    const lp::Program<Scalar>& program = form.program;
    bool can = program.A.nonZeros() < few_entries;
    if constexpr (!is_exact<Scalar>) {
        for_each_number(program.A, program.rows, program.columns, program.objectives,
                        [&](double number) { can = can && is_short(number); });
    }
    return can;
}

/// Rationals have no noise.
inline bool is_wide(const StandardForm<Rational>& /*form*/) { return false; }

} // namespace setopt::detail

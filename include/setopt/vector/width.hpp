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

/// Rationals have no noise.
inline bool is_wide(const StandardForm<Rational>& /*form*/) { return false; }

} // namespace setopt::detail

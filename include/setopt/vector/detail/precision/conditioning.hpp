#pragma once

// What a program's numbers say about the precision that it needs. None of it depends on the program's size.

#include <setopt/core/detail/short_fraction.hpp>
#include <setopt/core/detail/tolerance.hpp>
#include <setopt/lp/detail/derived_programs.hpp>

#include <algorithm>
#include <cmath>

namespace setopt::detail {

/// Rationals keep the defaults.
struct Conditioning {
    /// The rounding error in the bounds. It is large only if the problem lay far from the origin.
    double noise = 0;
    /// Scaling has left numbers of very different sizes, among which a small true number can pass for noise.
    bool is_wide = false;
    /// Each number is a short fraction (short_fraction.hpp), so rationals solve the problem that was meant.
    bool is_unrounded = false;
    /// It is unrounded, and a big M in its matrix or its bounds can magnify a rounding error beyond the accuracy.
    bool is_sensitive = false;

    void transfer(auto& archive) { archive(noise, is_wide, is_unrounded, is_sensitive); }

    /// `base`, or more if the data's own rounding calls for it.
    [[nodiscard]] double widened(double base) const { return std::max(base, tolerance::noise_margin * noise); }
};

/// The largest magnitude of an entry over the least.
inline double entry_ratio(const SparseMatrix<double>& A) {
    double least = HUGE_VAL;
    double most = 0;
    for (Index j = 0; j < A.cols(); ++j) {
        for (SparseMatrix<double>::InnerIterator entry(A, j); entry; ++entry) {
            least = entry.value() != 0 ? std::min(least, std::abs(entry.value())) : least;
            most = std::max(most, std::abs(entry.value()));
        }
    }
    return most / least;
}

inline Conditioning conditioning_of(const lp::Program<double>& program, double noise) {
    double least = 1;
    double most = 1;
    bool is_unrounded = true;
    for_each_number(program.A, program.rows, program.columns, program.objectives, [&](double number) {
        least = number != 0 ? std::min(least, std::abs(number)) : least;
        most = std::max(most, std::abs(number));
        is_unrounded = is_unrounded && is_short(number);
    });
    // Where a huge bound has set the unit, the ordinary ones are lost in the rounding of the points.
    bool has_tiny_bound = false;
    for (const auto* list : {&program.rows, &program.columns}) {
        for_each_bound(*list, [&](Index, double bound) {
            has_tiny_bound = has_tiny_bound || (bound != 0 && std::abs(bound) * tolerance::big_m < 1);
        });
    }
    const bool has_big_m = has_tiny_bound || entry_ratio(program.A) > tolerance::big_m;
    return {noise, most > tolerance::wide * least, is_unrounded, is_unrounded && has_big_m};
}

inline Conditioning conditioning_of(const lp::Program<Rational>& /*program*/, double /*noise*/) { return {}; }

} // namespace setopt::detail

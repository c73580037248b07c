#pragma once

#include <setopt/core/scalar.hpp>

/// The one home of tolerances. All apply to scaled data, whose typical entry is 1, and none applies to rationals.
namespace setopt::detail::tolerance {

// Linear programs.

/// How far a point may lie outside a bound.
inline constexpr double feasibility = 1e-11;
/// How far a reduced cost may have the wrong sign.
inline constexpr double optimality = 1e-11;
/// A program is called infeasible or unbounded only if it still is with tolerances this many times wider.
inline constexpr double lp_doubt = 100;
/// A computed entry this small is the rounding error of a zero.
inline constexpr double lp_noise = 1e-14;
/// The widest tolerance that GLPK is given.
inline constexpr double lp_widest = 1e-3;

// Polyhedra.

/// A generator this close to a hyperplane lies on it.
inline constexpr double incidence = 1e-11;
/// Elimination pivots only on entries that reach this share of the largest one left.
inline constexpr double echelon_pivot = 1e-2;
/// The share of the incidence tolerance by which rounded inequalities are moved apart when they imply an equation.
inline constexpr double widening = 1e-2;
/// An entry this much smaller than the largest of its row may be what rounding left of a zero.
inline constexpr double rounding_residue = 1e-14;

// Benson's algorithms.

// Phase 2.

// Verification.

/// `value` for doubles and zero for rationals.
template <Number Scalar>
Scalar of(double value) {
    if constexpr (is_exact<Scalar>) {
        return 0;
    } else {
        return value;
    }
}

} // namespace setopt::detail::tolerance

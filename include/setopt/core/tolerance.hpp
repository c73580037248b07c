#pragma once

#include <setopt/core/scalar.hpp>

#include <array>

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
/// An entry of the tableau this small blocks no step, and a basis that needs such a pivot is singular.
inline constexpr double lp_zero = 1e-11;
/// A smaller pivot is computed a second time, with iterative refinement.
inline constexpr double lp_small_pivot = 1e-5;
/// How far two computations of a pivot may differ, relatively, before the basis is factored anew.
inline constexpr double lp_agreement = 1e-8;
/// Even a fresh factorization gave noise if they differ by this much.
inline constexpr double lp_disagreement = 1e-3;
/// The least share of the largest entry that a pivot must have: in its row when factoring, and among tied steps.
inline constexpr double lp_elimination = 0.1;
inline constexpr double lp_tied_pivot = 0.01;
/// Iterative refinement ends at a relative correction of the point, or residual of the duals, this small.
inline constexpr double lp_settled = 1e-9;
inline constexpr double lp_accurate = 1e-13;
/// A factorization that leaves this relative residual is replaced.
inline constexpr double lp_decayed = 1e-11;
/// The widest tolerance that GLPK is given.
inline constexpr double lp_widest = 1e-3;

// Polyhedra.

/// A generator this close to a hyperplane lies on it.
inline constexpr double incidence = 1e-11;
/// One that misses it by less than this many times `incidence` is a close call.
inline constexpr double close_call = 100;
/// Elimination pivots only on entries that reach this share of the largest one left.
inline constexpr double echelon_pivot = 1e-2;
/// The share of the incidence tolerance by which rounded inequalities are moved apart when they imply an equation.
inline constexpr double widening = 1e-2;
/// An entry this much smaller than the largest of its row may be what rounding left of a zero.
inline constexpr double rounding_residue = 1e-14;
/// A point this close to a polyhedron lies in it, if either has rounded data.
inline constexpr double inclusion = 1e-10;
/// An LP's point may miss a bound, and its reduced costs their sign, by this share of their terms.
inline constexpr double certificate = 1e-8;
/// A bound beyond this is left out of an LP until it matters, since a start from there costs digits.
inline constexpr double far_bound = 1e6;

// Geometric duality.

/// A last entry of c that is this small cannot be scaled to 1.
inline constexpr double duality_parameter = 1e-9;
/// How far a stored dual may differ from the one derived again, relative to a row's largest entry.
inline constexpr double derived_again = 1e-9;

// Benson's algorithms.

/// A sum this small against its terms is a rounding residue.
inline constexpr double cancellation = 1e-14;
/// A cut must be this many times deeper than `incidence`, so that no ray is removed on a close call.
inline constexpr double cut_margin = 4;
/// `incidence` is multiplied by these in turn, each after a numerical failure with the one before.
inline constexpr std::array<double, 4> by_attempt{1, 0.05, 20, 400};
/// No tolerance is smaller than this multiple of the rounding error in the problem's own bounds.
inline constexpr double noise_margin = 10;
/// A direction may leave a cone by this angle and still lie in it.
inline constexpr double direction = 1e-10;
/// A set reaches a point that is this close to it.
inline constexpr double reach = 1e-9;
/// The size of the perturbation that breaks ties in favour of a vertex or a facet. Nothing is decided by it.
inline constexpr double tilt = 0x1p-20;
/// Sizes that differ by this factor are of different scales.
inline constexpr double far = 1024;
/// An objective is resolved no finer than if it varied by this share of the size of its terms.
inline constexpr double least_extent = 0.1;

// Phase 2.

/// A decision carries the errors of the LP that found it, so its value is resolved this many times less finely.
inline constexpr double value_coarseness = 10;
/// A reduced cost above this holds its variable at the bound in every optimum.
inline constexpr double binding_cost = 1e-9;
/// Decisions, or normals, this close are the same.
inline constexpr double same = 1e-9;
/// A better decision may lose this much at a vertex of the old value.
inline constexpr double loss = 1e-10;
/// A decision is better if its value passes a facet of the old one by more than this.
inline constexpr double gain = 2e-8;
/// A decision or an outcome that a user typed may be off by this share of its size.
inline constexpr double typed = 2e-10;

// Verification.

/// A claim may be off by this much, in units of each objective's extent.
inline constexpr double claim = 1e-9;
/// A vertex or facet that differs from another by less than this is redundant.
inline constexpr double distinct = 1e-12;
/// The relative error of a short sum of doubles, and how many times a claim may amplify it.
inline constexpr double sum_rounding = 1e-15;
inline constexpr double amplification = 32;
/// A decision beats a claimed minimizer if it gains this many times `claim`, and loses no more than `incidence`.
inline constexpr double clear_gain = 100;
/// An objective that varies by less than this share of its typical term is judged in units of that term.
inline constexpr double constant_objective = 1e-4;
/// No unit is less than this share of the distance from the origin, so that rounding stays small in it.
inline constexpr double least_unit = 1e-7;
/// A feasible set that is a cone has no size, and is judged in units of this share of its apex.
inline constexpr double apex_unit = 1e-3;
/// The origin comes from a rounded vertex, so a bound this close to it tells nothing about sizes.
inline constexpr double centre = 1e-6;

// Pictures, whose window has the size 1.

/// A corner this far outside a halfspace is not cut off.
inline constexpr double plot_cut = 1e-11;
/// Points this close are drawn as one.
inline constexpr double plot_same = 1e-7;
/// An extent this much smaller than the coordinates, or than the other extents, is rounding.
inline constexpr double plot_flat = 1e-14;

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

#pragma once

#include <setopt/core/scalar.hpp>

#include <limits>

namespace setopt::detail {

inline constexpr double machine_epsilon = std::numeric_limits<double>::epsilon();

} // namespace setopt::detail

/// All tolerances. They apply to scaled data, whose typical entry is 1. `of` gives zero for rationals.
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
/// A tableau entry this small is ignored in the ratio test, and a basis that needs such a pivot is singular.
inline constexpr double lp_zero = 1e-11;
/// A smaller pivot is computed a second time, with iterative refinement.
inline constexpr double lp_small_pivot = 1e-5;
/// The basis is refactored if a pivot from its row and the same pivot from its column differ by this, relatively.
inline constexpr double lp_agreement = 1e-8;
/// If they differ by this much, even a fresh factorization is not trusted.
inline constexpr double lp_disagreement = 1e-3;
/// Threshold pivoting: the least pivot relative to the largest entry, in its row in LU, and among ties in a ratio test.
inline constexpr double lp_elimination = 0.1;
inline constexpr double lp_tied_pivot = 0.01;
/// Iterative refinement ends at a relative correction of the point, or residual of the duals, this small.
inline constexpr double lp_settled = 1e-9;
inline constexpr double lp_accurate = 1e-13;
/// A factorization that leaves this relative residual is replaced.
inline constexpr double lp_decayed = 1e-11;
/// The widest tolerance that GLPK is given.
inline constexpr double lp_widest = 1e-3;
/// A large LP is first solved to this tolerance, which allows larger pivots, and with this relative perturbation of the
/// costs. That only gives a warm start.
inline constexpr double lp_rough = 1e-7;
inline constexpr double lp_perturbation = 1e-5;

// The error of an LP's answer.

/// An infeasibility within this many rounding errors of the answer's largest entry may be noise.
inline constexpr double lp_roundings = 16;
/// A variable is taken to move by at most this multiple of the largest bound or entry of the point.
inline constexpr double lp_travel = 16;
/// Iterative refinement stops at this error, relative to the answer's size.
inline constexpr double lp_finest = 1e-24;
/// Constraints that conflict by more than this, relative to the answer's size, are infeasible and not merely rounded.
inline constexpr double lp_largest_relaxation = 1e-9;
/// Where they conflict by less, the bounds are relaxed: first by this, and then by this factor more at each try.
inline constexpr double least_relaxation = machine_epsilon / 64;
inline constexpr double relaxation_growth = 8;
/// In the scaled LP of a refinement step, a bound or a cost beyond this is left out, since it would swamp the others.
inline constexpr double far_step = 1e7;
/// The same as `cancellation`, for sums with twice the digits.
inline constexpr double double_cancellation = 1024 * machine_epsilon * machine_epsilon;
/// A bound this large says nothing about how far a variable moves.
inline constexpr double as_good_as_infinite = 1e19;

// Polyhedra.

/// A generator this close to a hyperplane lies on it.
inline constexpr double incidence = 1e-11;
/// One within this many times `incidence`, but not on it, is too close for doubles to decide.
inline constexpr double close_call = 100;
/// Elimination pivots only on entries that reach this share of the largest one left.
inline constexpr double echelon_pivot = 1e-2;
/// Rounded inequalities that imply an equation are relaxed by this fraction of `incidence`.
inline constexpr double widening = 1e-2;
/// An entry this small, relative to the largest of its row, may be a rounded zero.
inline constexpr double rounding_residue = 1e-14;
/// A point this close to a polyhedron lies in it, if either has rounded data.
inline constexpr double inclusion = 1e-10;

// Geometric duality.

/// A last entry of c that is this small cannot be scaled to 1.
inline constexpr double duality_parameter = 1e-9;

// Benson's algorithms.

/// A sum this small against its terms is a rounding residue.
inline constexpr double cancellation = 1e-14;
/// A point this close to a facet of the hull lies on it.
inline constexpr double hull_incidence = 8e-12;
/// A distance between these multiples of `hull_incidence` is ambiguous, and calls for exact signs.
inline constexpr double blurred_below = 0.375;
inline constexpr double blurred_above = 1.5;
/// A cut must be this many times deeper than `hull_incidence`, so that it removes no borderline ray.
inline constexpr double cut_margin = 2;
/// The factor by which `hull_incidence` grows if a hull is inconsistent and cannot use exact signs.
inline constexpr double coarsening = 12;
/// A hull with a point this close to a facet that it is not on may have very thin facets.
inline constexpr double sliver = 2e-9;
/// A new vertex must lie this far outside the hull.
inline constexpr double prominence = 1.6e-11;
/// The error of a sum is estimated as this many rounding errors of its terms.
inline constexpr double roundings = 8;

/// No tolerance is smaller than this multiple of the rounding error in the problem's own bounds.
inline constexpr double noise_margin = 10;
/// A direction may leave a cone by this angle and still lie in it.
inline constexpr double direction = 1e-10;
/// A direction this close to a cone counts as attained.
inline constexpr double reach = 1e-9;
/// The size of the perturbation that breaks ties in favour of a vertex or a facet. Nothing is decided by it.
inline constexpr double tilt = 0x1p-20;
/// An extent, or a multiple of a direction, of this relative size may be due to that perturbation alone.
inline constexpr double negligible = tilt;
/// Sizes that differ by this factor are of different scales.
inline constexpr double far = 1024;
/// The hull's unit for an objective is at least this fraction of the size of its terms, which sets the rounding error;
/// but at most `widest_unit` times its extent.
inline constexpr double least_extent = 0.1;
inline constexpr double widest_unit = 16;
/// The extent used for that unit is at most this multiple of the terms' size plus the distance from the middle to the
/// nearer end. Points further out are outliers.
inline constexpr double outlier = 16;
/// The LPs use our c if the user's is this many times nearer to a facet of the cone.
inline constexpr double lopsided = 10'000;
/// The margin by which recentering compares slacks and extents with rounding errors, and bounds with the new origin.
inline constexpr double recentering = 100;
/// No problem is taken to lie further than this from the origin before a point of it is known.
inline constexpr double farthest_origin = 1e9;

/// The relative error of a block's minimum, or of the master's, in a decomposition. It is taken off their bounds.
inline constexpr double cut = 1e-9;
/// So bounds cannot resolve an extent that is less than this share of the objective's size.
inline constexpr double least_bracket = 1e-6;
/// Below this share of the extents, an epsilon is quicker met by whole LPs.
inline constexpr double fine_epsilon = 1e-4;
/// A block that breaks its rows even at this price is left to the whole LP.
inline constexpr double largest_penalty = 1e8;

// Accuracy, in units of each objective's extent.

/// The largest accuracy that a solved result may state, unless doubles cannot print the image that finely.
inline constexpr double accuracy = 1e-9;

/// Under a cone without interior, a set this much narrower than it is long is too thin for doubles.
inline constexpr double thin = 1e-5;
/// Doubles are taken to print a coordinate to within this many rounding errors.
inline constexpr double printing_roundings = 256;
/// The stated accuracy is this multiple of the sum of all errors found.
inline constexpr double safety = 2;
/// The error budgets of one LP, and of a vertex that is left out.
inline constexpr double lp_share = 2e-11;
inline constexpr double vertex_share = 6e-11;
/// A problem is wide if its scaled numbers differ by this factor.
inline constexpr double wide = 1e5;
/// Scaled entries of the matrix that differ by this factor can magnify one rounding beyond the promised accuracy.
inline constexpr double big_m = 1e7;

// Phase 2. Tolerances on outcomes are relative to the image's extent.

/// A reduced cost above this, and above the noise in the others, holds its variable at the bound in every optimum.
inline constexpr double binding_cost = 1e-9;
/// Decisions this close are the same.
inline constexpr double same = 1e-11;
/// The same for two decisions that are each the only one to reach a vertex.
inline constexpr double same_unique = same / 10;
/// A slope, or a difference between two minima, this small is rounding.
inline constexpr double residue = 10 * cancellation;
/// Bounds that only rounding makes infeasible are relaxed in steps of this factor.
inline constexpr double easing = 32;
/// Normals are equal if each entry agrees to this, relative to its size or to `small_weight`.
inline constexpr double same_normal = 5e-12;
inline constexpr double small_weight = 1e-3;
/// If only one decision reaches a vertex, a decision this far from it is not tested for that vertex.
inline constexpr double elsewhere = 1e-7;
/// A value reaches a vertex of the image that is this close to it.
inline constexpr double attainment = 1e-10;
/// A better decision may lose this much at a vertex of the old value.
inline constexpr double loss = 1e-12;
/// A decision is better if its value exceeds a facet of the old one by more than this.
inline constexpr double gain = 1e-10;
/// The same against a decision that a user typed, which has fewer digits.
inline constexpr double typed_gain = 2e-8;

/// The relative error allowed in a decision or an outcome that a user typed. Ten digits lose up to 5e-10.
inline constexpr double typed = 6e-10;
/// For that error an entry of a decision counts as at least the largest entry divided by this.
inline constexpr double typed_range = 100;

// Verification.

/// The accuracy of a result that states none, and the least tolerance for directions and for the constraints on a
/// decision.
inline constexpr double claim = 1e-9;
/// A rival's relative improvement below this may be due to the rounding of a minimizer.
inline constexpr double clear_gain = 1e-7;
/// The largest improvement that is accepted where the duals show that rounding to be its cause.
inline constexpr double widest_excuse = 1e-5;
/// The same where decisions count as they are printed. Beyond it rationals decide.
inline constexpr double slight_excuse = 1e-8;
/// Vertices this close, relative to the extent, are not checked for being extreme.
inline constexpr double cluster = 1e-6;
/// In a result without an accuracy, an objective that varies by less than this share of its typical term is judged in
/// units of that term.
inline constexpr double constant_objective = 1e-4;
/// A multiplier at the level of noise counts as zero if its bound is beyond this.
inline constexpr double far_bound = 1e6;
/// The error budget of one LP, as a fraction of a result's accuracy.
inline constexpr double claim_share = 0.125;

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

#pragma once

// The contract of an LP back end. It holds one program,
//
//     minimize cost * u   subject to   rows[i] bounds (A u)_i,   columns[j] bounds u_j,
//
// and is asked to solve it again and again after small changes, so it should start from its last basis. The cost is
// zero at first. An instance is created, used and destroyed on one thread.

#include <setopt/core/bounds.hpp>
#include <setopt/core/detail/tolerance.hpp>
#include <setopt/core/heartbeat.hpp>
#include <setopt/core/scalar.hpp>

#include <concepts>
#include <cstdint>
#include <vector>

namespace setopt::lp {

/// Already scaled, so that typical entries and bounds are near 1. It may have no rows or no columns. No lower bound
/// exceeds its upper bound.
template <Number Scalar>
struct Program {
    SparseMatrix<Scalar> A;
    std::vector<Bounds<Scalar>> rows;
    std::vector<Bounds<Scalar>> columns;
    /// Most costs will be combinations of these rows. A hint that only `TakesWeights` back ends need; it may be empty.
    Matrix<Scalar> objectives;
};

/// Exact back ends ignore the tolerances.
struct Settings {
    double feasibility = detail::tolerance::feasibility;
    double optimality = detail::tolerance::optimality;
    Heartbeat* heartbeat = nullptr; ///< to be called between pivots, if not null
};

/// `unbounded` implies feasible. `failed` is a numerical failure.
enum class Status { optimal, infeasible, unbounded, failed };

enum class Place : std::uint8_t { basic, at_lower, at_upper, at_zero };

/// The place of each column, and then of each row.
using Basis = std::vector<Place>;

/// What a program's own numbers mean for the error of an optimum.
struct DataLimits {
    double reach = 1;            ///< its largest bound
    double bound_relaxation = 0; ///< rounded bounds contradict each other by this, so such a violation is no error
    double cost_relaxation = 0;  ///< likewise for a reduced cost of the wrong sign
};

/// One step of iterative refinement. Both vectors come with an entry for each column and then each row.
struct BasisCorrection {
    Vector<double> steps; ///< given for the nonbasic variables; the basic ones are to follow
    Vector<double> costs; ///< given as the reduced costs; to become the change of the duals, one for each row
};

} // namespace setopt::lp

namespace setopt {

/// After `optimal`: `value()`, `point()`, a basic solution, and `duals()`, one for each row, such that the reduced
/// costs are cost - A^T duals; a dual or reduced cost is positive only at a lower bound and negative only at an upper.
/// After `unbounded`: `ray()`, a feasible direction along which the cost falls. All hold until the next change.
template <class Lp>
concept LpBackend = Number<typename Lp::Scalar> && std::constructible_from < Lp,
        const lp::Program<typename Lp::Scalar>
&, const lp::Settings& > &&requires(Lp lp, Index index, const Bounds<typename Lp::Scalar>& bounds,
                                    const Vector<typename Lp::Scalar>& cost,
                                    const SparseVector<typename Lp::Scalar>& row) {
    lp.set_cost(cost);
    lp.set_row_bounds(index, bounds);
    lp.set_column_bounds(index, bounds);
    lp.add_row(row, bounds);
    { lp.solve() } -> std::same_as<lp::Status>;
    { lp.value() } -> std::convertible_to<typename Lp::Scalar>;
    { lp.point() } -> std::convertible_to<Vector<typename Lp::Scalar>>;
    { lp.duals() } -> std::convertible_to<Vector<typename Lp::Scalar>>;
    { lp.ray() } -> std::convertible_to<Vector<typename Lp::Scalar>>;
};

namespace lp {

/// Optional: `set_weights(w)` is a quicker `set_cost(objectives^T w)`.
template <class Lp>
concept TakesWeights = requires(Lp lp, const Vector<typename Lp::Scalar>& weights) {
    lp.set_weights(weights);
};

/// Optional: one instance can start where another, of the same program, ended.
template <class Lp>
concept SharesBasis = requires(Lp lp, const Basis& basis) {
    { lp.basis() } -> std::convertible_to<Basis>;
    lp.set_basis(basis);
};

/// Optional: `interim_basis` is the basis that a solve has reached. It is called from within the heartbeat, and after
/// that has thrown, so that a checkpoint can keep a long solve.
template <class Lp>
concept SharesInterimBasis = SharesBasis<Lp> && requires(const Lp lp) {
    { lp.interim_basis() } -> std::convertible_to<Basis>;
};

// The rest is for back ends in doubles, and about their last optimum.

/// Optional: `estimated_error` bounds the error of the value from residuals that the back end has anyway, and `drift`
/// is the most by which rounding in the point moves a row of `objectives`. They spare a check of each optimum.
template <class Lp>
concept EstimatesErrors = requires(Lp lp, const DataLimits& limits) {
    { lp.estimated_error(limits) } -> std::convertible_to<double>;
    { lp.drift() } -> std::convertible_to<double>;
};

/// Optional: `tighten` tells whether the tolerances have let a flaw pass. If so, the next `solve` allows only rounding.
template <class Lp>
concept Tightens = requires(Lp lp, const DataLimits& limits) {
    { lp.tighten(limits) } -> std::same_as<bool>;
};

/// Optional: `solve_with_basis` fills in a correction by the factors that the back end holds, or returns false.
template <class Lp>
concept SolvesWithBasis = SharesBasis<Lp> && requires(Lp lp, BasisCorrection& correction) {
    { lp.solve_with_basis(correction) } -> std::same_as<bool>;
};

/// Optional: a step of the parametric simplex method. From an optimum for `weights`, `advance` pivots to the next one
/// on the way to `goal`, which the next `solve` confirms. It moves `weights` to where both are optimal, with a largest
/// entry of magnitude 1. It returns false at the goal, or if it fails.
template <class Lp>
concept Parametric = TakesWeights<Lp> && requires(Lp lp, Vector<double>& weights, const Vector<double>& goal) {
    { lp.advance(weights, goal) } -> std::same_as<bool>;
};

} // namespace lp
} // namespace setopt

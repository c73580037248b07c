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

} // namespace lp
} // namespace setopt

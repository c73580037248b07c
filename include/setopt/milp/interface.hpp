#pragma once

// The contract of a MILP back end. It holds one program,
//
//     minimize cost * u   subject to   rows[i] bounds (A u)_i,   columns[j] bounds u_j,   some u_j are integers,
//
// and is asked to solve it again and again after small changes. The cost is zero at first. An instance is used by one
// thread at a time.

#include <setopt/lp/interface.hpp>

#include <concepts>
#include <optional>
#include <vector>

namespace setopt::milp {

/// The bounds of an integer column are always integers.
template <Number Scalar>
struct Program {
    lp::Program<Scalar> relaxation;
    std::vector<bool> is_integer; ///< one for each column
};

struct Settings {
    Heartbeat* heartbeat = nullptr; ///< to be called between nodes, on the caller's thread, if not null
};

/// What one solve need not prove. A back end may ignore both.
template <Number Scalar>
struct Goal {
    /// Only values below this matter. If there is none, the answer may be `infeasible`.
    std::optional<Scalar> cutoff = std::nullopt;
    /// A point is good enough if no other is better by more than this.
    Scalar gap = 0;
};

/// `unbounded` says so of the relaxation; there may be no integer point.
using lp::Status;

} // namespace setopt::milp

namespace setopt {

/// After `optimal`: a `point()`, its `value()`, and a `bound()` below which no value lies. They hold until the next
/// change. In doubles the point may use the back end's tolerances, since it is rounded and checked. The bound and the
/// verdict `infeasible` are trusted.
template <class Milp>
concept MilpBackend = Number<typename Milp::Scalar> && std::constructible_from < Milp,
        const milp::Program<typename Milp::Scalar>
&, const milp::Settings& > &&requires(Milp milp, Index index, const Bounds<typename Milp::Scalar>& bounds,
                                      const Vector<typename Milp::Scalar>& cost,
                                      const SparseVector<typename Milp::Scalar>& row,
                                      const milp::Goal<typename Milp::Scalar>& goal) {
    milp.set_cost(cost);
    milp.set_row_bounds(index, bounds);
    milp.set_column_bounds(index, bounds);
    milp.add_row(row, bounds);
    { milp.solve(goal) } -> std::same_as<milp::Status>;
    { milp.value() } -> std::convertible_to<typename Milp::Scalar>;
    { milp.bound() } -> std::convertible_to<typename Milp::Scalar>;
    { milp.point() } -> std::convertible_to<Vector<typename Milp::Scalar>>;
};

} // namespace setopt

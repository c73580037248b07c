#pragma once

#include <setopt/lp/detail/simplex/system.hpp>

#include <vector>

namespace setopt::detail::simplex {

/// A column of a singular basis that depends on the others, and a row whose slack can take its position.
struct Repair {
    int position;
    int row;
};

/// The linear algebra of a basis B. With N the other columns, the tableau T = -B^-1 N gives the basic variables, by
/// position, in terms of the nonbasic ones, by slot. Results overwrite vectors that have the right size.
template <Number Scalar>
class Engine {
public:
    using Work = WorkVector<Scalar>;

    virtual ~Engine() = default;

    /// Starts afresh from the partition. The engine is ready only if no repairs are returned.
    virtual std::vector<Repair> factor() = 0;
    /// Takes in a new last row, whose slack is basic. Returns false if that needs `factor`.
    virtual bool extend() = 0;
    /// Whether it is time to refactor.
    [[nodiscard]] virtual bool is_worn() const = 0;

    virtual void column(int slot, Work& result) = 0;
    virtual void row(int position, Work& result) = 0;
    /// Exchanges the variables of the last `row` and `column`, before the partition does.
    virtual void pivot(int position, int slot, const Work& column) = 0;

    /// T weights
    virtual void combine_columns(const Work& weights, Work& result) = 0;
    /// T^T weights, at least where `wanted` has nonzeros. It overwrites the weights.
    virtual void combine_rows(Work& weights, const Work& wanted, Work& result) = 0;

    /// B^-1 vector, in place: from rows to positions.
    virtual void solve(Work& vector) = 0;
    /// B^-T vector, in place: from positions to rows.
    virtual void solve_transposed(Work& vector) = 0;
};

} // namespace setopt::detail::simplex

#pragma once

#include <setopt/lp/detail/equations.hpp>
#include <setopt/lp/detail/factor.hpp>

#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

namespace setopt::detail::simplex {

/// Each basic variable has a position, and each nonbasic one a slot.
struct Partition {
    std::vector<int> basic;    ///< the variable at each position
    std::vector<int> nonbasic; ///< the variable in each slot
    std::vector<int> where;    ///< for each variable its slot, or the number of slots plus its position

    /// The basis of the slacks.
    Partition(int rows, int columns) : basic(rows), nonbasic(columns), where(rows + columns) {
        std::iota(basic.begin(), basic.end(), columns);
        std::iota(nonbasic.begin(), nonbasic.end(), 0);
        std::iota(where.begin(), where.end(), 0);
    }

    [[nodiscard]] bool is_basic(int variable) const { return where[variable] >= size_of(nonbasic); }
    [[nodiscard]] int position(int variable) const { return where[variable] - size_of(nonbasic); }
    [[nodiscard]] int slot(int variable) const { return where[variable]; }

    void exchange(int position, int slot) {
        std::swap(where[basic[position]], where[nonbasic[slot]]);
        std::swap(basic[position], nonbasic[slot]);
    }

    void add_slack() {
        basic.push_back(size_of(where));
        where.push_back(size_of(where));
    }
};

/// What an engine and the simplex method share.
template <Number Scalar>
struct System {
    Equations<Scalar> equations;
    Partition partition;
    std::int64_t operations = 0; ///< since the last heartbeat
};

/// The linear algebra of a basis B. With N the other columns, the tableau T = -B^-1 N gives the basic variables, by
/// position, in terms of the nonbasic ones, by slot. Results overwrite vectors that have the right size.
template <Number Scalar>
class Engine {
public:
    using Work = WorkVector<Scalar>;

    Engine() = default;
    Engine(const Engine&) = delete;
    Engine(Engine&&) = delete;
    Engine& operator=(const Engine&) = delete;
    Engine& operator=(Engine&&) = delete;
    virtual ~Engine() = default;

    /// Starts afresh from the partition. The engine is ready only if no repairs are returned.
    virtual std::vector<Repair> factor() = 0;
    /// Follows a new last row, whose slack is basic, or returns false to ask for `factor`.
    virtual bool extend() = 0;
    /// Whether it is time for `factor`.
    [[nodiscard]] virtual bool is_worn() const = 0;

    virtual void column(int slot, Work& result) = 0;
    virtual void row(int position, Work& result) = 0;
    /// Exchanges the variables of the last `row` and `column`, before the partition does.
    virtual void pivot(int position, int slot, const Work& column) = 0;

    /// T weights
    virtual void combine_columns(const Work& weights, Work& result) = 0;
    /// T^T weights, at least where `wanted` has nonzeros. It spends the weights.
    virtual void combine_rows(Work& weights, const Work& wanted, Work& result) = 0;

    /// B^-1 vector, in place: from rows to positions.
    virtual void solve(Work& vector) = 0;
    /// B^-T vector, in place: from positions to rows.
    virtual void solve_transposed(Work& vector) = 0;
};

} // namespace setopt::detail::simplex

#pragma once

#include <setopt/lp/detail/simplex/equations.hpp>

#include <cassert>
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
        assert(this->position(basic[position]) == position && this->slot(nonbasic[slot]) == slot);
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
    Heartbeat* heartbeat = nullptr;
    std::int64_t operations = 0; ///< since the last heartbeat

    void beat() {
        constexpr std::int64_t overhead = 100;
        const std::int64_t work = overhead + std::exchange(operations, 0) * operation_work<Scalar>;
        if (heartbeat != nullptr) {
            (*heartbeat)(work);
        }
    }
};

} // namespace setopt::detail::simplex

#pragma once

// Rows or columns that are multiples of each other, found by hashing.

#include <setopt/vector/detail/form/reductions/bound_reductions.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Columns j and k differ at most in their costs: j is `factor` times k. If the costs are in that ratio too, their sum
/// stands for both. Otherwise one may be the worse for all weights, and goes to its bound if the other can take over.
template <Number Scalar>
void reduce_parallel_columns(ReducedProblem<Scalar>& problem, int j, const Scalar& factor, int k) {
    std::vector<Scalar> extra; // the cost of using j in the place of k
    bool is_same = true;
    for (Index objective = 0; objective < problem.P.rows(); ++objective) {
        auto cost = (unrounded(problem.P(objective, j)) + unrounded(problem.P(objective, k)) * Scalar(-factor)).value;
        if (!cost) {
            return;
        }
        is_same = is_same && is_zero(*cost);
        extra.push_back(std::move(*cost));
    }
    Bounds<Scalar>& own = problem.columns[j];
    Bounds<Scalar>& other = problem.columns[k];
    if (auto sum = is_same ? range_of_sum(other, factor, own) : std::nullopt) {
        PointStack<Scalar>& stack = problem.stack.points;
        stack.add_term(k, -1);
        stack.add_term(j, factor);
        stack.push({k, 1, Bounds<Scalar>::fixed(0), other});
        stack.add_term(k, 1);
        stack.push({j, -factor, other, own});
        other = std::move(*sum);
        problem.record_reduced_cost(j);
        problem.remove_column(j, 0);
        return;
    }
    for (const bool falls : {true, false}) {
        const std::optional<Scalar>& limit = falls ? own.lower : own.upper;
        const std::optional<Scalar>& other_limit = falls == (factor > 0) ? other.upper : other.lower;
        const bool stops_first = limit.has_value();
        if (stops_first != other_limit.has_value() &&
            problem.is_no_gain([&](Index objective) { return falls ? extra[objective] : Scalar(-extra[objective]); })) {
            (stops_first ? own : other) = Bounds<Scalar>::fixed(stops_first ? *limit : *other_limit);
            return remove_fixed_column(problem, stops_first ? j : k);
        }
    }
}

/// Calls `visit(line, factor, earlier)` for lines that are a multiple of an earlier one. It may remove either.
template <Number Scalar, class IsCandidate, class Visit>
void for_parallel_lines(const LinkedMatrix<Scalar>& A, Axis axis, IsCandidate is_candidate, Visit visit) {
    using Entry = typename LinkedMatrix<Scalar>::Entry;
    const auto leading = [&](int k) -> const Scalar& {
        const Entry* first = &*A.line(axis, k);
        for (const Entry& entry : A.line(axis, k)) {
            first = entry.place(axis) < first->place(axis) ? &entry : first;
        }
        return first->value;
    };
    const auto hash_of = [&](int k) {
        const double unit = approximate(leading(k));
        std::uint64_t hash = 0;
        for (const Entry& entry : A.line(axis, k)) {
            const auto ratio = std::bit_cast<std::uint64_t>(approximate(entry.value) / unit);
            constexpr unsigned dropped_bits = 29; // so that most ratios that differ by rounding agree
            std::uint64_t bits = (ratio + (1U << (dropped_bits - 1))) >> dropped_bits;
            bits = (bits ^ (static_cast<std::uint64_t>(entry.place(axis)) << 35U)) * 0x9E3779B97F4A7C15U;
            hash += (bits ^ (bits >> 31U)) * 0xD6E8FEB86659FD93U;
        }
        return hash;
    };
    std::vector<const Entry*> by_place(static_cast<std::size_t>(A.count(axis == row_axis ? column_axis : row_axis)));
    const auto factor_of = [&](int k, int earlier) -> std::optional<Scalar> {
        if (A.length(axis, k) != A.length(axis, earlier)) {
            return std::nullopt;
        }
        for (const Entry& entry : A.line(axis, earlier)) {
            by_place[entry.place(axis)] = &entry;
        }
        std::optional<Scalar> factor = (unrounded(leading(k)) / leading(earlier)).value;
        for (auto line = A.line(axis, k); factor && line != line.end(); ++line) {
            const Entry* other = by_place[line->place(axis)];
            if (other == nullptr || other->lines[axis] != earlier ||
                (unrounded(other->value) * *factor).value != line->value) {
                return std::nullopt;
            }
        }
        return factor;
    };

    // Each hash keeps its first line, by linear probing.
    const std::size_t size = std::bit_ceil(2 * static_cast<std::size_t>(A.count(axis)) + 2);
    std::vector<std::pair<std::uint32_t, int>> table(size, {0, -1});
    for (int k = 0; k < A.count(axis); ++k) {
        if (A.length(axis, k) == 0 || !is_candidate(k)) {
            continue;
        }
        const std::uint64_t hash = hash_of(k);
        const auto key = static_cast<std::uint32_t>(hash >> 8U);
        std::size_t slot = (hash >> 32U) & (size - 1);
        while (table[slot].second >= 0 && table[slot].first != key) {
            slot = (slot + 1) & (size - 1);
        }
        if (const int earlier = table[slot].second; earlier < 0 || !is_candidate(earlier)) {
            table[slot] = {key, k};
        } else if (const std::optional<Scalar> factor = factor_of(k, earlier)) {
            visit(k, *factor, earlier);
        }
    }
}

template <Number Scalar>
void reduce_parallel_lines(ReducedProblem<Scalar>& problem) {
    for_parallel_lines(
        problem.A, row_axis, [](int /*row*/) { return true; },
        [&](int i, const Scalar& factor, int k) { problem.absorb_row(i, factor, row_axis, k); });
    for_parallel_lines(
        problem.A, column_axis, [&](int j) { return !problem.is_decision[j] && !problem.columns[j].is_fixed(); },
        [&](int j, const Scalar& factor, int k) { reduce_parallel_columns(problem, j, factor, k); });
}

} // namespace setopt::detail

#pragma once

// Reductions that follow from bounds and signs, after Andersen and Andersen (1995). No entry changes.

#include <setopt/vector/detail/form/reductions/reduced_problem.hpp>

#include <compare>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A forcing row holds only with each of its columns at a bound.
template <Number Scalar>
void force_columns(ReducedProblem<Scalar>& problem, int i, bool is_highest) {
    for (const auto& entry : problem.A.row(i)) {
        Bounds<Scalar>& own = problem.columns[entry.column()];
        own = Bounds<Scalar>::fixed(*(is_highest == (entry.value > 0) ? own.upper : own.lower));
        if (problem.wants_multipliers) {
            problem.stack.multipliers.add_term(entry.column(), entry.value);
        }
    }
    if (problem.wants_multipliers) {
        problem.stack.multipliers.push({.target = problem.multiplier(i), .side = is_highest ? 1 : -1});
    }
    problem.remove_row(i);
}

/// Removes a row that is forcing, redundant, or a bound.
template <Number Scalar>
void reduce_row(ReducedProblem<Scalar>& problem, int i) {
    Bounds<Scalar>& row = problem.rows[i];
    for (const bool is_lower : {true, false}) {
        std::optional<Scalar>& side = is_lower ? row.lower : row.upper;
        if (!side) {
            continue;
        }
        const std::partial_ordering best = problem.compare_activity(i, is_lower, *side);
        if (std::is_eq(best)) {
            return force_columns(problem, i, is_lower);
        }
        problem.contradictory = problem.contradictory || (is_lower ? std::is_lt(best) : std::is_gt(best));
        if (!row.is_fixed()) {
            const std::partial_ordering worst = problem.compare_activity(i, !is_lower, *side);
            if (is_lower ? std::is_gteq(worst) : std::is_lteq(worst)) {
                side.reset();
            }
        }
    }
    if (row.is_free()) {
        problem.remove_row(i);
    } else if (problem.A.length(row_axis, i) == 1) {
        const auto& entry = *problem.A.row(i);
        problem.absorb_row(i, entry.value, column_axis, entry.column());
    }
}

/// A column without a cost that is in this row alone is a slack: its range widens the row's. Returns whether one went.
template <Number Scalar>
bool remove_slack(ReducedProblem<Scalar>& problem, int i) {
    for (const auto& entry : problem.A.row(i)) {
        const int j = entry.column();
        if (problem.A.length(column_axis, j) > 1 || problem.is_decision[j] || problem.has_cost(j)) {
            continue;
        }
        if (auto wider = range_of_sum<Scalar>(problem.rows[i], -entry.value, problem.columns[j])) {
            problem.record_choice(entry);
            problem.record_reduced_cost(j);
            problem.rows[i] = std::move(*wider);
            problem.remove_column(j, 0);
            return true;
        }
    }
    return false;
}

template <Number Scalar>
void remove_fixed_column(ReducedProblem<Scalar>& problem, int j) {
    const Scalar value = *problem.columns[j].lower;
    std::vector<Indexed<Bounds<Scalar>>> shifted;
    for (auto entry = problem.A.column(j); entry != entry.end() && !is_zero(value); ++entry) {
        auto row = range_of_sum<Scalar>(problem.rows[entry->row()], -entry->value, problem.columns[j]);
        if (!row) {
            return;
        }
        shifted.push_back({entry->row(), std::move(*row)});
    }
    for (auto& [i, row] : shifted) {
        problem.rows[i] = std::move(row);
    }
    problem.record_reduced_cost(j);
    problem.remove_column(j, value);
}

/// A column is dominated if neither a row nor a weight minds that it falls, or that it rises. It then goes to its
/// bound, which leaves the domain and each F(x) + C as they are. Without a bound or a cost, it can meet all its rows.
template <Number Scalar>
void fix_dominated_column(ReducedProblem<Scalar>& problem, int j) {
    bool may_fall = true;
    bool may_rise = true;
    for (auto entry = problem.A.column(j); entry != entry.end() && (may_fall || may_rise); ++entry) {
        const auto& [lower, upper] = problem.rows[entry->row()];
        may_fall = may_fall && !(entry->value > 0 ? lower : upper);
        may_rise = may_rise && !(entry->value > 0 ? upper : lower);
    }
    may_fall = may_fall && problem.is_no_gain([&](Index k) -> Scalar { return problem.P(k, j); });
    may_rise = may_rise && problem.is_no_gain([&](Index k) -> Scalar { return -problem.P(k, j); });
    auto& [lower, upper] = problem.columns[j];
    if (may_fall && lower) {
        upper = lower;
    } else if (may_rise && upper) {
        lower = upper;
    } else if ((may_fall || may_rise) && !problem.has_cost(j)) {
        problem.stack.points.push({j, 1, {}, problem.columns[j]});
        for (const auto& entry : problem.A.column(j)) {
            problem.record_choice(entry);
            problem.remove_row(entry.row());
        }
        problem.remove_column(j, 0);
    }
}

/// Removes a column that is dominated or fixed.
template <Number Scalar>
void reduce_column(ReducedProblem<Scalar>& problem, int j) {
    if (!problem.columns[j].is_fixed()) {
        fix_dominated_column(problem, j);
    }
    if (problem.column_stays[j] && problem.columns[j].is_fixed()) {
        remove_fixed_column(problem, j);
    }
}

} // namespace setopt::detail

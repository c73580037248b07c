#pragma once

#include <setopt/vector/detail/form/presolve.hpp>
#include <setopt/vector/detail/form/reductions/linked_matrix.hpp>
#include <setopt/vector/detail/form/reductions/postsolve_stack.hpp>
#include <setopt/vector/detail/form/reductions/unrounded.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <compare>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A problem while it is being reduced, with the steps that the reductions share. Indices stay the user's. A column
/// that has gone is fixed where its costs give the objectives their constants.
template <Number Scalar>
class ReducedProblem {
public:
    using Entry = typename LinkedMatrix<Scalar>::Entry;

    /// Starts from what `first` has left of the problem.
    ReducedProblem(const VectorProblem<Scalar>& problem, const Presolve<Scalar>& first,
                   std::span<const Index> decisions, bool with_multipliers)
        : A(std::ssize(first.rows), std::ssize(first.columns), problem.constraints.B.nonZeros()), P(problem.P),
          rows(first.rows), columns(first.columns), row_stays(first.row_stays), column_stays(first.column_stays),
          is_decision(columns.size()), wants_multipliers(with_multipliers),
          normals_(all_normals(ordering_cone(problem))), is_max_(problem.sense == Sense::max) {
        for (const Index j : decisions) {
            is_decision[j] = true;
        }
        for (int j = 0; j < A.count(column_axis); ++j) {
            for (typename SparseMatrix<Scalar>::InnerIterator entry(problem.constraints.B, j); entry; ++entry) {
                if (column_stays[j] && row_stays[entry.row()] && !is_zero(entry.value())) {
                    A.insert(static_cast<int>(entry.row()), j, entry.value());
                }
            }
        }
    }

    LinkedMatrix<Scalar> A;
    Matrix<Scalar> P;
    std::vector<Bounds<Scalar>> rows;
    std::vector<Bounds<Scalar>> columns;
    std::vector<bool> row_stays;
    std::vector<bool> column_stays;
    std::vector<bool> is_decision;
    PostsolveStack<Scalar> stack;
    bool wants_multipliers;
    bool contradictory = false;
    Index removed = 0; ///< rows and columns

    // Questions.

    [[nodiscard]] bool has_cost(int j) const {
        return !std::all_of(&P(0, j), &P(0, j) + P.rows(), [](const Scalar& cost) { return is_zero(cost); });
    }

    /// Whether no weight gains by a step of the outcome, whose entries `step(k)` gives: it surely lies in the cone.
    template <class Step>
    [[nodiscard]] bool is_no_gain(Step step) const {
        for (Index normal = 0; normal < normals_.cols(); ++normal) {
            Scalar loss = 0;
            double size = 0;
            for (Index k = 0; k < P.rows(); ++k) {
                if (!is_zero(normals_(k, normal))) {
                    const Scalar term = normals_(k, normal) * step(k);
                    loss += is_max_ ? Scalar(-term) : term;
                    size += std::abs(approximate(term));
                }
            }
            if (!(loss >= tolerance::of<Scalar>(tolerance::direction * size))) {
                return false;
            }
        }
        return true;
    }

    /// The highest or the lowest activity of a row, against a bound. The column `held` counts as at `value`. They are
    /// unordered if only rounding could tell.
    [[nodiscard]] std::partial_ordering compare_activity(int i, bool is_highest, const Scalar& bound, int held = -1,
                                                         const std::optional<Scalar>& value = {}) const {
        const auto extreme = [&](const Entry& entry) -> const std::optional<Scalar>& {
            const Bounds<Scalar>& own = columns[entry.column()];
            return entry.column() == held ? value : (is_highest == (entry.value > 0) ? own.upper : own.lower);
        };
        double excess = -approximate(bound);
        double size = std::abs(excess);
        for (const Entry& entry : A.row(i)) {
            if (!extreme(entry)) {
                return is_highest ? std::partial_ordering::greater : std::partial_ordering::less;
            }
            if (!is_zero(*extreme(entry))) {
                const double factor = approximate(entry.value);
                const double end = approximate(*extreme(entry));
                excess += factor * end;
                size += std::isnormal(factor) && std::isnormal(end) ? std::abs(factor * end) : HUGE_VAL;
            }
        }
        const double rounding = (tolerance::roundings + A.length(row_axis, i)) * machine_epsilon * size;
        if (std::isnormal(rounding) && std::abs(excess) > rounding) {
            return excess <=> 0.0;
        }
        Unrounded<Scalar> activity{Scalar(0)};
        for (const Entry& entry : A.row(i)) {
            activity = activity + unrounded(entry.value) * *extreme(entry);
        }
        return activity.value ? int{*activity.value > bound} <=> int{*activity.value < bound}
                              : std::partial_ordering::unordered;
    }

    // Steps.

    void remove_row(int i) {
        A.clear(row_axis, i);
        row_stays[i] = false;
        ++removed;
    }

    /// The rows must already be rid of what it contributes.
    void remove_column(int j, const Scalar& value) {
        A.clear(column_axis, j);
        columns[j] = Bounds<Scalar>::fixed(value);
        column_stays[j] = false;
        ++removed;
    }

    /// Row i is `factor` times line k, a row or a column. Its bounds move there, and it goes.
    void absorb_row(int i, const Scalar& factor, Axis axis, int k) {
        Bounds<Scalar>& own = axis == row_axis ? rows[k] : columns[k];
        Bounds<Scalar> tighter = own;
        std::array<bool, 2> is_taken{};
        for (const bool is_lower : {true, false}) {
            if (const std::optional<Scalar>& bound = is_lower ? rows[i].lower : rows[i].upper) {
                const std::optional<Scalar> moved = (unrounded(*bound) / factor).value;
                if (!moved) {
                    return;
                }
                const bool is_floor = is_lower == (factor > 0);
                std::optional<Scalar>& side = is_floor ? tighter.lower : tighter.upper;
                is_taken[is_lower] = !side || (is_floor ? *moved > *side : *moved < *side);
                side = is_taken[is_lower] ? moved : side;
            }
        }
        for (const bool is_lower : {true, false}) {
            if (wants_multipliers && is_taken[is_lower]) {
                stack.multipliers.add_term(axis == row_axis ? multiplier(k) : k, factor);
                stack.multipliers.push({.target = multiplier(i), .side = is_lower ? 1 : -1});
            }
        }
        own = std::move(tighter);
        contradictory = contradictory || (own.lower && own.upper && *own.lower > *own.upper);
        remove_row(i);
    }

    // Records for postsolve.

    /// Where a row's multiplier stands in the vector of `MultiplierStep`.
    [[nodiscard]] Index multiplier(int i) const { return A.count(column_axis) + i; }

    /// The column of the entry will be chosen so that its row holds.
    void record_choice(const Entry& pivot) {
        for (const Entry& entry : A.row(pivot.row())) {
            if (entry.column() != pivot.column()) {
                stack.points.add_term(entry.column(), entry.value);
            }
        }
        stack.points.push({pivot.column(), pivot.value, rows[pivot.row()], columns[pivot.column()]});
    }

    /// Adds the terms of a column's reduced cost, but for that of the row `skipped`.
    void add_reduced_cost(int j, int skipped = -1) {
        for (int k = 0; k < P.rows(); ++k) {
            if (!is_zero(P(k, j))) {
                stack.multipliers.add_term(multiplier(A.count(row_axis) + k), P(k, j));
            }
        }
        for (const Entry& entry : A.column(j)) {
            if (entry.row() != skipped) {
                stack.multipliers.add_term(multiplier(entry.row()), -entry.value);
            }
        }
    }

    void record_reduced_cost(int j) {
        if (wants_multipliers) {
            add_reduced_cost(j);
            stack.multipliers.push({j});
        }
    }

private:
    Matrix<Scalar> normals_;
    bool is_max_;
};

} // namespace setopt::detail

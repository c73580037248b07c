#pragma once

// An equation gives one of its columns in terms of the others, and that is put into the other rows and the objectives.
// It pays in a doubleton equation, where the column's bounds become those of the other one, and for a column whose
// bounds the rows imply. The rows that change all shared that column, so no blocks are joined.

#include <setopt/vector/detail/form/reductions/reduced_problem.hpp>

#include <algorithm>
#include <cmath>
#include <compare>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class Substitution {
public:
    explicit Substitution(ReducedProblem<Scalar>& problem)
        : problem_(problem), A_(problem.A), sizes_(problem.rows.size()) {
        std::vector<double> bounds;
        for (const auto* list : {&problem.rows, &problem.columns}) {
            for_each_bound(*list, [&](Index, const Scalar& bound) { note_size(bounds, bound); });
        }
        has_huge_bound_ = !bounds.empty() && std::ranges::max(bounds) > tolerance::wide * quantile(bounds, 0.25);
        for (Index k = 0; k < problem.P.rows(); ++k) {
            std::vector<double> costs;
            for (Index j = 0; j < problem.P.cols(); ++j) {
                note_size(costs, problem.P(k, j));
            }
            penalties_.push_back(costs.empty() ? HUGE_VAL : tolerance::far * quantile(std::move(costs), 0.25));
        }
    }

    /// Whether an entry or a cost has changed.
    bool has_changed = false;

    /// Eliminates one column of an equation, if one is fit for it.
    void reduce(int i) {
        const int length = A_.length(row_axis, i);
        if (length == 2) {
            auto line = A_.row(i);
            const Entry* shorter = &*line;
            ++line;
            const Entry* longer = &*line;
            if (height(*shorter) > height(*longer)) {
                std::swap(shorter, longer);
            }
            // A dense column may link blocks, and must not give way to a column of one of them.
            if (!try_pivot(*shorter, false) && height(*longer) <= short_column) {
                try_pivot(*longer, false);
            }
            return;
        }
        for (auto line = A_.row(i); line != line.end() && length > 2 && length <= long_line; ++line) {
            const Entry& entry = *line;
            const bool adds_no_entries = (length - 2) * (height(entry) - 2) <= 2;
            if (adds_no_entries && is_implied(entry.column(), true) && is_implied(entry.column(), false) &&
                try_pivot(entry, true)) {
                return;
            }
        }
    }

private:
    using Entry = typename LinkedMatrix<Scalar>::Entry;

    /// The least and the largest magnitude in a row.
    struct Sizes {
        double least = HUGE_VAL;
        double most = 0;

        void take(const Scalar& value) {
            least = std::min(least, std::abs(approximate(value)));
            most = std::max(most, std::abs(approximate(value)));
        }
    };

    static constexpr int short_column = 4;
    /// No longer line is searched, which keeps the time linear.
    static constexpr int long_line = 128;

    static void note_size(std::vector<double>& sizes, const Scalar& value) {
        if (!is_exact<Scalar> && !is_zero(value) && std::abs(approximate(value)) < tolerance::as_good_as_infinite) {
            sizes.push_back(std::abs(approximate(value)));
        }
    }

    [[nodiscard]] int height(const Entry& entry) const { return A_.length(column_axis, entry.column()); }

    /// Whether some row, with the bounds of its other columns, keeps a column within one of its own.
    [[nodiscard]] bool is_implied(int j, bool is_lower) const {
        const std::optional<Scalar>& bound = is_lower ? problem_.columns[j].lower : problem_.columns[j].upper;
        for (auto line = A_.column(j); bound && line != line.end(); ++line) {
            const int i = line->row();
            const bool by_lower = is_lower == (line->value > 0);
            const std::optional<Scalar>& side = by_lower ? problem_.rows[i].lower : problem_.rows[i].upper;
            if (side && A_.length(row_axis, i) <= long_line) {
                const std::partial_ordering order = problem_.compare_activity(i, by_lower, *side, j, bound);
                if (by_lower ? std::is_lteq(order) : std::is_gteq(order)) {
                    return true;
                }
            }
        }
        return !bound;
    }

    /// Unless it `is_free`, the row stays and holds the column's bounds.
    bool try_pivot(const Entry& pivot, bool is_free) {
        const int i = pivot.row();
        const int j = pivot.column();
        const std::optional<Bounds<Scalar>> rest =
            is_free ? Bounds<Scalar>() : range_of_sum<Scalar>(problem_.rows[i], -pivot.value, problem_.columns[j]);
        if (problem_.is_decision[j] || !rest || !solve_for(pivot) || !plan_costs(j) || !plan_rows(i, j)) {
            return false;
        }
        record(pivot);
        problem_.remove_column(j, constant_);
        for (auto& [row, column, value] : entries_) {
            if (!is_zero(value)) {
                sizes_[row].take(value);
            }
            A_.set(row, column, std::move(value));
        }
        for (auto& [k, column, value] : costs_) {
            problem_.P(k, column) = std::move(value);
        }
        for (auto& [row, bounds] : rows_) {
            problem_.rows[row] = std::move(bounds);
        }
        problem_.rows[i] = *rest;
        has_changed = true;
        return true;
    }

    /// Writes the column as a constant plus shares of the others. If terms can cancel in that sum, they must not be
    /// huge, or the column would lose its digits.
    bool solve_for(const Entry& pivot) {
        const std::optional<Scalar> constant = (unrounded(*problem_.rows[pivot.row()].lower) / pivot.value).value;
        if (!constant) {
            return false;
        }
        constant_ = *constant;
        can_cancel_ = !is_exact<Scalar> && (!is_zero(constant_) || A_.length(row_axis, pivot.row()) > 2);
        shares_.clear();
        for (const Entry& entry : A_.row(pivot.row())) {
            if (entry.column() != pivot.column()) {
                std::optional<Scalar> share = (unrounded<Scalar>(-entry.value) / pivot.value).value;
                if (!share || (can_cancel_ && (has_huge_bound_ || std::abs(approximate(*share)) > tolerance::far))) {
                    return false;
                }
                shares_.push_back({entry.column(), std::move(*share)});
            }
        }
        return true;
    }

    /// A penalty stays on its own column, where it mostly multiplies a zero.
    bool plan_costs(int j) {
        costs_.clear();
        for (int k = 0; k < problem_.P.rows(); ++k) {
            const Scalar& cost = problem_.P(k, j);
            for (std::size_t s = 0; s < shares_.size() && !is_zero(cost); ++s) {
                const auto& [column, share] = shares_[s];
                std::optional<Scalar> sum = (unrounded(problem_.P(k, column)) + unrounded(cost) * share).value;
                if (!sum || (can_cancel_ && std::abs(approximate(cost) * approximate(share)) > penalties_[k])) {
                    return false;
                }
                costs_.push_back({k, static_cast<int>(column), std::move(*sum)});
            }
        }
        return true;
    }

    bool plan_rows(int i, int j) {
        entries_.clear();
        rows_.clear();
        for (const Entry& entry : A_.column(j)) {
            if (entry.row() == i) {
                continue;
            }
            auto row = range_of_sum<Scalar>(problem_.rows[entry.row()], -entry.value, Bounds<Scalar>::fixed(constant_));
            if (!row || !plan_entries(entry.row(), entry.value)) {
                return false;
            }
            rows_.push_back({entry.row(), std::move(*row)});
        }
        return true;
    }

    /// No row gets a big M.
    bool plan_entries(int i, const Scalar& factor) {
        if (sizes_[i].most == 0) {
            for (const Entry& entry : A_.row(i)) {
                sizes_[i].take(entry.value);
            }
        }
        Sizes sizes = sizes_[i];
        for (const auto& [column, share] : shares_) {
            const auto j = static_cast<int>(column);
            if (std::min(A_.length(row_axis, i), A_.length(column_axis, j)) > long_line) {
                return false;
            }
            const Entry* present = A_.find(i, j);
            std::optional<Scalar> sum =
                (unrounded(present != nullptr ? present->value : Scalar(0)) + unrounded(factor) * share).value;
            if (!sum) {
                return false;
            }
            if (!is_zero(*sum)) {
                sizes.take(*sum);
            }
            entries_.push_back({i, j, std::move(*sum)});
        }
        return sizes.most / sizes.least <= std::max(tolerance::wide, sizes_[i].most / sizes_[i].least);
    }

    /// The multiplier of what is left of the row is, but for the pivot, the column's reduced cost.
    void record(const Entry& pivot) {
        problem_.record_choice(pivot);
        if (problem_.wants_multipliers) {
            MultiplierStack<Scalar>& stack = problem_.stack.multipliers;
            const Index own = problem_.multiplier(pivot.row());
            problem_.add_reduced_cost(pivot.column(), pivot.row());
            stack.add_term(own, pivot.value);
            stack.push({own, pivot.value});
            stack.add_term(own, -pivot.value);
            stack.push({pivot.column()});
        }
    }

    struct Change {
        int row;
        int column;
        Scalar value;
    };

    ReducedProblem<Scalar>& problem_;
    LinkedMatrix<Scalar>& A_;
    std::vector<Sizes> sizes_;      ///< of all entries that a row has had; found when first needed
    std::vector<double> penalties_; ///< the size from which a cost is one
    bool has_huge_bound_ = false;

    // The substitution at hand.
    Scalar constant_ = 0;
    std::vector<Indexed<Scalar>> shares_;
    bool can_cancel_ = false;
    std::vector<Change> entries_;
    std::vector<Change> costs_;
    std::vector<Indexed<Bounds<Scalar>>> rows_;
};

} // namespace setopt::detail

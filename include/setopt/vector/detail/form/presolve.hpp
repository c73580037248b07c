#pragma once

#include <setopt/core/detail/compensated.hpp>
#include <setopt/core/detail/tolerance.hpp>
#include <setopt/core/detail/vectors.hpp>
#include <setopt/vector/detail/form/standard_form.hpp>
#include <setopt/vector/problem.hpp>

#include <optional>
#include <span>
#include <vector>

namespace setopt::detail {

/// What fixed columns contribute to a row or an objective.
template <Number Scalar>
class ConstantSum {
public:
    void add(const Rational& entry, const Rational& value) { sum_ += entry * value; }
    [[nodiscard]] Rational taken_from(const Rational& bound) const { return bound - sum_; }

private:
    Rational sum_;
};

/// With twice the digits, since a large constant may cancel against a bound.
template <>
class ConstantSum<double> {
public:
    void add(double entry, double value) {
        const Datum left(entry);
        const Datum right(value);
        sum_.add_product(left.number, right.number);
        rounded_terms_ += left.rounding + right.rounding > 0 ? std::abs(entry * value) : 0;
    }

    /// 0 if that is only the rounding of the data.
    [[nodiscard]] double taken_from(double bound) const {
        if (sum_.high == 0 && sum_.low == 0) {
            return bound;
        }
        const Datum given(bound);
        const double rest = difference(given.number, sum_);
        if (!std::isfinite(rest + rounded_terms_)) {
            throw NumericalError("the problem's numbers span more than doubles can hold");
        }
        const double rounded = rounded_terms_ + (given.rounding > 0 ? std::abs(bound) : 0);
        return std::abs(rest) <= tolerance::cancellation * rounded ? 0 : rest;
    }

private:
    Compensated sum_;
    double rounded_terms_ = 0;
};

/// The first level of presolve, which takes rounded data too. It takes out fixed columns, free rows, rows with one
/// entry, which become bounds, and rows that hold only if all their columns are 0. No entry changes, and indices stay
/// the user's. Older checkpoints are stored in the coordinates that it gives.
template <Number Scalar>
class Presolve {
public:
    /// `decisions` stay even if fixed. With `keep_rows` each row that can have a multiplier stays too.
    Presolve(const Constraints<Scalar>& constraints, std::span<const Index> decisions, bool keep_rows)
        : rows(constraints.rows), columns(constraints.columns), row_stays(rows.size(), true),
          column_stays(columns.size(), true), B_(constraints.B), is_decision_(columns.size()) {
        for (const Index column : decisions) {
            is_decision_[column] = true;
        }
        for (const auto* list : {&rows, &columns}) {
            for (const auto& [lower, upper] : *list) {
                contradictory = contradictory || (lower && upper && *lower > *upper);
            }
        }
        for (int pass = 0; pass < passes && !contradictory; ++pass) {
            remove_fixed_columns();
            const bool has_fixed = remove_short_rows(keep_rows ? 0 : 1);
            if (pass + 1 == passes || !((!keep_rows && fix_forced_columns()) || has_fixed)) {
                break;
            }
        }
    }

    std::vector<Bounds<Scalar>> rows;
    std::vector<Bounds<Scalar>> columns;
    std::vector<bool> row_stays;
    std::vector<bool> column_stays;
    bool contradictory = false;

private:
    using Entry = typename SparseMatrix<Scalar>::InnerIterator;
    static constexpr int passes = 32;

    /// Whether `difference` is no more than the rounding of terms of this size.
    static bool is_residue(const Scalar& difference, const Scalar& size) {
        return magnitude(difference) <= tolerance::of<Scalar>(tolerance::roundings * machine_epsilon) * size;
    }

    void remove_fixed_columns() {
        std::vector<ConstantSum<Scalar>> sums(rows.size());
        for (Index j = 0; j < B_.cols(); ++j) {
            if (column_stays[j] && !is_decision_[j] && columns[j].is_fixed()) {
                column_stays[j] = false;
                for (Entry entry(B_, j); entry && !is_zero(*columns[j].lower); ++entry) {
                    sums[entry.row()].add(entry.value(), *columns[j].lower);
                }
            }
        }
        for_each_bound(rows, [&](Index i, Scalar& bound) { bound = sums[i].taken_from(bound); });
    }

    /// Returns whether a column has become fixed.
    bool remove_short_rows(int longest) {
        std::vector<int> lengths(rows.size());
        std::vector<Indexed<const Scalar*>> last(rows.size());
        for (Index j = 0; j < B_.cols(); ++j) {
            for (Entry entry(B_, j); entry && column_stays[j]; ++entry) {
                if (!is_zero(entry.value())) {
                    ++lengths[entry.row()];
                    last[entry.row()] = {j, &entry.value()};
                }
            }
        }
        bool has_fixed = false;
        for (std::size_t i = 0; i < rows.size(); ++i) {
            if (!row_stays[i] || (lengths[i] > longest && !rows[i].is_free())) {
                continue;
            }
            row_stays[i] = false;
            if (lengths[i] == 0) {
                contradictory = contradictory || rows[i].lower.value_or(0) > 0 || rows[i].upper.value_or(0) < 0;
            } else {
                tighten(columns[last[i].index], rows[i], *last[i].value);
                has_fixed = has_fixed || columns[last[i].index].is_fixed();
            }
        }
        return has_fixed;
    }

    /// A row whose terms all have one sign may have to be 0, as at a metabolite that nothing produces. Returns whether
    /// a column has become fixed.
    bool fix_forced_columns() {
        std::vector<bool> may_rise(rows.size());
        std::vector<bool> may_fall(rows.size());
        for (Index j = 0; j < B_.cols(); ++j) {
            const bool may_be_positive = columns[j].upper.value_or(1) > 0;
            const bool may_be_negative = columns[j].lower.value_or(-1) < 0;
            for (Entry entry(B_, j); entry && column_stays[j]; ++entry) {
                if (!is_zero(entry.value())) {
                    const bool is_positive = entry.value() > 0;
                    may_rise[entry.row()] = may_rise[entry.row()] || (is_positive ? may_be_positive : may_be_negative);
                    may_fall[entry.row()] = may_fall[entry.row()] || (is_positive ? may_be_negative : may_be_positive);
                }
            }
        }
        const auto is_forcing = [&](Index i) {
            return row_stays[i] &&
                   ((!may_fall[i] && rows[i].upper == Scalar(0)) || (!may_rise[i] && rows[i].lower == Scalar(0)));
        };
        bool has_fixed = false;
        for (Index j = 0; j < B_.cols(); ++j) {
            for (Entry entry(B_, j); entry && column_stays[j] && !columns[j].is_fixed(); ++entry) {
                if (!is_zero(entry.value()) && is_forcing(entry.row())) {
                    tighten(columns[j], Bounds<Scalar>::fixed(0), 1);
                    has_fixed = true;
                }
            }
        }
        return has_fixed;
    }

    void tighten(Bounds<Scalar>& column, const Bounds<Scalar>& row, const Scalar& coefficient) {
        const std::optional<Scalar>& lower = coefficient < 0 ? row.upper : row.lower;
        const std::optional<Scalar>& upper = coefficient < 0 ? row.lower : row.upper;
        if (lower && (!column.lower || *lower / coefficient > *column.lower)) {
            column.lower = *lower / coefficient;
        }
        if (upper && (!column.upper || *upper / coefficient < *column.upper)) {
            column.upper = *upper / coefficient;
        }
        if (column.lower && column.upper) {
            if (is_residue(*column.upper - *column.lower, magnitude(*column.lower))) {
                column.upper = column.lower;
            }
            contradictory = contradictory || *column.lower > *column.upper;
        }
    }

    const SparseMatrix<Scalar>& B_;
    std::vector<bool> is_decision_;
};

} // namespace setopt::detail

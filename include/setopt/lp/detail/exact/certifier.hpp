#pragma once

#include <setopt/lp/detail/exact/enclosure.hpp>
#include <setopt/lp/detail/exact/exact_kernel.hpp>
#include <setopt/lp/detail/simplex/range.hpp>

#include <algorithm>
#include <optional>
#include <vector>

namespace setopt::detail::simplex {

/// Proves a given basis optimal, in rationals. Only its kernel, the basic columns in the nonbasic rows, is solved
/// exactly; the other rows and columns need just a sign, which doubles with an error bound can nearly always give.
template <std::same_as<Rational> Scalar>
class Certifier {
public:
    Certifier(const lp::Program<Scalar>& program, Heartbeat* heartbeat)
        : columns_(size_of(program.columns)), kernel_(heartbeat), point_(Vector<Scalar>::Zero(columns_)),
          point_estimates_(columns_) {
        CompressedMatrix<Scalar> lines;
        for (int j = 0; j < columns_; ++j) {
            lines.append(typename SparseMatrix<Scalar>::InnerIterator(program.A, j));
            add_variable(program.columns[j]);
        }
        rows_.transpose(lines, size_of(program.rows));
        for (const Bounds<Scalar>& bounds : program.rows) {
            add_variable(bounds);
            add_estimates(rows_, row_estimates_);
        }
        for (int j = 0; j < columns_; ++j) {
            for (int k = 0; k < program.objectives.rows(); ++k) {
                if (!is_zero(program.objectives(k, j))) {
                    objectives_.push(k, program.objectives(k, j));
                }
            }
            objectives_.close();
            add_estimates(objectives_, objective_estimates_);
        }
        set_cost(point_, false);
    }

    /// `factors` are the costs themselves or, if `weighted`, the weights of the objectives.
    void set_cost(const Vector<Scalar>& factors, bool weighted) {
        factors_ = factors;
        weighted_ = weighted;
        std::optional<long> largest;
        for (const Scalar& factor : factors_) {
            largest = is_zero(factor) ? largest : std::max(largest, std::optional(exponent_of(factor)));
        }
        shift_ = largest.value_or(0);
        factor_estimates_.resize(factors_.size());
        std::transform(factors_.begin(), factors_.end(), factor_estimates_.begin(),
                       [&](const Scalar& factor) { return estimate(factor, shift_); });
        costs_.assign(columns_, Enclosure());
        for (int j = 0; j < columns_; ++j) {
            if (weighted_) {
                objective_estimates_.for_each(
                    j, [&](int k, double entry) { costs_[j].add(entry * factor_estimates_[k]); });
            } else {
                costs_[j].add(factor_estimates_[j]);
            }
        }
        has_duals_ = false;
    }

    void set_bounds(int variable, const Bounds<Scalar>& bounds) {
        ranges_[variable] = Range<Scalar>::of(bounds);
        fixed_[variable] = bounds.is_fixed();
        range_estimates_[variable] = {estimate(bounds.lower.value_or(0)), estimate(bounds.upper.value_or(0))};
        has_point_ = false;
    }

    void add_row(const SparseVector<Scalar>& row, const Bounds<Scalar>& bounds) {
        rows_.append(typename SparseVector<Scalar>::InnerIterator(row));
        add_estimates(rows_, row_estimates_);
        add_variable(bounds);
        column_entries_.clear();
    }

    /// Whether the basis is nonsingular, feasible and optimal.
    bool certify(const lp::Basis& basis) {
        if (!adopt(basis)) {
            return false;
        }
        // Cleared first, since the heartbeat may throw in the middle of a solve with the factors.
        regular_ = false;
        const bool feasible = has_point_ || find_point();
        if (feasible && !has_duals_) {
            find_duals();
        }
        regular_ = true;
        if (!feasible || !is_dual_feasible()) {
            return false;
        }
        value_ = weighted_ ? weighted_value() : dot(factors_.data(), point_.data(), columns_);
        return true;
    }

    [[nodiscard]] const Scalar& value() const { return value_; }
    [[nodiscard]] const Vector<Scalar>& point() const { return point_; }
    [[nodiscard]] const Vector<Scalar>& duals() const { return duals_; }

    [[nodiscard]] int rows() const { return rows_.size(); }
    [[nodiscard]] int columns() const { return columns_; }
    [[nodiscard]] Scalar cost(int column) const {
        return weighted_ ? objectives_.dot(column, factors_.data()) : factors_[column];
    }
    /// The cost in doubles, times a power of two that brings the largest factor near 1.
    [[nodiscard]] double scaled_cost(int column) const { return costs_[column].sum; }

private:
    using Place = lp::Place;

    void add_variable(const Bounds<Scalar>& bounds) {
        ranges_.push_back({});
        range_estimates_.push_back({});
        fixed_.push_back(false);
        set_bounds(size_of(ranges_) - 1, bounds);
    }

    /// Appends the estimates in doubles for the next line.
    static void add_estimates(const CompressedMatrix<Scalar>& lines, CompressedMatrix<double>& estimates) {
        lines.for_each(estimates.size(),
                       [&](int index, const Scalar& value) { estimates.push(index, estimate(value)); });
        estimates.close();
    }

    /// Keeps what is known if the basis is the last one, and the factorization if only bounds were swapped.
    bool adopt(const lp::Basis& basis) {
        bool same_kernel = regular_ && basis.size() == places_.size();
        places_.resize(basis.size());
        for (int k = 0; k < size_of(basis); ++k) {
            const Place place = basis[k] == Place::basic ? Place::basic : ranges_[k].allowed(basis[k]);
            same_kernel = same_kernel && (place == Place::basic) == (places_[k] == Place::basic);
            has_point_ = has_point_ && place == places_[k];
            places_[k] = place;
        }
        if (!same_kernel) {
            has_point_ = false;
            has_duals_ = false;
            regular_ = false;
            regular_ = kernel_.factor(rows_, places_);
        }
        return regular_;
    }

    /// Returns whether the point is feasible.
    bool find_point() {
        for (int j = 0; j < columns_; ++j) {
            if (places_[j] == Place::basic || places_[j] == Place::at_zero) {
                point_[j].gmp() = 0;
                point_estimates_[j] = 0;
            } else {
                const bool low = places_[j] == Place::at_lower;
                point_[j] = finite(low ? ranges_[j].lower : ranges_[j].upper);
                point_estimates_[j] = low ? range_estimates_[j].lower : range_estimates_[j].upper;
            }
        }
        outcome_.clear();
        bool inside = true;
        kernel_.solve(
            [&](int i) { return ranges_[columns_ + i].value_at(places_[columns_ + i]) - rows_.dot(i, point_.data()); },
            [&](int j, const Scalar& value) {
                point_[j] = value;
                point_estimates_[j] = estimate(value);
                inside = inside && is_zero(ranges_[j].violation(value));
            });
        for (int i = 0; i < rows() && inside; ++i) {
            inside = places_[columns_ + i] != Place::basic || row_holds(i);
        }
        has_point_ = inside;
        return inside;
    }

    [[nodiscard]] bool row_holds(int row) const {
        const Range<Scalar>& range = ranges_[columns_ + row];
        Enclosure activity;
        row_estimates_.for_each(row, [&](int j, double entry) { activity.add(entry * point_estimates_[j]); });
        const auto surely_on_side = [&](double bound, int side) {
            Enclosure excess = activity;
            excess.add(-bound);
            return excess.sign().value_or(-side) != -side;
        };
        return ((!range.lower || surely_on_side(range_estimates_[columns_ + row].lower, 1)) &&
                (!range.upper || surely_on_side(range_estimates_[columns_ + row].upper, -1))) ||
               is_zero(range.violation(rows_.dot(row, point_.data())));
    }

    /// Computes the value from the outcome, which is cached with the point and keeps long weights out of the sums.
    Scalar weighted_value() {
        if (outcome_.empty()) {
            std::vector<FractionSum> sums(factors_.size());
            scan_up(point_.data(), 0, columns_, [&](int j) {
                objectives_.for_each(j, [&](int k, const Scalar& entry) { sums[k].add_product(entry, point_[j]); });
            });
            for (FractionSum& sum : sums) {
                outcome_.push_back(std::move(sum).reduced());
            }
        }
        return dot(factors_.data(), outcome_.data(), size_of(outcome_));
    }

    void find_duals() {
        duals_.resize(rows());
        std::for_each(duals_.begin(), duals_.end(), [](Scalar& dual) { dual.gmp() = 0; });
        reduced_costs_ = costs_;
        const auto take = [&](int i, const Scalar& value) {
            duals_[i] = value;
            const double dual = estimate(value, shift_);
            row_estimates_.for_each(i, [&](int j, double entry) { reduced_costs_[j].add(-dual * entry); });
        };
        kernel_.solve_transposed([&](int j) { return cost(j); }, take);
        has_duals_ = true;
    }

    [[nodiscard]] bool allows(int variable, int sign) const {
        return sign == 0 || fixed_[variable] || places_[variable] == (sign > 0 ? Place::at_lower : Place::at_upper);
    }

    bool is_dual_feasible() {
        std::vector<int> uncertain;
        for (int j = 0; j < columns_; ++j) {
            const std::optional<int> sign = places_[j] == Place::basic || fixed_[j] ? 0 : reduced_costs_[j].sign();
            if (!sign) {
                uncertain.push_back(j);
            } else if (!allows(j, *sign)) {
                return false;
            }
        }
        if (!uncertain.empty() && column_entries_.size() == 0) {
            column_entries_.transpose(rows_, columns_);
        }
        const auto row_allows = [&](int i) { return allows(columns_ + i, duals_[i].sign()); };
        const auto column_allows = [&](int j) {
            return allows(j, (cost(j) - column_entries_.dot(j, duals_.data())).sign());
        };
        return std::ranges::all_of(kernel_.rows(), row_allows) && std::ranges::all_of(uncertain, column_allows);
    }

    // The program.
    int columns_;
    CompressedMatrix<Scalar> rows_;
    CompressedMatrix<Scalar> column_entries_; ///< a copy by columns, made when needed
    CompressedMatrix<double> row_estimates_;
    CompressedMatrix<Scalar> objectives_; ///< by column
    CompressedMatrix<double> objective_estimates_;
    std::vector<Range<Scalar>> ranges_;
    std::vector<Range<double>> range_estimates_;
    std::vector<bool> fixed_;

    // The cost. Its estimates, and those of the duals, are divided by 2^shift_.
    Vector<Scalar> factors_;
    bool weighted_ = false;
    long shift_ = 0;
    std::vector<double> factor_estimates_;
    std::vector<Enclosure> costs_;

    // The basis.
    lp::Basis places_;
    bool regular_ = false;
    ExactKernel<Scalar> kernel_;

    // Its solution.
    bool has_point_ = false; ///< and it is feasible
    bool has_duals_ = false;
    Vector<Scalar> point_;
    std::vector<double> point_estimates_;
    std::vector<Scalar> outcome_; ///< the objectives at the point, once needed
    Vector<Scalar> duals_;
    std::vector<Enclosure> reduced_costs_;
    Scalar value_;
};

} // namespace setopt::detail::simplex

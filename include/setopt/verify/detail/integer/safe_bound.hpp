#pragma once

// Proves in doubles that a box holds no solution of some rows: a combination of the rows fails throughout the box, by
// more than all rounding errors together (Neumaier and Shcherbina, 2004). Any multipliers may be tried.

#include <setopt/core/detail/vectors.hpp>
#include <setopt/lp/interface.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace setopt::detail::verification {

struct Interval {
    double lower = -HUGE_VAL;
    double upper = HUGE_VAL;

    Interval() = default;
    explicit Interval(const Bounds<double>& bounds)
        : lower(bounds.lower.value_or(-HUGE_VAL)), upper(bounds.upper.value_or(HUGE_VAL)) {}

    /// The end at which a multiple by `factor` is least.
    [[nodiscard]] double best_for(double factor) const { return factor > 0 ? lower : upper; }
};

class SafeBound {
public:
    /// Only the first `columns` count. Each number may be one rounding away from the true one.
    SafeBound(const lp::Program<double>& program, Index columns)
        : A_(program.A), rows_(program.rows.begin(), program.rows.end()),
          box_(program.columns.begin(), program.columns.begin() + columns), slopes_(box_.size()),
          rounding_(2 * machine_epsilon * static_cast<double>(A_.rows() + columns + 8)) {
        constexpr int passes = 8;
        for (int pass = 0; pass < passes; ++pass) {
            propagate();
        }
        implied_ = box_;
    }

    void set_bounds(Index column, const Interval& bounds) {
        box_[column].lower = std::max(bounds.lower, implied_[column].lower);
        box_[column].upper = std::min(bounds.upper, implied_[column].upper);
    }

    bool proves_empty(Vector<double> multipliers) {
        constexpr double least_multiplier = 1e-100; // no product underflows
        double sum = 0;
        double size = 0;
        for (Index i = 0; i < multipliers.size(); ++i) {
            const double term = multipliers(i) * rows_[i].best_for(multipliers(i));
            if (std::isfinite(term) && std::abs(multipliers(i)) > least_multiplier) {
                sum += term;
                size += std::abs(term);
            } else {
                multipliers(i) = 0;
            }
        }
        for (Index j = 0; j < std::ssize(box_); ++j) {
            double slope = 0;
            double terms = 0;
            for (SparseMatrix<double>::InnerIterator entry(A_, j); entry; ++entry) {
                slope -= entry.value() * multipliers(entry.row());
                terms += std::abs(entry.value() * multipliers(entry.row()));
            }
            const double sure = std::max(std::abs(slope) - rounding_ * terms, 0.0);
            slopes_[j] = std::copysign(sure, slope);
            if (sure > 0) {
                sum += slope * box_[j].best_for(slope);
                size += terms * std::abs(box_[j].best_for(slope));
            } else if (terms > 0) {
                size += 2 * terms * std::max(std::abs(box_[j].lower), std::abs(box_[j].upper));
            }
        }
        shortfall_ = 2 * rounding_ * size - sum;
        return shortfall_ < 0;
    }

    /// After `proves_empty` has failed: bounds that the same multipliers prove for a column.
    [[nodiscard]] Interval reduced_range(Index column) const {
        Interval range;
        if (const double slope = slopes_[column]; slope != 0 && std::isfinite(shortfall_)) {
            const double start = box_[column].best_for(slope);
            const double way = shortfall_ / slope;
            (slope > 0 ? range.upper : range.lower) =
                start + way + std::copysign(rounding_ * (std::abs(start) + std::abs(way)), slope);
        }
        return range;
    }

private:
    /// The least value of a row over the box.
    struct Activity {
        double sum = 0;
        double size = 0;
        int infinite_terms = 0;
    };

    /// The sign of a rounded slope is unknown, so a proof needs finite bounds. Mostly the rows imply some.
    void propagate() {
        for (const double sign : {1.0, -1.0}) {
            std::vector<Activity> least(rows_.size());
            const std::vector<Interval> before = box_;
            for_each_term(before, sign, [&](Index i, Index /*j*/, double /*entry*/, double term) {
                least[i].infinite_terms += std::isfinite(term) ? 0 : 1;
                least[i].sum += std::isfinite(term) ? term : 0;
                least[i].size += std::isfinite(term) ? std::abs(term) : 0;
            });
            for_each_term(before, sign, [&](Index i, Index j, double entry, double term) {
                const double limit = sign * rows_[i].best_for(-sign);
                const double room = limit - least[i].sum + (std::isfinite(term) ? term : 0) +
                                    2 * rounding_ * (least[i].size + std::abs(limit));
                if (const double bound = room / entry;
                    least[i].infinite_terms == (std::isfinite(term) ? 0 : 1) && std::abs(bound) < 1e100) {
                    box_[j].upper = entry > 0 ? std::min(box_[j].upper, bound) : box_[j].upper;
                    box_[j].lower = entry < 0 ? std::max(box_[j].lower, bound) : box_[j].lower;
                }
            });
        }
    }

    /// Calls `visit` on each entry times `sign`, with its least term.
    template <class Visit>
    void for_each_term(const std::vector<Interval>& box, double sign, Visit visit) const {
        for (Index j = 0; j < std::ssize(box); ++j) {
            for (SparseMatrix<double>::InnerIterator entry(A_, j); entry; ++entry) {
                if (const double factor = sign * entry.value(); factor != 0) {
                    visit(entry.row(), j, factor, factor * box[j].best_for(factor));
                }
            }
        }
    }

    const SparseMatrix<double>& A_;
    std::vector<Interval> rows_;
    std::vector<Interval> box_;
    std::vector<Interval> implied_; ///< the bounds of the first box, and those that the rows imply
    std::vector<double> slopes_;    ///< the reduced costs, moved towards 0 by their error
    double rounding_;               ///< the relative error of any sum
    double shortfall_ = HUGE_VAL;
};

} // namespace setopt::detail::verification

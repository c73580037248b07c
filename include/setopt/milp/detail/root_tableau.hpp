#pragma once

#include <setopt/core/detail/vectors.hpp>
#include <setopt/milp/detail/node_tableau.hpp>
#include <setopt/milp/detail/propagation.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace setopt::detail {

/// The tableau of a whole relaxation, which keeps its basis from one solve to the next.
class RootTableau {
public:
    NodeTableau tableau;

    /// The program must outlive it, and only its bounds may change.
    explicit RootTableau(const milp::Program<double>& program)
        : program_(program.relaxation), n_(static_cast<int>(program_.A.cols())),
          units_(program.is_integer.begin(), program.is_integer.end()) {
        units_.resize(n_ + program_.rows.size(), HUGE_VAL);
        for_entries([&](int i, int j, double value) {
            double& unit = units_[n_ + i];
            unit = unit == HUGE_VAL ? std::abs(value) * units_[j] : common_divisor(unit, std::abs(value) * units_[j]);
        });
        std::ranges::replace(units_, HUGE_VAL, 0);
    }

    /// Whether a matrix is small and tame enough for tableaus that are never computed afresh.
    static bool suits(const SparseMatrix<double>& A) {
        constexpr Index most_entries = 250'000;
        constexpr Index most_rows = 256;
        return A.rows() <= most_rows && A.cols() > 0 && A.rows() * A.cols() <= most_entries &&
               std::all_of(A.valuePtr(), A.valuePtr() + A.nonZeros(), [](double entry) {
                   return std::abs(entry) <= tolerance::node_range && std::abs(entry) * tolerance::wide >= 1;
               });
    }

    /// Gives each column the bounds that it lacks, from the rows. Returns whether all are then moderate.
    bool box_columns() {
        ranges_.resize(units_.size());
        const std::span columns = std::span(ranges_).first(n_);
        std::ranges::transform(program_.columns, columns.begin(), Interval::of<double>);
        std::ranges::transform(program_.rows, ranges_.begin() + n_, Interval::of<double>);
        const auto is_boxed = [](Interval range) { return range.reach() <= tolerance::node_range; };
        for (int passes_left = 3; !std::ranges::all_of(columns, is_boxed); --passes_left) {
            if (passes_left == 0) {
                return false;
            }
            propagate(columns, std::span(ranges_).subspan(n_), [&](auto visit) { for_entries(visit); });
            for (int j = 0; j < n_; ++j) {
                // The new bounds of a continuous column are loose, so that they make no vertex degenerate.
                const Interval given = Interval::of(program_.columns[j]);
                const double play = 1 - units_[j];
                columns[j] = {std::max(given.lower, std::ceil(columns[j].lower) - 2 * play),
                              std::min(given.upper, std::floor(columns[j].upper) + 2 * play)};
            }
        }
        return true;
    }

    /// No point has a higher cost.
    [[nodiscard]] double ceiling(const Vector<double>& cost) const {
        double sum = 0;
        for (int j = 0; j < n_; ++j) {
            sum += std::max(cost(j) * ranges_[j].lower, cost(j) * ranges_[j].upper);
        }
        return sum;
    }

    /// Solves the relaxation, after `box_columns`. Rounding errors are shed by a cold start now and then.
    NodeTableau::Outcome optimize(const Vector<double>& cost, double cutoff, double* scratch, std::int64_t& work) {
        if (!box_rows()) {
            return NodeTableau::Outcome::beyond_cutoff;
        }
        constexpr int warm_starts = 32;
        work += 4 * program_.A.nonZeros() + tableau.rows() * n_;
        if (starts_++ % warm_starts != 0) {
            restart(cost);
            if (const auto outcome = tableau.optimize(cutoff, scratch, work);
                outcome != NodeTableau::Outcome::failed && residual() <= tolerance::lp_decayed) {
                return outcome;
            }
        }
        start_from_slacks();
        restart(cost);
        const NodeTableau::Outcome outcome = tableau.optimize(cutoff, scratch, work);
        return residual() <= tolerance::lp_settled ? outcome : NodeTableau::Outcome::failed;
    }

private:
    template <class Visit>
    void for_entries(Visit visit) const {
        for (int j = 0; j < n_; ++j) {
            for (SparseMatrix<double>::InnerIterator entry(program_.A, j); entry; ++entry) {
                visit(static_cast<int>(entry.row()), j, entry.value());
            }
        }
    }

    /// Exact, and 0 if it is tiny.
    static double common_divisor(double left, double right) {
        while (right >= tolerance::node_integrality && left > 0) {
            left = std::exchange(right, std::fmod(left, right));
            if (right == 0) {
                return left;
            }
        }
        return 0;
    }

    /// Gives each row the bounds that it lacks, from the columns. Returns whether no range is empty.
    bool box_rows() {
        std::vector<Interval> reach(program_.rows.size(), {-1, 1});
        for_entries([&](int i, int j, double value) {
            reach[i].lower += std::min(value * ranges_[j].lower, value * ranges_[j].upper);
            reach[i].upper += std::max(value * ranges_[j].lower, value * ranges_[j].upper);
        });
        for (std::size_t i = 0; i < reach.size(); ++i) {
            auto& [lower, upper] = ranges_[n_ + i];
            lower = std::max(lower, reach[i].lower);
            upper = std::min(upper, reach[i].upper);
            if (const double unit = units_[n_ + i]; unit > 0) {
                lower = unit * std::ceil((lower - tolerance::feasibility) / unit);
                upper = unit * std::floor((upper + tolerance::feasibility) / unit);
            }
        }
        return std::ranges::all_of(ranges_, [](Interval range) { return range.lower <= range.upper; });
    }

    void start_from_slacks() {
        tableau.nonbasic.clear();
        tableau.basic.clear();
        for (int variable = 0; variable < std::ssize(units_); ++variable) {
            variable < n_ ? tableau.nonbasic.push_back({variable, units_[variable], 0, 1, 0})
                          : tableau.basic.push_back({variable, units_[variable], 0, 0, 0});
        }
        tableau.clear();
        for_entries([&](int i, int j, double value) { tableau.row(i)[j] = value; });
    }

    /// Puts each nonbasic variable at the bound that the cost favours.
    void restart(const Vector<double>& cost) {
        const auto cost_of = [&](int variable) { return variable < n_ ? cost(variable) : 0; };
        const auto line = [&](int i) { return Vector<double>::Map(tableau.row(i), n_); };
        auto reduced = line(tableau.rows());
        Vector<double> shifts(n_);
        for (int k = 0; k < n_; ++k) {
            NodeTableau::Nonbasic& own = tableau.nonbasic[k];
            const auto [lower, upper] = ranges_[own.variable];
            own.origin = own.sign > 0 ? lower : upper;
            own.width = upper - lower;
            shifts(k) = own.sign * own.origin;
            reduced(k) = own.sign * cost_of(own.variable);
        }
        for (int i = 0; i < tableau.rows(); ++i) {
            NodeTableau::Basic& own = tableau.basic[i];
            own.lower = ranges_[own.variable].lower;
            own.upper = ranges_[own.variable].upper;
            own.value = line(i).dot(shifts);
            reduced += cost_of(own.variable) * line(i);
        }
        tableau.objective = reduced.dot(shifts);
        for (int k = 0; k < n_; ++k) {
            if (tableau.nonbasic[k].width == 0) {
                tableau.lock(k);
            } else if (reduced(k) < -tolerance::lp_noise) {
                tableau.flip(k);
            }
        }
    }

    /// How far the tableau is from the equations: at its point, and along a generic direction.
    double residual() {
        Vector<double> generic(n_);
        Vector<double> values(std::ssize(units_));
        for (int k = 0; k < n_; ++k) {
            generic(k) = generic_number<double>(k);
            values(tableau.nonbasic[k].variable) = tableau.nonbasic[k].origin + tableau.nonbasic[k].sign * generic(k);
        }
        for (int i = 0; i < tableau.rows(); ++i) {
            values(tableau.basic[i].variable) =
                tableau.basic[i].value + Vector<double>::Map(tableau.row(i), n_).dot(generic);
        }
        const double size = 1 + largest_entry(values);
        for_entries([&](int i, int j, double value) { values(n_ + i) -= value * values(j); });
        return largest_entry(Vector<double>(values.tail(tableau.rows()))) / size;
    }

    const lp::Program<double>& program_;
    int n_;
    std::vector<double> units_;
    std::vector<Interval> ranges_;
    std::int64_t starts_ = 0;
};

} // namespace setopt::detail

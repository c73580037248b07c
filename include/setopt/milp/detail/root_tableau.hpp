#pragma once

#include <setopt/core/detail/vectors.hpp>
#include <setopt/milp/detail/node_tableau.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <tuple>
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
        const auto range_of = [](const Bounds<double>& bounds) {
            return Range{bounds.lower.value_or(-HUGE_VAL), bounds.upper.value_or(HUGE_VAL)};
        };
        ranges_.resize(units_.size());
        std::ranges::transform(program_.rows, std::ranges::transform(program_.columns, ranges_.begin(), range_of).out,
                               range_of);
        const auto is_boxed = [](Range range) { return std::max(-range.first, range.second) <= tolerance::node_range; };
        for (int passes_left = 3; !std::all_of(ranges_.begin(), ranges_.begin() + n_, is_boxed); --passes_left) {
            if (passes_left == 0) {
                return false;
            }
            propagate(1);
            propagate(-1);
        }
        return true;
    }

    /// No point has a higher cost.
    [[nodiscard]] double ceiling(const Vector<double>& cost) const {
        double sum = 0;
        for (int j = 0; j < n_; ++j) {
            sum += std::max(cost(j) * ranges_[j].first, cost(j) * ranges_[j].second);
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
    using Range = std::pair<double, double>;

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

    /// By the upper bounds of the rows times `sign`. The new bounds are loose, so that rounding cannot cut off a point.
    void propagate(double sign) {
        struct Least {
            double sum = 0;
            int endless = 0;
        };
        std::vector<Least> least(program_.rows.size());
        const std::vector<Range> before = ranges_;
        const auto least_term = [&](int j, double value) {
            return value * (value > 0 ? before[j].first : before[j].second);
        };
        const auto is_far = [](double term) { return term < -tolerance::farthest_origin / tolerance::far; };
        for_entries([&](int i, int j, double value) {
            const double term = least_term(j, sign * value);
            is_far(term) ? void(++least[i].endless) : void(least[i].sum += term);
        });
        for_entries([&](int i, int j, double value) {
            const double term = least_term(j, sign * value);
            if (least[i].endless == (is_far(term) ? 1 : 0)) {
                const double room = (sign > 0 ? before[n_ + i].second : -before[n_ + i].first) - least[i].sum +
                                    (is_far(term) ? 0 : term);
                const double reach = std::floor(room / std::abs(value) + (units_[j] > 0 ? 0.5 : 1.5));
                sign* value > 0 ? ranges_[j].second = std::min(ranges_[j].second, reach)
                                : ranges_[j].first = std::max(ranges_[j].first, -reach);
            }
        });
    }

    /// Gives each row the bounds that it lacks, from the columns. Returns whether no range is empty.
    bool box_rows() {
        std::vector<Range> reach(program_.rows.size(), {-1, 1});
        for_entries([&](int i, int j, double value) {
            reach[i].first += std::min(value * ranges_[j].first, value * ranges_[j].second);
            reach[i].second += std::max(value * ranges_[j].first, value * ranges_[j].second);
        });
        for (std::size_t i = 0; i < reach.size(); ++i) {
            auto& [lower, upper] = ranges_[n_ + i];
            lower = std::max(lower, reach[i].first);
            upper = std::min(upper, reach[i].second);
            if (const double unit = units_[n_ + i]; unit > 0) {
                lower = unit * std::ceil((lower - tolerance::feasibility) / unit);
                upper = unit * std::floor((upper + tolerance::feasibility) / unit);
            }
        }
        return std::ranges::all_of(ranges_, [](Range range) { return range.first <= range.second; });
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
            std::tie(own.lower, own.upper) = ranges_[own.variable];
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
    std::vector<Range> ranges_;
    std::int64_t starts_ = 0;
};

} // namespace setopt::detail

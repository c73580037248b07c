#pragma once

#include <setopt/lp/detail/highs/instance.hpp>
#include <setopt/milp/detail/integers.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>

namespace setopt::milp {

/// HiGHS's branch and cut, on one thread. It starts each solve afresh, and needs HiGHS's headers and library.
class Highs {
public:
    using Scalar = double;

    explicit Highs(const Program<double>& program, const Settings& settings = {})
        : highs_(detail::checked_milp(program).relaxation, &program.is_integer, settings.heartbeat) {
        // It also drops a node that could gain no more than this tolerance.
        highs_.set("mip_feasibility_tolerance", detail::tolerance::milp_resolution / 10);
        highs_.set("mip_rel_gap", 0.0);
    }

    void set_cost(const Vector<double>& cost) { highs_.set_cost(cost); }
    void set_row_bounds(Index row, const Bounds<double>& bounds) { highs_.set_row_bounds(row, bounds); }
    void set_column_bounds(Index column, const Bounds<double>& bounds) { highs_.set_column_bounds(column, bounds); }
    void add_row(const SparseVector<double>& row, const Bounds<double>& bounds) { highs_.add_row(row, bounds); }

    Status solve(const Goal<double>& goal = {}) { return solve_within(std::nullopt, goal); }

    /// It has `failed` if it needs more work than the budget, in the heartbeat's units.
    Status solve_within(std::optional<std::int64_t> budget, const Goal<double>& goal = {}) {
        const double cutoff = goal.cutoff.value_or(HUGE_VAL);
        highs_.set("mip_abs_gap", goal.gap);
        const HighsInt verdict = run(cutoff, false, budget);
        if (verdict == kHighsModelStatusUnboundedOrInfeasible) {
            const Status relaxed = Instance::status_of(run(HUGE_VAL, true, budget));
            return relaxed == Status::optimal ? Status::infeasible : relaxed;
        }
        if (verdict == kHighsModelStatusOptimal) {
            highs_.read(point_);
            value_ = Highs_getObjectiveValue(highs_.get());
            Instance::require(Highs_getDoubleInfoValue(highs_.get(), "mip_dual_bound", &bound_));
            // It calls a point beyond the cutoff optimal too.
            bound_ = std::min({bound_, value_, cutoff});
        }
        return Instance::status_of(verdict);
    }

    [[nodiscard]] double value() const { return value_; }
    [[nodiscard]] double bound() const { return bound_; }
    [[nodiscard]] const Vector<double>& point() const { return point_; }

private:
    using Instance = detail::HighsInstance;

    HighsInt run(double cutoff, bool is_relaxed, std::optional<std::int64_t> budget) {
        Instance::require(Highs_clearSolver(highs_.get())); // it would spend a solve on mending the last point
        highs_.set("objective_bound", cutoff);
        highs_.set("solve_relaxation", is_relaxed);
        return highs_.run(budget);
    }

    Instance highs_;
    double value_ = 0;
    double bound_ = 0;
    Vector<double> point_;
};

} // namespace setopt::milp

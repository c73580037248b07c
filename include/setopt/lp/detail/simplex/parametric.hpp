#pragma once

// The parametric simplex method (Gass and Saaty, 1955). It adds a growing multiple t of a second cost, the goal, to the
// present one. With d the reduced costs and s those of the goal, a basis stays optimal until some d_j + t s_j changes
// its sign. That variable enters, and so the method visits each optimum on the way in about one pivot.

#include <setopt/lp/detail/simplex/primal_step.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>

namespace setopt::detail::simplex {

template <std::same_as<double> Real>
class Parametric {
public:
    explicit Parametric(Pivoting<Real>& state) : lp_(&state), step_(state) {}

    /// Sets the goal: a cost for each variable.
    void aim(Aligned<double> goal) {
        goal_ = std::move(goal);
        invalidate();
    }

    void invalidate() { last_pivot_ = -1; }

    /// Pivots from an optimal basis to the next optimum. Returns the breakpoint t, and adds t times the goal to the
    /// costs. Returns nothing after the last breakpoint, or on numerical trouble.
    std::optional<double> advance() {
        multiple_ = 0;
        has_moved_ = false;
        is_known_ = last_pivot_ == lp_->pivots;
        if (!is_known_) {
            step_.reset();
        }
        const Outcome outcome = lp_->run([&] { find_slopes(); }, [&] { return iterate(); });
        last_pivot_ = lp_->pivots;
        return outcome == Outcome::done && has_moved_ ? std::optional(multiple_) : std::nullopt;
    }

private:
    using End = typename PrimalStep<Real>::End;

    /// Computes the goal's reduced costs. They stay valid unless another method has pivoted since.
    void find_slopes() {
        if (std::exchange(is_known_, false)) {
            return;
        }
        goal_.resize(lp_->costs.size());
        slopes_.resize(lp_->columns());
        slope_drift_ = lp_->reduce(goal_, slopes_.make_dense()) ? 0 : infinity;
    }

    /// The slot whose reduced cost changes its sign first, or -1. Among ties it is the one that does so fastest.
    Blocker<double> find_entering() {
        const double* slopes = slopes_.data();
        const double* costs = lp_->reduced_costs.data();
        const double* may_rise = lp_->may_rise.data();
        const double* may_fall = lp_->may_fall.data();
        const double least_rate = lp_->optimality;
        const auto rate = [=](Index k) { return std::max(-slopes[k] * may_rise[k], slopes[k] * may_fall[k]); };
        const auto slack = [=](Index k) { return std::max(pick(slopes[k] < 0, costs[k], -costs[k]), 0.0); };
        Blocker<double> first;
        double reach = std::numeric_limits<double>::max();
        // Comparisons alone, since a maximum keeps the loop from being vectorized on most processors.
        slopes_.for_each_passing(
            [&](Index k) {
                const auto is_sooner = [&](double own_slack, double own_rate) {
                    return static_cast<int>(own_rate > least_rate) &
                           static_cast<int>(tolerance::lp_noise < reach * own_rate) &
                           static_cast<int>(own_slack + tolerance::lp_noise < reach * own_rate);
                };
                return (is_sooner(costs[k], -slopes[k] * may_rise[k]) |
                        is_sooner(-costs[k], slopes[k] * may_fall[k])) != 0;
            },
            [&](int k) {
                first = {k, slopes[k] < 0, false, slack(k), rate(k)};
                reach = (first.slack + tolerance::lp_noise) / first.rate;
            });
        lp_->operations += lp_->columns() / 2;
        return first;
    }

    Outcome iterate() {
        const Blocker<double> entering = find_entering();
        if (entering.index < 0 || (has_moved_ && entering.slack > tolerance::lp_accurate)) {
            return Outcome::done;
        }
        if (const double t = entering.step(); t > 0) {
            multiple_ += t;
            add_multiple(lp_->costs.data(), t, goal_.data(), lp_->columns());
            slopes_.add_to(lp_->reduced_costs, t);
            lp_->cost_drift += t * slope_drift_;
        }
        const End end = step_.find(entering.index, entering.rising ? 1 : -1);
        if (end == End::none || end == End::unsound) {
            return lp_->is_fresh() ? Outcome::trouble : lp_->retry();
        }
        has_moved_ = has_moved_ || !is_noise(step_.length * entering.rate);
        if (end == End::flip) {
            step_.flip();
            return Outcome::going;
        }
        const double change = slopes_[entering.index] / lp_->row[entering.index];
        step_.pivot();
        lp_->row.add_to(slopes_.data(), -change);
        slopes_.data()[entering.index] = change;
        slope_drift_ += lp_->drift_of(change);
        return Outcome::going;
    }

    Pivoting<Real>* lp_;
    PrimalStep<Real> step_;
    Aligned<double> goal_;
    WorkVector<Real> slopes_; ///< the goal's reduced costs
    double slope_drift_ = 0;
    std::int64_t last_pivot_ = -1;
    bool is_known_ = false;
    double multiple_ = 0;
    bool has_moved_ = false;
};

} // namespace setopt::detail::simplex

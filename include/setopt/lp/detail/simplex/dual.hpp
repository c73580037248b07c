#pragma once

#include <setopt/core/detail/vectors.hpp>
#include <setopt/lp/detail/simplex/pivoting.hpp>
#include <setopt/lp/detail/simplex/pricing.hpp>
#include <setopt/lp/detail/simplex/ratio_test.hpp>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace setopt::detail::simplex {

/// The dual simplex method with bound flipping, from any basis. Where a reduced cost has the wrong sign it shifts the
/// cost for the length of the run, so it also serves as the first phase of the primal method.
template <Number Scalar>
class Dual {
public:
    explicit Dual(Pivoting<Scalar>& state) : lp_(&state) {}

    /// A rough run perturbs the costs, uses a wide tolerance, and shifts the costs that end up with the wrong sign.
    Outcome run(bool is_rough = false) {
        is_rough_ = is_rough;
        if (lp_->pivots != last_pivot_) {
            pricing_.invalidate();
        }
        ratio_test_.reset(lp_->columns());
        make_dual_feasible();
        if (is_rough) {
            perturb();
        }
        const Outcome outcome = lp_->run([&] { rate_all(); }, [&] { return iterate(); });
        restore_costs();
        last_pivot_ = lp_->pivots;
        return outcome;
    }

    void invalidate() { pricing_.invalidate(); }

    void restore_costs() {
        for (; !true_costs_.empty(); true_costs_.pop_back()) {
            lp_->costs[true_costs_.back().index] = true_costs_.back().value;
            lp_->cost_drift = infinity;
        }
    }

private:
    /// A breakpoint of the bound-flipping ratio test: a boxed variable that the step may pass by flipping its bound.
    struct Passable {
        Blocker<Scalar> blocker;
        Scalar step;
        Scalar relief; ///< how much its flip reduces the violation
    };

    static Place opposite(Place place) { return place == Place::at_lower ? Place::at_upper : Place::at_lower; }

    void shift_cost(int slot, const Scalar& reduced) {
        const int variable = lp_->partition.nonbasic[slot];
        true_costs_.push_back({variable, lp_->costs[variable]});
        lp_->costs[variable] += reduced - std::exchange(lp_->reduced_costs[slot], reduced);
    }

    void perturb() {
        double sum = 0;
        int count = 0;
        for (const Scalar& cost : lp_->costs) {
            sum += std::abs(approximate(cost));
            count += is_zero(cost) ? 0 : 1;
        }
        const double typical = count > 0 ? sum / count : 1;
        for (int slot = 0; slot < lp_->columns(); ++slot) {
            const double size = typical + std::abs(approximate(lp_->costs[lp_->partition.nonbasic[slot]]));
            const double share = tolerance::lp_perturbation * generic_number<double>(slot);
            shift_cost(slot,
                       lp_->reduced_costs[slot] + Scalar((lp_->may_rise[slot] - lp_->may_fall[slot]) * share * size));
        }
    }

    void make_dual_feasible() {
        for (int slot = 0; slot < lp_->columns(); ++slot) {
            if (lp_->gain(slot) <= lp_->optimality) {
                continue;
            }
            const int variable = lp_->partition.nonbasic[slot];
            if (exists(lp_->ranges[variable].width())) {
                lp_->move(variable, opposite(lp_->places[variable]));
            } else {
                // The reduced cost is negated, unless a perturbation follows: zeros make the start degenerate.
                const bool is_zeroed = is_rough_ || lp_->places[variable] == Place::at_zero;
                shift_cost(slot, is_zeroed ? Scalar(0) : -lp_->reduced_costs[slot]);
            }
        }
        if (lp_->values_stale) {
            lp_->refresh_values();
        }
    }

    void rate_all() {
        pricing_.prepare(lp_->partition.basic, lp_->equations.variables());
        const auto rate = pricing_.rater(lp_->feasibility);
        for (int position = 0, positions = lp_->rows(); position < positions; ++position) {
            rate(position, lp_->violation(position));
        }
    }

    void rate_along(const WorkVector<Scalar>& change) {
        pricing_.rate_along(change, lp_->feasibility, [lp = lp_](int k) { return lp->violation(k); });
    }

    Outcome iterate() {
        position_ = pricing_.best();
        if (position_ < 0) {
            return Outcome::done;
        }
        const Extended<Scalar>& lower = lp_->basic_ranges[position_].lower;
        sign_ = exists(lower) && lp_->values[position_] < finite(lower) ? 1 : -1;
        lp_->engine->row(position_, lp_->row);
        for (;;) {
            const Blocker<Scalar> entering = find_entering();
            if (entering.index < 0) {
                return endless();
            }
            lp_->engine->column(entering.index, lp_->column);
            if (lp_->is_sound(position_, entering.index)) {
                flip();
                pivot(entering);
                return Outcome::going;
            }
            if (!lp_->is_fresh()) {
                return lp_->retry();
            }
            lp_->row.data()[entering.index] = 0;
        }
    }

    /// The leaving variable must move in the direction `sign_`, and the reduced costs change by -`sign_` times the row.
    Blocker<Scalar> find_entering() {
        ratio_test_.start(lp_->optimality / 2);
        passable_.clear();
        const Scalar* row = lp_->row.data();
        const Scalar* costs = lp_->reduced_costs.data();
        const double* may_rise = lp_->may_rise.data();
        const double* may_fall = lp_->may_fall.data();
        const auto rises = [=, sign = Scalar(sign_)](Index k) { return sign * row[k] < 0; };
        const auto rate = [=](Index k) {
            return magnitude(row[k]) * pick(rises(k), Scalar(may_fall[k]), Scalar(may_rise[k]));
        };
        const auto slack = [=](Index k) { return pick(rises(k), -costs[k], costs[k]); };
        lp_->row.for_each_passing([&](Index k) { return ratio_test_.is_within_reach(slack(k), rate(k)); },
                                  [&](int k) {
                                      offer({k, rises(k), may_rise[k] * may_fall[k] > 0, slack(k), rate(k)});
                                  });
        pass_bounded();
        return ratio_test_.choose();
    }

    void offer(const Blocker<Scalar>& blocker) {
        const Extended<Scalar> width = lp_->ranges[lp_->partition.nonbasic[blocker.index]].width();
        if (exists(width)) {
            passable_.push_back({blocker, blocker.step(), blocker.rate * finite(width)});
        } else {
            ratio_test_.add(blocker);
        }
    }

    /// Passes the breakpoints of boxed variables, nearest first, while the violation lasts. They stay in `passable_`,
    /// to be flipped.
    void pass_bounded() {
        const auto beyond = [&](const Passable& p) {
            return !ratio_test_.is_within_reach(p.blocker.slack, p.blocker.rate);
        };
        const auto farther = [](const Passable& a, const Passable& b) { return a.step > b.step; };
        erase_where(passable_, beyond);
        std::make_heap(passable_.begin(), passable_.end(), farther);
        violation_ = lp_->violation(position_);
        auto passed = passable_.end();
        for (; passed != passable_.begin() && violation_ - passable_.front().relief > lp_->feasibility; --passed) {
            violation_ -= passable_.front().relief;
            std::pop_heap(passable_.begin(), passed, farther);
        }
        for (auto other = passable_.begin(); other != passed; ++other) {
            if (!beyond(*other)) {
                ratio_test_.add(other->blocker);
            }
        }
        passable_.erase(passable_.begin(), passed);
        // A flip that ties with the end of the step gains nothing, and could undo the order that prevents cycling.
        const auto clear =
            std::ranges::find_if(passable_, [&](const Passable& p) { return !ratio_test_.is_tied(p.blocker); });
        std::for_each(passable_.begin(), clear, [&](const Passable& p) { ratio_test_.add(p.blocker); });
        passable_.erase(passable_.begin(), clear);
    }

    /// The dual ray proves infeasibility, unless the violation may be a rounding error. Then the tolerance is widened.
    Outcome endless() {
        if constexpr (!is_exact<Scalar>) {
            double terms = 0;
            lp_->row.for_each([&](int k) { terms += std::abs(lp_->row[k] * lp_->point[lp_->partition.nonbasic[k]]); });
            if (violation_ <= std::max(lp_->doubtful_value, tolerance::lp_noise * terms)) {
                lp_->feasibility = 2 * violation_;
                rate_all();
                return Outcome::going;
            }
        }
        return lp_->is_fresh() ? Outcome::endless : lp_->retry();
    }

    void flip() {
        if (passable_.empty()) {
            return;
        }
        lp_->by_slot.clear();
        for (const Passable& passed : passable_) {
            const int variable = lp_->partition.nonbasic[passed.blocker.index];
            const Scalar before = lp_->point[variable];
            lp_->put(variable, opposite(lp_->places[variable]));
            lp_->by_slot.push(passed.blocker.index, lp_->point[variable] - before);
        }
        lp_->engine->combine_columns(lp_->by_slot, lp_->by_position);
        lp_->by_position.add_to(lp_->values, 1);
        rate_along(lp_->by_position);
    }

    void pivot(const Blocker<Scalar>& entering) {
        const int slot = entering.index;
        if constexpr (!is_exact<Scalar>) {
            const int leaving = lp_->partition.basic[position_];
            const double length = pricing_.project(leaving, lp_->row, lp_->partition.nonbasic, lp_->by_slot);
            lp_->engine->combine_columns(lp_->by_slot, lp_->by_position);
            pricing_.update(position_, leaving, length, lp_->column, lp_->by_position);
        }
        ratio_test_.follow(entering, lp_->row, -sign_, sign_);
        const Place place = sign_ > 0 ? Place::at_lower : Place::at_upper;
        const Scalar change = lp_->basic_ranges[position_].value_at(place) - lp_->values[position_];
        if (is_rough_ && entering.slack < 0) {
            shift_cost(slot, 0);
        }
        const Scalar cost = entering.slack > 0 ? lp_->reduced_costs[slot] : Scalar(0);
        lp_->pivot(position_, slot, change / lp_->column[position_], cost, place);
        if (pricing_.is_valid()) {
            rate_along(lp_->column);
        } else {
            rate_all();
        }
    }

    Pivoting<Scalar>* lp_;
    Pricing<Scalar> pricing_;
    RatioTest<Scalar> ratio_test_;
    std::vector<Passable> passable_;
    std::vector<Indexed<Scalar>> true_costs_;
    std::int64_t last_pivot_ = 0; ///< edge weights stay valid unless another method has pivoted since
    bool is_rough_ = false;
    int position_ = -1;
    int sign_ = 1;
    Scalar violation_ = 0; ///< what remains after the flips
};

} // namespace setopt::detail::simplex

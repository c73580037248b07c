#pragma once

#include <setopt/lp/detail/simplex/pivoting.hpp>
#include <setopt/lp/detail/simplex/pricing.hpp>
#include <setopt/lp/detail/simplex/ratio_test.hpp>

namespace setopt::detail::simplex {

/// The primal simplex method, from a feasible basis.
template <Number Scalar>
class Primal {
public:
    explicit Primal(Pivoting<Scalar>& state) : lp_(&state) {}

    Outcome run() {
        if (lp_->pivots != last_pivot_) {
            pricing_.invalidate();
        }
        ratio_test_.reset(lp_->rows());
        const Outcome outcome = lp_->run([&] { rate_all(); }, [&] { return iterate(); });
        last_pivot_ = lp_->pivots;
        return outcome;
    }

    void invalidate() { pricing_.invalidate(); }

    /// After `endless`: the slot of the variable that can move for ever, and its direction.
    [[nodiscard]] int slot() const { return slot_; }
    [[nodiscard]] int sign() const { return sign_; }

private:
    void rate_all() {
        pricing_.prepare(lp_->partition.nonbasic, lp_->equations.variables());
        const auto rate = pricing_.rater(lp_->optimality);
        for (int slot = 0, slots = lp_->columns(); slot < slots; ++slot) {
            rate(slot, lp_->gain(slot));
        }
    }

    Outcome iterate() {
        slot_ = pricing_.best();
        if (slot_ < 0) {
            return Outcome::done;
        }
        sign_ = lp_->reduced_costs[slot_] < 0 ? 1 : -1;
        lp_->engine->column(slot_, lp_->column);
        const Extended<Scalar> width = lp_->ranges[lp_->partition.nonbasic[slot_]].width();
        for (;;) {
            const Blocker<Scalar> leaving = find_leaving();
            if (exists(width) && (leaving.index < 0 || finite(width) <= leaving.step())) {
                flip(finite(width));
                return Outcome::going;
            }
            if (leaving.index < 0) {
                return endless();
            }
            lp_->engine->row(leaving.index, lp_->row);
            if (lp_->is_sound(leaving.index, slot_)) {
                pivot(leaving);
                return Outcome::going;
            }
            if (!lp_->is_fresh()) {
                return lp_->retry();
            }
            lp_->column.data()[leaving.index] = 0;
        }
    }

    Blocker<Scalar> find_leaving() {
        ratio_test_.start(lp_->feasibility / 2);
        const Scalar* column = lp_->column.data();
        const Scalar* values = lp_->values.data();
        const Range<Scalar>* ranges = lp_->basic_ranges.data();
        const auto rises = [=, sign = Scalar(sign_)](Index k) { return sign * column[k] > 0; };
        const auto slack = [=](Index k) {
            return pick(rises(k), distance(values[k], ranges[k].upper), distance(ranges[k].lower, values[k]));
        };
        lp_->column.for_each_passing(
            [&](Index k) { return ratio_test_.is_within_reach(slack(k), magnitude(column[k])); },
            [&](int k) {
                ratio_test_.add({k, rises(k), ranges[k].is_fixed(), finite(slack(k)), magnitude(column[k])});
            });
        return ratio_test_.choose();
    }

    /// A slope within doubt of zero widens the tolerance, and proves nothing.
    Outcome endless() {
        if (const Scalar slope = lp_->gain(slot_); slope <= lp_->doubtful_cost) {
            lp_->optimality = 2 * slope;
            rate_all();
            return Outcome::going;
        }
        return lp_->is_fresh() && lp_->cost_drift == 0 ? Outcome::endless : lp_->retry();
    }

    void flip(const Scalar& width) {
        lp_->column.add_to(lp_->values, sign_ * width);
        lp_->put(lp_->partition.nonbasic[slot_], sign_ > 0 ? Place::at_upper : Place::at_lower);
        lp_->values_stale = true;
        lp_->operations += lp_->column.count();
        pricing_.rater(lp_->optimality)(slot_, 0);
        ratio_test_.forget();
    }

    void pivot(const Blocker<Scalar>& leaving) {
        if constexpr (!is_exact<Scalar>) {
            const int entering = lp_->partition.nonbasic[slot_];
            const double length = pricing_.project(entering, lp_->column, lp_->partition.basic, lp_->by_position);
            lp_->engine->combine_rows(lp_->by_position, lp_->row, lp_->by_slot);
            pricing_.update(slot_, entering, length, lp_->row, lp_->by_slot);
        }
        ratio_test_.follow(leaving, lp_->column, sign_, sign_);
        const Scalar cost = lp_->reduced_costs[slot_];
        lp_->pivot(leaving.index, slot_, sign_ * leaving.step(), cost,
                   leaving.rising ? Place::at_upper : Place::at_lower);
        if (pricing_.is_valid()) {
            lp_->row.for_each(
                [rate = pricing_.rater(lp_->optimality), lp = lp_](int slot) { rate(slot, lp->gain(slot)); });
        } else {
            rate_all();
        }
    }

    Pivoting<Scalar>* lp_;
    Pricing<Scalar> pricing_;
    RatioTest<Scalar> ratio_test_;
    std::int64_t last_pivot_ = 0; ///< the edge lengths outlive a run, unless others pivot in between
    int slot_ = -1;
    int sign_ = 1;
};

} // namespace setopt::detail::simplex

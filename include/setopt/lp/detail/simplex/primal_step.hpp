#pragma once

#include <setopt/lp/detail/simplex/pivoting.hpp>
#include <setopt/lp/detail/simplex/ratio_test.hpp>

#include <cstdint>

namespace setopt::detail::simplex {

/// One nonbasic variable moves, from a feasible basis, until it or a basic one reaches a bound.
template <Number Scalar>
class PrimalStep {
public:
    enum class End : std::uint8_t {
        flip,    ///< at its own other bound
        pivot,   ///< where a basic variable leaves
        none,    ///< nothing blocks it
        unsound, ///< the factorization is too inaccurate to tell
    };

    explicit PrimalStep(Pivoting<Scalar>& state) : lp_(&state) {}

    int slot = -1;
    int sign = 1;
    Scalar length = 0;

    void reset() { ratio_test_.reset(lp_->rows()); }

    /// Computes the column, and for a pivot the row.
    End find(int entering, int direction) {
        slot = entering;
        sign = direction;
        lp_->engine->column(slot, lp_->column);
        const Extended<Scalar> width = lp_->ranges[lp_->partition.nonbasic[slot]].width();
        for (;;) {
            leaving_ = find_leaving();
            if (exists(width) && (leaving_.index < 0 || finite(width) <= leaving_.step())) {
                length = finite(width);
                return End::flip;
            }
            if (leaving_.index < 0) {
                return End::none;
            }
            lp_->engine->row(leaving_.index, lp_->row);
            if (lp_->is_sound(leaving_.index, slot)) {
                length = leaving_.step();
                return End::pivot;
            }
            if (!lp_->is_fresh()) {
                return End::unsound;
            }
            lp_->column.data()[leaving_.index] = 0;
        }
    }

    void flip() {
        lp_->column.add_to(lp_->values, sign * length);
        lp_->put(lp_->partition.nonbasic[slot], sign > 0 ? Place::at_upper : Place::at_lower);
        lp_->values_stale = true;
        lp_->operations += lp_->column.count();
        ratio_test_.forget();
    }

    void pivot() {
        ratio_test_.follow(leaving_, lp_->column, sign, sign);
        const Scalar cost = lp_->reduced_costs[slot];
        lp_->pivot(leaving_.index, slot, sign * length, cost, leaving_.rising ? Place::at_upper : Place::at_lower);
    }

private:
    Blocker<Scalar> find_leaving() {
        ratio_test_.start(lp_->feasibility / 2);
        const Scalar* column = lp_->column.data();
        const Scalar* values = lp_->values.data();
        const Range<Scalar>* ranges = lp_->basic_ranges.data();
        const auto rises = [=, direction = Scalar(sign)](Index k) { return direction * column[k] > 0; };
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

    Pivoting<Scalar>* lp_;
    RatioTest<Scalar> ratio_test_;
    Blocker<Scalar> leaving_;
};

} // namespace setopt::detail::simplex

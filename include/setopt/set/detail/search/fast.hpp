#pragma once

// The default search for a minimizer. Write phi_w(x) = min {w * y : y in F(x)}. A decision that is better than x has no
// larger phi_w, and a smaller one for some normal w of F(x) + C. So x is a minimizer if, for a set W that holds the
// normals of its value, it solves
//
//     minimize the sum of phi_w(x') over W   subject to   F(x') + C contains the value at the start.
//
// The search solves that by cutting planes, adds the normals of the optimum to W, and repeats until x stays. At any
// moment, the distance of the sum at x from the master's bound limits what a better decision can gain. With the normals
// of a rough value the same holds, but for the depth of that value.

#include <setopt/set/detail/search/support_sum.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>

namespace setopt::detail {

template <Number Scalar>
class FastSearch {
public:
    /// It starts from `best`, and improves that in place, so that a stop leaves the best decision so far. If `best`
    /// comes with a value, each later value contains it, and even a rough one holds its vertices. Otherwise, under a
    /// minimality gap, later values need only hold `reached.y`.
    FastSearch(Decision<Scalar>& best, const ReachedPoint<Scalar>& reached, Gap<Scalar> gap,
               ValueFunction<Scalar>& values, const Workspace<Scalar>& space)
        : best_(best), gap_(std::move(gap)), values_(values), space_(space), start_(values.at(best.x, true)),
          centre_(start_.x), sum_(start_, reached, values.structure, gap_.step, space), kept_{reached.y},
          keeps_start_(best.value.has_value()) {
        for (std::size_t k = 0; best.value && k < best.value->vertices.size(); ++k) {
            kept_.push_back(best.value->vertices[k].y);
        }
    }

    /// Once the heartbeat has passed the deadline, it settles for the gap that it has reached.
    void run(std::int64_t deadline = std::numeric_limits<std::int64_t>::max()) {
        take(start_);
        sum_.guard(*best_.value, start_, nullptr);
        while (const std::optional<SplitValue<Scalar>> better = descend(deadline)) {
            take(*better);
        }
    }

    [[nodiscard]] int rounds() const { return round_; }

private:
    /// A new best decision. Its normals join the sum. What beats it beats the old one too, so the gap still holds.
    void take(const SplitValue<Scalar>& value) {
        const double gap = best_.gap;
        best_ = values_.with_lists(value, gap_.half(), kept_);
        best_.gap = gap;
        best_sum_ += sum_.add_normals(*best_.value, value);
        drop_ = std::max<Scalar>(16 * drop_, 4 * sum_.extent());
        sum_.master.set_floor(best_sum_ - drop_);
    }

    /// A better decision, or nothing if the best one is good enough.
    std::optional<SplitValue<Scalar>> descend(std::int64_t deadline) {
        constexpr int most_stalls = 50;
        Vector<Scalar> last;
        for (int stalls = 0;;) {
            Scalar bound = sum_.master.minimize();
            // A cut that rounding has made shallow does not move the master.
            const bool is_stalled =
                last.size() > 0 &&
                is_near(last, sum_.master.decision(), decision_tolerance(tolerance::cancellation, space_.scale));
            stalls += is_stalled ? 1 : 0;
            if (stalls > 0 || space_.form.conditioning.is_wide || gap_at(bound) <= gap_.share) {
                bound = sum_.master.certify();
            }
            best_.gap = std::min(best_.gap, gap_at(bound));
            space_.context.monitor.publish([&](Progress& progress) { progress.minimality_gap = known(best_.gap); });
            if (best_.gap <= gap_.share || space_.heartbeat().work() > deadline) {
                return std::nullopt;
            }
            if (!is_exact<Scalar> && stalls > most_stalls) {
                throw NumericalError("the search for a better decision is stuck");
            }
            check_step_count<Scalar>(++round_);
            last = sum_.master.decision();
            if (std::optional<SplitValue<Scalar>> better = examine(last, bound, is_stalled)) {
                return better;
            }
        }
    }

    /// Cuts off the master's optimum x, or returns a decision that is as good as the bound. The optimum jumps from
    /// corner to corner, where tangents are poor. So it first separates half way between x and `centre_`, the last such
    /// midpoint (in-out stabilization: Ben-Ameur and Neto, 2007).
    std::optional<SplitValue<Scalar>> examine(const Vector<Scalar>& x, const Scalar& bound, bool is_stalled) {
        for (bool is_at_x = is_stalled;; is_at_x = true) {
            const SplitValue<Scalar> value = values_.at(is_at_x ? x : Vector<Scalar>((centre_ + x) / 2), true);
            const auto [sum, has_cut] = sum_.cut(value);
            const bool has_guard = sum_.guard(*values_.with_lists(value, gap_.half()).value, value, &x);
            centre_ = is_at_x ? centre_ : value.x;
            const bool is_optimal = is_at_x && !has_guard && (!has_cut || 2 * (sum - bound) <= sum_.least_gain());
            const bool is_near_optimal = gap_.share > 0 && sum_.share_of(8 * (sum - bound)) <= gap_.share;
            if ((is_optimal || is_near_optimal) && sum < best_sum_ && is_admissible(value)) {
                best_sum_ = sum;
                return value;
            }
            if (is_at_x || has_cut || has_guard) {
                return std::nullopt;
            }
        }
    }

    /// Whether this value may replace the best one. Under a gap its lists are rough, and do not prove that it contains
    /// the start's. If `keeps_start_`, the whole lists decide. Otherwise the guards do, and the gap is reset.
    bool is_admissible(const SplitValue<Scalar>& value) {
        if (gap_.share == 0 || keeps_start_) {
            return gap_.share == 0 || !sum_.guard(*values_.with_lists(value).value, value, &value.x);
        }
        const bool is_admitted = sum_.admit(value);
        best_.gap = is_admitted ? HUGE_VAL : best_.gap;
        return is_admitted;
    }

    /// The best decision's gap for this bound of the master. Infinite near the artificial floor, which proves nothing.
    [[nodiscard]] double gap_at(const Scalar& bound) const {
        const Scalar gain = best_sum_ - bound;
        const double share = is_zero(drop_) || 2 * gain < drop_ ? sum_.share_of(gain) : HUGE_VAL;
        return share == 0 ? best_.depth : rounded_up(best_.depth + share);
    }

    Decision<Scalar>& best_;
    Gap<Scalar> gap_;
    ValueFunction<Scalar>& values_;
    const Workspace<Scalar> space_;
    SplitValue<Scalar> start_;
    Vector<Scalar> centre_;
    SupportSum<Scalar> sum_;
    Vectors<Scalar> kept_;
    bool keeps_start_;
    Scalar best_sum_ = 0;
    Scalar drop_ = 0; ///< from the best sum to the master's floor
    int round_ = 0;
};

} // namespace setopt::detail

#pragma once

#include <setopt/core/detail/vectors.hpp>
#include <setopt/lp/detail/algebra/work_vector.hpp>
#include <setopt/lp/detail/simplex/range.hpp>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

namespace setopt::detail::simplex {

/// A basic value or a reduced cost that moves towards its limit.
template <Number Scalar>
struct Blocker {
    int index = -1;
    bool rising = false;
    bool pinned = false; ///< it is fixed, with no slack on either side, so it is preferred as a pivot
    Scalar slack = 0;    ///< negative if it is beyond the limit already
    Scalar rate = 0;     ///< positive

    [[nodiscard]] Scalar step() const { return slack > 0 ? slack / rate : Scalar(0); }
};

/// Harris's ratio test, for the primal and the dual method: all blockers may overshoot by a small allowance, and those
/// that are reached by then count as tied.
///
/// Ties are broken as if each value were moved off its limit by an infinitesimal, random offset. The offsets follow
/// the degenerate pivots, each of which makes progress in the perturbed program, so no basis comes back; and since the
/// data never change, there is no perturbation to remove.
template <Number Scalar>
class RatioTest {
public:
    void reset(int size) {
        offsets_.assign(size, Scalar(0));
        drawn_.clear();
    }

    void start(const Scalar& allowance) {
        allowance_ = allowance;
        blockers_.clear();
        if constexpr (is_exact<Scalar>) {
            reach_.reset();
        } else {
            reach_ = infinity;
        }
    }

    /// A quick test that spares most calls of `add`.
    [[nodiscard]] bool is_within_reach(const Extended<Scalar>& slack, const Scalar& rate) const {
        if constexpr (is_exact<Scalar>) {
            return !is_zero(rate) && slack && (!reach_ || *slack <= *reach_ * rate);
        } else {
            const double limit = std::min(reach_ * rate, std::numeric_limits<double>::max());
            return pick(rate > tolerance::lp_zero, limit, -infinity) >= slack;
        }
    }

    /// Whether a blocker that comes no later than those added is as good as tied with the first of them.
    [[nodiscard]] bool is_tied(const Blocker<Scalar>& blocker) const {
        return exists(reach_) && std::max(blocker.slack, Scalar(0)) + allowance_ >= nearest_ * blocker.rate;
    }

    void add(const Blocker<Scalar>& blocker) {
        constexpr int least_share = 16;
        const Scalar reach = std::max(blocker.slack + allowance_, allowance_ / least_share) / blocker.rate;
        nearest_ = blockers_.empty() ? blocker.step() : std::min(nearest_, blocker.step());
        if (!exists(reach_) || reach < finite(reach_)) {
            reach_ = reach;
        }
        blockers_.push_back(blocker);
    }

    /// The blocker that ends the step; its index is negative if there is none.
    Blocker<Scalar> choose() {
        erase_where(blockers_, [&](const Blocker<Scalar>& b) { return b.slack > 0 && b.step() > finite(reach_); });
        Scalar least_rate = 0;
        for (const Blocker<Scalar>& blocker : blockers_) {
            least_rate = std::max(least_rate, tolerance::of<Scalar>(tolerance::lp_tied_pivot) * blocker.rate);
        }
        Blocker<Scalar> best;
        for (const Blocker<Scalar>& blocker : blockers_) {
            if (blocker.rate < least_rate) {
                continue;
            }
            const Scalar step = blocker.pinned ? Scalar(0) : offset_slack(blocker) / blocker.rate;
            if (best.index < 0 || step < offset_step_ || (step == offset_step_ && blocker.rate > best.rate)) {
                best = blocker;
                offset_step_ = step;
            }
        }
        return best;
    }

    /// Updates the offsets for the step to `chosen`, along which the values change by `sign` times `line`. Its index
    /// then belongs to the variable that drove the step, whose own value moves in the direction `own_sign`.
    void follow(const Blocker<Scalar>& chosen, const WorkVector<Scalar>& line, int sign, int own_sign) {
        if (chosen.slack > allowance_) {
            forget();
            return;
        }
        const Scalar factor = sign * offset_step_;
        line.for_each([factor, offsets = offsets_.data(), entries = line.data()](int k) {
            add_product(offsets[k], is_zero(offsets[k]) ? Scalar(0) : factor, entries[k]);
        });
        if (is_zero(offsets_[chosen.index])) {
            drawn_.push_back(chosen.index);
        }
        offsets_[chosen.index] = own_sign * offset_step_;
    }

    /// Discards the offsets, which is safe after a nondegenerate step.
    void forget() {
        for (const int index : drawn_) {
            offsets_[index] = 0;
        }
        drawn_.clear();
    }

private:
    /// An offset is drawn when it is first needed, and again if a step has passed it.
    Scalar offset_slack(const Blocker<Scalar>& blocker) {
        Scalar& offset = offsets_[blocker.index];
        if (blocker.rising ? offset >= 0 : offset <= 0) {
            constexpr int unit = 1 << 24;
            random_ = random_ * 6364136223846793005ULL + 1442695040888963407ULL; // Knuth's MMIX generator
            const int size = unit + static_cast<int>(random_ >> 40U);
            if (is_zero(offset)) {
                drawn_.push_back(blocker.index);
            }
            offset = blocker.rising ? -size : size;
        }
        return magnitude(offset);
    }

    Scalar allowance_ = 0;
    Extended<Scalar> reach_{}; ///< the longest step within the allowance
    Scalar nearest_ = 0;       ///< the step to the first blocker
    std::vector<Blocker<Scalar>> blockers_;
    Aligned<Scalar> offsets_; ///< zero where none is drawn yet
    Scalar offset_step_ = 0;
    std::vector<int> drawn_; ///< where they may not be zero
    std::uint64_t random_ = 0;
};

} // namespace setopt::detail::simplex

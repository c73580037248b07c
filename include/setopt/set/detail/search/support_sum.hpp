#pragma once

// The sum of phi_w(x) = min {w * y : y in F(x)} over a growing set of weights, minus its value at the start, and
// its cuts in the master LP. Each block has its own terms, since multicut converges much faster than one cut (Birge and
// Louveaux, 1988). For the same reason the weights are split into groups of neighbours.

#include <setopt/set/detail/search/master.hpp>
#include <setopt/set/detail/search/termination.hpp>
#include <setopt/set/detail/value/value_function.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class SupportSum {
public:
    SupportSum(SplitValue<Scalar> start, const ReachedPoint<Scalar>& reached, const Structure<Scalar>& structure,
               Vector<Scalar> step, const Workspace<Scalar>& space)
        : master(space, reached, start.x), scale_(space.scale), movable_(reached.face.movable), step_(std::move(step)),
          start_(std::move(start)) {
        for (std::size_t b = 0; b < structure.blocks.size(); ++b) {
            MovingBlock block{b};
            const std::vector<Index>& seen = structure.blocks[b].decisions;
            for (Index k = 0; k < std::ssize(seen); ++k) {
                if (const auto place = std::ranges::lower_bound(movable_, seen[k]);
                    place != movable_.end() && *place == seen[k]) {
                    block.own.push_back(k);
                    block.movable.push_back(place - movable_.begin());
                }
            }
            if (!block.own.empty()) {
                blocks_.push_back(std::move(block));
            }
        }
    }

    Master<Scalar> master;

    /// What the tangents at a decision have shown.
    struct Finding {
        Scalar sum = 0;
        bool has_cut = false;
    };

    /// Adds the normals of a decision's value that are new, with their tangents there. Returns their sum there.
    Scalar add_normals(const Image<Scalar>& lists, const SplitValue<Scalar>& value) {
        std::vector<Weight> fresh;
        for_each_halfspace(lists, [&](const Facet<Scalar>& facet) {
            if (const Vector<Scalar> w = normalized(facet.w); known_.insert(w)) {
                fresh.push_back(weigh(w, lists.vertices[facet.vertices.front()].y));
            }
        });
        sort_in_kd_order(fresh, [](const Weight& weight) { return weight.w; });
        // More terms need fewer rounds, but make each of them dearer.
        constexpr std::size_t most_terms = 64;
        const std::size_t count = std::min(fresh.size(), 1 + most_terms / (blocks_.size() + 1));
        const std::size_t first = groups_.size();
        for (std::size_t g = 0; g < count; ++g) {
            add_group({fresh.begin() + static_cast<Index>(g * fresh.size() / count),
                       fresh.begin() + static_cast<Index>((g + 1) * fresh.size() / count)});
        }
        return add_cuts(value, first, true).sum;
    }

    /// Adds the tangents at a decision that cut off the master's last optimum.
    Finding cut(const SplitValue<Scalar>& value) { return add_cuts(value, 0, false); }

    /// Adds guards: feasibility cuts phi_w <= its level at the start, for normals w of `lists`, linearized at `value`.
    /// With an x it adds only cuts that x violates. Returns whether it added any.
    bool guard(const Image<Scalar>& lists, const SplitValue<Scalar>& value, const Vector<Scalar>* x) {
        std::vector<ImagePoint<Scalar>> levels;
        for_each_halfspace(lists, [&](const Facet<Scalar>& facet) {
            const Vector<Scalar> w = normalized(facet.w);
            const ImagePoint<Scalar> first = start_.lowest(w);
            const ImagePoint<Scalar> other = admitted_ ? admitted_->lowest(w) : first;
            levels.push_back(w.dot(other.y) > w.dot(first.y) ? other : first);
        });
        const std::vector<ImagePoint<Scalar>> added = guard_levels(levels, value, x);
        levels_.insert(levels_.end(), added.begin(), added.end());
        return !added.empty();
    }

    /// Whether a decision keeps all guards so far. If so, later ones will not cut it off, even where it is worse than
    /// the start. The bound then holds for all that beats it.
    bool admit(const SplitValue<Scalar>& value) {
        const bool keeps_all = guard_levels(levels_, value, &value.x).empty();
        admitted_ = keeps_all ? value : admitted_;
        return keeps_all;
    }

    /// A fall of the sum that is only rounding, or too small to count as a gain.
    [[nodiscard]] Scalar least_gain() const { return least_gain_ + tolerance::of<Scalar>(noise_); }

    /// The sum falls by this much if each phi_w falls by its extent.
    [[nodiscard]] const Scalar& extent() const { return extent_; }

    /// If the sum falls by `gain` and no phi_w rises, none falls by more than this share.
    [[nodiscard]] double share_of(const Scalar& gain) const {
        return gain <= least_gain() ? 0 : one_share_ > 0 ? rounded_up<Scalar>(gain / one_share_) : HUGE_VAL;
    }

private:
    /// A block that sees movable decisions, with their places in it and among the movable ones.
    struct MovingBlock {
        std::size_t number;
        std::vector<Index> own = {};
        std::vector<Index> movable = {};
    };

    struct Weight {
        Vector<Scalar> w;
        Scalar factor;        ///< scales phi_w, so that equal shares count about alike for all weights
        Vector<Scalar> first; ///< phi_w of each moving block at the start
    };

    /// Its sum is a term of the master for each moving block.
    struct Group {
        std::vector<Weight> weights;
        Index first_term = 0;
    };

    /// Each level (y, w) asks for phi_w <= w * y. Adds cuts for the most violated ones, and returns those levels.
    std::vector<ImagePoint<Scalar>> guard_levels(const std::vector<ImagePoint<Scalar>>& levels,
                                                 const SplitValue<Scalar>& value, const Vector<Scalar>* x) {
        const auto tangent_at = [&](const ImagePoint<Scalar>& level) {
            const Vector<Scalar>& w = level.weight;
            Tangent<Scalar> tangent{Vector<Scalar>::Zero(std::ssize(movable_)), w.dot(value.lowest(w).y - level.y)};
            for (const MovingBlock& block : blocks_) {
                tangent.slope(block.movable) += value.blocks[block.number]->tangent(w).slope(block.own);
            }
            return tangent;
        };
        const Vector<Scalar> step = ((x != nullptr ? *x : value.x) - value.x)(movable_);
        std::vector<std::pair<const ImagePoint<Scalar>*, double>> passed;
        for (const ImagePoint<Scalar>& level : levels) {
            const Vector<Scalar>& w = level.weight;
            const Scalar rise = w.dot(value.lowest(w).y - level.y) +
                                (is_zero(largest_entry(step)) ? Scalar(0) : tangent_at(level).slope.dot(step));
            if (x == nullptr || rise > margin(tolerance::loss, {w, w.dot(level.y), {}}, level.y, scale_) +
                                           tolerance::of<Scalar>(level.error)) {
                passed.emplace_back(&level, share_along(w, rise, scale_));
            }
        }
        // Neighbouring normals give much the same cut.
        sort_in_kd_order(passed, [](const auto& own) { return own.first->weight; });
        const Index count = std::min<Index>(std::ssize(passed), x == nullptr ? 128 : 32);
        std::vector<ImagePoint<Scalar>> added;
        for (Index g = 0; g < count; ++g) {
            const auto deepest = std::ranges::max_element(passed.begin() + g * std::ssize(passed) / count,
                                                          passed.begin() + (g + 1) * std::ssize(passed) / count, {},
                                                          [](const auto& own) { return own.second; });
            add_cut(Master<Scalar>::no_term, tangent_at(added.emplace_back(*deepest->first)), value.x);
        }
        return added;
    }

    /// Prepares w for the sum, and updates the sum's extent, least gain and noise. y is an optimum for w.
    Weight weigh(const Vector<Scalar>& w, const Vector<Scalar>& y) {
        Weight weight{w, 1, Vector<Scalar>(std::ssize(blocks_))};
        for (Index b = 0; b < weight.first.size(); ++b) {
            weight.first(b) = start_.blocks[blocks_[b].number]->minimum(w);
        }
        const bool is_first = is_zero(extent_);
        if (step_.size() > 0) {
            const double even = approximate(Scalar(largest_entry(step_) / w.dot(step_)));
            weight.factor = Scalar(std::exp2(std::ceil(std::log2(std::min(even, tolerance::wide)))));
            const Scalar share = weight.factor * w.dot(step_);
            one_share_ = is_first ? share : std::min(one_share_, share);
        }
        const Scalar extent = weight.factor * extent_along(w, scale_);
        const Scalar gain = extent * tolerance::of<Scalar>(share_of_extent(tolerance::gain, scale_));
        least_gain_ = is_first ? gain : std::min(least_gain_, gain);
        extent_ += extent;
        noise_ = std::hypot(noise_, approximate(Scalar(weight.factor * rounding_at({w, w.dot(y), {}}, y))));
        return weight;
    }

    void add_group(std::vector<Weight> weights) {
        Group& group = groups_.emplace_back(Group{std::move(weights)});
        for (Index b = 0; b < std::ssize(blocks_); ++b) {
            group.first_term = master.add_term() - b;
        }
    }

    Finding add_cuts(const SplitValue<Scalar>& value, std::size_t first_group, bool adds_all) {
        const Vector<Scalar> to_optimum = ((adds_all ? value.x : master.decision()) - value.x)(movable_);
        const Scalar allowed = least_gain() / Scalar(4 * (groups_.size() * blocks_.size() + 1));
        Finding found;
        for (std::size_t g = first_group; g < groups_.size(); ++g) {
            for (Index b = 0; b < std::ssize(blocks_); ++b) {
                const MovingBlock& block = blocks_[b];
                Tangent<Scalar> sum{Vector<Scalar>::Zero(std::ssize(movable_)), 0};
                for (const Weight& weight : groups_[g].weights) {
                    const Tangent<Scalar> tangent = value.blocks[block.number]->tangent(weight.w);
                    sum.slope(block.movable) += weight.factor * tangent.slope(block.own);
                    sum.height += weight.factor * (tangent.height - weight.first(b));
                }
                found.sum += sum.height;
                const Index term = groups_[g].first_term + b;
                if (adds_all || sum.height + sum.slope.dot(to_optimum) > master.estimate(term) + allowed) {
                    add_cut(term, std::move(sum), value.x);
                    found.has_cut = true;
                }
            }
        }
        return found;
    }

    /// The tangent touches at x.
    void add_cut(Index term, Tangent<Scalar> tangent, const Vector<Scalar>& x) {
        tangent.height += tangent.slope.dot((start_.x - x)(movable_));
        master.add_cut(term, std::move(tangent));
    }

    const ImageScale<Scalar>& scale_;
    const std::vector<Index>& movable_;
    Vector<Scalar> step_; ///< as in `Gap`
    SplitValue<Scalar> start_;
    std::optional<SplitValue<Scalar>> admitted_;
    std::vector<ImagePoint<Scalar>> levels_; ///< those that have a guard
    std::vector<MovingBlock> blocks_;
    SettledNormals<Scalar> known_;
    std::vector<Group> groups_;
    Scalar least_gain_ = 0;
    double noise_ = 0;
    Scalar extent_ = 0;
    Scalar one_share_ = 0; ///< the least that a share of one weight adds to the sum; 0 without a step
};

} // namespace setopt::detail

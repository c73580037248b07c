#pragma once

#include <setopt/set/detail/gap.hpp>
#include <setopt/set/detail/target.hpp>

#include <algorithm>
#include <cassert>
#include <deque>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A solution in the making: targets, and the decisions that own them. After a stop, those found so far remain.
template <Number Scalar>
struct Solution {
    std::vector<Target<Scalar>> targets;
    std::deque<Decision<Scalar>> minimizers; ///< none moves while another worker reads it
    bool may_have_spares = false;
    Gap<Scalar> gap = {};
    Journal journal = {};
    double rounding_error = 0; ///< what printing exact minimizers as doubles costs, as a share of the extents

    void start_from(std::vector<Target<Scalar>> given) {
        targets = std::move(given);
        sort_in_kd_order(targets, [](const Target<Scalar>& target) { return target.reached.y; });
    }

    /// Whether the target has an owner whose minimality gap is small enough.
    [[nodiscard]] bool is_settled(const Target<Scalar>& target) const {
        return target.owner && minimizers[*target.owner].gap <= gap.share;
    }

    void add(Decision<Scalar> minimizer, Target<Scalar>& target) {
        target.owner = minimizers.size();
        may_have_spares = may_have_spares || !minimizer.is_needed;
        minimizers.push_back(std::move(minimizer));
    }

    /// For each minimizer, the points of the targets that it owns. One without any is left out of the result.
    [[nodiscard]] std::vector<Vectors<Scalar>> owned_points() const {
        std::vector<Vectors<Scalar>> owned(minimizers.size());
        for (const Target<Scalar>& target : targets) {
            if (target.owner) {
                owned[*target.owner].push_back(target.reached.y);
            }
        }
        return owned;
    }

    /// The share of the extent by which the minimizers miss a vertex at most.
    [[nodiscard]] double attainment_error(const ImageScale<Scalar>& scale) const {
        double worst = rounding_error;
        for (const Target<Scalar>& target : targets) {
            const Decision<Scalar>* owner = !is_exact<Scalar> && target.owner ? &minimizers[*target.owner] : nullptr;
            const bool has_whole_value = owner != nullptr && owner->value && owner->depth == 0;
            worst = std::max(
                worst, target.moved + (has_whole_value ? miss_of_lists(*owner->value, target, scale) : target.missed));
        }
        return worst;
    }
};

template <Number Scalar>
void count_one_done(Context<Scalar>& context) {
    context.monitor.publish([](Progress& progress) { ++progress.done; });
}

/// A minimizer goes if later ones, or earlier ones that stay, can take over all its targets.
template <Number Scalar>
void drop_spare(Solution<Scalar>& solution, Oracle<Scalar>& oracle) {
    assert(std::ranges::all_of(solution.targets,
                               [&](const Target<Scalar>& target) { return solution.is_settled(target); }));
    const std::deque<Decision<Scalar>>& minimizers = solution.minimizers;
    std::vector<bool> is_dropped;
    for (const Vectors<Scalar>& owned : solution.owned_points()) {
        is_dropped.push_back(owned.empty());
    }
    for (std::size_t spare = 0; solution.may_have_spares && spare < minimizers.size(); ++spare) {
        std::vector<std::pair<Target<Scalar>*, std::size_t>> heirs;
        const auto finds_heir = [&](Target<Scalar>& target) {
            for (std::size_t heir = minimizers.size(); target.owner == spare && heir-- > 0;) {
                if (heir != spare && !is_dropped[heir] && reaches(minimizers[heir], target, oracle)) {
                    heirs.emplace_back(&target, heir);
                    return true;
                }
            }
            return target.owner != spare;
        };
        if (!is_dropped[spare] && !minimizers[spare].is_needed && std::ranges::all_of(solution.targets, finds_heir)) {
            is_dropped[spare] = true;
            ++oracle.space.context.counts[Shortcut::spare_minimizer];
            const Checkpoint::Edit edit = solution.journal.edit();
            for (const auto& [target, heir] : heirs) {
                target->owner = heir;
            }
        }
    }
    solution.may_have_spares = false;
}

} // namespace setopt::detail

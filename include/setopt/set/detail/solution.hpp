#pragma once

#include <setopt/set/detail/search/exact_decision.hpp>
#include <setopt/set/detail/target.hpp>

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <utility>
#include <vector>

namespace setopt::detail {

/// The steps of phase 2, in order.
enum class Step : std::uint8_t { faces, minimizers, values };

/// A solution in the making: targets, and the minimizers that own them. After a stop, those found so far remain.
template <Number Scalar>
struct Solution {
    std::vector<Target<Scalar>> targets;
    std::vector<Decision<Scalar>> minimizers;
    std::size_t needed_for_sure = 0;            ///< so many at the front are each the only decision for some vertex
    const Image<Scalar>* upper_image = nullptr; ///< unless an epsilon or a stop has left only a part
    std::vector<Decision<Scalar>> early_values; ///< of those needed for sure, found while others were searched for
    Step step = Step::faces;
    Journal journal = {};

    void transfer(auto& archive) {
        archive(targets, minimizers, needed_for_sure, early_values, step);
        minimizers.reserve(targets.size());
    }

    void start_from(std::vector<Target<Scalar>> given) {
        targets = std::move(given);
        // Each target adds one at most, so that none moves while another worker reads it.
        minimizers.reserve(targets.size());
        sort_in_kd_order(targets, [](const Target<Scalar>& target) { return target.reached.y; });
    }

    void take_pre_solution(const Image<Scalar>& image, bool is_whole, const StandardForm<Scalar>& form) {
        upper_image = is_whole ? &image : nullptr;
        start_from(pre_solution(image, is_whole, form));
    }

    void add(Decision<Scalar> minimizer, Target<Scalar>& target) {
        assert(!target.owner && minimizers.size() < minimizers.capacity());
        target.owner = minimizers.size();
        minimizers.push_back(std::move(minimizer));
    }

    /// The minimizers that own a target.
    [[nodiscard]] std::vector<Decision<Scalar>*> needed() {
        std::vector<Decision<Scalar>*> owners(minimizers.size());
        for (const Target<Scalar>& target : targets) {
            if (target.owner) {
                owners[*target.owner] = &minimizers[*target.owner];
            }
        }
        std::erase(owners, nullptr);
        return owners;
    }

    /// The share of the extent by which the minimizers miss a vertex at most.
    [[nodiscard]] double attainment_error(const StandardForm<Scalar>& form) const {
        double worst = 0;
        for (const Target<Scalar>& target : targets) {
            const bool has_value = !is_exact<Scalar> && target.owner && minimizers[*target.owner].value;
            const double missed =
                has_value ? shortfall(*minimizers[*target.owner].value, target.reached.y, form) : target.missed;
            worst = std::max(worst, target.moved + missed);
        }
        return worst;
    }
};

template <Number Scalar>
void count_one_done(Oracle<Scalar>& oracle) {
    oracle.context().monitor.publish([](Progress& progress) { ++progress.done; });
}

/// A minimizer goes if later ones, or earlier ones that stay, can take over all its targets.
template <Number Scalar>
void drop_spare(Solution<Scalar>& solution, Oracle<Scalar>& oracle) {
    assert(
        std::ranges::all_of(solution.targets, [](const Target<Scalar>& target) { return target.owner.has_value(); }));
    const std::vector<Decision<Scalar>>& minimizers = solution.minimizers;
    std::vector<bool> is_dropped(minimizers.size());
    for (std::size_t spare = solution.needed_for_sure; spare < minimizers.size(); ++spare) {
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
        if (std::ranges::all_of(solution.targets, finds_heir)) {
            is_dropped[spare] = true;
            ++oracle.context().counts[Shortcut::spare_minimizer];
            for (const auto& [target, heir] : heirs) {
                target->owner = heir;
            }
        }
    }
}

} // namespace setopt::detail

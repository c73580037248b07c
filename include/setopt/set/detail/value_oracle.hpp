#pragma once

#include <setopt/set/detail/value.hpp>
#include <setopt/vector/detail/benson/front_walk.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
struct SolvedNormal {
    Vector<Scalar> w;
    lp::Basis basis; ///< optimal for w, if one was kept
};

/// The normals of a value, from which that of a similar decision can start.
template <Number Scalar>
using WarmStart = std::vector<SolvedNormal<Scalar>>;

/// Explores the value of one decision. Similar decisions share most normals, and one weighted sum for such a normal
/// confirms its facet, finds a vertex and gives a subgradient, all at once.
template <Number Scalar>
class ValueOracle {
public:
    /// Slopes are taken in the given `columns`.
    ValueOracle(Decision<Scalar> given, Oracle<Scalar>& oracle, std::vector<Index> columns = {})
        : decision(std::move(given)), oracle_(&oracle), cache_(std::move(columns)) {
        if (!decision.value) {
            decision.x = oracle.form().as_printed(std::move(decision.x));
        }
    }

    Decision<Scalar> decision;

    /// For a weight that is known to have a minimum. `start` is a basis that should be nearly optimal. The reference
    /// holds until the next question.
    const WeightedSum<Scalar>& weighted_sum(const Vector<Scalar>& w, const lp::Basis& start = {}) {
        const WeightedSum<Scalar>* sum = try_weighted_sum(w, start);
        require_minimum(sum != nullptr);
        return *sum;
    }

    /// Computes the value unless it is known.
    const Image<Scalar>& value(const WarmStart<Scalar>& warm_start = {}) {
        if (decision.value) {
            return *decision.value;
        }
        if (!cache_.empty() || !walks_front()) {
            for (const auto& [w, basis] : warm_start) {
                try_weighted_sum(w, basis);
            }
        }
        const Vectors<Scalar>& extremes = oracle_->form().normals;
        const bool has_extremes =
            !cache_.empty() && std::ranges::all_of(extremes, [&](const auto& w) { return try_weighted_sum(w, {}); });
        oracle_->fix(decision.x);
        const PayoffTable<Scalar> first =
            has_extremes ? cache_.as_payoff_table(*oracle_) : payoff_table(*oracle_, extremes);
        return decision.value.emplace(compute_image(*oracle_, first, {.uses_image_extents = true, .cache = &cache_}));
    }

    /// In an order that keeps the bases close.
    [[nodiscard]] WarmStart<Scalar> as_warm_start() const {
        WarmStart<Scalar> warm_start;
        for_each_halfspace(*decision.value, [&](const Facet<Scalar>& facet) {
            const WeightedSum<Scalar>* known = cache_.find(facet.w);
            warm_start.push_back({normalized(facet.w), known != nullptr ? known->basis : lp::Basis()});
        });
        sort_in_kd_order(warm_start, [](const auto& item) { return item.w; });
        return warm_start;
    }

private:
    /// Returns false if the value is not a front that can be walked.
    bool walks_front() {
        if constexpr (!is_exact<Scalar>) {
            const auto ends = oracle_->can_advance() ? std::optional(ends_from(*oracle_)) : std::nullopt;
            if (ends && try_weighted_sum(ends->first, {}) != nullptr) {
                walk(*oracle_, ends->second, [&] { cache_.note(*oracle_); });
                return true;
            }
        }
        return false;
    }

    const WeightedSum<Scalar>* try_weighted_sum(const Vector<Scalar>& w, const lp::Basis& start) {
        if (const WeightedSum<Scalar>* known = cache_.find(w)) {
            return known;
        }
        oracle_->fix(decision.x);
        oracle_->jump_to(start);
        return oracle_->minimize(w) == lp::Status::optimal ? &cache_.note(*oracle_) : nullptr;
    }

    Oracle<Scalar>* oracle_;
    WeightedSumCache<Scalar> cache_;
};

/// x with its value, which replaces that of a similar decision as the `warm_start`.
template <Number Scalar>
Decision<Scalar> next_value(const Vector<Scalar>& x, Oracle<Scalar>& oracle, WarmStart<Scalar>& warm_start) {
    ValueOracle<Scalar> values({x, std::nullopt}, oracle);
    values.value(warm_start);
    warm_start = values.as_warm_start();
    return std::move(values.decision);
}

} // namespace setopt::detail

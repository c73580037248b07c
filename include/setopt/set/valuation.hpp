#pragma once

#include <setopt/core/quantifiers.hpp>
#include <setopt/set/value.hpp>

#include <utility>

namespace setopt::detail {

template <Number Scalar>
struct SolvedNormal {
    Vector<Scalar> w;
    lp::Basis basis; ///< optimal for w, if one was kept
};

/// The normals of a value.
template <Number Scalar>
using Precedent = List<SolvedNormal<Scalar>>;

/// Explores the value of one decision. Similar decisions share most normals, and one weighted sum for such a normal
/// confirms its facet, finds a vertex and gives a subgradient, all at once.
template <Number Scalar>
class Valuation {
public:
    /// Slopes are taken in the given `columns`.
    Valuation(Decision<Scalar> given, Oracle<Scalar>& oracle, List<Index> columns = {})
        : decision(std::move(given)), oracle_(&oracle), soundings_(std::move(columns)) {
        if (!decision.value) {
            decision.x = oracle.form().as_printed(std::move(decision.x));
        }
    }

    Decision<Scalar> decision;

    /// For a weight that is known to have a minimum. `start` is a basis that should be nearly optimal. The reference
    /// holds until the next question.
    const Sounding<Scalar>& sound(const Vector<Scalar>& w, const lp::Basis& start = {}) {
        const Sounding<Scalar>* sounding = try_to_sound(w, start);
        require_minimum(sounding != nullptr);
        return *sounding;
    }

    /// Computes the value unless it is known.
    const Image<Scalar>& value(const Precedent<Scalar>& precedent = {}) {
        if (decision.value) {
            return *decision.value;
        }
        for (const auto& [w, basis] : precedent) {
            try_to_sound(w, basis);
        }
        const Vectors<Scalar>& extremes = oracle_->form().normals;
        const bool is_surveyed =
            !soundings_.empty() && all_of(extremes, [&](const auto& w) { return try_to_sound(w, {}); });
        oracle_->fix(decision.x);
        const Survey<Scalar> first = is_surveyed ? soundings_.as_survey(*oracle_) : survey(*oracle_, extremes);
        return decision.value.emplace(whole_image(*oracle_, first, {.is_part = true, .soundings = &soundings_}));
    }

    /// In an order that keeps the bases close.
    [[nodiscard]] Precedent<Scalar> as_precedent() const {
        Precedent<Scalar> precedent;
        for (const Facet<Scalar>& facet : decision.value->facets) {
            const Sounding<Scalar>* known = soundings_.find(facet.w);
            precedent.push_back({normalized(facet.w), known != nullptr ? known->basis : lp::Basis()});
        }
        arrange_as_tour(precedent, [](const auto& item) { return item.w; });
        return precedent;
    }

private:
    const Sounding<Scalar>* try_to_sound(const Vector<Scalar>& w, const lp::Basis& start) {
        if (const Sounding<Scalar>* known = soundings_.find(w)) {
            return known;
        }
        oracle_->fix(decision.x);
        oracle_->jump_to(start);
        return oracle_->minimize(w) == lp::Status::optimal ? &soundings_.note(*oracle_) : nullptr;
    }

    Oracle<Scalar>* oracle_;
    Soundings<Scalar> soundings_;
};

/// x with its value, which replaces that of a similar decision as the `precedent`.
template <Number Scalar>
Decision<Scalar> next_value(const Vector<Scalar>& x, Oracle<Scalar>& oracle, Precedent<Scalar>& precedent) {
    Valuation<Scalar> valuation({x, std::nullopt}, oracle);
    valuation.value(precedent);
    precedent = valuation.as_precedent();
    return std::move(valuation.decision);
}

} // namespace setopt::detail

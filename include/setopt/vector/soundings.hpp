#pragma once

#include <setopt/core/near_index.hpp>
#include <setopt/core/quantifiers.hpp>
#include <setopt/vector/survey.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace setopt::detail {

/// The optimum of a weighted sum, whose weight has a largest entry of magnitude 1.
template <Number Scalar>
struct Sounding {
    Attained<Scalar> optimum;
    Vector<Scalar> slope; ///< the reduced costs of the columns that were asked for
    lp::Basis basis;      ///< only if the oracle can jump
};

/// The weighted sums that have been solved over one set, so that none is solved twice.
template <Number Scalar>
class Soundings {
public:
    explicit Soundings(List<Index> columns) : columns_(std::move(columns)) {}

    [[nodiscard]] bool empty() const { return soundings_.empty(); }

    /// Weights that are closer than an LP's tolerance have the same optimum.
    [[nodiscard]] const Sounding<Scalar>* find(const Vector<Scalar>& w) const {
        const std::optional<std::size_t> number = weights_.find(normalized(w));
        return number ? &soundings_[*number] : nullptr;
    }

    /// Lets the oracle start from the basis of the nearest weight.
    void approach(const Vector<Scalar>& w, Oracle<Scalar>& oracle) const {
        if (!oracle.can_jump() || empty()) {
            return;
        }
        const Vector<Scalar> target = normalized(w);
        const Sounding<Scalar>* nearest = soundings_.begin();
        double least = HUGE_VAL;
        for (const Sounding<Scalar>& sounding : soundings_) {
            double distance = 0;
            for (Index i = 0; i < target.size(); ++i) {
                distance += std::abs(approximate(sounding.optimum.weight(i)) - approximate(target(i)));
            }
            if (distance < least) {
                least = distance;
                nearest = &sounding;
            }
        }
        oracle.jump_to(nearest->basis);
    }

    /// The oracle has confirmed a facet, whose slope or basis may be of use.
    void confirm(Oracle<Scalar>& oracle) {
        if (!columns_.empty() || oracle.can_jump()) {
            note(oracle);
        }
    }

    /// Takes down the oracle's last optimum. The other soundings may move.
    const Sounding<Scalar>& note(Oracle<Scalar>& oracle) {
        const Vector<Scalar> w = oracle.normal();
        const auto [number, is_new] = weights_.insert(normalized(w));
        if (is_new) {
            Sounding<Scalar>& sounding = soundings_.push_back({});
            sounding.optimum = last_optimum(oracle, true);
            sounding.optimum.weight = normalized(w);
            if (!columns_.empty()) {
                sounding.slope = scaled(oracle.reduced_costs(columns_), 1 / largest_entry(w));
            }
            if (oracle.can_jump()) {
                sounding.basis = oracle.support_lp().basis();
            }
        }
        return soundings_[number];
    }

    /// In place of a survey of a bounded set. Each normal of the cone must have been sounded.
    [[nodiscard]] Survey<Scalar> as_survey(const Oracle<Scalar>& oracle) const {
        const StandardForm<Scalar>& form = oracle.form();
        Survey<Scalar> survey = blank_survey(oracle, form.normals);
        List<Attained<Scalar>>& points = survey.points;
        for (const Sounding<Scalar>& sounding : soundings_) {
            points.push_back(sounding.optimum);
        }
        arrange_as_tour(points, [](const Attained<Scalar>& point) { return point.weight; });
        // An optimum on the rim of the dual cone may be dominated. Coming last, it is then never added.
        List<bool> is_inside;
        for (const Attained<Scalar>& point : points) {
            is_inside.push_back(all_of(form.generators, [&](const Vector<Scalar>& generator) {
                return dot(point.weight, generator) > tolerance::of<Scalar>(tolerance::direction);
            }));
        }
        Permutation order =
            sorted_order(points.size(), [&](auto left, auto right) { return is_inside[left] && !is_inside[right]; });
        std::size_t* middle = order.begin();
        for (std::size_t& index : order) {
            middle = dot(survey.tilt, points[index].y) < dot(survey.tilt, points[*middle].y) ? &index : middle;
        }
        std::rotate(order.begin(), middle, middle + 1);
        rearrange(points, order);
        demote_outlier(points);
        for (std::size_t k = 1; k < points.size(); ++k) {
            points[k].u = {};
        }
        return survey;
    }

private:
    List<Index> columns_;
    NearIndex<Scalar> weights_{tolerance::of<Scalar>(tolerance::same_normal), tolerance::small_weight};
    List<Sounding<Scalar>> soundings_;
};

} // namespace setopt::detail

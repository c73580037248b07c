#pragma once

#include <setopt/core/near_index.hpp>
#include <setopt/vector/survey.hpp>

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>
#include <vector>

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
    explicit Soundings(std::vector<Index> columns) : columns_(std::move(columns)) {}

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
        const auto distance = [&](const Sounding<Scalar>& sounding) {
            double sum = 0;
            for (Index i = 0; i < target.size(); ++i) {
                sum += std::abs(approximate(sounding.optimum.weight(i)) - approximate(target(i)));
            }
            return sum;
        };
        const auto is_nearer = [&](const auto& left, const auto& right) { return distance(left) < distance(right); };
        oracle.jump_to(std::min_element(soundings_.begin(), soundings_.end(), is_nearer)->basis);
    }

    /// The oracle has confirmed a facet, whose slope or basis may be of use.
    void confirm(Oracle<Scalar>& oracle) {
        if (!columns_.empty() || oracle.can_jump()) {
            note(oracle);
        }
    }

    /// Takes down the oracle's last optimum.
    const Sounding<Scalar>& note(Oracle<Scalar>& oracle) {
        const Vector<Scalar> w = oracle.normal();
        const auto [number, is_new] = weights_.insert(normalized(w));
        if (is_new) {
            Sounding<Scalar>& sounding = soundings_.emplace_back();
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
        std::vector<Attained<Scalar>>& points = survey.points;
        for (const Sounding<Scalar>& sounding : soundings_) {
            points.push_back(sounding.optimum);
        }
        arrange_as_tour(points, [](const Attained<Scalar>& point) { return point.weight; });
        // An optimum on the rim of the dual cone may be dominated. Coming last, it is then never added.
        std::stable_partition(points.begin(), points.end(), [&](const Attained<Scalar>& point) {
            return std::all_of(form.generators.begin(), form.generators.end(), [&](const Vector<Scalar>& generator) {
                return dot(point.weight, generator) > tolerance::of<Scalar>(tolerance::direction);
            });
        });
        const auto middle = std::min_element(points.begin(), points.end(), [&](const auto& left, const auto& right) {
            return dot(survey.tilt, left.y) < dot(survey.tilt, right.y);
        });
        std::rotate(points.begin(), middle, middle + 1);
        demote_outlier(points);
        std::for_each(points.begin() + 1, points.end(), [](Attained<Scalar>& point) { point.u = decltype(point.u)(); });
        return survey;
    }

private:
    std::vector<Index> columns_;
    NearIndex<Scalar> weights_{tolerance::of<Scalar>(tolerance::optimality / 2)};
    std::deque<Sounding<Scalar>> soundings_;
};

} // namespace setopt::detail

#pragma once

#include <setopt/core/detail/near_index.hpp>
#include <setopt/vector/detail/benson/payoff_table.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace setopt::detail {

/// The optimum of a weighted sum, whose weight has a largest entry of magnitude 1.
template <Number Scalar>
struct WeightedSum {
    ImagePoint<Scalar> optimum;
    Vector<Scalar> slope; ///< the reduced costs of the columns that were asked for
    lp::Basis basis;      ///< only if the oracle can jump
};

/// The weighted sums that have been solved over one set, so that none is solved twice.
template <Number Scalar>
class WeightedSumCache {
public:
    explicit WeightedSumCache(std::vector<Index> columns) : columns_(std::move(columns)) {}

    [[nodiscard]] bool empty() const { return sums_.empty(); }

    /// Weights that are closer than an LP's tolerance have the same optimum.
    [[nodiscard]] const WeightedSum<Scalar>* find(const Vector<Scalar>& w) const {
        const std::optional<std::size_t> number = weights_.find(normalized(w));
        return number ? &sums_[*number] : nullptr;
    }

    /// Lets the oracle start from the basis of the nearest weight.
    void approach(const Vector<Scalar>& w, Oracle<Scalar>& oracle) const {
        if (!oracle.can_jump() || empty()) {
            return;
        }
        const auto to_double = [](const Scalar& entry) { return approximate(entry); };
        const Vector<double> target = converted(normalized(w), to_double);
        const auto nearest = std::ranges::min_element(sums_, {}, [&](const WeightedSum<Scalar>& sum) {
            return (sum.optimum.weight.unaryExpr(to_double) - target).cwiseAbs().sum();
        });
        oracle.jump_to(nearest->basis);
    }

    /// The oracle has confirmed a facet, whose slope or basis may be of use.
    void confirm(Oracle<Scalar>& oracle) {
        if (!columns_.empty() || oracle.can_jump()) {
            note(oracle);
        }
    }

    /// Records the oracle's last optimum. References to other sums do not last.
    const WeightedSum<Scalar>& note(Oracle<Scalar>& oracle) {
        const Vector<Scalar> w = oracle.normal();
        const auto [number, is_new] = weights_.insert(normalized(w));
        if (is_new) {
            WeightedSum<Scalar>& sum = sums_.emplace_back();
            sum.optimum = last_optimum(oracle, true);
            sum.optimum.weight = normalized(w);
            if (!columns_.empty()) {
                sum.slope = oracle.reduced_costs(columns_) * (1 / largest_entry(w));
            }
            if (oracle.can_jump()) {
                sum.basis = oracle.support_lp().basis();
            }
        }
        return sums_[number];
    }

    /// Of a bounded set. The sum for each normal of the cone must be here.
    [[nodiscard]] PayoffTable<Scalar> as_payoff_table(const Oracle<Scalar>& oracle) const {
        const StandardForm<Scalar>& form = oracle.form();
        PayoffTable<Scalar> payoff = blank_payoff_table(oracle, form.normals);
        std::vector<ImagePoint<Scalar>>& points = payoff.points;
        for (const WeightedSum<Scalar>& sum : sums_) {
            points.push_back(sum.optimum);
            if constexpr (!is_exact<Scalar>) {
                if (form.is_front()) {
                    payoff.envelope.add(sum.optimum);
                }
            }
        }
        sort_in_kd_order(points, [](const ImagePoint<Scalar>& point) { return point.weight; });
        // An optimum on the rim of the dual cone may be dominated. Coming last, it is then never added.
        std::stable_partition(points.begin(), points.end(), [&](const ImagePoint<Scalar>& point) {
            return std::ranges::all_of(form.cone_rays(), [&](const Vector<Scalar>& generator) {
                return point.weight.dot(generator) > tolerance::of<Scalar>(tolerance::direction);
            });
        });
        const auto middle =
            std::ranges::min_element(points, {}, [&](const auto& point) { return payoff.tilt.dot(point.y); });
        std::rotate(points.begin(), middle, middle + 1);

        demote_outlier(points);
        for (std::size_t k = 1; k < points.size(); ++k) {
            points[k].u = {};
        }
        return payoff;
    }

private:
    std::vector<Index> columns_;
    NearIndex<Scalar> weights_{tolerance::of<Scalar>(tolerance::same_normal), tolerance::small_weight};
    std::vector<WeightedSum<Scalar>> sums_;
};

} // namespace setopt::detail

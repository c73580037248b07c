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
    Vector<Scalar> slope; ///< in the fixed decision, if slopes are kept
    lp::Basis basis;      ///< only where bases are worth keeping
};

/// The weighted sums that have been solved over one set by one oracle, so that none is solved twice.
template <Number Scalar>
class WeightedSumCache {
public:
    WeightedSumCache(Oracle<Scalar>& oracle, bool keeps_slopes)
        : oracle_(oracle), keeps_slopes_(keeps_slopes && !oracle.space.form.decisions.empty()),
          keeps_bases_(has_distant_bases(oracle.space.form)) {}

    [[nodiscard]] bool empty() const { return sums_.empty(); }

    /// Weights that are closer than an LP's tolerance have the same optimum.
    [[nodiscard]] const WeightedSum<Scalar>* find(const Vector<Scalar>& w) const {
        const std::optional<std::size_t> number = weights_.find(normalized(w));
        return number ? &sums_[*number] : nullptr;
    }

    /// Lets the oracle start from the basis of the nearest weight.
    void approach(const Vector<Scalar>& w) const {
        if (!keeps_bases_ || empty()) {
            return;
        }
        const auto to_double = [](const Scalar& entry) { return approximate(entry); };
        const Vector<double> target = converted(normalized(w), to_double);
        const auto nearest = std::ranges::min_element(sums_, {}, [&](const WeightedSum<Scalar>& sum) {
            return (sum.optimum.weight.unaryExpr(to_double) - target).cwiseAbs().sum();
        });
        oracle_.jump_to(nearest->basis);
    }

    /// The oracle has confirmed a facet with this normal. Its slope or basis may be of use.
    void confirm(const Vector<Scalar>& w) {
        if (keeps_slopes_ || keeps_bases_) {
            note(w);
        }
    }

    /// Records the oracle's last optimum, which was for w. References to other sums do not last.
    const WeightedSum<Scalar>& note(const Vector<Scalar>& w) {
        if (const WeightedSum<Scalar>* known = find(w)) {
            return *known;
        }
        WeightedSum<Scalar> sum{oracle_.point(true), {}, {}};
        sum.optimum.weight = normalized(w);
        if (keeps_slopes_) {
            sum.slope = oracle_.slope() * (1 / largest_entry(w));
        }
        if (keeps_bases_) {
            sum.basis = oracle_.basis();
        }
        weights_.insert(sum.optimum.weight);
        return sums_.emplace_back(std::move(sum));
    }

    /// Of a bounded set. The sum for each normal of the cone must be here.
    [[nodiscard]] PayoffTable<Scalar> as_payoff_table() const {
        const StandardForm<Scalar>& form = oracle_.space.form;
        PayoffTable<Scalar> payoff = blank_payoff_table(form, form.cone.normals);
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
            return std::ranges::all_of(form.cone.rays(), [&](const Vector<Scalar>& generator) {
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
    Oracle<Scalar>& oracle_;
    bool keeps_slopes_;
    bool keeps_bases_;
    NearIndex<Scalar> weights_{tolerance::of<Scalar>(tolerance::same_normal), tolerance::small_weight};
    std::vector<WeightedSum<Scalar>> sums_;
};

} // namespace setopt::detail

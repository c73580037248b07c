#pragma once

// Benders' method for a weighted sum. The cut model bounds the minimum from below and the mixture from above, and each
// query of the blocks improves one of them. Both keep what they have learned for all later weights.
//
// The model's own optimum jumps from corner to corner, where cuts are poor and blocks need many pivots. So a query
// stays in a box around the best x (Linderoth and Wright, 2003), and stops short of the optimum there (Ben-Ameur and
// Neto, 2007). A short step costs few pivots. It also keeps it off the edge of the feasible set, which cuts only
// approach from outside.

#include <setopt/vector/detail/decomposition/blocks.hpp>
#include <setopt/vector/detail/decomposition/cut_model.hpp>
#include <setopt/vector/detail/decomposition/mixture.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A box around x. Its half widths are a share of each entry's size plus the mean size.
struct TrustRegion {
    double share = 0.3;

    [[nodiscard]] Vector<double> around(const Vector<double>& x) const {
        const double mean = x.cwiseAbs().sum() / static_cast<double>(x.size() + 1);
        return share * (x.cwiseAbs().array() + (mean > 0 ? mean : 1));
    }

    /// After a step that has gained this part of what the model promised.
    void adapt(double ratio) { share *= ratio > 0.5 && share < 1 ? 2 : ratio > 0 ? 1 : 0.8; }
};

class Benders {
public:
    /// Whether a lower and an upper bound are close enough.
    using Goal = std::function<bool(double lower, double upper)>;

    /// What all blocks and the master's own columns add up to.
    struct Total {
        double minimum = 0; ///< with the penalties
        Vector<double> y;
        bool is_feasible = true;
        double error = 0; ///< of y
    };

    Benders(Split given, const Workspace<double>& workspace)
        : split(std::move(given)), space(workspace), pool(split, space.form), mixture(pool.linking_bounds, space),
          blocks_(split, space) {}

    const Split split;
    const Workspace<double> space;
    CutPool pool;
    Mixture mixture;
    Vector<double> extents; ///< along each normal of the cone, as far as the payoff table knows them
    std::function<void()> after_query = {};

    /// Asks the blocks, and keeps their cuts, and on request their point.
    Total query(const Vector<double>& x, const Vector<double>& weights, bool keep_u) {
        if (!(largest_entry(x) < tolerance::farthest_origin)) {
            throw NumericalError("the master's optimum runs away");
        }
        const double size = largest_entry(weights(pool.live)) > 0 ? largest_entry(weights(pool.live)) : 1;
        const Query asked{x, weights / size, pool.penalty, keep_u};
        const std::vector<Response> responses = blocks_.respond(asked);
        pool.add(asked, responses);
        Total total{0, pool.master.objectives * x};
        total.minimum = weights.dot(total.y);
        for (const Response& response : responses) {
            total.minimum += size * response.minimum;
            total.y += response.y;
            total.error += response.error;
            total.is_feasible = total.is_feasible && response.is_feasible;
        }
        if (keep_u && total.is_feasible) {
            Mixture::Point point{x, total.y, {}, total.error};
            for (Index k = 0; k < x.size(); ++k) {
                point.u.push_back({split.master.columns[k], x(k)});
            }
            for (const Response& response : responses) {
                point.u.insert(point.u.end(), response.u.begin(), response.u.end());
            }
            mixture.add(std::move(point));
        }
        if (after_query) {
            after_query();
        }
        return total;
    }

    /// Returns the lower bound once the goal is met. The mixture then holds the upper one.
    double narrow(const Vector<double>& w, const Goal& is_met) {
        if (!model_) {
            model_.emplace(pool, space);
        }
        double upper = best_mixture(w);
        if (const double lower = bound(w); is_met(lower, upper)) {
            return lower;
        }
        query(first_x(w), weights_for(w, mixture.prices), true);
        const Index most_rounds = 300 + 10 * pool.master.A.cols();
        for (Index round = 0; round < most_rounds; ++round) {
            upper = best_mixture(w);
            if (!std::isfinite(upper)) {
                seek_feasibility(w);
                continue;
            }
            double estimate = estimate_in_box(w);
            if (is_met(estimate, upper)) {
                if (const double lower = bound(w); is_met(lower, upper)) {
                    return lower;
                }
                do { // what spoils the bound lies outside the box
                    region_.share *= 2;
                    estimate = estimate_in_box(w);
                } while (is_met(estimate, upper) && region_.share < tolerance::far * tolerance::far);
            }
            improve(w, estimate, upper);
            region_.share = std::min(region_.share, widest_share);
        }
        throw NumericalError("the bounds of the decomposition do not meet");
    }

    /// For a search that has been led to an infeasible x whose penalty seemed worth paying.
    void raise_penalty() {
        if ((pool.penalty *= 4) > tolerance::largest_penalty) {
            throw NumericalError("no penalty keeps the blocks feasible");
        }
    }

private:
    static constexpr double widest_share = 16; ///< a wider box serves one query only

    /// As a share of the way to the model's optimum. Few groups give few cuts, and a model that holds only nearby.
    [[nodiscard]] double step_length() const { return pool.groups < 8 ? 0.2 : 0.5; }

    /// The upper bound. The box moves to its x.
    double best_mixture(const Vector<double>& w) {
        if (!mixture.points.empty()) {
            mixture.minimize(w);
            pool.centre = mixture.x;
        }
        return mixture.value;
    }

    double bound(const Vector<double>& w) {
        model_->release();
        const lp::Status status = model_->minimize({w});
        if (status == lp::Status::infeasible) {
            throw NumericalError("the master is infeasible");
        }
        return status == lp::Status::optimal ? model_->bound() : -HUGE_VAL;
    }

    /// The weight is mostly the normal of a facet, and the middle of that facet is better than its vertices.
    Vector<double> first_x(const Vector<double>& w) {
        if (pool.centre.size() == 0) {
            if (model_->minimize({}) != lp::Status::optimal) {
                throw NumericalError("the master is infeasible");
            }
            pool.centre = model_->exact_x();
        }
        return std::isfinite(mixture.value) ? mixture.middle_of_ties(w) : pool.centre;
    }

    /// The model's minimum near the centre. The box grows until it holds a point. The linking rows may have weights.
    double estimate_in_box(const Vector<double>& w) {
        for (; region_.share < tolerance::farthest_origin; region_.share *= 4) {
            model_->confine(pool.centre, region_.around(pool.centre));
            const lp::Status status = model_->minimize({w});
            if (status == lp::Status::optimal) {
                return model_->value();
            }
            if (status == lp::Status::unbounded) { // no cut has had the right weights yet
                Vector<double> weights = Vector<double>::Zero(pool.master.objectives.rows());
                weights.head(w.size()) = w;
                query(pool.centre, weights, true);
            }
        }
        throw NumericalError("the master has no minimum");
    }

    /// On the way to the model's optimum in the box.
    Vector<double> next_x() { return pool.centre + step_length() * (model_->exact_x() - pool.centre); }

    /// One step towards a better mixture.
    void improve(const Vector<double>& w, double estimate, double upper) {
        // The mixture's prices alone would be sure to make progress, but they jump as the model's x does.
        const Vector<double> prices = has_failed_ ? mixture.prices : (mixture.prices + model_->prices()) / 2;
        const Vector<double> weights = weights_for(w, prices);
        const double promise = step_length() * (upper - estimate);
        const Vector<double> x = next_x();
        const Total total = query(x, weights, true);
        double merit = total.minimum;
        for (Index i = 0; i < prices.size(); ++i) {
            const double price = weights(w.size() + i);
            merit -= price * (price > 0 ? pool.linking_bounds[i].upper : pool.linking_bounds[i].lower).value_or(0);
        }
        const double gain = upper - best_mixture(w);
        region_.adapt(gain / promise);
        has_failed_ = gain <= 0 && merit < upper - promise / 2;
        if (!total.is_feasible && has_failed_) {
            cut_off(x);
        }
    }

    /// For an x at which blocks have broken rows. Without any cost they do so only if they must, and that gives a cut
    /// which holds whatever the penalty. If they need not, the penalty was too low.
    void cut_off(const Vector<double>& x) {
        const std::size_t known = pool.cuts.size();
        query(x, Vector<double>::Zero(pool.master.objectives.rows()), false);
        if (pool.cuts.size() == known) {
            raise_penalty();
        }
    }

    /// One step towards an x that the blocks can serve, or, once there is one, towards keeping the linking rows.
    void seek_feasibility(const Vector<double>& w) {
        const Vector<double> weights = weights_for(w, mixture.prices);
        const double estimate = estimate_in_box(weights);
        if (!mixture.points.empty()) {
            const double upper = weights.dot(mixture.y);
            const double promise = step_length() * (upper - estimate);
            const Total total = query(next_x(), weights, true);
            region_.adapt(total.is_feasible ? (upper - total.minimum) / promise : 0);
            if (!total.is_feasible && total.minimum < upper - promise / 2) {
                raise_penalty();
            }
            return;
        }
        // Until then, the centre is the x with the least penalized minimum.
        const Vector<double> x = model_->exact_x();
        const Total total = query(x, weights, true);
        const bool is_better = total.minimum < least_merit_;
        region_.share = total.is_feasible ? TrustRegion().share : region_.share * (is_better ? 2 : 0.5);
        if (is_better) {
            pool.centre = x;
            least_merit_ = total.minimum;
        }
        if (!total.is_feasible && least_merit_ - estimate <= std::abs(least_merit_) / tolerance::far) {
            raise_penalty();
            least_merit_ = HUGE_VAL;
        }
    }

    /// The weights of the objectives and of the linking rows. Until a mixture keeps those rows, only they count.
    [[nodiscard]] Vector<double> weights_for(const Vector<double>& w, const Vector<double>& prices) const {
        Vector<double> weights(w.size() + prices.size());
        if (!mixture.points.empty() && !std::isfinite(mixture.value)) {
            weights << 0 * w, mixture.prices;
        } else {
            weights << w, (prices.array().abs() > tolerance::residue * largest_entry(w)).select(prices, 0);
        }
        // Blocks without any cost would answer at random.
        const bool is_blind = largest_entry(weights(pool.live)) == 0;
        for (Index i = 0; is_blind && i < prices.size(); ++i) {
            weights(w.size() + i) = (pool.linking_bounds[i].upper ? 1 : 0) - (pool.linking_bounds[i].lower ? 1 : 0);
        }
        return weights;
    }

    Blocks blocks_;
    std::optional<CutModel> model_;
    TrustRegion region_;
    double least_merit_ = HUGE_VAL;
    bool has_failed_ = false; ///< the last query has neither cut off much nor given a better point
};

} // namespace setopt::detail

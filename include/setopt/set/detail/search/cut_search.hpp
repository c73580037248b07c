#pragma once

// Phase 2 after a decomposed phase 1, to a minimality gap. It needs no LP of the whole model: the blocks give
// phi_w(x) for a set W of weights, and with it a rough value. A better decision has no larger phi_w, so the cuts,
// those of phase 1 too, bound what it can gain in each. With the depth of the rough value that is the gap. While it is
// too large, the search queries the way to the best rival that the cuts allow. Either that adds cuts, or it moves
// there.

#include <setopt/set/detail/solution.hpp>
#include <setopt/set/detail/value/value_function.hpp>
#include <setopt/vector/detail/decomposition/decomposed_oracle.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// The convex hull of the points, plus a cone with an interior.
inline Image<double> hull_of(std::vector<ImagePoint<double>> points, const Workspace<double>& space) {
    PayoffTable<double> table = blank_payoff_table(space.form, space.form.cone.normals);
    table.points = std::move(points);
    InnerApproximation<double> inner(space, table, {.uses_image_extents = true});
    LpOracle<double> unused(space, {});
    inner.start(table, unused);
    Image<double> value = take_image(inner.hull, false, &space.heartbeat());
    require_accuracy(value);
    return value;
}

class CutSearch {
public:
    CutSearch(Benders& benders, Gap<double> gap)
        : benders_(benders), space_(benders.space), gap_(std::move(gap)), outcome_form_(outcome_form(space_.form)),
          weights_(space_.form.cone.normals) {}

    /// Starts from the master's columns x, whose value holds y and is supported near it by w. After many rounds it
    /// settles for the gap that it has reached.
    Decision<double> run(const Vector<double>& x, const Vector<double>& y, const Vector<double>& w) {
        constexpr int most_rounds = 200;
        y_ = y;
        Vectors<double> weights = weights_;
        weights.insert(weights.begin(), normalized(w));
        std::optional<Trial> best = evaluate(x, weights, true);
        if (!best) {
            throw NumericalError("a decision of phase 1 appears to be infeasible");
        }
        TrustRegion region{1};
        std::optional<CutModel> rivals;
        bool has_moved = true;
        for (int round = 0;; ++round) {
            if (has_moved) {
                rivals.emplace(benders_.pool, space_, caps_of(*best));
                weights = weights_of(*best);
            }
            best->decision.gap = std::min(best->decision.gap, gap_of(*best, *rivals));
            space_.context.monitor.publish([&](Progress& now) { now.minimality_gap = known(best->decision.gap); });
            if (best->decision.gap <= gap_.share || round == most_rounds) {
                return std::move(best->decision);
            }
            const auto [rival, gain] = best_rival(*best, *rivals, region);
            const double length = has_moved ? 0.8 : 0.5;
            std::optional<Trial> trial = evaluate(best->x + length * (rival - best->x), weights, false);
            const double fall = trial ? sum_of(*best, weights.size()) - sum_of(*trial, weights.size()) : 0;
            region.adapt(fall / (length * gain));
            has_moved = fall > length * gain / 10;
            if (has_moved) {
                best = std::move(trial);
            }
        }
    }

private:
    /// A decision, with an optimum for each weight of W, the one near y first. Their errors reach down to the lower
    /// bounds.
    struct Trial {
        Vector<double> x;
        std::vector<ImagePoint<double>> points = {};
        Decision<double> decision = {};
        double error = 0; ///< of the outcomes
    };

    static constexpr std::size_t most_weights = 200;

    [[nodiscard]] double share(const Vector<double>& w, double difference) const {
        return difference / w.dot(gap_.step);
    }

    /// Of the first points.
    [[nodiscard]] double sum_of(const Trial& trial, std::size_t count) const {
        double sum = 0;
        for (std::size_t k = 0; k < count; ++k) {
            sum += share(trial.points[k].weight, trial.points[k].weight.dot(trial.points[k].y));
        }
        return sum;
    }

    /// Nothing if x is infeasible, or does not reach y. Unless that `is_known`, the rough value must show it.
    std::optional<Trial> evaluate(Vector<double> x, Vectors<double> wanted, bool is_known) {
        const Index n = std::ssize(space_.form.decisions);
        x.head(n) = as_printed<double>(x.head(n), space_.form, space_.scale);
        Trial trial{std::move(x)};
        for (; !wanted.empty(); wanted = refine(trial, is_known)) {
            if (!query_all(trial, wanted, is_known)) {
                return std::nullopt;
            }
        }
        return trial;
    }

    [[nodiscard]] static Vectors<double> weights_of(const Trial& trial) {
        Vectors<double> weights(trial.points.size());
        std::ranges::transform(trial.points, weights.begin(), &ImagePoint<double>::weight);
        return weights;
    }

    /// The first weight comes first, since it mostly decides. The order of the rest keeps the blocks' bases close.
    bool query_all(Trial& trial, const Vectors<double>& weights, bool is_known) {
        const std::size_t first = trial.points.size();
        trial.points.resize(first + weights.size());
        std::vector<Index> order = first_indices(std::ssize(weights));
        sort_in_kd_order(order, [&](Index k) { return weights[k]; });
        if (!is_known) {
            std::rotate(order.begin(), std::ranges::find(order, 0), order.end());
        }
        for (const Index k : order) {
            const Vector<double>& w = weights[k];
            const Benders::Total total = benders_.query(trial.x, w, false);
            if (!total.is_feasible || (!is_known && total.minimum > w.dot(y_))) {
                if (!total.is_feasible && total.minimum <= w.dot(y_)) {
                    benders_.raise_penalty();
                }
                return false;
            }
            trial.error = std::max(trial.error, total.error + tolerance::lp_accurate * largest_entry(total.y));
            trial.points[first + k] = {total.y, {}, w, std::max(w.dot(total.y) - total.minimum, 0.0)};
        }
        return true;
    }

    /// Lists the rough value. Returns the normals at which it is too rough, or misses y.
    Vectors<double> refine(Trial& trial, bool holds_y) {
        std::vector<ImagePoint<double>> points;
        lp::Program<double> outer{{}, {}, std::vector<Bounds<double>>(y_.size()), Matrix<double>(0, y_.size())};
        Matrix<double> normals(std::ssize(trial.points), y_.size());
        for (const ImagePoint<double>& point : trial.points) {
            normals.row(std::ssize(points)) = point.weight;
            outer.rows.push_back(Bounds<double>::at_least(point.weight.dot(point.y) - point.error));
            points.push_back({point.y, {}, point.weight, trial.error});
        }
        if (holds_y) {
            points.push_back({y_, {}, trial.points.front().weight});
        }
        outer.A = normals.sparseView();
        ScalarLp<double> lp(outer, space_);
        trial.decision = {trial.x.head(std::ssize(space_.form.decisions)),
                          hull_of(std::move(points), space_.on(outcome_form_, space_.scale)), 0, HUGE_VAL};
        Vectors<double> wanted;
        for (const Facet<double>& given : trial.decision.value->facets) {
            const auto [w, offset, vertices, directions] = normalized(given);
            lp.set_cost(w);
            lp.solve_to_optimum();
            const double depth = rounded_up(share(w, offset - lp.value() + lp.error()));
            trial.decision.depth = std::max(trial.decision.depth, depth);
            const bool is_rough = 2 * depth > gap_.share;
            if (is_rough || (!holds_y && w.dot(y_) < offset)) {
                wanted.push_back(w);
            }
            if (is_rough && weights_.size() < most_weights / 2) {
                weights_.push_back(w);
            }
        }
        if (trial.points.size() + wanted.size() > most_weights) {
            throw NumericalError("a value needs too many weights");
        }
        return wanted;
    }

    /// With a little room, so that rounding leaves the decision its own rival.
    [[nodiscard]] std::vector<CutModel::Cap> caps_of(const Trial& trial) const {
        std::vector<CutModel::Cap> caps;
        for (const ImagePoint<double>& point : trial.points) {
            caps.push_back(
                {point.weight, point.weight.dot(point.y + tolerance::least_bracket * gap_.step) + point.error});
        }
        return caps;
    }

    /// A bound on what the rivals gain in the sum of these weights' shares; only the copy `only`, unless that is -1.
    double gain_of(const Trial& trial, CutModel& rivals, Index only = -1) const {
        Vectors<double> weights(trial.points.size());
        double level = 0;
        for (Index k = 0; k < std::ssize(weights); ++k) {
            if (only < 0 || k == only) {
                weights[k] = trial.points[k].weight * share(trial.points[k].weight, 1);
                level += weights[k].dot(trial.points[k].y);
            }
        }
        const lp::Status status = rivals.minimize(weights);
        if (status == lp::Status::infeasible) {
            throw NumericalError("a decision appears not to be its own rival");
        }
        return status == lp::Status::optimal ? level - rivals.bound() : HUGE_VAL;
    }

    /// No true rival loses in any weight, so the sum bounds each gain. Where that may be too coarse, each gets its own
    /// LP.
    double gap_of(const Trial& trial, CutModel& rivals) const {
        const double allowed = gap_.share - trial.decision.depth;
        const Index count = std::ssize(trial.points);
        rivals.release();
        const double sum = gain_of(trial, rivals);
        double largest = sum > allowed && sum <= allowed * static_cast<double>(count) ? 0 : sum;
        for (Index k = 0; largest < sum && k < count; ++k) {
            const double gain = gain_of(trial, rivals, k);
            largest = gain > allowed ? sum : std::max(largest, gain);
        }
        return rounded_up(trial.decision.depth + std::max(largest, 0.0));
    }

    /// The x in the trust region with the largest gain in the sum, and that gain. The region grows until that matters.
    std::pair<Vector<double>, double> best_rival(const Trial& trial, CutModel& rivals, TrustRegion& region) const {
        for (; region.share < tolerance::farthest_origin; region.share *= 2) {
            rivals.confine(trial.x, region.around(trial.x));
            if (const double gain = gain_of(trial, rivals); 2 * gain > gap_.share - trial.decision.depth) {
                return {rivals.exact_x(), gain};
            }
        }
        throw NumericalError("the best rival of a decision is nowhere to be found");
    }

    Benders& benders_;
    const Workspace<double> space_;
    Gap<double> gap_;
    const StandardForm<double> outcome_form_;
    Vectors<double> weights_; ///< that values have needed so far; each search starts from them, and their cuts
    Vector<double> y_;
};

/// Gives each target an owner. Where that has too large a gap, or the decomposition fails, the general search goes on.
inline void settle_by_cuts(Solution<double>& solution, const Image<double>& image, DecomposedOracle& oracle) {
    const auto settle = [&](Target<double>& target, CutSearch& search) {
        const auto known = std::ranges::find_if(solution.minimizers, [&](const Decision<double>& other) {
            return other.value && other.gap <= solution.gap.share && reaches(other, target, oracle);
        });
        if (known != solution.minimizers.end()) {
            const Checkpoint::Edit edit = solution.journal.edit();
            target.owner = known - solution.minimizers.begin();
            return;
        }
        const Vector<double> x = image.vertices[target.vertex].u_at(oracle.benders->split.master.columns);
        Decision<double> found = search.run(x, target.reached.y, target.first_weight);
        const Checkpoint::Edit edit = solution.journal.edit();
        target.x = found.x;
        solution.add(std::move(found), target);
    };
    oracle.attempt([&] {
        CutSearch search(*oracle.benders, solution.gap);
        for (Target<double>& target : solution.targets) {
            if (!solution.is_settled(target) && solution.gap.share > 0) {
                settle(target, search);
            }
            if (solution.is_settled(target)) {
                count_one_done(oracle.space.context);
            }
        }
    });
    oracle.benders.reset();
}

} // namespace setopt::detail

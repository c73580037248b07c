#pragma once

// The weighted sums of one block at a fixed decision. With two objectives the optima are cached, sorted by weight. A
// point that is optimal for two weights is optimal for all between them, as a convex combination of the two dual
// solutions proves. So a block needs about one LP for each of its own vertices, however many the whole value has.

#include <setopt/vector/detail/benson/envelope.hpp>
#include <setopt/verify/detail/audited_lp.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail::verification {

template <Number Field>
class BlockOutcomes {
public:
    /// The graph's decisions are its last columns. In the plane, `ends` are the normals of K, of size 1 in its units.
    BlockOutcomes(Graph<Field> graph, std::vector<Index> decisions, Vectors<Field> ends, Scheduler& scheduler,
                  int worker)
        : seen(std::move(decisions)), graph_(std::move(graph)), ends_(std::move(ends)),
          lp_(graph_.program, scheduler, worker, graph_.program.A.cols() - std::ssize(seen)) {}

    const std::vector<Index> seen; ///< the entries of x on which the block depends

    [[nodiscard]] bool is_like(const BlockOutcomes& other) const {
        return graph_.program.A.rows() == other.graph_.program.A.rows() &&
               graph_.program.A.cols() == other.graph_.program.A.cols();
    }

    /// `weights` is the number of weighted sums to come. If the last front had more vertices, single LPs are cheaper.
    void fix(const Vector<Field>& x, std::size_t weights) {
        if (!x_ || *x_ != x(seen) || !has_front()) {
            x_ = x(seen);
            front_ = weights < last_size_ ? std::optional(std::vector<Optimum>()) : std::nullopt;
            for (Index k = 0; k < x_->size(); ++k) {
                lp_->set_column_bounds(graph_.decisions[k], Bounds<Field>::fixed((*x_)(k)));
            }
        }
    }

    /// Tests by the weighted sum that will be needed first, so that the LP is not wasted.
    bool is_feasible() {
        const Vector<Field> w = ends_.empty() ? Vector<Field>::Zero(graph_.q()) : ends_.front();
        return solve(w, tolerance::feasibility).status == lp::Status::optimal;
    }

    /// The reference holds until the next question.
    const LpAnswer<Field>& lowest(const Vector<Field>& w, double allowed_error) {
        if (is_zero(largest_entry(w))) {
            return last_ = solve(w, allowed_error);
        }
        const double share = allowed_error / tame(graph_.outcome_units().dot(w.cwiseAbs()));
        if (!front_) {
            explore(std::min(share, explored_to_));
        }
        if (look_up(w, allowed_error); last_.error > 2 * allowed_error && share < explored_to_ / 2 && has_front()) {
            explore(share / 2);
            look_up(w, allowed_error);
        }
        return last_;
    }

    [[nodiscard]] bool has_front() const { return front_ && !front_->empty(); }
    [[nodiscard]] lp::Basis basis() { return lp_->basis(); }

    /// Starts the next weighted sum from an earlier basis, if pivoting there would cost more than factoring it.
    void start_near(const lp::Basis& earlier) {
        constexpr int far_apart = 24;
        const lp::Basis present = earlier.empty() || has_front() ? lp::Basis() : basis();
        int entering = 0;
        for (std::size_t k = 0; k < present.size(); ++k) {
            entering += earlier[k] == lp::Place::basic && present[k] != lp::Place::basic ? 1 : 0;
        }
        if (entering > far_apart) {
            lp_->set_basis(earlier);
        }
    }

    /// Copies the basis of another block, since scenarios have similar optima.
    void start_as(BlockOutcomes& other) { lp_->set_basis(other.lp_->basis()); }

private:
    struct Optimum {
        Vector<Field> w;
        LpAnswer<Field> found;
    };

    LpAnswer<Field> solve(const Vector<Field>& w, double allowed_error) {
        LpAnswer<Field> found = ask_lowest(lp_, graph_, w, allowed_error, true);
        found.x.resize(0);
        return found;
    }

    /// Leaves the answer in `last_`.
    void look_up(const Vector<Field>& w, double allowed_error) {
        if (front_->empty()) {
            last_ = solve(w, allowed_error);
            return;
        }
        for (bool has_tried_chord = false;;) {
            const auto after =
                std::upper_bound(front_->begin() + 1, front_->end() - 1, w,
                                 [](const auto& own, const Optimum& other) { return turn(own, other.w) > 0; });
            const Optimum& before = *std::prev(after);
            if (turn(before.w, w) < 0 || turn(w, after->w) < 0 || turn(before.w, after->w) <= 0) {
                last_ = solve(w, allowed_error);
                return;
            }
            if (mix(before, *after, w) <= tolerance::of<Field>(allowed_error)) {
                return;
            }
            // Dichotomic search: the normal of the chord either finds a new vertex or proves the chord to be an edge.
            const Vector<Field> chord = after->found.y - before.found.y;
            Vector<Field> normal{{-chord(1), chord(0)}};
            normal *= Field(turn(before.w, normal) < 0 ? -1 : 1) / largest_entry(normal);
            const bool is_inside = !has_tried_chord && turn(before.w, normal) > 0 && turn(normal, after->w) > 0;
            const Vector<Field> next = is_inside ? Vector<Field>(normal * largest_entry(w)) : w;
            last_ = solve(next, allowed_error);
            require_optimum(last_);
            front_->insert(after, {next, last_});
            if (!is_inside) {
                return;
            }
            has_tried_chord = !is_exact<Field>;
        }
    }

    /// Combines two neighbouring optima into `last_`, and returns a bound on how suboptimal its point is.
    Field mix(const Optimum& before, const Optimum& after, const Vector<Field>& w) {
        const Field width = turn(before.w, after.w);
        const Field early = turn(w, after.w) / width;
        const Field late = turn(before.w, w) / width;
        const Field slack_before = late * after.w.dot(before.found.y - after.found.y);
        const Field slack_after = early * before.w.dot(after.found.y - before.found.y);
        const LpAnswer<Field>& best = slack_before <= slack_after ? before.found : after.found;
        Field slack = std::max<Field>(0, std::min(slack_before, slack_after));
        last_.status = lp::Status::optimal;
        last_.y = best.y;
        last_.value = w.dot(best.y);
        last_.slope = early * before.found.slope + late * after.found.slope;
        if constexpr (!is_exact<Field>) {
            last_.error = early * before.found.error + late * after.found.error + slack;
            last_.data_error = early * before.found.data_error + late * after.found.data_error;
        }
        return slack;
    }

    /// Computes the front, starting at the end where the last walk stopped. It stays empty if an end has no optimum.
    void explore(double allowed_error) {
        explored_to_ = allowed_error;
        front_.emplace();
        std::vector<Optimum> optima;
        for (const Vector<Field>& end : ends_) {
            if constexpr (!is_exact<Field>) {
                if (!optima.empty()) {
                    walk(optima, end, allowed_error);
                }
            }
            if (optima.emplace_back(Optimum{end, solve(end, allowed_error)}).found.status != lp::Status::optimal) {
                return;
            }
        }
        if (!ends_.empty() && turn(ends_.front(), ends_.back()) < 0) {
            std::ranges::reverse(optima);
        }
        std::ranges::reverse(ends_);
        last_size_ = optima.size();
        front_ = std::move(optima);
    }

    /// The parametric simplex method only suggests the weights and the bases. It may leave gaps.
    void walk(std::vector<Optimum>& optima, const Vector<double>& end,
              double allowed_error) requires(!is_exact<Field>) {
        const Vector<double> unit = graph_.outcome_units();
        const Vector<double> goal = normalized(end.cwiseProduct(unit));
        Vector<double> weights = normalized(optima.back().w.cwiseProduct(unit));
        const double size = largest_entry(end.cwiseProduct(unit));
        double nudge = tolerance::optimality;
        for (Index steps = 100 * (graph_.program.A.cols() + 10); steps > 0 && nudge < 1; --steps) {
            const Vector<double> last = weights;
            if (!lp_->advance(weights, goal) || lp_->solve() != lp::Status::optimal) {
                return;
            }
            const bool is_stuck = largest_entry(weights - last) <= tolerance::cancellation;
            nudge = is_stuck ? 8 * nudge : std::max(nudge / 2, tolerance::optimality);
            const Vector<double> step = graph_.outcome(lp_->point()) - optima.back().found.y;
            if (is_stuck) {
                lp_->set_weights(weights = normalized(last + nudge * goal));
            } else if (size * largest_entry(step.cwiseQuotient(unit)) <= allowed_error / 8) {
                continue;
            }
            LpAnswer<double> found = ask(lp_, graph_, weights, size, allowed_error, true);
            if (found.status != lp::Status::optimal) {
                return;
            }
            found.x.resize(0);
            optima.push_back({weights.cwiseQuotient(unit) * size, std::move(found)});
        }
    }

    Graph<Field> graph_;
    Vectors<Field> ends_; ///< in the order of the next walk
    AuditedLp<Field> lp_;
    std::optional<Vector<Field>> x_;
    std::optional<std::vector<Optimum>> front_; ///< counterclockwise; absent until it is needed
    std::size_t last_size_ = 0;
    double explored_to_ = HUGE_VAL; ///< the tightest error asked of a front so far, for weights of size 1
    LpAnswer<Field> last_;
};

} // namespace setopt::detail::verification

#pragma once

#include <setopt/verify/detail/landmarks.hpp>
#include <setopt/verify/detail/sum_of_blocks.hpp>

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

namespace setopt::detail::verification {

/// LPs over the image P[S] + K or, after `fix`, over the value F(x) + K. Decisions are in the graph's units, and
/// outcomes in the user's. Each kind of question has its own LP, so that warm starts work.
template <Number Field>
class Outcomes {
public:
    Outcomes(const SetMap& map, Scheduler& scheduler, int worker)
        : map_(map), graph_(map.graph<Field>()), scheduler_(scheduler), worker_(worker) {}

    [[nodiscard]] const SetMap& map() const { return map_; }
    [[nodiscard]] const Graph<Field>& graph() const { return graph_; }
    [[nodiscard]] Heartbeat& heartbeat() const { return scheduler_.heartbeat(worker_); }
    [[nodiscard]] const Vector<Field>& decision() const { return x_; }

    /// An LP for a program that begins with the graph's columns and rows, started from a basis of the graph.
    [[nodiscard]] AuditedLp<Field> make_lp(const lp::Program<Field>& program, const lp::Basis& basis) {
        AuditedLp<Field> lp(program, scheduler_, worker_);
        lp.extend(basis.empty() ? map_.basis : basis, graph_.program.A.cols(), program);
        return lp;
    }

    /// A basis of the graph with an outcome near y, if y is on the image's boundary. Weighted sums approach y from its
    /// `neighbours`, in far fewer pivots than with y as a constraint. The basis is only a warm start, and is not
    /// checked.
    lp::Basis basis_at(const Vector<Field>& y, const Vector<Field>& unit, const Vectors<Field>& neighbours,
                       const Landmarks& landmarks) {
        constexpr int most_rounds = 50;
        AuditedLp<Field>& lp = all_ ? *all_ : all_.emplace(make_lp(graph_.program));
        Separation<Field> separation(y, unit, map_, scheduler_, worker_);
        for (const Vector<Field>& neighbour : neighbours) {
            separation.add(neighbour, true);
        }
        for (int round = 0;
             !neighbours.empty() && round < most_rounds && separation.margin(HUGE_VAL) > Field(tolerance::claim);
             ++round) {
            const Vector<Field> w = separation.normal();
            if (round == 0) {
                lp->set_basis(landmarks.nearest(converted(w, tame<Field>), converted(unit, tame<Field>)));
            }
            lp->set_weights(normalized(w.cwiseProduct(graph_.outcome_units())));
            const lp::Status status = lp->solve();
            if (status != lp::Status::optimal) {
                break;
            }
            const Vector<Field> found = graph_.outcome(lp->point());
            separation.add(found, true);
            if (w.dot(found - y) > Field(tolerance::claim)) {
                break;
            }
        }
        return lp->basis();
    }

    /// `x` must be in the domain. `weights` estimates how many weighted sums will follow.
    void fix(Vector<Field> x, std::size_t weights = std::numeric_limits<std::size_t>::max()) {
        x_ = std::move(x);
        hold(support_);
        hold(distance_);
        (blocks_ ? *blocks_ : blocks_.emplace(map_, scheduler_, worker_)).fix(x_, weights);
    }

    /// After `fix`.
    [[nodiscard]] SumOfBlocks<Field>& blocks() { return *blocks_; }

    /// The decision of the domain that is nearest to x, if there is any.
    std::optional<Vector<Field>> nearest_decision(const Vector<Field>& x) {
        const Index first = graph_.program.A.rows();
        if (!domain_) {
            lp::Program<Field> program = graph_.program;
            program.A.conservativeResize(first + x.size(), program.A.cols());
            program.A.reserve(Eigen::VectorXi::Ones(program.A.cols()).eval());
            program.rows.resize(static_cast<std::size_t>(program.A.rows()));
            for (Index k = 0; k < x.size(); ++k) {
                program.A.insert(first + k, graph_.decisions[k]) = 1;
            }
            const Vector<Field> cost = make_elastic(program, x.size());
            domain_.emplace(make_lp(program))->set_cost(cost);
        }
        for (Index k = 0; k < x.size(); ++k) {
            (*domain_)->set_row_bounds(first + k, Bounds<Field>::fixed(x(k)));
        }
        const bool is_found = domain_->solve(machine_epsilon) == lp::Status::optimal;
        return is_found ? std::optional<Vector<Field>>((*domain_)->point()(graph_.decisions)) : std::nullopt;
    }

    /// Minimizes w * y.
    LpAnswer<Field> lowest(const Vector<Field>& w, double allowed_error) {
        return blocks_ ? blocks_->lowest(w, allowed_error) : ask_lowest(support(), graph_, w, allowed_error, false);
    }

    /// The same, over the outcomes that differ from `centre` by at most `radius` in each objective.
    LpAnswer<Field> lowest_within(const Vector<Field>& w, const Vector<Field>& centre, const Vector<Field>& radius) {
        bound_outcomes(support(), centre, radius);
        LpAnswer<Field> found = ask_lowest(support(), graph_, w, 0, x_.size() > 0);
        for (Index i = 0; i < graph_.q(); ++i) {
            (*support_)->set_row_bounds(graph_.outcome_row(i), {});
        }
        return found;
    }

    /// Fixes instead the best decision for w whose entries are within a relative `share` of the present ones.
    void move_within(double share, const Vector<Field>& w) {
        ask_lowest(support(), graph_, w, 0, false);
        for (Index k = 0; k < x_.size(); ++k) {
            const auto& [lower, upper] = graph_.program.columns[graph_.decisions[k]];
            const Field low = x_(k) - Field(share) * magnitude(x_(k));
            const Field high = x_(k) + Field(share) * magnitude(x_(k));
            (*support_)->set_column_bounds(graph_.decisions[k],
                                           {std::max(low, lower.value_or(low)), std::min(high, upper.value_or(high))});
        }
        const LpAnswer<Field> best = ask_lowest(support(), graph_, w, 0, false);
        fix(best.status == lp::Status::optimal ? best.x : x_);
    }

    /// Minimizes the 1-norm distance from y, with each objective in its `unit`. Distances up to `free` count as 0.
    LpAnswer<Field> nearest(const Vector<Field>& y, const Vector<Field>& unit, const Field& free,
                            double allowed_error) {
        const Index columns = graph_.program.A.cols();
        if (!distance_) {
            lp::Program<Field> program = graph_.program;
            make_elastic(program, graph_.q());
            distance_.emplace(make_lp(program));
            hold(distance_);
        }
        const Vector<Field> prices = graph_.outcome_units().cwiseQuotient(unit);
        const Field size = largest_entry(prices);
        if (prices_.size() == 0 || prices != prices_) {
            Vector<Field> cost = Vector<Field>::Zero(columns + 2 * graph_.q());
            for (Index k = 0; k < 2 * graph_.q(); ++k) {
                cost(columns + k) = prices(k / 2) / size;
            }
            (*distance_)->set_cost(cost);
            prices_ = prices;
        }
        bound_outcomes(*distance_, y, unit * free);
        LpAnswer<Field> found =
            ask<Field>(*distance_, graph_, Vector<Field>::Zero(graph_.q()), size, allowed_error, x_.size() > 0);
        found.value = found.status == lp::Status::optimal ? (*distance_)->value() * size : Field(0);
        return found;
    }

    /// The same with `free` = 0, and by blocks where that pays. y may be optimal for the weight `hint`, if given.
    LpAnswer<Field> distance(const Vector<Field>& y, const Vector<Field>& unit, const Vector<Field>& hint,
                             double allowed_error) {
        const bool is_quick = blocks_ && blocks_->is_quick();
        if (!is_quick && hint.size() == 0) {
            return nearest(y, unit, 0, allowed_error);
        }
        LpAnswer<Field> found = lowest(hint.size() > 0 ? hint : Vector<Field>::Zero(y.size()), allowed_error / 4);
        if (found.status != lp::Status::optimal) {
            return nearest(y, unit, 0, allowed_error);
        }
        found.value = (found.y - y).cwiseQuotient(unit).cwiseAbs().sum();
        found.slope.setZero();
        if (found.value <= tolerance::of<Field>(allowed_error)) {
            return found;
        }
        const auto by_blocks = is_quick ? blocks_->distance(y, unit, found, allowed_error) : std::nullopt;
        return by_blocks ? *by_blocks : nearest(y, unit, 0, allowed_error);
    }

    /// The basis of the last weighted sum, if no decision is fixed.
    [[nodiscard]] lp::Basis basis() { return support_ ? (*support_)->basis() : lp::Basis(); }
    [[nodiscard]] Vector<Field> point() { return (*support_)->point(); }

private:
    AuditedLp<Field> make_lp(const lp::Program<Field>& program) { return make_lp(program, basis()); }

    AuditedLp<Field>& support() {
        if (!support_) {
            support_.emplace(make_lp(graph_.program));
            hold(support_);
        }
        return *support_;
    }

    void hold(std::optional<AuditedLp<Field>>& lp) const {
        for (Index k = 0; lp && k < x_.size(); ++k) {
            (*lp)->set_column_bounds(graph_.decisions[k], Bounds<Field>::fixed(x_(k)));
        }
    }

    void bound_outcomes(AuditedLp<Field>& lp, const Vector<Field>& centre, const Vector<Field>& radius) const {
        for (Index i = 0; i < graph_.q(); ++i) {
            const Field& unit = graph_.outcome_unit(i);
            lp->set_row_bounds(graph_.outcome_row(i), {(centre(i) - radius(i)) / unit, (centre(i) + radius(i)) / unit});
        }
    }

    const SetMap& map_;
    const Graph<Field>& graph_;
    Scheduler& scheduler_;
    int worker_;
    Vector<Field> x_;
    Vector<Field> prices_;
    std::optional<AuditedLp<Field>> support_;
    std::optional<AuditedLp<Field>> distance_;
    std::optional<AuditedLp<Field>> domain_;
    std::optional<AuditedLp<Field>> all_; ///< no decision is fixed in it
    std::optional<SumOfBlocks<Field>> blocks_;
};

} // namespace setopt::detail::verification

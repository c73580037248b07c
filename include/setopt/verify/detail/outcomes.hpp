#pragma once

#include <setopt/vector/detail/backends.hpp>
#include <setopt/verify/detail/checked_lp.hpp>
#include <setopt/verify/detail/scheduler.hpp>
#include <setopt/verify/detail/set_map.hpp>

#include <memory>
#include <optional>
#include <type_traits>

namespace setopt::detail::verification {

/// An LP whose every answer is checked by substitution, so that its solver need not be trusted. In rationals that is a
/// proof; in doubles it gives a bound on the error.
template <Number Field>
class AuditedLp {
public:
    AuditedLp(const lp::Program<Field>& program, Scheduler& scheduler, int worker)
        : heartbeat_(&scheduler.heartbeat(worker)) {
        if constexpr (is_exact<Field>) {
            lp_ = std::make_unique<Lp>(program, heartbeat_);
        } else {
            const LpFactory<Field> make = built_in_backends<Field>().make_lp;
            lp_ = std::make_unique<Lp>(make(program, {.heartbeat = heartbeat_}), program,
                                       CertifiedLp::Resources{make, built_in_backends<Rational>().make_lp, heartbeat_,
                                                              &scheduler.raised(), false});
        }
    }

    auto* operator->() { return lp_.get(); }

    lp::Status solve([[maybe_unused]] double allowed_error) {
        (*heartbeat_)(1000);
        const lp::Status status = lp_->solve();
        if constexpr (!is_exact<Field>) {
            if (status == lp::Status::optimal) {
                lp_->certify(std::min(allowed_error, 1.0));
            }
        }
        return status;
    }

    /// Of the value, apart from the rounding of the data; and what that rounding may do to it.
    [[nodiscard]] std::pair<double, double> errors() const {
        if constexpr (is_exact<Field>) {
            return {0, 0};
        } else {
            return {lp_->error() - lp_->data_error(), tolerance::roundings * lp_->data_error()};
        }
    }

    /// From the basis of a program that lacks the last columns and rows.
    void extend(const lp::Basis& basis, Index columns, const lp::Program<Field>& program) {
        if (!basis.empty()) {
            lp::Basis whole(basis.begin(), basis.begin() + columns);
            whole.resize(program.columns.size(), lp::Place::at_lower);
            whole.insert(whole.end(), basis.begin() + columns, basis.end());
            whole.resize(program.columns.size() + program.rows.size(), lp::Place::basic);
            lp_->set_basis(whole);
        }
    }

private:
    using Lp = std::conditional_t<is_exact<Field>, CheckedLp, CertifiedLp>;

    Heartbeat* heartbeat_;
    std::unique_ptr<Lp> lp_;
};

/// What an LP has found: a point of the graph or, if it is unbounded, a direction.
template <Number Field>
struct LpAnswer {
    lp::Status status = lp::Status::failed;
    Vector<Field> x = {};
    Vector<Field> y = {};
    Field value = 0;
    Vector<Field> slope = {}; ///< a subgradient of the value in the fixed decision
    double error = 0;
    double data_error = 0;
};

/// The questions about P[S] + K or, once `fix` has been called, about F(x) + K. Decisions are in the graph's units, and
/// outcomes in the user's. Each kind of question has its own LP, which therefore stays warm.
template <Number Field>
class Outcomes {
public:
    Outcomes(const SetMap& map, Scheduler& scheduler, int worker)
        : map_(map), graph_(map.graph<Field>()), scheduler_(scheduler), worker_(worker) {}

    [[nodiscard]] const SetMap& map() const { return map_; }
    [[nodiscard]] const Graph<Field>& graph() const { return graph_; }
    [[nodiscard]] Heartbeat& heartbeat() const { return scheduler_.heartbeat(worker_); }
    [[nodiscard]] const Vector<Field>& decision() const { return x_; }

    /// Of a program that begins with the graph's columns and rows.
    [[nodiscard]] AuditedLp<Field> make_lp(const lp::Program<Field>& program) {
        AuditedLp<Field> lp(program, scheduler_, worker_);
        lp.extend(support_ ? (*support_)->basis() : map_.basis, graph_.program.A.cols(), program);
        return lp;
    }

    /// `x` must be in the domain.
    void fix(Vector<Field> x) {
        x_ = std::move(x);
        hold(support_);
        hold(distance_);
    }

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
        if (!support_) {
            support_.emplace(make_lp(graph_.program));
            hold(support_);
        }
        const Vector<Field> own = w.cwiseProduct(graph_.outcome_units());
        const Field size = is_zero(largest_entry(own)) ? Field(1) : largest_entry(own);
        weights_ = own / size;
        (*support_)->set_weights(weights_);
        LpAnswer<Field> found = ask(*support_, size, allowed_error);
        found.value = found.y.size() > 0 ? w.dot(found.y) : Field(0);
        return found;
    }

    /// The same, over the outcomes that differ from `centre` by at most `radius` in each objective.
    LpAnswer<Field> lowest_within(const Vector<Field>& w, const Vector<Field>& centre, const Vector<Field>& radius) {
        bound_outcomes(*support_, centre, radius);
        LpAnswer<Field> found = lowest(w, 0);
        for (Index i = 0; i < graph_.q(); ++i) {
            (*support_)->set_row_bounds(graph_.outcome_row(i), {});
        }
        return found;
    }

    /// Fixes the decision that is best for w among those within this `share` of the fixed one in each entry.
    void move_within(double share, const Vector<Field>& w) {
        lowest(w, 0);
        for (Index k = 0; k < x_.size(); ++k) {
            const auto& [lower, upper] = graph_.program.columns[graph_.decisions[k]];
            const Field low = x_(k) - Field(share) * magnitude(x_(k));
            const Field high = x_(k) + Field(share) * magnitude(x_(k));
            (*support_)->set_column_bounds(graph_.decisions[k],
                                           {std::max(low, lower.value_or(low)), std::min(high, upper.value_or(high))});
        }
        const LpAnswer<Field> best = lowest(w, 0);
        fix(best.status == lp::Status::optimal ? best.x : x_);
    }

    /// Minimizes the sum of the distances from y, each in its `unit` and beyond the `free` share of that.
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
        weights_ = Vector<Field>::Zero(graph_.q());
        LpAnswer<Field> found = ask(*distance_, size, allowed_error);
        found.value = found.status == lp::Status::optimal ? (*distance_)->value() * size : Field(0);
        return found;
    }

    /// Starts the next weighted sum from an earlier basis, if pivoting there would cost more than factoring it.
    void start_near(const lp::Basis& earlier) {
        constexpr int far_apart = 24;
        const lp::Basis present = basis();
        int entering = 0;
        for (std::size_t k = 0; k < present.size(); ++k) {
            entering += earlier[k] == lp::Place::basic && present[k] != lp::Place::basic ? 1 : 0;
        }
        if (entering > far_apart) {
            (*support_)->set_basis(earlier);
        }
    }

    /// Of the last weighted sum.
    [[nodiscard]] lp::Basis basis() { return (*support_)->basis(); }
    [[nodiscard]] Vector<Field> point() { return (*support_)->point(); }

private:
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

    /// The caller's value is `size` times the LP's.
    LpAnswer<Field> ask(AuditedLp<Field>& lp, const Field& size, double allowed_error) {
        LpAnswer<Field> found{lp.solve(allowed_error / approximate(size))};
        if (found.status == lp::Status::optimal || found.status == lp::Status::unbounded) {
            const Vector<Field>& u = found.status == lp::Status::optimal ? lp->point() : lp->ray();
            found.x = u(graph_.decisions);
            found.y = graph_.outcome(u);
        }
        if (found.status == lp::Status::optimal) {
            if constexpr (!is_exact<Field>) {
                found.y = lp->precise_outcome()->cwiseProduct(graph_.outcome_units());
                found.error = lp.errors().first * size;
                found.data_error = lp.errors().second * size;
            }
            found.slope = slope(lp->duals()) * size;
        }
        return found;
    }

    [[nodiscard]] Vector<Field> slope(const Vector<Field>& duals) const {
        Vector<Field> costs(x_.size());
        for (Index k = 0; k < costs.size(); ++k) {
            const Index j = graph_.decisions[k];
            costs(k) = weights_.dot(graph_.program.objectives.col(j));
            for (typename SparseMatrix<Field>::InnerIterator entry(graph_.program.A, j); entry; ++entry) {
                costs(k) -= duals(entry.row()) * entry.value();
            }
        }
        return costs;
    }

    const SetMap& map_;
    const Graph<Field>& graph_;
    Scheduler& scheduler_;
    int worker_;
    Vector<Field> x_;
    Vector<Field> weights_;
    Vector<Field> prices_;
    std::optional<AuditedLp<Field>> support_;
    std::optional<AuditedLp<Field>> distance_;
    std::optional<AuditedLp<Field>> domain_;
};

} // namespace setopt::detail::verification

#pragma once

#include <setopt/lp/detail/capacity_rows.hpp>
#include <setopt/lp/detail/derived_programs.hpp>
#include <setopt/lp/detail/precision/certified_lp.hpp>
#include <setopt/vector/detail/backends.hpp>
#include <setopt/verify/detail/checked_lp.hpp>
#include <setopt/verify/detail/scheduler.hpp>
#include <setopt/verify/detail/set_map.hpp>

#include <memory>
#include <type_traits>
#include <utility>

namespace setopt::detail::verification {

/// An LP whose every answer is checked by substitution, so that its solver need not be trusted. In rationals that is a
/// proof; in doubles it gives a bound on the error.
template <Number Field>
class AuditedLp {
public:
    /// Columns from `first_fixed` on, if that is given, are always fixed.
    AuditedLp(const lp::Program<Field>& program, Scheduler& scheduler, int worker,
              [[maybe_unused]] Index first_fixed = -1)
        : heartbeat_(&scheduler.heartbeat(worker)) {
        if constexpr (is_exact<Field>) {
            lp_ = std::make_unique<Lp>(program, heartbeat_);
        } else {
            const LpFactory<Field> make = built_in_backends<Field>().make_lp;
            const lp::Settings settings{.heartbeat = heartbeat_};
            const auto back_end = [=](const lp::Program<Field>& own) { return make(own, settings); };
            lp_ = std::make_unique<Lp>(first_fixed < 0 ? back_end(program)
                                                       : CapacityRows::wrap(program, first_fixed, settings, back_end),
                                       program,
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

    /// Two bounds on the error of the optimal value: that of the solve, and that from rounding the data.
    [[nodiscard]] std::pair<double, double> errors() const {
        if constexpr (is_exact<Field>) {
            return {0, 0};
        } else {
            return {lp_->error() - lp_->data_error(), tolerance::roundings * lp_->data_error()};
        }
    }

    /// Warm-starts from the basis of a program that lacks the last columns and rows.
    void extend(const lp::Basis& basis, Index columns, const lp::Program<Field>& program) {
        if (!basis.empty()) {
            lp_->set_basis(extended(basis, columns, program));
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

template <Number Field>
void require_optimum(const LpAnswer<Field>& found) {
    if (found.status != lp::Status::optimal) {
        throw NumericalError("an LP that must have an optimum appears to have none");
    }
}

/// Solves an LP that begins with the graph's columns and rows, and weighs its objectives by `weights`. The caller's
/// value is `size` times the LP's.
template <Number Field>
LpAnswer<Field> ask(AuditedLp<Field>& lp, const Graph<Field>& graph, const Vector<Field>& weights, const Field& size,
                    double allowed_error, bool with_slope) {
    LpAnswer<Field> found{lp.solve(allowed_error / approximate(size))};
    if (found.status == lp::Status::unbounded) {
        found.x = lp->ray()(graph.decisions);
        found.y = graph.outcome(lp->ray());
    }
    if (found.status != lp::Status::optimal) {
        return found;
    }
    found.x = lp->point()(graph.decisions);
    if constexpr (is_exact<Field>) {
        found.y = graph.outcome(lp->point());
    } else {
        found.y = lp->precise_outcome()->cwiseProduct(graph.outcome_units());
        found.error = lp.errors().first * size;
        found.data_error = lp.errors().second * size;
    }
    const Vector<Field>& duals = lp->duals();
    found.slope.resize(with_slope ? found.x.size() : 0);
    for (Index k = 0; k < found.slope.size(); ++k) {
        const Index j = graph.decisions[k];
        found.slope(k) = weights.dot(graph.program.objectives.col(j));
        for (typename SparseMatrix<Field>::InnerIterator entry(graph.program.A, j); entry; ++entry) {
            found.slope(k) -= duals(entry.row()) * entry.value();
        }
    }
    found.slope *= size;
    return found;
}

/// Minimizes w * y, for a w in the user's units.
template <Number Field>
LpAnswer<Field> ask_lowest(AuditedLp<Field>& lp, const Graph<Field>& graph, const Vector<Field>& w,
                           double allowed_error, bool with_slope) {
    const Vector<Field> own = w.cwiseProduct(graph.outcome_units());
    const Field size = is_zero(largest_entry(own)) ? Field(1) : largest_entry(own);
    const Vector<Field> weights = own / size;
    lp->set_weights(weights);
    LpAnswer<Field> found = ask(lp, graph, weights, size, allowed_error, with_slope);
    found.value = found.y.size() > 0 ? w.dot(found.y) : Field(0);
    return found;
}

} // namespace setopt::detail::verification

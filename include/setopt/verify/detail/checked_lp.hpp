#pragma once

#include <setopt/lp/detail/derived_programs.hpp>
#include <setopt/vector/detail/backends.hpp>
#include <setopt/verify/detail/certificate.hpp>

#include <memory>
#include <utility>

namespace setopt::detail::verification {

/// An LP in rationals whose every answer is proven by substitution, so that its solver need not be trusted.
class CheckedLp {
public:
    explicit CheckedLp(lp::Program<Rational> program, Heartbeat* heartbeat = nullptr)
        : program_(std::move(program)), heartbeat_(heartbeat), cost_(Vector<Rational>::Zero(program_.A.cols())),
          lp_(make(program_)) {}

    void set_cost(Vector<Rational> cost) {
        cost_ = std::move(cost);
        lp_->set_cost(cost_);
    }
    void set_weights(const Vector<Rational>& weights) { set_cost(program_.objectives.transpose() * weights); }
    void set_row_bounds(Index row, const Bounds<Rational>& bounds) {
        lp_->set_row_bounds(row, program_.rows[row] = bounds);
    }
    void set_column_bounds(Index column, const Bounds<Rational>& bounds) {
        lp_->set_column_bounds(column, program_.columns[column] = bounds);
    }

    void add_row(const SparseVector<Rational>& row, const Bounds<Rational>& bounds) {
        append_row(program_.A, row);
        program_.rows.push_back(bounds);
        lp_->add_row(row, bounds);
    }

    lp::Status solve() {
        const lp::Status status = lp_->solve();
        if (!is_proven(status)) {
            throw NumericalError("the answer of an LP in rationals fails the check of its certificate");
        }
        return status;
    }

    [[nodiscard]] const Vector<Rational>& point() const { return lp_->point(); }
    [[nodiscard]] Rational value() const { return cost_.dot(point()); }
    [[nodiscard]] const Vector<Rational>& duals() const { return lp_->duals(); }
    [[nodiscard]] const Vector<Rational>& ray() const { return lp_->ray(); }
    [[nodiscard]] lp::Basis basis() const { return lp_->basis(); }
    void set_basis(const lp::Basis& basis) { lp_->set_basis(basis); }

private:
    [[nodiscard]] std::unique_ptr<LpHandle<Rational>> make(const lp::Program<Rational>& program) const {
        return built_in_backends<Rational>().make_lp(program, {.heartbeat = heartbeat_});
    }

    [[nodiscard]] bool is_proven(lp::Status status) const {
        switch (status) {
        case lp::Status::optimal:
            return !first_broken(program_, point(), 0) && proves_bound(program_, cost_, duals(), value(), 0);
        case lp::Status::unbounded:
            return cost_.dot(ray()) < 0 && !first_broken(homogeneous(program_), ray(), 0);
        case lp::Status::infeasible:
            return is_proven_infeasible();
        default:
            return false;
        }
    }

    /// Proves infeasibility: the least total violation of the rows is positive.
    [[nodiscard]] bool is_proven_infeasible() const {
        lp::Program<Rational> elastic = program_;
        const Vector<Rational> cost = make_elastic(elastic, elastic.A.rows());
        const auto lp = make(elastic);
        lp->set_cost(cost);
        return lp->solve() == lp::Status::optimal && lp->value() > 0 &&
               proves_bound(elastic, cost, lp->duals(), lp->value(), 0);
    }

    lp::Program<Rational> program_;
    Heartbeat* heartbeat_;
    Vector<Rational> cost_;
    std::unique_ptr<LpHandle<Rational>> lp_;
};

} // namespace setopt::detail::verification

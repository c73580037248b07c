#pragma once

#include <setopt/core/vectors.hpp>
#include <setopt/lp/exact.hpp>
#include <setopt/lp/glpk.hpp>
#include <setopt/lp/handle.hpp>
#include <setopt/polyhedron/certificate.hpp>

#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Adds two columns for each of the last `count` rows, which let it be missed either way. Returns the cost of doing so.
template <Number Scalar>
Vector<Scalar> make_elastic(lp::Program<Scalar>& program, Index count) {
    const Index first = program.A.cols();
    program.A.conservativeResize(program.A.rows(), first + 2 * count);
    program.A.reserve(Eigen::VectorXi::Ones(program.A.cols()).eval());
    Vector<Scalar> cost = Vector<Scalar>::Zero(program.A.cols());
    for (Index k = 0; k < 2 * count; ++k) {
        program.A.insert(program.A.rows() - count + k / 2, first + k) = k % 2 == 0 ? 1 : -1;
        program.columns.push_back(Bounds<Scalar>::at_least(0));
        cost(first + k) = 1;
    }
    program.A.makeCompressed();
    program.objectives.conservativeResizeLike(Matrix<Scalar>::Zero(program.objectives.rows(), program.A.cols()));
    return cost;
}

/// GLPK or another solver, with each answer checked by substitution; in rationals that makes it a proof. `solve` never
/// gives `failed`, but throws `NumericalError`.
template <Number Scalar>
class CheckedLp {
    using Backend = std::conditional_t<is_exact<Scalar>, lp::Exact<lp::Glpk>, lp::Glpk>;

public:
    explicit CheckedLp(lp::Program<Scalar> program, LpFactory<Scalar> make = LpModel<Backend>::make,
                       Heartbeat* heartbeat = nullptr)
        : program_(std::move(program)), make_(make), heartbeat_(heartbeat),
          cost_(Vector<Scalar>::Zero(program_.A.cols())) {
        restart(false);
    }

    void set_weights(const Vector<Scalar>& weights) { set_cost(combine_rows(program_.objectives, weights)); }

    void add_row(const SparseVector<Scalar>& row, const Bounds<Scalar>& bounds) {
        const Index last = program_.A.rows();
        program_.A.conservativeResize(last + 1, program_.A.cols());
        for (typename SparseVector<Scalar>::InnerIterator entry(row); entry; ++entry) {
            program_.A.insert(last, entry.index()) = entry.value();
        }
        program_.rows.push_back(bounds);
        backend_->add_row(row, bounds);
    }

    void set_cost(Vector<Scalar> cost) {
        cost_ = std::move(cost);
        backend_->set_cost(cost_);
    }
    void set_row_bounds(Index row, const Bounds<Scalar>& bounds) {
        program_.rows[row] = bounds;
        backend_->set_row_bounds(row, bounds);
    }
    void set_column_bounds(Index column, const Bounds<Scalar>& bounds) {
        program_.columns[column] = bounds;
        backend_->set_column_bounds(column, bounds);
    }

    /// Without an interior, a program can be too thin for GLPK's search. Wider tolerances there leave the check as is.
    lp::Status solve() {
        lp::Status status = backend_->solve();
        for (double widening = 1; !is_certified(status); widening *= 10) {
            if (widening > tolerance::lp_doubt) {
                throw NumericalError("GLPK gave no answer that passes the check of its certificate");
            }
            restart(true, widening);
            status = backend_->solve();
        }
        return status;
    }

    /// For a program that is known to be feasible and bounded.
    Scalar minimum() {
        if (solve() != lp::Status::optimal) {
            restart(true);
            if (solve() != lp::Status::optimal) {
                throw NumericalError("GLPK found no optimum of a program that must have one");
            }
        }
        return value();
    }

    [[nodiscard]] const Vector<Scalar>& point() const { return backend_->point(); }
    [[nodiscard]] Scalar value() const { return dot(cost_, point()); }
    [[nodiscard]] const Vector<Scalar>& duals() const { return backend_->duals(); }
    [[nodiscard]] const Vector<Scalar>& ray() const { return backend_->ray(); }
    [[nodiscard]] lp::Basis basis() const { return backend_->basis(); }
    void set_basis(const lp::Basis& basis) { backend_->set_basis(basis); }

private:
    static constexpr double share = is_exact<Scalar> ? 0 : tolerance::certificate;

    void restart(bool with_far_bounds, double widening = 1) {
        lp::Program<Scalar> near = program_;
        for (auto* list : {&near.rows, &near.columns}) {
            for (auto& [lower, upper] : *list) {
                if (!with_far_bounds && lower && approximate(*lower) < -tolerance::far_bound) {
                    lower.reset();
                }
                if (!with_far_bounds && upper && approximate(*upper) > tolerance::far_bound) {
                    upper.reset();
                }
            }
        }
        backend_ = make_(near, {widening * tolerance::feasibility, widening * tolerance::optimality, heartbeat_});
        backend_->set_cost(cost_);
    }

    [[nodiscard]] bool is_certified(lp::Status status) const {
        switch (status) {
        case lp::Status::optimal:
            return !first_broken(program_, point(), share) &&
                   proves_bound(program_, cost_, backend_->duals(), dot(cost_, point()), share);
        case lp::Status::unbounded:
            return dot(cost_, ray()) < 0 && !first_broken(homogeneous(program_), normalized(ray()), share);
        case lp::Status::infeasible:
            return is_proven_infeasible();
        default:
            return false;
        }
    }

    /// The least total by which the rows are missed is positive.
    [[nodiscard]] bool is_proven_infeasible() const {
        lp::Program<Scalar> elastic = program_;
        const Vector<Scalar> cost = make_elastic(elastic, elastic.A.rows());
        const auto backend = make_(elastic, {.heartbeat = heartbeat_});
        backend->set_cost(cost);
        return backend->solve() == lp::Status::optimal &&
               backend->value() > tolerance::of<Scalar>(tolerance::feasibility) &&
               proves_bound(elastic, cost, backend->duals(), backend->value(), share);
    }

    lp::Program<Scalar> program_;
    LpFactory<Scalar> make_;
    Heartbeat* heartbeat_;
    Vector<Scalar> cost_;
    std::unique_ptr<LpHandle<Scalar>> backend_;
};

} // namespace setopt::detail

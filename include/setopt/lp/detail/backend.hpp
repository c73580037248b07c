#pragma once

#include <setopt/core/quantifiers.hpp>
#include <setopt/lp/detail/arguments.hpp>
#include <setopt/lp/detail/solver.hpp>

#include <algorithm>
#include <memory>

namespace setopt::detail::simplex {

/// The simplex method as an `LpBackend`. A derived class chooses the engine.
template <Number Field>
class Backend {
public:
    using Scalar = Field;

    void set_cost(const Vector<Scalar>& cost) {
        check_lp_vector("cost", cost, solver_->columns());
        std::copy_n(cost.data(), cost.size(), solver_->costs.begin());
        solver_->cost_drift = infinity;
    }

    void set_weights(const Vector<Scalar>& weights) {
        check_lp_vector("weights", weights, objectives_.cols());
        std::fill_n(solver_->costs.begin(), solver_->columns(), Scalar(0));
        for (Index k = 0; k < weights.size(); ++k) {
            if (!is_zero(weights[k])) {
                add_multiple(solver_->costs.data(), weights[k], objectives_.data() + k * objectives_.rows(),
                             solver_->columns());
            }
        }
        solver_->operations += objectives_.size() / lanes<Scalar>;
        solver_->cost_drift = infinity;
    }

    void set_row_bounds(Index row, const Bounds<Scalar>& bounds) {
        check_lp_index("row", row, solver_->rows());
        set_bounds(solver_->columns() + row, bounds);
    }

    void set_column_bounds(Index column, const Bounds<Scalar>& bounds) {
        check_lp_index("column", column, solver_->columns());
        set_bounds(column, bounds);
    }

    void add_row(const SparseVector<Scalar>& row, const Bounds<Scalar>& bounds) {
        check_lp_row(row, bounds, solver_->columns());
        solver_->add_row(row, Range<Scalar>::of(bounds));
        solver_->forget_edges();
    }

    lp::Status solve() {
        has_point_ = false;
        has_duals_ = false;
        const lp::Status status = solver_->solve();
        if (status == lp::Status::unbounded) {
            solver_->read_ray(ray_);
        }
        if (status == lp::Status::optimal) {
            value_ = dot(solver_->costs.data(), solver_->point.data(), solver_->columns());
        }
        return is_finite(value_) || status != lp::Status::optimal ? status : lp::Status::failed;
    }

    [[nodiscard]] const Scalar& value() const { return value_; }
    [[nodiscard]] const Vector<Scalar>& ray() const { return ray_; }

    [[nodiscard]] const Vector<Scalar>& point() const {
        if (!has_point_) {
            refined_ = solver_->point;
            if (!is_exact<Scalar> && solver_->factored) {
                solver_->polish(refined_);
            }
            // At an ill-conditioned basis the exact solution may lie outside the bounds that the rough one keeps.
            const auto is_inside = [&](int k) {
                return solver_->ranges[k].violation(refined_[k]) <= solver_->feasibility;
            };
            const auto& basic = solver_->partition.basic;
            const auto& best = is_exact<Scalar> || all_of(basic, is_inside) ? refined_ : solver_->point;
            point_.resize(solver_->columns());
            std::copy_n(best.begin(), point_.size(), point_.data());
            has_point_ = true;
        }
        return point_;
    }

    [[nodiscard]] const Vector<Scalar>& duals() const {
        if (!has_duals_) {
            // The reduced cost of a slack is its row's dual.
            refined_.assign(solver_->rows(), Scalar(0));
            for_nonbasic_rows([&](int row, int slot) { refined_[row] = solver_->reduced_costs[slot]; });
            if (!is_exact<Scalar> && solver_->factored) {
                solver_->correct_duals(refined_, solver_->price(refined_, true));
            }
            duals_.resize(solver_->rows());
            std::fill_n(duals_.data(), duals_.size(), Scalar(0));
            for_nonbasic_rows([&](int row, int /*slot*/) { duals_[row] = refined_[row]; });
            has_duals_ = true;
        }
        return duals_;
    }

    [[nodiscard]] const lp::Basis& basis() const { return solver_->places; }

    void set_basis(const lp::Basis& basis) {
        check_lp_basis(basis, solver_->rows(), solver_->columns());
        solver_->set_basis(basis);
    }

protected:
    Backend(const lp::Program<Scalar>& program, const lp::Settings& settings)
        : objectives_(program.objectives.cols(), program.objectives.rows()) {
        check_lp_program(program);
        for (Index j = 0; j < objectives_.rows(); ++j) {
            for (Index k = 0; k < objectives_.cols(); ++k) {
                objectives_(j, k) = program.objectives(k, j);
            }
        }
        solver_ = std::make_unique<Solver<Scalar>>(program, settings);
    }

    Solver<Scalar>& solver() { return *solver_; }

    /// Gives the answer of another back end as its own.
    template <class Other>
    void adopt(const Other& other) {
        value_ = other.value();
        point_ = other.point();
        duals_ = other.duals();
        ray_ = other.ray();
        has_point_ = true;
        has_duals_ = true;
        set_basis(other.basis());
    }

private:
    void set_bounds(Index variable, const Bounds<Scalar>& bounds) {
        check_lp_bounds(bounds);
        solver_->set_range(static_cast<int>(variable), Range<Scalar>::of(bounds));
    }

    template <class Visit>
    void for_nonbasic_rows(const Visit& visit) const {
        for (int row = 0; row < solver_->rows(); ++row) {
            if (const int slack = solver_->columns() + row; !solver_->partition.is_basic(slack)) {
                visit(row, solver_->partition.slot(slack));
            }
        }
    }

    std::unique_ptr<Solver<Scalar>> solver_;
    Matrix<Scalar> objectives_; ///< one in each column
    Scalar value_ = 0;
    Vector<Scalar> ray_;
    // The point and the duals are refined when they are first asked for.
    mutable bool has_point_ = false;
    mutable bool has_duals_ = false;
    mutable Vector<Scalar> point_;
    mutable Vector<Scalar> duals_;
    mutable Aligned<Scalar> refined_;
};

} // namespace setopt::detail::simplex

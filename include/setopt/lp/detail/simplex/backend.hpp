#pragma once

#include <setopt/lp/detail/arguments.hpp>
#include <setopt/lp/detail/precision/error_model.hpp>
#include <setopt/lp/detail/simplex/solver.hpp>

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
        combine(weights, solver_->costs);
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
        is_adopted_ = false;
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
            // At an ill-conditioned basis the refined solution may violate bounds that the unrefined one keeps.
            const auto is_inside = [&](int k) {
                return solver_->ranges[k].violation(refined_[k]) <= solver_->feasibility;
            };
            const auto& basic = solver_->partition.basic;
            const auto& best = is_exact<Scalar> || std::ranges::all_of(basic, is_inside) ? refined_ : solver_->point;
            point_ = Vector<Scalar>::Map(best.data(), solver_->columns());
            measure_drift();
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
                solver_->correct_duals(refined_, solver_->price(solver_->costs, refined_, true));
            }
            duals_.setZero(solver_->rows());
            for_nonbasic_rows([&](int row, int /*slot*/) { duals_[row] = refined_[row]; });
            has_duals_ = true;
        }
        return duals_;
    }

    [[nodiscard]] const lp::Basis& basis() const { return solver_->places; }
    [[nodiscard]] const lp::Basis& interim_basis() const { return basis(); }

    void set_basis(const lp::Basis& basis) {
        check_lp_basis(basis, solver_->rows(), solver_->columns());
        solver_->set_basis(basis);
    }

    /// Estimates the error of the optimal value, taking the residuals to be as large as the tolerances allow.
    [[nodiscard]] double estimated_error(const DataLimits& limits) const requires(!is_exact<Scalar>) {
        const Solver<Scalar>& state = *solver_;
        const ErrorModel model = error_model(limits);
        const double residual = std::max(tolerance::lp_noise, 2 * machine_epsilon * model.point_size);
        double error = model.of_violation(largest_violation()) + state.cost_drift * model.point_size + residual;
        // A reduced cost below the tolerance still matters if its variable can move far.
        error += machine_epsilon * model.dual_size * limits.reach;
        for_nonbasic_rows([&](int /*row*/, int slot) { error += residual * std::abs(state.reduced_costs[slot]); });

        return is_adopted_ ? HUGE_VAL : error + error_of_slopes(model);
    }

    /// How far iterative refinement of the point moved an objective, which shows how ill-conditioned the basis is.
    [[nodiscard]] double drift() const requires(!is_exact<Scalar>) {
        static_cast<void>(point());
        return is_adopted_ ? 0 : drift_;
    }

    /// Returns whether more pivots should remove the optimum's small infeasibilities. If so, the next solve uses
    /// tolerances at the level of rounding errors.
    bool tighten(const DataLimits& limits) requires(!is_exact<Scalar>) {
        if (!solver_->does_tightening_pay()) {
            return false;
        }
        const ErrorModel model = error_model(limits);
        double slope = 0;
        for (int slot = 0; slot < solver_->columns(); ++slot) {
            slope = std::max(slope, solver_->gain(slot));
        }
        const double feasibility = std::max(model.point_noise(), 2 * limits.bound_relaxation);
        const double optimality = std::max(model.dual_noise(), 2 * limits.cost_relaxation);
        const bool has_flaws =
            !is_adopted_ && (largest_violation() > feasibility || std::max(slope, solver_->cost_drift) > optimality);
        if (has_flaws) {
            solver_->tighten_once(feasibility, optimality);
        }
        return has_flaws;
    }

    /// One parametric step from the optimum for `weights` towards the weights `goal`, for `solve` to confirm. Moves
    /// `weights` to the breakpoint, scaled to a largest entry of magnitude 1. After a failure they must be set anew.
    bool advance(Vector<double>& weights, const Vector<double>& goal) requires(!is_exact<Scalar>) {
        if (goal_.size() == 0 || goal_ != goal) {
            Aligned<double> costs(solver_->costs.size());
            combine(goal_ = goal, costs);
            solver_->parametric().aim(std::move(costs));
        }
        const std::optional<double> multiple = is_adopted_ ? std::nullopt : solver_->advance();
        if (!multiple) {
            return false;
        }
        weights += *multiple * goal;
        const double size = largest_entry(weights);
        weights /= size;
        combine(weights, solver_->costs);
        Vector<double>::Map(solver_->reduced_costs.data(), solver_->columns()) /= size;
        solver_->cost_drift = solver_->cost_drift / size + machine_epsilon;
        return true;
    }

    bool solve_with_basis(BasisCorrection& correction) requires(!is_exact<Scalar>) {
        if (is_adopted_ || !solver_->factored) {
            return false;
        }
        Aligned<Scalar> steps(correction.steps.data(), correction.steps.data() + correction.steps.size());
        solver_->polish(steps);
        correction.steps = Vector<double>::Map(steps.data(), correction.steps.size());
        Aligned<Scalar> duals(static_cast<std::size_t>(solver_->rows()));
        solver_->correct_duals(duals, {correction.costs.data(), correction.costs.data() + correction.costs.size()});
        correction.costs = Vector<double>::Map(duals.data(), solver_->rows());
        return true;
    }

protected:
    Backend(const lp::Program<Scalar>& program, const lp::Settings& settings)
        : objectives_(program.objectives.transpose()) {
        check_lp_program(program);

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
        is_adopted_ = true;
        set_basis(other.basis());
    }

private:
    void combine(const Vector<Scalar>& weights, Aligned<Scalar>& costs) {
        std::fill_n(costs.begin(), solver_->columns(), Scalar(0));
        for (Index k = 0; k < weights.size(); ++k) {
            if (!is_zero(weights[k])) {
                add_multiple(costs.data(), weights[k], objectives_.data() + k * objectives_.rows(), solver_->columns());
            }
        }
        solver_->operations += objectives_.size() / lanes<Scalar>;
    }

    [[nodiscard]] ErrorModel error_model(const DataLimits& limits) const requires(!is_exact<Scalar>) {
        return {limits, std::max(1.0, largest_magnitude(solver_->point)),
                std::max(1.0, largest_magnitude(solver_->reduced_costs))};
    }

    void measure_drift() const {
        if constexpr (!is_exact<Scalar>) {
            const auto by_column = [&](const auto& list) { return Vector<double>::Map(list.data(), point_.size()); };
            const auto change = by_column(refined_) - by_column(solver_->point);
            const bool has_moved = change.squaredNorm() > tolerance::lp_accurate * tolerance::lp_accurate;
            drift_ = 0;
            for (Index k = 0; has_moved && k < objectives_.cols(); ++k) {
                drift_ = std::max(drift_, std::abs(objectives_.col(k).dot(change)));
            }
        }
    }

    /// The error from reduced costs with the wrong sign. Mostly all are rounding errors, and the sum is vectorized.
    [[nodiscard]] double error_of_slopes(const ErrorModel& model) const requires(!is_exact<Scalar>) {
        const Solver<Scalar>& state = *solver_;
        const auto by_slot = [&](const auto& list) { return Eigen::ArrayXd::Map(list.data(), state.columns()); };
        const auto costs = by_slot(state.reduced_costs);
        const auto slopes = (-costs * by_slot(state.may_rise)).max(costs * by_slot(state.may_fall)).max(0.0);
        const double total = slopes.sum();
        if (total <= model.dual_noise() || slopes.maxCoeff() <= model.dual_noise()) {
            return total * model.point_size;
        }
        double error = 0;
        for (int slot = 0; slot < state.columns(); ++slot) {
            const double slack = state.ranges[state.partition.nonbasic[slot]].width();
            error += slopes(slot) > 0 ? model.of_slope(slopes(slot), slack, model.dual_size) : 0;
        }
        return error;
    }

    [[nodiscard]] Scalar largest_violation() const {
        Scalar largest = 0;
        for (int position = 0; position < solver_->rows(); ++position) {
            largest = std::max(largest, solver_->violation(position));
        }
        return largest;
    }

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
    Vector<double> goal_;
    Scalar value_ = 0;
    Vector<Scalar> ray_;
    bool is_adopted_ = false;
    // The point and the duals are refined when they are first asked for.
    mutable bool has_point_ = false;
    mutable bool has_duals_ = false;
    mutable double drift_ = 0;
    mutable Vector<Scalar> point_;
    mutable Vector<Scalar> duals_;
    mutable Aligned<Scalar> refined_;
};

} // namespace setopt::detail::simplex

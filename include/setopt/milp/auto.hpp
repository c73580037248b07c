#pragma once

#include <setopt/milp/branch_and_bound.hpp>
#include <setopt/milp/detail/depth_first.hpp>
#include <setopt/milp/glpk.hpp>

#ifdef SETOPT_WITH_HIGHS
#include <setopt/milp/detail/contest.hpp>
#include <setopt/milp/highs.hpp>
#endif

#include <memory>
#include <type_traits>
#include <utility>

namespace setopt::milp {

/// The library's own. In doubles a small program with bounded columns is searched depth first on dense tableaus.
/// Any other, and one at which that fails, goes to `BranchAndBound`; if that fails too, to `Glpk`.
template <Number Real = double>
class BuiltIn {
public:
    using Scalar = Real;

    explicit BuiltIn(const Program<Scalar>& program, const Settings& settings = {})
        : program_(std::make_unique<Program<Scalar>>(detail::checked_milp(program))), settings_(settings),
          cost_(Vector<Scalar>::Zero(program.relaxation.A.cols())) {}

    void set_cost(const Vector<Scalar>& cost) {
        detail::check_lp_vector("cost", cost, cost_.size());
        cost_ = cost;
    }

    void set_row_bounds(Index row, const Bounds<Scalar>& bounds) {
        detail::check_lp_index("row", row, relaxation().A.rows());
        detail::check_lp_bounds(bounds);
        relaxation().rows[row] = bounds;
        if (general_) {
            general_->set_row_bounds(row, bounds);
        }
    }

    void set_column_bounds(Index column, const Bounds<Scalar>& bounds) {
        detail::check_lp_index("column", column, cost_.size());
        detail::check_lp_bounds(bounds);
        relaxation().columns[column] = bounds;
        if (general_) {
            general_->set_column_bounds(column, bounds);
        }
    }

    void add_row(const SparseVector<Scalar>& row, const Bounds<Scalar>& bounds) {
        detail::check_lp_row(row, bounds, cost_.size());
        detail::append_row(relaxation().A, row);
        relaxation().rows.push_back(bounds);
        is_prepared_ = false;
        if (general_) {
            general_->add_row(row, bounds);
        }
    }

    Status solve(const Goal<Scalar>& goal = {}) {
        if (!is_prepared_) {
            prepare();
        }
        if (const Status status = dense_ ? adopt(*dense_, dense_->solve(cost_, goal)) : Status::failed;
            status != Status::failed) {
            return status;
        }
        if (!general_) {
            general_ = std::make_unique<BranchAndBound<lp::Auto<Scalar>>>(*program_, settings_);
        }
        general_->set_cost(cost_);
        if (const Status status = adopt(*general_, general_->solve(goal)); status != Status::failed) {
            return status;
        }
        Glpk glpk(*program_, settings_);
        glpk.set_cost(cost_);
        return adopt(glpk, glpk.solve(goal));
    }

    [[nodiscard]] Scalar value() const { return value_; }
    [[nodiscard]] Scalar bound() const { return bound_; }
    [[nodiscard]] const Vector<Scalar>& point() const { return point_; }

private:
    lp::Program<Scalar>& relaxation() { return program_->relaxation; }

    void prepare() {
        relaxation().A.makeCompressed();
        dense_ = detail::RootTableau::suits(relaxation().A) ? std::make_unique<detail::DepthFirst>(*program_, settings_)
                                                            : nullptr;
        is_prepared_ = true;
    }

    Status adopt(const auto& search, Status status) {
        if (status == Status::optimal) {
            value_ = search.value();
            bound_ = search.bound();
            point_ = search.point();
        }
        return status;
    }

    std::unique_ptr<Program<Scalar>> program_;
    Settings settings_;
    Vector<Scalar> cost_;
    bool is_prepared_ = false; ///< the dense search knows all rows
    std::unique_ptr<detail::DepthFirst> dense_;
    std::unique_ptr<BranchAndBound<lp::Auto<Scalar>>> general_;
    Scalar value_ = 0;
    Scalar bound_ = 0;
    Vector<Scalar> point_;
};

/// In rationals it is `BranchAndBound` on exact LPs.
template <>
class BuiltIn<Rational> : public BranchAndBound<lp::Auto<Rational>> {
public:
    using BranchAndBound::BranchAndBound;
};

/// The default back end. With HiGHS it is another type, so that a solver compiled without HiGHS still fits.
#ifdef SETOPT_WITH_HIGHS
template <Number Scalar = double>
using Auto = std::conditional_t<detail::is_exact<Scalar>, BuiltIn<Rational>, detail::Contest<BuiltIn<double>, Highs>>;
#else
template <Number Scalar = double>
using Auto = BuiltIn<Scalar>;
#endif

} // namespace setopt::milp

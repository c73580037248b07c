#pragma once

#include <setopt/enumeration/detail/rows.hpp>
#include <setopt/lp/auto.hpp>

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// H z >= 0, with the same bounds on each entry of z.
template <Number Scalar>
lp::Program<Scalar> program_of_rows(const Matrix<Scalar>& H, const Bounds<Scalar>& entries) {
    lp::Program<Scalar> program;
    program.A = H.sparseView();
    program.rows.assign(static_cast<std::size_t>(H.rows()), Bounds<Scalar>::at_least(0));
    program.columns.assign(static_cast<std::size_t>(H.cols()), entries);
    return program;
}

enum class RowRole : std::uint8_t { dropped, equation };

/// Minimizes linear functions over the part of the cone {z : H z >= 0} in the unit cube, for normalized rows. The
/// minimum is 0 exactly if the function is a non-negative combination of the rows. Thousands of rows through one point
/// make the simplex method stall, so the rows of a long list are added lazily, when a solution violates them.
template <Number Scalar, class Lp = lp::Auto<Scalar>>
class ConeProgram {
public:
    explicit ConeProgram(Matrix<Scalar> H) : H_(std::move(H)), rounded_(rows::cast<double>(H_)) {}

    /// Gives `row` another role than that of an inequality, until `revoke`.
    void make_exception(Index row, RowRole role) {
        if (lp_ && is_short()) {
            lp_->set_row_bounds(row, bounds_of<Scalar>(role));
        }
        exceptions_.emplace_back(row, role);
    }

    /// Takes back the last exception.
    void revoke() {
        if (lp_ && is_short()) {
            lp_->set_row_bounds(exceptions_.back().first, Bounds<Scalar>::at_least(0));
        }
        exceptions_.pop_back();
    }

    Scalar minimum(const Vector<Scalar>& cost) {
        std::vector<Index> held = first_indices(is_short() ? H_.rows() : 0);
        for (const auto& [row, role] : exceptions_) {
            if (!is_short() && role == RowRole::equation) {
                held.push_back(row);
            }
        }
        solve(held, cost);
        while (!is_short() && add_violated(held)) {
            solve(held, cost);
        }
        return cost.dot(point_);
    }

    [[nodiscard]] const Vector<Scalar>& point() const { return point_; }

private:
    [[nodiscard]] bool is_short() const { return H_.rows() <= 50 + 8 * H_.cols(); }

    /// Falls back to rationals if rows are too nearly parallel for doubles. The LP is small enough for that.
    void solve(const std::vector<Index>& held, const Vector<Scalar>& cost) {
        if (!lp_ || !is_short()) {
            lp_.emplace(program<Scalar>(held));
        }
        lp_->set_cost(cost);
        if constexpr (is_exact<Scalar>) {
            point_ = optimum_of(*lp_);
        } else if (lp_->solve() == lp::Status::optimal) {
            point_ = lp_->point();
        } else {
            lp::Auto<Rational> exact(program<Rational>(held));
            exact.set_cost(cost.template cast<Rational>());
            point_ = optimum_of(exact).template cast<Scalar>();
        }
    }

    static Vector<Rational> optimum_of(auto& exact) {
        [[maybe_unused]] const lp::Status status = exact.solve();
        assert(status == lp::Status::optimal && "0 is feasible, and the cube is bounded");
        return exact.point();
    }

    template <Number Field>
    [[nodiscard]] lp::Program<Field> program(const std::vector<Index>& held) const {
        lp::Program<Field> result =
            program_of_rows(rows::cast<Field>(rows::select(H_, held)), Bounds<Field>::between(-1, 1));
        for (const auto& [row, role] : exceptions_) {
            if (const auto place = std::ranges::find(held, row); place != held.end()) {
                result.rows[place - held.begin()] = bounds_of<Field>(role);
            }
        }
        return result;
    }

    template <Number Field>
    static Bounds<Field> bounds_of(RowRole role) {
        return role == RowRole::dropped ? Bounds<Field>::free() : Bounds<Field>::fixed(0);
    }

    /// Adds the rows that the point violates most, as many as it has entries.
    bool add_violated(std::vector<Index>& held) const {
        Vector<double> slacks = rounded_ * Vector<double>(point().template cast<double>());
        for (const Index row : held) {
            slacks(row) = 1;
        }
        for (const auto& exception : exceptions_) {
            slacks(exception.first) = 1;
        }
        std::vector<Index> violated;
        for (Index i = 0; i < H_.rows(); ++i) {
            if (slacks(i) < tolerance::incidence &&
                H_.row(i).dot(point()) < -tolerance::of<Scalar>(tolerance::feasibility)) {
                violated.push_back(i);
            }
        }
        const auto last = violated.begin() + std::min(std::ssize(violated), H_.cols());
        std::partial_sort(violated.begin(), last, violated.end(),
                          [&](Index a, Index b) { return slacks(a) < slacks(b); });
        held.insert(held.end(), violated.begin(), last);
        return !violated.empty();
    }

    Matrix<Scalar> H_;
    Matrix<double> rounded_;
    std::vector<std::pair<Index, RowRole>> exceptions_;
    std::optional<Lp> lp_;
    Vector<Scalar> point_;
};

} // namespace setopt::detail

#pragma once

#include <setopt/enumeration/rows.hpp>
#include <setopt/polyhedron/checked_lp.hpp>

#include <algorithm>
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

/// Linear functions over the part of the cone {z : H z >= 0} that lies in the unit cube, for normalized rows. The
/// minimum is 0 exactly if the function is a non-negative combination of the rows. Thousands of rows through one point
/// make the simplex method stall, so of a long list the LP gets only those that its points have violated.
template <Number Scalar>
class ConeProgram {
public:
    explicit ConeProgram(Matrix<Scalar> H) : H_(std::move(H)), rounded_(rows::cast<double>(H_)) {}

    /// From now on `row` has these bounds instead of its usual ones.
    void make_exception(Index row, Bounds<Scalar> bounds) {
        if (lp_ && is_short()) {
            lp_->set_row_bounds(row, bounds);
        }
        exceptions_.emplace_back(row, std::move(bounds));
    }

    /// Takes back the last exception.
    void revoke() {
        if (lp_ && is_short()) {
            lp_->set_row_bounds(exceptions_.back().first, Bounds<Scalar>::at_least(0));
        }
        exceptions_.pop_back();
    }

    Scalar minimum(const Vector<Scalar>& cost) {
        std::vector<Index> held = rows::first_indices(is_short() ? H_.rows() : 0);
        for (const auto& [row, bounds] : exceptions_) {
            if (!is_short() && !bounds.is_free()) {
                held.push_back(row);
            }
        }
        while (true) {
            if (!lp_ || !is_short()) {
                load(held);
            }
            lp_->set_cost(cost);
            Scalar value = lp_->minimum();
            if (is_short() || !add_violated(held)) {
                return value;
            }
        }
    }

    [[nodiscard]] const Vector<Scalar>& point() const { return lp_->point(); }

private:
    [[nodiscard]] bool is_short() const { return H_.rows() <= 50 + 8 * H_.cols(); }

    void load(const std::vector<Index>& held) {
        lp::Program<Scalar> program = program_of_rows(rows::select(H_, held), Bounds<Scalar>::between(-1, 1));
        for (const auto& [row, bounds] : exceptions_) {
            if (const auto place = std::find(held.begin(), held.end(), row); place != held.end()) {
                program.rows[place - held.begin()] = bounds;
            }
        }
        lp_.emplace(std::move(program));
    }

    /// Adds the rows that the point violates most, as many as it has entries.
    bool add_violated(std::vector<Index>& held) const {
        Vector<double> slacks = rounded_ * rows::cast<double, Scalar>(point());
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
    std::vector<std::pair<Index, Bounds<Scalar>>> exceptions_;
    std::optional<CheckedLp<Scalar>> lp_;
};

} // namespace setopt::detail

#pragma once

#include <setopt/core/error.hpp>
#include <setopt/vector/detail/form/postsolve.hpp>
#include <setopt/vector/detail/form/reductions/postsolve_stack.hpp>
#include <setopt/vector/detail/form/scaled_cone.hpp>
#include <setopt/vector/detail/precision/conditioning.hpp>

#include <cmath>
#include <memory>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A problem as the algorithms see it: a minimization, presolved, and scaled so that typical numbers are near 1. It
/// is fixed once the payoff table is known. What a solve learns of the image's size is in `ImageScale`.
template <Number Scalar>
struct StandardForm {
    lp::Program<Scalar> program; ///< its objectives are P
    std::vector<Index> decisions;
    ScaledCone<Scalar> cone;
    Postsolve<Scalar> postsolve;
    Conditioning conditioning;
    bool contradictory = false;    ///< some bounds alone show that it is infeasible
    Index first_lazy_row = -1;     ///< the rows from here on are lazy constraints; -1 for none
    Index first_fixed_column = -1; ///< the columns from here on are the fixed decisions of a block; -1 for none
    /// Follows `postsolve` on the way back. Null if there is nothing to undo, and on other ranks.
    std::shared_ptr<const PostsolveStack<Scalar>> stack = {};

    void transfer(auto& archive) {
        archive(program.A, program.rows, program.columns, program.objectives, decisions, cone, postsolve, conditioning,
                contradictory, first_lazy_row, first_fixed_column);
    }

    /// Another program in the same space of outcomes. It has no postsolve for its columns.
    [[nodiscard]] StandardForm with_program(lp::Program<Scalar> other) const {
        return {std::move(other), {}, cone, {postsolve.outcomes}, conditioning};
    }

    [[nodiscard]] Index objective_count() const { return program.objectives.rows(); }
    [[nodiscard]] Index column_count() const { return program.A.cols(); }

    /// Whether its images are fronts: they lie in the plane, under a cone with two sides.
    [[nodiscard]] bool is_front() const {
        return objective_count() == 2 && cone.has_interior && cone.normals.size() == 2;
    }

    [[nodiscard]] Vector<Scalar> outcome(const Vector<Scalar>& u) const {
        Vector<Scalar> y = Vector<Scalar>::Zero(objective_count());
        if constexpr (!is_exact<Scalar>) {
            if (y.size() == 2) { // one vector instruction, which is cheaper than a test for zero
                return Eigen::Matrix2Xd::Map(program.objectives.data(), 2, u.size()).lazyProduct(u);
            }
        }

        for (Index j = 0; j < u.size(); ++j) {
            for (Index i = 0; !is_zero(u(j)) && i < y.size(); ++i) {
                y(i) += program.objectives(i, j) * u(j);
            }
        }
        return y;
    }

    [[nodiscard]] Vector<Scalar> decision(const Vector<Scalar>& u) const { return u(decisions); }
};

/// The magnitudes of the bounds that are not zero.
inline std::vector<double> bound_sizes(const lp::Program<double>& program) {
    std::vector<double> sizes;
    for (const auto* list : {&program.rows, &program.columns}) {
        for_each_bound(*list, [&](Index, double bound) { sizes.push_back(std::abs(bound)); });
    }
    std::erase(sizes, 0);
    return sizes;
}

/// Entry j of w * P, with what is only a rounding residue set to zero.
template <Number Scalar>
Scalar weighted_column(const StandardForm<Scalar>& form, const Vector<Scalar>& w, Index j) {
    Scalar sum = 0;
    double size = 0;
    for (Index i = 0; i < w.size(); ++i) {
        if (const Scalar& entry = form.program.objectives(i, j); !is_zero(entry)) {
            sum += w(i) * entry;
            size += std::abs(approximate(w(i)) * approximate(entry));
        }
    }
    return !is_exact<Scalar> && std::abs(approximate(sum)) <= tolerance::cancellation * size ? Scalar(0) : sum;
}

/// The reduced costs of some columns, for the cost w * P and these duals.
template <Number Scalar>
Vector<Scalar> reduced_costs(const StandardForm<Scalar>& form, const Vector<Scalar>& w, const Vector<Scalar>& duals,
                             const std::vector<Index>& columns) {
    Vector<Scalar> costs(std::ssize(columns));
    for (Index k = 0; k < costs.size(); ++k) {
        costs(k) = weighted_column(form, w, columns[k]);
        for (typename SparseMatrix<Scalar>::InnerIterator entry(form.program.A, columns[k]); entry; ++entry) {
            if (!is_zero(duals(entry.row()))) {
                costs(k) -= duals(entry.row()) * entry.value();
            }
        }
    }
    return costs;
}

/// The same problem with each finite bound at 0. Its feasible set is the recession cone, and its map is G.
template <Number Scalar>
StandardForm<Scalar> recession_form(StandardForm<Scalar> form) {
    form.program = homogeneous(std::move(form.program));
    form.conditioning = conditioning_of(form.program, 0);
    form.postsolve.outcomes.shift.setZero();
    form.postsolve.columns.shift.setZero();
    return form;
}

} // namespace setopt::detail

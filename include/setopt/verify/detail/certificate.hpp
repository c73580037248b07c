#pragma once

// Checks of what an LP solver claims, by substitution alone.

#include <setopt/core/detail/vectors.hpp>
#include <setopt/lp/detail/derived_programs.hpp>
#include <setopt/lp/interface.hpp>

#include <optional>
#include <vector>

namespace setopt::detail::verification {

/// A sum that remembers the size of its terms, against which rounding errors are measured.
template <Number Scalar>
struct Sum {
    Scalar value = 0;
    double terms = 1;

    void add(const Scalar& left, const Scalar& right) {
        if (!is_zero(left) && !is_zero(right)) {
            const Scalar term = left * right;
            value += term;
            terms += std::abs(tame(term));
        }
    }

    [[nodiscard]] Scalar tolerance(double share) const { return Scalar(share * terms); }
    [[nodiscard]] bool is_within(const Bounds<Scalar>& bounds, double share) const {
        return (!bounds.lower || value + tolerance(share) >= *bounds.lower) &&
               (!bounds.upper || value - tolerance(share) <= *bounds.upper);
    }
};

/// The first column, or else row, whose bounds `u` violates. Rows are numbered after the columns.
template <Number Scalar>
std::optional<Index> first_broken(const lp::Program<Scalar>& program, const Vector<Scalar>& u, double share) {
    std::vector<Sum<Scalar>> activities(program.rows.size());
    for (Index j = 0; j < u.size(); ++j) {
        Sum<Scalar> own;
        own.add(u(j), 1);
        if (!own.is_within(program.columns[j], share)) {
            return j;
        }
        for (typename SparseMatrix<Scalar>::InnerIterator entry(program.A, j); entry && !is_zero(u(j)); ++entry) {
            activities[entry.row()].add(entry.value(), u(j));
        }
    }
    for (Index i = 0; i < std::ssize(activities); ++i) {
        if (!activities[i].is_within(program.rows[i], share)) {
            return program.A.cols() + i;
        }
    }
    return std::nullopt;
}

/// Whether weak duality, with these duals of the rows, proves that cost * u >= least for all feasible u.
template <Number Scalar>
bool proves_bound(const lp::Program<Scalar>& program, const Vector<Scalar>& cost, const Vector<Scalar>& duals,
                  const Scalar& least, double share) {
    Sum<Scalar> bound;
    const auto take = [&](const Sum<Scalar>& multiplier, const Bounds<Scalar>& bounds) {
        const std::optional<Scalar>& side = multiplier.value > 0 ? bounds.lower : bounds.upper;
        const bool is_negligible = magnitude(multiplier.value) <= multiplier.tolerance(share);
        if (side && (!is_negligible || approximate(magnitude(*side)) < tolerance::far_bound)) {
            bound.add(multiplier.value, *side);
        }
        return side || is_negligible;
    };
    for (Index i = 0; i < duals.size(); ++i) {
        if (!take({duals(i)}, program.rows[i])) {
            return false;
        }
    }
    for (Index j = 0; j < cost.size(); ++j) {
        Sum<Scalar> negated{-cost(j)};
        for (typename SparseMatrix<Scalar>::InnerIterator entry(program.A, j); entry; ++entry) {
            negated.add(entry.value(), duals(entry.row()));
        }
        if (!take({-negated.value, negated.terms}, program.columns[j])) {
            return false;
        }
    }
    return bound.is_within(Bounds<Scalar>::at_least(least), share);
}

} // namespace setopt::detail::verification

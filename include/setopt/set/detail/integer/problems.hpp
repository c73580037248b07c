#pragma once

// The problems that are derived from a set problem with integer decisions.

#include <setopt/core/detail/numbers.hpp>
#include <setopt/milp/detail/integers.hpp>
#include <setopt/set/problem.hpp>
#include <setopt/vector/detail/integer/refusals.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
std::string column_label(const Constraints<Scalar>& constraints, Index j) {
    return constraints.column_names.empty() || constraints.column_names[j].empty()
               ? "column " + std::to_string(j + 1) + " (counting from 1)"
               : "column '" + constraints.column_names[j] + "'";
}

template <Number Scalar>
void require_convex_values(const SetProblem<Scalar>& problem) {
    const Constraints<Scalar>& constraints = problem.relaxation().constraints;
    std::vector<Kind> kinds = constraints.kinds;
    for (const Index j : problem.decisions()) {
        kinds[j] = Kind::continuous;
    }
    const auto other = std::ranges::find_if(kinds, [](Kind kind) { return kind != Kind::continuous; });
    if (other != kinds.end()) {
        refuse(column_label(constraints, other - kinds.begin()), " is ",
               *other == Kind::semi_continuous ? "semi-continuous" : "integer",
               " but no decision, so the values would not be convex; make it a decision, or relax it (--relax)");
    }
    require_pointed_cone(problem.relaxation());
}

inline bool is_integer_kind(Kind kind) { return kind == Kind::integer || kind == Kind::semi_integer; }

/// An integer column whose entry of x is off by more than its last digits.
template <Number Scalar>
std::optional<Index> fractional_decision(const SetProblem<Scalar>& problem, const Vector<Scalar>& x) {
    for (Index k = 0; k < x.size(); ++k) {
        if (is_integer_kind(problem.relaxation().constraints.kind(problem.decisions()[k])) &&
            !is_near(x(k), nearest_integer(x(k)), tolerance::of<Scalar>(tolerance::typed))) {
            return problem.decisions()[k];
        }
    }
    return std::nullopt;
}

/// The continuous problem of the decisions that share their integers with x, which are rounded. A bound that x breaks
/// stays, so that the continuous solver names it.
template <Number Scalar>
SetProblem<Scalar> slice_through(const SetProblem<Scalar>& problem, Vector<Scalar>& x) {
    VectorProblem<Scalar> slice = problem.relaxation();
    if (const std::optional<Index> column = fractional_decision(problem, x)) {
        refuse("x is outside the domain of F: ", column_label(slice.constraints, *column), " must be an integer");
    }
    for (Index k = 0; k < x.size(); ++k) {
        const Kind kind = slice.constraints.kind(problem.decisions()[k]);
        Bounds<Scalar>& bounds = slice.constraints.columns[problem.decisions()[k]];
        x(k) = is_integer_kind(kind) ? nearest_integer(x(k)) : x(k);
        const bool is_within = bounds.lower.value_or(x(k)) <= x(k) && x(k) <= bounds.upper.value_or(x(k));
        const bool is_off = (kind == Kind::semi_continuous || kind == Kind::semi_integer) && is_zero(x(k));
        if (is_within ? is_integer_kind(kind) : is_off) {
            bounds = Bounds<Scalar>::fixed(x(k));
        }
    }
    slice.constraints.kinds.clear();
    return {std::move(slice), problem.decisions()};
}

/// The continuous problem that has all these decisions, and those between them.
template <Number Scalar>
SetProblem<Scalar> with_fractions(const SetProblem<Scalar>& problem) {
    VectorProblem<Scalar> wider = problem.relaxation();
    for (const Index j : problem.decisions()) {
        auto& [lower, upper] = wider.constraints.columns[j];
        if (const Kind kind = wider.constraints.kind(j); kind == Kind::semi_continuous || kind == Kind::semi_integer) {
            lower = lower.value_or(0) > 0 ? std::optional<Scalar>(0) : lower;
            upper = upper.value_or(0) < 0 ? std::optional<Scalar>(0) : upper;
        }
    }
    wider.constraints.kinds.clear();
    return {std::move(wider), problem.decisions()};
}

/// The relaxation of the decisions whose values hold the points. Each point has a copy of the constraints, whose
/// columns come after the problem's own.
template <Number Scalar>
VectorProblem<Scalar> holding(const SetProblem<Scalar>& problem, const Vectors<Scalar>& points) {
    const VectorProblem<Scalar>& given = problem.relaxation();
    const Matrix<Scalar> Z = ordering_cone(given).normals() * Scalar(given.sense == Sense::min ? 1 : -1);
    const Index n = given.P.cols();
    std::vector<bool> is_shared(n);
    for (const Index j : problem.decisions()) {
        is_shared[j] = true;
    }
    Constraints<Scalar> all{{}, {}, given.constraints.columns};
    std::vector<Eigen::Triplet<Scalar>> entries;
    for (Index copy = -1; copy < std::ssize(points); ++copy) {
        const Index first = std::ssize(all.rows);
        all.rows.insert(all.rows.end(), given.constraints.rows.begin(), given.constraints.rows.end());
        for (Index j = 0; j < n; ++j) {
            const Index place = copy < 0 || is_shared[j] ? j : std::ssize(all.columns);
            if (place != j) {
                all.columns.push_back(given.constraints.columns[j]);
            }
            for (typename SparseMatrix<Scalar>::InnerIterator entry(given.constraints.B, j); entry; ++entry) {
                entries.emplace_back(first + entry.row(), place, entry.value());
            }
            for (Index i = 0; copy >= 0 && i < Z.cols(); ++i) {
                if (const Scalar value = Z.col(i).dot(given.P.col(j)); !is_zero(value)) {
                    entries.emplace_back(std::ssize(all.rows) + i, place, value);
                }
            }
        }
        for (Index i = 0; copy >= 0 && i < Z.cols(); ++i) {
            all.rows.push_back(Bounds<Scalar>::at_most(Z.col(i).dot(points[copy])));
        }
    }
    all.B = from_triplets(std::ssize(all.rows), std::ssize(all.columns), entries);
    all.kinds = given.constraints.kinds;
    all.kinds.resize(all.columns.size(), Kind::continuous);
    Matrix<Scalar> P = Matrix<Scalar>::Zero(given.P.rows(), all.B.cols());
    P.leftCols(n) = given.P;
    return {std::move(all), std::move(P), given.cone, given.sense, given.c};
}

template <Number Scalar>
Vector<Scalar> decision_of(const SetProblem<Scalar>& problem, const SparseVector<Scalar>& u) {
    Vector<Scalar> x(std::ssize(problem.decisions()));
    for (Index k = 0; k < x.size(); ++k) {
        x(k) = u.coeff(problem.decisions()[k]);
    }
    return x;
}

} // namespace setopt::detail

#pragma once

// The natural ordering cone (Löhne, arXiv:2305.15575). With G the recession map, it is
//
//     K = {y : y is in G(x) + C for some x with 0 in G(x) + C},
//
// all that a value can gain for ever while it loses nothing. A feasible problem has a solution exactly if K is no more
// than G(0) + C, and so it has one under K itself.

#include <setopt/core/detail/numbers.hpp>
#include <setopt/vector/problem.hpp>

#include <utility>
#include <vector>

namespace setopt::detail {

/// A problem whose upper image is K. It has two copies of the recession cone that share the `decisions`: one gives y,
/// and the other's outcome is cancelled by the cone's generators.
template <Number Scalar>
VectorProblem<Scalar> natural_cone_problem(const VectorProblem<Scalar>& problem, const std::vector<Index>& decisions) {
    const Constraints<Scalar>& given = problem.constraints;
    const Index m = given.B.rows();
    const Index n = given.B.cols();
    const Index q = problem.P.rows();
    const Matrix<Scalar> P = problem.P * Scalar(problem.sense == Sense::min ? 1 : -1);
    const Matrix<Scalar> generators = all_generators(ordering_cone(problem));
    Constraints<Scalar> both{{}, given.rows, given.columns};
    both.rows.insert(both.rows.end(), given.rows.begin(), given.rows.end());
    std::vector<Index> twin(given.columns.size(), -1);
    for (const Index j : decisions) {
        twin[j] = j;
    }
    std::vector<Eigen::Triplet<Scalar>> entries;
    const auto add_outcome = [&](Index column, const Vector<Scalar>& y) {
        for (Index i = 0; i < q; ++i) {
            if (!is_zero(y(i))) {
                entries.emplace_back(2 * m + i, column, y(i));
            }
        }
    };
    for (Index j = 0; j < n; ++j) {
        if (twin[j] < 0) {
            twin[j] = std::ssize(both.columns);
            both.columns.push_back(given.columns[j]);
        }
        for (typename SparseMatrix<Scalar>::InnerIterator entry(given.B, j); entry; ++entry) {
            entries.emplace_back(entry.row(), j, entry.value());
            entries.emplace_back(m + entry.row(), twin[j], entry.value());
        }
        add_outcome(twin[j], P.col(j));
    }
    for (Index k = 0; k < generators.cols(); ++k) {
        add_outcome(std::ssize(both.columns), generators.col(k));
        both.columns.push_back(Bounds<Scalar>::at_least(0));
    }
    both.rows.resize(static_cast<std::size_t>(2 * m + q), Bounds<Scalar>::fixed(0));
    for (auto* list : {&both.rows, &both.columns}) {
        for_each_bound(*list, [](Index, Scalar& bound) { bound = 0; });
    }
    both.B = from_triplets(2 * m + q, std::ssize(both.columns), entries);
    Matrix<Scalar> outcomes = Matrix<Scalar>::Zero(q, both.B.cols());
    outcomes.leftCols(n) = P;
    return {std::move(both), std::move(outcomes), problem.cone};
}

} // namespace setopt::detail

#pragma once

#include <setopt/vector/problem.hpp>
#include <setopt/verify/verdict.hpp>

#include <algorithm>
#include <vector>

namespace setopt::detail::verification {

/// Adds to `stacked`, which begins with the problem's columns, a copy of the problem whose outcome must lie in the
/// halfspaces [w, t]. The columns that are not `shared` are new ones, in their order.
inline void add_copy(const VectorProblem<Rational>& problem, const std::vector<Index>& shared,
                     const Matrix<Rational>& halfspaces, VectorProblem<Rational>& stacked) {
    const Constraints<Rational>& given = problem.constraints;
    Constraints<Rational>& all = stacked.constraints;
    const Index q = problem.P.rows();
    const Index first_row = all.B.rows();
    std::vector<Eigen::Triplet<Rational>> entries;
    const auto copy = [&](const SparseMatrix<Rational>& B, Index from, Index row, Index to) {
        for (SparseMatrix<Rational>::InnerIterator entry(B, from); entry; ++entry) {
            entries.emplace_back(row + entry.row(), to, entry.value());
        }
    };
    for (Index j = 0; j < all.B.cols(); ++j) {
        copy(all.B, j, 0, j);
    }
    all.kinds.resize(all.columns.size(), Kind::continuous);
    for (Index j = 0; j < given.B.cols(); ++j) {
        Index column = j;
        if (std::ranges::find(shared, j) == shared.end()) {
            column = std::ssize(all.columns);
            all.columns.push_back(given.columns[j]);
            all.kinds.push_back(given.kind(j));
        }
        copy(given.B, j, first_row, column);
        for (Index f = 0; f < halfspaces.rows(); ++f) {
            if (const Rational entry = row_of(halfspaces, f).head(q).dot(problem.P.col(j)); !is_zero(entry)) {
                entries.emplace_back(first_row + given.B.rows() + f, column, entry);
            }
        }
    }
    all.rows.insert(all.rows.end(), given.rows.begin(), given.rows.end());
    for (Index f = 0; f < halfspaces.rows(); ++f) {
        all.rows.push_back(Bounds<Rational>::at_least(halfspaces(f, q)));
    }
    all.B = from_triplets(std::ssize(all.rows), std::ssize(all.columns), entries);
    stacked.P.setZero(q, all.B.cols());
    stacked.P.leftCols(given.B.cols()) = problem.P;
}

} // namespace setopt::detail::verification

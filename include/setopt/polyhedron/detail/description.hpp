#pragma once

#include <setopt/core/detail/vectors.hpp>
#include <setopt/core/scalar.hpp>

#include <algorithm>
#include <vector>

namespace setopt::detail {

/// Both representations of a polyhedron, one item a row. In canonical form the lists are irredundant and in
/// lexicographic order, and directions, lines and normals have a largest entry of magnitude 1.
template <Number Scalar>
struct Description {
    Matrix<Scalar> vertices;
    Matrix<Scalar> directions;
    Matrix<Scalar> lines;
    Matrix<Scalar> facets;    ///< [w, t] for w * y >= t
    Matrix<Scalar> equations; ///< [w, t] for w * y == t
};

/// Divides a vector by the largest magnitude among its first `count` entries, and returns that divisor.
template <class Row>
auto normalize_leading(Row&& row, Index count) {
    typename std::decay_t<Row>::Scalar largest = 0;
    for (Index i = 0; i < count; ++i) {
        largest = std::max(largest, magnitude(row(i)));
    }
    for (Index i = 0; i < row.size() && !is_zero(largest); ++i) {
        row(i) /= largest;
    }
    return largest;
}

/// The indices of the rows, from the lexicographically smallest on.
template <Number Scalar>
std::vector<Index> lexicographic_order(const Matrix<Scalar>& rows) {
    std::vector<Index> order = first_indices(rows.rows());
    std::ranges::stable_sort(order, [&](Index left, Index right) {
        for (Index j = 0; j < rows.cols(); ++j) {
            if (rows(left, j) != rows(right, j)) {
                return rows(left, j) < rows(right, j);
            }
        }
        return false;
    });
    return order;
}

/// Sorts the rows lexicographically, and returns the former index of each.
template <Number Scalar>
std::vector<Index> sort_rows(Matrix<Scalar>& rows) {
    std::vector<Index> order = lexicographic_order(rows);
    rows = rows(order, Eigen::all).eval();
    return order;
}

} // namespace setopt::detail

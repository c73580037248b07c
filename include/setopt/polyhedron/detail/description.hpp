#pragma once

#include <setopt/core/detail/numbers.hpp>
#include <setopt/core/detail/vectors.hpp>
#include <setopt/core/scalar.hpp>

#include <algorithm>
#include <utility>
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

/// The chosen rows, each at most once, of the first `columns`. It moves the entries, since rationals are dear to copy.
template <Number Scalar>
Matrix<Scalar> take_rows(Matrix<Scalar>& rows, const std::vector<Index>& chosen, Index columns = -1) {
    Matrix<Scalar> taken(std::ssize(chosen), columns < 0 ? rows.cols() : columns);
    for (Index j = 0; j < taken.cols(); ++j) {
        for (Index i = 0; i < taken.rows(); ++i) {
            taken(i, j) = std::move(rows(chosen[i], j));
        }
    }
    return taken;
}

/// The indices of the rows, from the lexicographically smallest on.
template <Number Scalar>
std::vector<Index> lexicographic_order(const Matrix<Scalar>& rows) {
    Matrix<double> rough;
    if constexpr (is_exact<Scalar>) {
        rough = converted(rows, [](const Scalar& entry) { return approximate(entry); }).transpose();
    }
    return sorted_indices(rows.rows(), [&](Index left, Index right) {
        for (Index j = 0; j < rows.cols(); ++j) {
            if constexpr (is_exact<Scalar>) {
                // Truncation keeps the order, and spares most products of long numbers.
                if (rough(j, left) != rough(j, right)) {
                    return rough(j, left) < rough(j, right);
                }
            }
            if (rows(left, j) != rows(right, j)) {
                return rows(left, j) < rows(right, j);
            }
        }
        return false;
    });
}

/// Sorts the rows lexicographically, and returns the former index of each.
template <Number Scalar>
std::vector<Index> sort_rows(Matrix<Scalar>& rows) {
    std::vector<Index> order = lexicographic_order(rows);
    Vector<Scalar> column(rows.rows());
    for (Index j = 0; j < rows.cols(); ++j) {
        for (Index i = 0; i < rows.rows(); ++i) {
            column(i) = std::move(rows(order[i], j));
        }
        std::move(column.data(), column.data() + column.size(), rows.col(j).data());
    }
    return order;
}

} // namespace setopt::detail

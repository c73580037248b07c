#pragma once

// A polyhedron in R^q is the slice h = 1 of a cone of vectors (y, h). The two representations of a cone are symmetric,
// so that most work is done on these rows.

#include <setopt/core/detail/vectors.hpp>
#include <setopt/enumeration/detail/rows.hpp>
#include <setopt/polyhedron/detail/description.hpp>

#include <cstdint>

namespace setopt::detail {

enum class Given : std::uint8_t { inequalities, generators };

/// Appends a column of `last` to the rows.
template <Number Scalar>
Matrix<Scalar> homogenized(const Matrix<Scalar>& rows, int last) {
    Matrix<Scalar> result(rows.rows(), rows.cols() + 1);
    std::fill_n(std::copy_n(rows.data(), rows.size(), result.data()), rows.rows(), Scalar(last));
    return result;
}

/// The one row of h >= 0.
template <Number Scalar>
Matrix<Scalar> above_infinity(Index q) {
    return homogenized<Scalar>(Matrix<Scalar>::Zero(1, q), 1);
}

/// Turns [w, t] into the normal [w, -t] of the homogeneous cone, and back.
template <Number Scalar>
Matrix<Scalar> with_last_negated(Matrix<Scalar> rows) {
    for (Index i = 0; i < rows.rows(); ++i) {
        rows(i, rows.cols() - 1) = Scalar(0) - rows(i, rows.cols() - 1); // and so no -0
    }
    return rows;
}

/// The generators of a polyhedron as rows (y, h), with both senses of each line.
template <Number Scalar>
Matrix<Scalar> generator_rows(const Description<Scalar>& lists) {
    return rows::stack(homogenized(lists.vertices, 1),
                       homogenized(rows::with_both_senses(lists.directions, lists.lines), 0));
}

/// The inequalities of a polyhedron as rows (w, -t), with both sides of each equation.
template <Number Scalar>
Matrix<Scalar> inequality_rows(const Description<Scalar>& lists) {
    return with_last_negated(rows::with_both_senses(lists.facets, lists.equations));
}

template <Number Scalar>
Description<Scalar> no_lists(Index q) {
    const Matrix<Scalar> points(0, q);
    const Matrix<Scalar> halfspaces(0, q + 1);
    return {points, points, points, halfspaces, halfspaces};
}

/// No generator, and the one inequality 0 >= 1.
template <Number Scalar>
Description<Scalar> empty_lists(Index q) {
    Description<Scalar> lists = no_lists<Scalar>(q);
    lists.facets = above_infinity<Scalar>(q);
    return lists;
}

/// The rows of one representation. The inequalities include h >= 0.
template <Number Scalar>
Matrix<Scalar> cone_rows(const Description<Scalar>& lists, Given given) {
    return given == Given::generators
               ? generator_rows(lists)
               : rows::stack(above_infinity<Scalar>(lists.facets.cols() - 1), inequality_rows(lists));
}

} // namespace setopt::detail

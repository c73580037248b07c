#pragma once

#include "support/catch.hpp"
#include "support/comparison.hpp"
#include "support/random_problems.hpp"

#include <setopt/polyhedron/order.hpp>

#include <array>
#include <cmath>

namespace polyhedron_tests {

using namespace setopt;
using support::counts;
using support::Dice;
using support::rows_of;
using support::vector_of;
using Counts = std::array<Index, 5>;

template <class Scalar>
Matrix<Scalar> small_integers(Index rows, Index columns, Dice& dice) {
    Matrix<Scalar> matrix(rows, columns);
    for (Index k = 0; k < matrix.size(); ++k) {
        matrix(k) = dice.between(-2, 2);
    }
    return matrix;
}

/// In either representation, and now and then empty, flat, unbounded or with lines.
template <class Scalar>
Polyhedron<Scalar> any_polyhedron(Index q, Dice& dice) {
    const Matrix<Scalar> first = small_integers<Scalar>(dice.between(1, 5), q + 1, dice);
    const Matrix<Scalar> second = small_integers<Scalar>(dice.between(0, 2), q, dice);
    const Matrix<Scalar> third = small_integers<Scalar>(dice.one_in(4) ? 1 : 0, q + 1, dice);
    return dice.one_in(2) ? Polyhedron<Scalar>::from_inequalities(first.leftCols(q), first.rightCols(1),
                                                                  third.leftCols(q), third.rightCols(1))
                          : Polyhedron<Scalar>::from_generators(first.leftCols(q), second, third.leftCols(q));
}

/// [-1, 1]^q.
template <class Scalar>
Polyhedron<Scalar> cube(Index q) {
    return Polyhedron<Scalar>::from_inequalities(
        detail::rows::with_both_senses<Scalar>(Matrix<Scalar>(0, q), Matrix<Scalar>::Identity(q, q)),
        Vector<Scalar>::Constant(2 * q, -1));
}

template <class Scalar>
Polyhedron<Scalar> by_facets(const Polyhedron<Scalar>& set) {
    return detail::with_inequalities(set.facets(), set.equations());
}

template <class Scalar>
Polyhedron<Scalar> by_vertices(const Polyhedron<Scalar>& set) {
    return Polyhedron<Scalar>::from_generators(set.vertices(), set.directions(), set.lines());
}

inline Matrix<double> rotation(Index q, Dice& dice) {
    Matrix<double> M = Matrix<double>::Identity(q, q);
    for (Index j = 0; j + 1 < q; ++j) {
        const double angle = dice.between(1, 300) / 97.0;
        const Vector<double> first = M.col(j);
        M.col(j) = std::cos(angle) * first + std::sin(angle) * M.col(j + 1);
        M.col(j + 1) = std::cos(angle) * M.col(j + 1) - std::sin(angle) * first;
    }
    return M;
}

/// From 1e-6 to 1e6, and no short decimals.
inline Vector<double> wild_units(Index q, Dice& dice) {
    Vector<double> units(q);
    for (Index j = 0; j < q; ++j) {
        units(j) = std::pow(10.0, dice.between(-41, 41) / 6.9);
    }
    return units;
}

} // namespace polyhedron_tests

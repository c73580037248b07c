#pragma once

// Operations on polyhedra. Each works on the representation in which it is simple, and converts only an argument that
// lacks it. For the image of a large system of inequalities see `project`.

#include <setopt/polyhedron/polyhedron.hpp>

#include <type_traits>
#include <vector>

namespace setopt {
namespace detail {

template <Number Scalar>
Polyhedron<Scalar> with_inequalities(const Matrix<Scalar>& facets, const Matrix<Scalar>& equations) {
    const Index q = facets.cols() - 1;
    return Polyhedron<Scalar>::from_inequalities(facets.leftCols(q), facets.rightCols(1), equations.leftCols(q),
                                                 equations.rightCols(1));
}

template <Number Scalar>
const Description<Scalar>& inequalities_of(const Polyhedron<Scalar>& set) {
    return inside(set).lists(Given::inequalities);
}

template <Number Scalar>
const Description<Scalar>& generators_of(const Polyhedron<Scalar>& set) {
    return inside(set).lists(Given::generators);
}

/// left * right. Entries that cancel up to rounding become zero, or they would be taken for a direction.
template <Number Scalar>
Matrix<Scalar> clean_product(const Matrix<Scalar>& left, const Matrix<Scalar>& right) {
    Matrix<Scalar> product(left.rows(), right.cols());
    for (Index j = 0; j < right.cols(); ++j) {
        for (Index i = 0; i < left.rows(); ++i) {
            const bool cancels = !is_exact<Scalar> && product_sign(left.row(i), right.col(j)) == 0;
            product(i, j) = cancels ? Scalar(0) : left.row(i).dot(right.col(j));
        }
    }
    return product;
}

/// The rows of `first` and then of `second`, each in coordinates of its own, except that the last `shared` are common.
template <Number Scalar>
Matrix<Scalar> side_by_side(const Matrix<Scalar>& first, const Matrix<Scalar>& second, Index shared) {
    const Index width = first.cols() - shared;
    Matrix<Scalar> both = Matrix<Scalar>::Zero(first.rows() + second.rows(), width + second.cols());
    both.topLeftCorner(first.rows(), width) = first.leftCols(width);
    both.topRightCorner(first.rows(), shared) = first.rightCols(shared);
    both.bottomRightCorner(second.rows(), second.cols()) = second;
    return both;
}

template <Number Scalar>
Matrix<Scalar> pairwise_sums(const Matrix<Scalar>& first, const Matrix<Scalar>& second) {
    Matrix<Scalar> sums(first.rows() * second.rows(), first.cols());
    for (Index j = 0; j < sums.cols(); ++j) {
        for (Index i = 0; i < sums.rows(); ++i) {
            const Scalar& term = first(i / second.rows(), j);
            const Scalar sum = term + second(i % second.rows(), j);
            const bool cancels = magnitude(sum) <= tolerance::of<Scalar>(tolerance::rounding_residue) * magnitude(term);
            sums(i, j) = cancels ? Scalar(0) : sum;
        }
    }
    return sums;
}

/// The polar from inequalities that 0 satisfies: w * y >= t gives the point w / t, or for t = 0 the direction -w.
template <Number Scalar>
Polyhedron<Scalar> polar_of_inequalities(const Matrix<Scalar>& cone_rows) {
    const Index q = cone_rows.cols() - 1;
    Matrix<Scalar> normals = -cone_rows.leftCols(q);
    std::vector<Index> points;
    std::vector<Index> directions;
    for (Index i = 0; i < normals.rows(); ++i) {
        (is_zero(cone_rows(i, q)) ? directions : points).push_back(i);
    }
    for (const Index i : points) {
        normals.row(i) /= cone_rows(i, q);
    }
    return Polyhedron<Scalar>::from_generators(rows::select(normals, points), rows::select(normals, directions));
}

} // namespace detail

template <Number Scalar>
Polyhedron<Scalar> intersection(const Polyhedron<Scalar>& first, const Polyhedron<Scalar>& second) {
    detail::require_same_space(first, second);
    if (detail::inside(first).is_known_empty() || detail::inside(second).is_known_empty()) {
        return Polyhedron<Scalar>::empty(first.ambient_dimension());
    }
    const auto& left = detail::inequalities_of(first);
    const auto& right = detail::inequalities_of(second);
    return detail::with_inequalities(detail::rows::stack(left.facets, right.facets),
                                     detail::rows::stack(left.equations, right.equations));
}

/// The closed convex hull of the union.
template <Number Scalar>
Polyhedron<Scalar> convex_hull(const Polyhedron<Scalar>& first, const Polyhedron<Scalar>& second) {
    detail::require_same_space(first, second);
    const auto& left = detail::generators_of(first);
    const auto& right = detail::generators_of(second);
    return Polyhedron<Scalar>::from_generators(detail::rows::stack(left.vertices, right.vertices),
                                               detail::rows::stack(left.directions, right.directions),
                                               detail::rows::stack(left.lines, right.lines));
}

/// It starts from irredundant lists, so that repeated sums do not multiply the points.
template <Number Scalar>
Polyhedron<Scalar> minkowski_sum(const Polyhedron<Scalar>& first, const Polyhedron<Scalar>& second) {
    detail::require_same_space(first, second);
    return Polyhedron<Scalar>::from_generators(detail::pairwise_sums(first.vertices(), second.vertices()),
                                               detail::rows::stack(first.directions(), second.directions()),
                                               detail::rows::stack(first.lines(), second.lines()));
}

/// {(y, z) : y in first, z in second}.
template <Number Scalar>
Polyhedron<Scalar> product(const Polyhedron<Scalar>& first, const Polyhedron<Scalar>& second) {
    using detail::side_by_side;
    const auto both_have = [&](detail::Given kind) {
        return detail::inside(first).has(kind) && detail::inside(second).has(kind);
    };
    if (detail::inside(first).is_known_empty() || detail::inside(second).is_known_empty()) {
        return Polyhedron<Scalar>::empty(first.ambient_dimension() + second.ambient_dimension());
    }
    if (both_have(detail::Given::generators) && !both_have(detail::Given::inequalities)) {
        const Matrix<Scalar> points = side_by_side(first.vertices(), second.vertices(), 0);
        return Polyhedron<Scalar>::from_generators(
            detail::pairwise_sums<Scalar>(points.topRows(first.vertices().rows()),
                                          points.bottomRows(second.vertices().rows())),
            side_by_side(first.directions(), second.directions(), 0), side_by_side(first.lines(), second.lines(), 0));
    }
    const auto& left = detail::inequalities_of(first);
    const auto& right = detail::inequalities_of(second);
    return detail::with_inequalities(side_by_side(left.facets, right.facets, 1),
                                     side_by_side(left.equations, right.equations, 1));
}

/// {M y + shift : y in set}. M may be dense or sparse.
template <Number Scalar, class Derived>
Polyhedron<Scalar> affine_image(const Polyhedron<Scalar>& set, const Eigen::EigenBase<Derived>& M,
                                const std::type_identity_t<Vector<Scalar>>& shift) {
    detail::require_count("M", M.cols(), "columns", set.ambient_dimension(),
                          "one for each coordinate of the polyhedron");
    const Matrix<Scalar> map = detail::checked_system<Scalar>("M", M, "shift", shift).transpose();
    const auto mapped = [&](const Matrix<Scalar>& list, int h) {
        return detail::clean_product(detail::homogenized(list, h), map);
    };
    const auto& lists = detail::generators_of(set);
    return Polyhedron<Scalar>::from_generators(mapped(lists.vertices, 1), mapped(lists.directions, 0),
                                               mapped(lists.lines, 0));
}

template <Number Scalar, class Derived>
Polyhedron<Scalar> affine_image(const Polyhedron<Scalar>& set, const Eigen::EigenBase<Derived>& M) {
    return affine_image(set, M, Vector<Scalar>::Zero(M.rows()));
}

/// {z : M z + shift in set}. M may be dense or sparse.
template <Number Scalar, class Derived>
Polyhedron<Scalar> affine_preimage(const Polyhedron<Scalar>& set, const Eigen::EigenBase<Derived>& M,
                                   const std::type_identity_t<Vector<Scalar>>& shift) {
    detail::require_count("M", M.rows(), "rows", set.ambient_dimension(), "one for each coordinate of the polyhedron");
    const Matrix<Scalar> map =
        detail::rows::stack(detail::with_last_negated(detail::checked_system<Scalar>("M", M, "shift", shift)),
                            detail::above_infinity<Scalar>(M.cols()));
    if (detail::inside(set).is_known_empty()) {
        return Polyhedron<Scalar>::empty(M.cols());
    }
    const auto& lists = detail::inequalities_of(set);
    return detail::with_inequalities(detail::clean_product(lists.facets, map),
                                     detail::clean_product(lists.equations, map));
}

template <Number Scalar, class Derived>
Polyhedron<Scalar> affine_preimage(const Polyhedron<Scalar>& set, const Eigen::EigenBase<Derived>& M) {
    return affine_preimage(set, M, Vector<Scalar>::Zero(M.rows()));
}

/// {w : w * y <= 1 for all y in set}; for a cone, the paper's polar cone.
template <Number Scalar>
Polyhedron<Scalar> polar(const Polyhedron<Scalar>& set) {
    if (!detail::inside(set).has(detail::Given::generators)) {
        const Matrix<Scalar> rows = detail::inside(set).rows(detail::Given::inequalities);
        if (rows.col(rows.cols() - 1).minCoeff() >= 0) {
            return detail::polar_of_inequalities(rows);
        }
    }
    const Matrix<Scalar> negated = -detail::inside(set).rows(detail::Given::generators);
    return detail::with_inequalities(negated, Matrix<Scalar>(0, negated.cols()));
}

/// The directions along which the set goes on forever. For the empty set it is empty.
template <Number Scalar>
Polyhedron<Scalar> recession_cone(const Polyhedron<Scalar>& set) {
    const Index q = set.ambient_dimension();
    if (set.is_empty()) {
        return Polyhedron<Scalar>::empty(q);
    }
    if (detail::inside(set).has(detail::Given::generators)) {
        const auto& lists = detail::generators_of(set);
        return Polyhedron<Scalar>::from_generators(Matrix<Scalar>::Zero(1, q), lists.directions, lists.lines);
    }
    const auto& lists = detail::inequalities_of(set);
    return detail::with_inequalities(detail::homogenized<Scalar>(lists.facets.leftCols(q), 0),
                                     detail::homogenized<Scalar>(lists.equations.leftCols(q), 0));
}

/// The largest subspace along which the set can be moved. For the empty set it is empty.
template <Number Scalar>
Polyhedron<Scalar> lineality_space(const Polyhedron<Scalar>& set) {
    const Index q = set.ambient_dimension();
    if (set.is_empty()) {
        return Polyhedron<Scalar>::empty(q);
    }
    if (detail::inside(set).has(detail::Given::generators)) {
        return Polyhedron<Scalar>::from_generators(Matrix<Scalar>::Zero(1, q), Matrix<Scalar>(), set.lines());
    }
    const Matrix<Scalar> normals = detail::inside(set).rows(detail::Given::inequalities).leftCols(q);
    return detail::with_inequalities(Matrix<Scalar>(0, q + 1), detail::homogenized(normals, 0));
}

} // namespace setopt

#pragma once

// Geometric duality (Heyde and Löhne, 2008), in Bensolve's conventions. Take c inside the cone with c_q = ±1, and scale
// each facet w * y >= t of the image to c * w = 1. The points (c_q w_1, ..., c_q w_{q-1}, t) are the vertices of the
// dual's image. Its one direction is -e_q; for `max` it is e_q. Its facets are the image's vertices and directions.

#include <setopt/core/detail/tolerance.hpp>
#include <setopt/vector/detail/adjacency.hpp>
#include <setopt/vector/problem.hpp>
#include <setopt/vector/result.hpp>

#include <numeric>
#include <utility>
#include <vector>

namespace setopt {

template <Number Scalar = double>
struct GeometricDual {
    Vector<Scalar> c; ///< the duality parameter: inside the cone, with a last entry of ±1
    Polyhedron<Scalar> image;
    std::vector<Index> facet_of_vertex; ///< the facet of the primal image that each vertex stands for
};

namespace detail {

/// The result's c where its last entry allows; adding a generator keeps c inside the cone.
template <Number Scalar>
Vector<Scalar> duality_parameter(const VectorProblem<Scalar>& problem, Vector<Scalar> c) {
    if (problem.cone && (!problem.cone->has_interior() || problem.cone->lines().cols() > 0)) {
        throw InputError("the geometric dual needs a cone with an interior and without a line");
    }
    const Index last = c.size() - 1;
    if (magnitude(c(last)) <= tolerance::of<Scalar>(tolerance::duality_parameter)) {
        const Matrix<Scalar> generators = ordering_cone(problem).generators();
        Index highest = 0;
        generators.row(last).maxCoeff(&highest);
        c += generators.col(highest);
    }
    const Scalar scale = magnitude(c(last));
    return c / scale;
}

/// c * w for facet [w, t]: positive for `min` and negative for `max`.
template <Number Scalar>
Scalar facet_weight(const Matrix<Scalar>& facets, Index facet, const Vector<Scalar>& c) {
    return facets.row(facet).head(c.size()).dot(c);
}

/// One for each facet, in the same order.
template <Number Scalar>
Matrix<Scalar> dual_vertices(const Matrix<Scalar>& facets, const Vector<Scalar>& c) {
    const Index q = c.size();
    Matrix<Scalar> vertices(facets.rows(), q);
    for (Index i = 0; i < facets.rows(); ++i) {
        const Scalar weight = facet_weight(facets, i, c);
        for (Index j = 0; j < q; ++j) {
            vertices(i, j) = (j < q - 1 ? c(q - 1) * facets(i, j) : facets(i, q)) / weight;
        }
    }
    return vertices;
}

template <Number Scalar>
Vector<Scalar> dual_direction(Index q, Sense sense) {
    Vector<Scalar> direction = Vector<Scalar>::Zero(q);
    direction(q - 1) = sense == Sense::min ? -1 : 1;
    return direction;
}

/// The dual's hyperplanes [w, t] for generators of the primal image; `height` is 1 for points and 0 for directions.
template <Number Scalar>
Matrix<Scalar> dual_hyperplanes(const Matrix<Scalar>& generators, int height, const Vector<Scalar>& c, Sense sense) {
    const Index last = c.size() - 1;
    const Scalar sign = sense == Sense::min ? 1 : -1;
    Matrix<Scalar> rows(generators.rows(), last + 2);
    for (Index i = 0; i < rows.rows(); ++i) {
        for (Index j = 0; j < last; ++j) {
            rows(i, j) = sign * (c(last) * generators(i, j) - c(j) * generators(i, last));
        }
        rows(i, last) = -sign * height;
        rows(i, last + 1) = -sign * c(last) * generators(i, last);
        normalize_leading(rows.row(i), last + 1);
    }
    return rows;
}

/// The facets of the image's homogenization: the image's own, and last the one at infinity that holds all directions.
template <Number Scalar>
IndexLists homogeneous_incidence(const VectorResult<Scalar>& result) {
    if (std::ssize(result.incidence) != result.image.facets().rows()) {
        throw InputError("result has no incidence lists; solve with Options::incidence");
    }
    IndexLists incidence = result.incidence;
    std::vector<Index>& at_infinity = incidence.emplace_back(result.image.directions().rows());
    std::iota(at_infinity.begin(), at_infinity.end(), result.image.vertices().rows());
    return incidence;
}

template <Number Scalar>
Index homogeneous_dimension(const Polyhedron<Scalar>& image) {
    return image.vertices().cols() + 1 - image.lines().rows() - image.equations().rows();
}

} // namespace detail

/// The image of the geometric dual problem. It is empty if the primal image is the whole space.
template <Number Scalar>
GeometricDual<Scalar> geometric_dual(const VectorProblem<Scalar>& problem, const VectorResult<Scalar>& result) {
    if (result.status != Status::solved && result.status != Status::no_solution) {
        throw InputError("result has no image to dualize: the problem is infeasible, or the solve was stopped");
    }
    const Polyhedron<Scalar>& image = result.image;
    const Index q = problem.P.rows();
    detail::require_count("the result's c", result.c.size(), "entries", q, "one for each objective of the problem");
    const Vector<Scalar> c = detail::duality_parameter(problem, result.c);
    const Matrix<Scalar>& facets = image.facets();
    if (facets.rows() == 0) {
        return {c, Polyhedron<Scalar>::empty(q), {}};
    }
    detail::Description<Scalar> dual;
    dual.vertices = detail::dual_vertices(facets, c);
    dual.directions = detail::dual_direction<Scalar>(q, problem.sense).transpose();
    dual.lines.resize(0, q);
    // The one direction of a half-space stands for the dual's face at infinity, which is no facet.
    const Index directions = facets.rows() > 1 ? image.directions().rows() : 0;
    dual.facets.resize(image.vertices().rows() + directions, q + 1);
    dual.facets.topRows(image.vertices().rows()) = detail::dual_hyperplanes(image.vertices(), 1, c, problem.sense);
    if (directions > 0) {
        dual.facets.bottomRows(directions) = detail::dual_hyperplanes(image.directions(), 0, c, problem.sense);
    }
    dual.equations = detail::dual_hyperplanes(image.lines(), 0, c, problem.sense);
    detail::sort_rows(dual.facets);
    detail::sort_rows(dual.equations);
    std::vector<Index> facet_of_vertex = detail::sort_rows(dual.vertices);
    return {c, detail::trusted(std::move(dual)), std::move(facet_of_vertex)};
}

/// For each vertex of the image, and then each direction, its neighbours, numbered as in `VectorResult::incidence`.
/// Two directions are neighbours if they span a face of the recession cone. Needs `Options::incidence`.
template <Number Scalar>
std::vector<std::vector<Index>> adjacency(const VectorResult<Scalar>& result) {
    const detail::IndexLists incidence = detail::homogeneous_incidence(result);
    const Index generators = result.image.vertices().rows() + result.image.directions().rows();
    return detail::neighbours_of_rays(incidence, generators, detail::homogeneous_dimension(result.image));
}

} // namespace setopt

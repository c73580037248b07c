#pragma once

// The convex hull of some attained outcomes, as the image of a result.

#include <setopt/vector/detail/integer/hull.hpp>

#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// An outcome y = P u, in the user's terms.
template <Number Scalar>
struct Attained {
    Vector<Scalar> y;
    SparseVector<Scalar> u;
};

/// The outcome that each vertex stands for: the nearest, or if there are lines, the nearest across them.
template <Number Scalar>
std::vector<Index> nearest_outcomes(const Polyhedron<Scalar>& hull, const Matrix<Scalar>& outcomes) {
    const Index q = outcomes.cols();
    const auto seen = [&](const Matrix<Scalar>& list) {
        Matrix<Scalar> places = list.transpose();
        if (hull.lines().rows() > 0) {
            places.resize(hull.facets().rows(), list.rows());
            for (Index k = 0; k < places.size(); ++k) {
                places(k) = hull.facets().row(k % places.rows()).head(q).dot(list.row(k / places.rows()));
            }
        }
        return places;
    };
    const Matrix<Scalar> places = seen(outcomes);
    const Matrix<Scalar> vertices = seen(hull.vertices());
    std::vector<Index> nearest(static_cast<std::size_t>(vertices.cols()));
    for (Index v = 0; v < vertices.cols(); ++v) {
        std::optional<Scalar> least;
        for (Index k = 0; k < places.cols() && least != Scalar(0); ++k) {
            Scalar distance = 0;
            for (Index i = 0; i < places.rows() && (!least || distance < *least); ++i) {
                distance += magnitude(places(i, k) - vertices(i, v)) / (1 + magnitude(vertices(i, v)));
            }
            if (!least || distance < *least) {
                least = distance;
                nearest[v] = k;
            }
        }
    }
    return nearest;
}

template <Number Scalar>
std::vector<std::vector<Index>> incidence_of(const Description<Scalar>& lists) {
    const Index q = lists.vertices.cols();
    std::vector<std::vector<Index>> incidence;
    for (Index f = 0; f < lists.facets.rows(); ++f) {
        std::vector<Index>& members = incidence.emplace_back();
        for (Index k = 0; k < lists.vertices.rows() + lists.directions.rows(); ++k) {
            const bool is_vertex = k < lists.vertices.rows();
            Scalar slack = is_vertex ? -lists.facets(f, q) : Scalar(0);
            Scalar size = 0;
            for (Index i = 0; i < q; ++i) {
                const Scalar term = lists.facets(f, i) *
                                    (is_vertex ? lists.vertices(k, i) : lists.directions(k - lists.vertices.rows(), i));
                slack += term;
                size += magnitude(term);
            }
            if (magnitude(slack) <= tolerance::of<Scalar>(tolerance::incidence) * size) {
                members.push_back(k);
            }
        }
    }
    return incidence;
}

/// Sets the image, the points and the incidence. There must be an outcome. After a stop the facets may be deferred.
template <Number Scalar>
void take_hull(VectorResult<Scalar>& result, const std::vector<Attained<Scalar>>& outcomes,
               const IntegerSearch<Scalar>& search) {
    const Index q = search.problem.P.rows();
    Description<Scalar> lists = no_lists<Scalar>(q);
    lists.vertices.resize(std::ssize(outcomes), q);
    for (Index k = 0; k < lists.vertices.rows(); ++k) {
        lists.vertices.row(k) = outcomes[k].y.transpose();
    }
    if (search.recession) {
        lists.directions = search.recession->image.directions();
        lists.lines = search.recession->image.lines();
    } else {
        lists.directions = ordering_cone(search.problem).generators().transpose() *
                           Scalar(search.problem.sense == Sense::min ? 1 : -1);
        sort_rows(lists.directions);
    }
    std::vector<Index> shown = first_indices(lists.vertices.rows());
    bool has_facets = false;
    Moment moment;
    const bool is_stopped = result.status == Status::stopped;
    try {
        const Polyhedron<Scalar> hull =
            Polyhedron<Scalar>::from_generators(lists.vertices, lists.directions, lists.lines)
                .converted({.heartbeat = is_stopped ? &moment.heartbeat : &search.context.pool.heartbeat(0)});
        shown = nearest_outcomes(hull, lists.vertices);
        lists.vertices = take_rows(lists.vertices, shown);
        lists.facets = hull.facets();
        has_facets = true;
    } catch (const Stopped&) {
        if (!is_stopped) {
            throw;
        }
    }
    const std::vector<Index> order = sort_rows(lists.vertices);
    for (Index k = 0; result.has_points && k < std::ssize(order); ++k) {
        result.points.push_back(outcomes[shown[order[k]]].u);
    }
    if (search.context.options.incidence && !is_stopped) {
        result.incidence = incidence_of(lists);
    }
    result.image = trusted(std::move(lists), has_facets, nullptr);
}

} // namespace setopt::detail

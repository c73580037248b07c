#pragma once

// The volume needs to know which vertices lie on which facets. A polytope's own lists tell that, unless they are
// rounded and leave doubt. Then an exact hull of the vertices does: its faces always fit together, but rounding may
// have split them into very many.

#include <setopt/core/detail/short_fraction.hpp>
#include <setopt/polyhedron/detail/descent.hpp>
#include <setopt/polyhedron/detail/exact_hull.hpp>
#include <setopt/polyhedron/polyhedron.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Doubles are measured in the least box around the polytope, as if that were the unit cube.
template <Number Scalar>
class UnitBox {
public:
    explicit UnitBox(const Matrix<Scalar>& vertices)
        : corner_(Vector<Scalar>::Zero(vertices.cols())), sides_(Vector<Scalar>::Ones(vertices.cols())) {
        if constexpr (!is_exact<Scalar>) {
            for (Index i = 0; i < vertices.cols(); ++i) {
                corner_(i) = vertices.col(i).minCoeff();
                sides_(i) = std::max(vertices.col(i).maxCoeff() - corner_(i), std::numeric_limits<double>::min());
            }
        }
    }

    [[nodiscard]] Matrix<Scalar> points(Matrix<Scalar> given) const {
        for (Index i = 0; !is_exact<Scalar> && i < given.cols(); ++i) {
            for (Index k = 0; k < given.rows(); ++k) {
                given(k, i) = (given(k, i) - corner_(i)) / sides_(i);
            }
        }
        return given;
    }

    /// From rows [w, t] to normals of the homogeneous cone.
    [[nodiscard]] Matrix<Scalar> normals(const Matrix<Scalar>& facets) const {
        Matrix<Scalar> all = with_last_negated(facets);
        const Index q = sides_.size();
        for (Index i = 0; !is_exact<Scalar> && i < q; ++i) {
            for (Index k = 0; k < all.rows(); ++k) {
                all(k, q) += all(k, i) * corner_(i);
                all(k, i) *= sides_(i);
            }
        }
        return is_exact<Scalar> ? all : rows::normalized(all);
    }

    [[nodiscard]] Scalar volume(const Matrix<Scalar>& vertices, std::vector<rows::IndexSet> facets,
                                Heartbeat& heartbeat) const {
        Scalar size = Descent<Scalar>(points(vertices), heartbeat).volume(std::move(facets));
        for (Index i = 0; i < sides_.size(); ++i) {
            size *= sides_(i);
        }
        return size;
    }

private:
    Vector<Scalar> corner_;
    Vector<Scalar> sides_;
};

/// Nothing if a vertex is neither clearly on a facet nor clearly inside it, or if the faces do not fit together.
template <Number Scalar>
std::optional<Scalar> volume_by_lists(const Matrix<Scalar>& vertices, const Matrix<Scalar>& facets,
                                      Heartbeat& heartbeat) {
    const UnitBox<Scalar> box(vertices);
    const Matrix<Scalar> points = homogenized(box.points(vertices), 1);
    const Matrix<Scalar> normals = box.normals(facets);
    std::vector<rows::IndexSet> faces =
        rows::incidence(normals, points, tolerance::close_call * tolerance::incidence, &heartbeat);
    if constexpr (!is_exact<Scalar>) {
        for (Index f = 0; f < normals.rows(); ++f) {
            const auto is_on = [&](Index k) {
                return std::abs(normals.row(f).dot(points.row(k))) <= tolerance::incidence;
            };
            if (!std::ranges::all_of(faces[f], is_on)) {
                return std::nullopt;
            }
        }
        if (rows::maximal_proper(faces, points.rows(), &heartbeat).size() < faces.size()) {
            return std::nullopt;
        }
    }
    try {
        return box.volume(vertices, std::move(faces), heartbeat);
    } catch (const NumericalError&) {
        return std::nullopt;
    }
}

/// The points need not be extreme.
template <Number Scalar>
Scalar volume_by_hull(const Matrix<Scalar>& points, Heartbeat& heartbeat) {
    const Index q = points.cols();
    ExactHull hull(q, heartbeat);
    for (Index k = 0; k < points.rows(); ++k) {
        Vector<Rational> row = Vector<Rational>::Ones(q + 1);
        for (Index i = 0; i < q; ++i) {
            if constexpr (is_exact<Scalar>) {
                row(i) = points(k, i);
            } else {
                row(i) = as_fraction(points(k, i));
            }
        }
        hull.add(std::move(row));
    }
    if (!hull.flat_sides().empty()) {
        return 0;
    }
    const std::vector<bool> is_extreme = hull.extreme_generators();
    std::vector<Index> extreme;
    std::vector<Index> place;
    for (Index k = 0; k < points.rows(); ++k) {
        place.push_back(std::ssize(extreme));
        if (is_extreme[k]) {
            extreme.push_back(k);
        }
    }
    std::vector<rows::IndexSet> facets;
    for (const RayId id : hull.cone().rays()) {
        rows::IndexSet& facet = facets.emplace_back();
        for (const Index k : hull.generators_on(id.slot)) {
            if (is_extreme[k]) {
                facet.push_back(place[k]);
            }
        }
    }
    return UnitBox<Scalar>(points).volume(rows::select(points, extreme), std::move(facets), heartbeat);
}

/// The polytope must have an interior.
template <Number Scalar>
Scalar volume_of(const Polyhedron<Scalar>& polytope, Heartbeat& heartbeat) {
    constexpr Index many = 20'000; // with more of both, a hull is quicker than to test each vertex on each facet
    const Matrix<Scalar>& vertices = polytope.vertices();
    if (!polytope.has_deferred_facets() && std::min(vertices.rows(), polytope.facets().rows()) < many) {
        if (std::optional<Scalar> size = volume_by_lists(vertices, polytope.facets(), heartbeat)) {
            return std::move(*size);
        }
    }
    return volume_by_hull(vertices, heartbeat);
}

} // namespace setopt::detail

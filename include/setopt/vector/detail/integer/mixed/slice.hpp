#pragma once

// A slice is all that one choice of the integers reaches, plus the cone: a convex polyhedron, which the continuous
// solver finds. Its lists are in the coordinates of a `Frame`, and homogeneous as in region.hpp.

#include <setopt/core/detail/fields.hpp>
#include <setopt/vector/detail/integer/lattice.hpp>

#include <algorithm>
#include <map>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
struct Slice {
    Vector<Scalar> choice; ///< as `Choices` lists it
    Vectors<Scalar> vertices;
    std::vector<Terms<Scalar>> points; ///< of the program, one for each vertex
    Vectors<Scalar> directions;        ///< those outside the cone
    std::vector<Terms<Scalar>> rays;   ///< of the program, one for each direction
    /// A facet times a point is how far that must move along the diagonal to be inside the facet.
    Vectors<Scalar> facets;

    [[nodiscard]] const Vector<Scalar>& highest_facet(const Vector<Scalar>& place) const {
        const Vector<Scalar>* highest = facets.data();
        Scalar most = highest->dot(place);
        for (const Vector<Scalar>& facet : facets) {
            if (Scalar own = facet.dot(place); own > most) {
                most = std::move(own);
                highest = &facet;
            }
        }
        return *highest;
    }

    /// How far below the slice a point lies; negative inside it.
    [[nodiscard]] Scalar depth(const Vector<Scalar>& point) const { return highest_facet(point).dot(point); }

    [[nodiscard]] bool holds(const Vector<Scalar>& point, const Scalar& margin) const {
        return std::ranges::all_of(facets, [&](const Vector<Scalar>& facet) { return facet.dot(point) <= margin; });
    }

    /// Whether the point lies in the slice, and can move along some axis without leaving it.
    [[nodiscard]] bool dominates(const Vector<Scalar>& point, const Scalar& margin) const {
        if (!holds(point, margin)) {
            return false;
        }
        Vector<Scalar> tight = Vector<Scalar>::Zero(point.size());
        for (const Vector<Scalar>& facet : facets) {
            if (facet.dot(point) >= -margin) {
                tight += facet;
            }
        }
        return std::any_of(tight.begin(), tight.end() - 1, [](const Scalar& weight) { return is_zero(weight); });
    }
};

template <Number Scalar>
void describe(Fields& field, Slice<Scalar>& slice) {
    field("choice", slice.choice);
    field("vertices", slice.vertices);
    field("points", slice.points);
    field("directions", slice.directions);
    field("rays", slice.rays);
    field("facets", slice.facets);
}

/// A piece of the front, by points and directions of the program.
template <Number Scalar>
struct Span {
    std::vector<Terms<Scalar>> points;
    std::vector<bool> dominated;
    std::vector<Terms<Scalar>> rays;
};

/// The facet, moved up along the diagonal.
template <Number Scalar>
Vector<Scalar> lifted(Vector<Scalar> facet, const Scalar& distance) {
    facet(facet.size() - 1) += distance;
    return facet;
}

/// from + step * along
template <Number Scalar>
Terms<Scalar> advanced(const Terms<Scalar>& from, const Terms<Scalar>& along, const Scalar& step) {
    std::map<Index, Scalar> sum;
    for (const auto& [j, value] : from) {
        sum[j] = value;
    }
    for (const auto& [j, value] : along) {
        sum[j] += step * value;
    }
    Terms<Scalar> terms;
    for (const auto& [j, value] : sum) {
        if (!is_zero(value)) {
            terms.push_back({j, value});
        }
    }
    return terms;
}

} // namespace setopt::detail

#pragma once

// Whether a value holds a point or a direction.

#include <setopt/set/detail/margins.hpp>

#include <algorithm>
#include <optional>

namespace setopt::detail {

/// The least w * y among the vertices.
template <Number Scalar>
Scalar lowest_vertex(const Image<Scalar>& image, const Vector<Scalar>& w) {
    Scalar least = w.dot(image.vertices.front().y);
    for (const ImagePoint<Scalar>& vertex : image.vertices) {
        least = std::min(least, w.dot(vertex.y));
    }
    return least;
}

template <Number Scalar>
bool holds_direction(const Image<Scalar>& value, const Vector<Scalar>& direction) {
    return !any_halfspace(value, [&](const Facet<Scalar>& facet) {
        return facet.w.dot(direction) < 0 && !is_parallel(facet, direction);
    });
}

/// Whether some positive multiple of `direction` lies in the value.
template <Number Scalar>
bool holds_multiple(const Image<Scalar>& value, const Vector<Scalar>& direction) {
    const auto zero = tolerance::of<Scalar>(tolerance::reach);
    Scalar least = zero; // of the factors s with direction in s * value
    std::optional<Scalar> most;
    for_each_halfspace(value, [&](const Facet<Scalar>& facet) {
        const Scalar rise = facet.w.dot(direction) + zero * largest_entry(facet.w);
        if (magnitude(facet.offset) <= zero * largest_entry(facet.w)) {
            most = rise < 0 ? std::optional<Scalar>(0) : most;
        } else if (facet.offset < 0) {
            least = std::max(least, rise / facet.offset);
        } else if (!most || rise / facet.offset < *most) {
            most = rise / facet.offset;
        }
    });
    return !most || (*most >= least && *most > tolerance::of<Scalar>(tolerance::negligible));
}

/// The share by which y lies outside a value.
template <Number Scalar>
double shortfall(const Image<Scalar>& value, const Vector<Scalar>& y, const ImageScale<Scalar>& scale) {
    double worst = 0;
    for_each_halfspace(value, [&](const Facet<Scalar>& facet) {
        if (const Scalar gap = facet.offset - facet.w.dot(y); gap > 0) {
            worst = std::max(worst, share_along(facet.w, Scalar(gap - rounding_at(facet, y)), scale));
        }
    });
    return worst;
}

} // namespace setopt::detail

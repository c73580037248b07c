#pragma once

// What epsilon means under a cone without interior. There is no direction to move the image along, and pushing each
// facet out would let a sharp corner go far. So the image is stretched about a point inside it, which moves each facet
// in proportion to its distance from that point, and each vertex by a known amount.

#include <setopt/core/detail/vectors.hpp>

#include <algorithm>
#include <vector>

namespace setopt::detail {

/// The largest s up to 1 with s |y_i - centre_i| <= slack_i for all `count` points `point(k)`.
template <Number Scalar, class Point>
Scalar largest_stretch(Index count, Point point, const Vector<Scalar>& centre, const Vector<Scalar>& slack) {
    Scalar most = 1;
    for (Index k = 0; k < count; ++k) {
        most = std::max(most, largest_entry((point(k) - centre).cwiseQuotient(slack)));
    }
    return 1 / most;
}

/// The mean of a sample of the points, since that of many fractions would be a very long one.
template <Number Scalar>
Vector<Scalar> middle_of(const std::vector<const Vector<Scalar>*>& points) {
    constexpr std::size_t sample = is_exact<Scalar> ? 24 : 1000;
    const std::size_t count = std::min(points.size(), sample);
    Vector<Scalar> sum = Vector<Scalar>::Zero(points.front()->size());
    for (std::size_t k = 0; k < count; ++k) {
        sum += *points[k * points.size() / count];
    }
    return sum / Scalar(static_cast<Index>(count));
}

} // namespace setopt::detail

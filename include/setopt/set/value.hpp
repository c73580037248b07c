#pragma once

#include <setopt/core/quantifiers.hpp>
#include <setopt/set/margins.hpp>
#include <setopt/vector/find_image.hpp>

#include <algorithm>
#include <cmath>
#include <optional>

namespace setopt::detail {

/// A decision, with its value F(x) + C if that has been computed.
template <Number Scalar>
struct Decision {
    Vector<Scalar> x;
    std::optional<Image<Scalar>> value;
};

template <Number Scalar>
Image<Scalar> value_at(const Vector<Scalar>& x, Oracle<Scalar>& oracle) {
    oracle.fix(oracle.form().as_printed(x));
    return whole_image(oracle);
}

/// The least w * y among the vertices.
template <Number Scalar>
Scalar lowest_vertex(const Image<Scalar>& image, const Vector<Scalar>& w) {
    Scalar least = dot(w, image.vertices.front().y);
    for (const Attained<Scalar>& vertex : image.vertices) {
        least = std::min(least, dot(w, vertex.y));
    }
    return least;
}

template <Number Scalar>
bool holds_direction(const Image<Scalar>& value, const Vector<Scalar>& direction) {
    return all_of(value.facets, [&](const Facet<Scalar>& facet) {
        return dot(facet.w, direction) >= 0 || is_parallel(facet, direction);
    });
}

/// Whether some positive multiple of `direction` lies in the value.
template <Number Scalar>
bool holds_multiple(const Image<Scalar>& value, const Vector<Scalar>& direction) {
    const auto zero = tolerance::of<Scalar>(tolerance::reach);
    Scalar least = zero; // of the factors s with direction in s * value
    std::optional<Scalar> most;
    for (const Facet<Scalar>& facet : value.facets) {
        const Scalar rise = dot(facet.w, direction) + zero * largest_entry(facet.w);
        if (magnitude(facet.offset) <= zero * largest_entry(facet.w)) {
            most = rise < 0 ? std::optional<Scalar>(0) : most;
        } else if (facet.offset < 0) {
            least = std::max(least, rise / facet.offset);
        } else if (!most || rise / facet.offset < *most) {
            most = rise / facet.offset;
        }
    }
    return !most || (*most >= least && *most > tolerance::of<Scalar>(tolerance::tilt));
}

/// The paper's set K: normals in which the value can grow no further.
template <Number Scalar>
class RetiredNormals {
public:
    /// Returns false if w, which has a largest entry of magnitude 1, was there already.
    bool insert(const Vector<Scalar>& w) { return normals_.insert(w).second; }

private:
    NearIndex<Scalar> normals_{tolerance::of<Scalar>(tolerance::same_normal), tolerance::small_weight};
};

/// Scaled to a normal with a largest entry of magnitude 1.
template <Number Scalar>
Facet<Scalar> normalized(const Facet<Scalar>& facet) {
    const Scalar size = largest_entry(facet.w);
    return {scaled(facet.w, 1 / size), facet.offset / size, {}};
}

/// Exact arithmetic needs at most one step for each facet of the graph of F + C. Rounding must not make that endless.
template <Number Scalar>
void check_step_count(int steps) {
    constexpr int far_more_than_ever_needed = 100'000;
    if (!is_exact<Scalar> && steps > far_more_than_ever_needed) {
        throw NumericalError("the search for a minimizer does not settle");
    }
}

} // namespace setopt::detail

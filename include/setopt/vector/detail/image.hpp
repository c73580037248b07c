#pragma once

#include <setopt/core/detail/tolerance.hpp>
#include <setopt/core/detail/vectors.hpp>

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace setopt::detail {

/// A feasible u, its outcome y, and a weight for which it is optimal.
template <Number Scalar>
struct ImagePoint {
    Vector<Scalar> y;
    std::vector<Indexed<Scalar>> u; ///< the entries that are not zero, in order; kept only on request
    Vector<Scalar> weight;
    double error = 0;       ///< of each entry of y, and of its optimality for the normalized weight
    std::size_t number = 0; ///< among the vertices of phase 1, before any is thinned out for printing

    void transfer(auto& archive) { archive(y, u, weight, error, number); }

    [[nodiscard]] Vector<Scalar> dense_u(Index size) const {
        Vector<Scalar> dense = Vector<Scalar>::Zero(size);
        for (const auto& [index, value] : u) {
            dense(index) = value;
        }
        return dense;
    }

    [[nodiscard]] Vector<Scalar> u_at(const std::vector<Index>& columns) const {
        Vector<Scalar> part(std::ssize(columns));
        for (Index k = 0; k < part.size(); ++k) {
            const auto found = std::ranges::lower_bound(u, columns[k], {}, &Indexed<Scalar>::index);
            part(k) = found != u.end() && found->index == columns[k] ? found->value : Scalar(0);
        }
        return part;
    }
};

/// w * y >= offset
template <Number Scalar>
struct Facet {
    Vector<Scalar> w;
    Scalar offset;
    std::vector<int> vertices;
    std::vector<int> directions = {}; ///< those that a hull knows to lie on it

    void transfer(auto& archive) { archive(w, offset, vertices, directions); }
};

/// Scaled to a normal with a largest entry of magnitude 1.
template <Number Scalar>
Facet<Scalar> normalized(const Facet<Scalar>& facet) {
    const Scalar size = largest_entry(facet.w);
    return {facet.w * (1 / size), facet.offset / size, {}};
}

template <Number Scalar>
bool is_parallel(const Facet<Scalar>& facet, const Vector<Scalar>& direction) {
    return magnitude(facet.w.dot(direction)) <=
           tolerance::of<Scalar>(tolerance::direction) * largest_entry(facet.w) * largest_entry(direction);
}

/// In units of each objective's extent.
struct Accuracy {
    double error = 0;    ///< the sum of all errors found
    double printing = 0; ///< one rounding of the coordinates

    void transfer(auto& archive) { archive(error, printing); }

    [[nodiscard]] double stated() const { return tolerance::safety * error; }
    [[nodiscard]] bool is_enough() const {
        return stated() <= std::max(tolerance::accuracy, tolerance::printing_roundings * printing);
    }

    /// For a claim about both sets.
    void cover(const Accuracy& other) {
        error = std::max(error, other.error);
        printing = std::max(printing, other.printing);
    }
};

/// An upper image or a value in the coordinates of a standard form. Its lists are irredundant.
template <Number Scalar>
struct Image {
    std::vector<ImagePoint<Scalar>> vertices;
    Vectors<Scalar> directions;
    Vectors<Scalar> lines;
    std::vector<Facet<Scalar>> facets;
    std::vector<Facet<Scalar>> equations; ///< each lists only the first vertex
    Vector<Scalar> centre;                ///< about which an epsilon stretches it, if one does
    Vector<Scalar> unit;                  ///< the scale on which each objective is resolved
    Accuracy accuracy;
    bool has_unclear_extent = false;     ///< an objective was taken to have none, but its noise could hide one
    std::optional<Scalar> gap;           ///< of the part that a stopped solve has found
    bool has_facets = true;              ///< not if a stop has left no time for them
    std::shared_ptr<const void> remains; ///< the search that has found it, if freeing that could hold up a stop

    void transfer(auto& archive) {
        archive(vertices, directions, lines, facets, equations, centre, unit, accuracy, has_unclear_extent);
    }
};

/// The directions, and then both senses of each line.
template <Number Scalar>
Vectors<Scalar> recession_generators(const Image<Scalar>& image) {
    Vectors<Scalar> generators = image.directions;
    for (const Vector<Scalar>& line : image.lines) {
        generators.push_back(line);
        generators.push_back(-line);
    }
    return generators;
}

/// Whether a facet, or a side of an equation, passes the test.
template <Number Scalar, class Test>
bool any_halfspace(const Image<Scalar>& image, Test test) {
    return std::ranges::any_of(image.facets, [&](const Facet<Scalar>& facet) { return test(facet); }) ||
           std::ranges::any_of(image.equations, [&](const Facet<Scalar>& side) {
               return test(side) || test(Facet<Scalar>{-side.w, -side.offset, side.vertices});
           });
}

template <Number Scalar, class Visit>
void for_each_halfspace(const Image<Scalar>& image, Visit visit) {
    any_halfspace(image, [&](const Facet<Scalar>& halfspace) {
        visit(halfspace);
        return false;
    });
}

template <Number Scalar>
void translate(Image<Scalar>& image, const Vector<Scalar>& step) {
    for (ImagePoint<Scalar>& vertex : image.vertices) {
        vertex.y += step;
    }
    for (auto* list : {&image.facets, &image.equations}) {
        for (Facet<Scalar>& facet : *list) {
            facet.offset += facet.w.dot(step);
        }
    }
}

/// Multiplies the set by a positive factor.
template <Number Scalar>
void magnify(Image<Scalar>& image, const Scalar& factor) {
    for (ImagePoint<Scalar>& vertex : image.vertices) {
        vertex.y = vertex.y * factor;
    }
    for (auto* list : {&image.facets, &image.equations}) {
        for (Facet<Scalar>& facet : *list) {
            facet.offset *= factor;
        }
    }
    image.unit = image.unit * factor;
}

} // namespace setopt::detail

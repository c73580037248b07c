#pragma once

// A set that is thinner than the rounding of its coordinates cannot be printed: its vertices coincide, and its opposite
// facets cross. The flat set next to it can.

#include <setopt/core/detail/basis.hpp>
#include <setopt/polyhedron/detail/exact_hull.hpp>
#include <setopt/vector/detail/image.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

namespace setopt::detail {

/// The offset of each vertex from a flat that holds the first vertex, all directions, and as many further vertices as
/// it takes to bring each offset within `blur`.
inline Vectors<Rational> offsets_from_flat(const Image<Rational>& image, const Vector<double>& blur) {
    const auto widest = [&](const Vector<Rational>& v) {
        Indexed<double> best{0, -1};
        for (Index i = 0; i < v.size(); ++i) {
            const double share = std::abs(approximate(v(i))) / std::max(blur(i), std::numeric_limits<double>::min());
            best = !is_zero(v(i)) && share > best.value ? Indexed<double>{i, share} : best;
        }
        return best;
    };
    Vectors<Rational> offsets;
    for (const ImagePoint<Rational>& vertex : image.vertices) {
        offsets.push_back(vertex.y - image.vertices.front().y);
    }
    const Vectors<Rational> directions = recession_generators(image);
    offsets.insert(offsets.end(), directions.begin(), directions.end());

    const auto eliminate_if_wider = [&](const Vector<Rational>& along, double least) {
        const auto [pivot, share] = widest(along);
        if (share <= least) {
            return false;
        }
        const Vector<Rational> step = along * (1 / along(pivot));
        for (Vector<Rational>& offset : offsets) {
            offset = offset - Rational(offset(pivot)) * step;
        }
        return true;
    };
    for (; offsets.size() > image.vertices.size(); offsets.pop_back()) {
        eliminate_if_wider(offsets.back(), -1);
    }
    const auto width = [&](const Vector<Rational>& offset) { return widest(offset).value; };
    while (eliminate_if_wider(*std::ranges::max_element(offsets, {}, width), 1)) {
    }
    return offsets;
}

/// Makes the lists fit the vertices again, after these have moved.
inline void rebuild_lists(Image<Rational>& image) {
    const Index q = image.vertices.front().y.size();
    Heartbeat unheard;
    ExactHull hull(q, unheard);
    const auto add = [&](const Vector<Rational>& y, int height) {
        Vector<Rational> generator(q + 1);
        generator << y, Rational(height);
        hull.add(std::move(generator));
    };
    for (const ImagePoint<Rational>& vertex : image.vertices) {
        add(vertex.y, 1);
    }
    for (const Vector<Rational>& direction : recession_generators(image)) {
        add(direction, 0);
    }
    hull.cone().catch_up();

    const std::vector<bool> is_extreme = hull.extreme_generators();
    std::vector<ImagePoint<Rational>> points = std::exchange(image.vertices, {});
    std::vector<int> place(is_extreme.size(), -1);
    for (std::size_t k = 0; k < points.size(); ++k) {
        if (is_extreme[k]) {
            place[k] = static_cast<int>(image.vertices.size());
            image.vertices.push_back(std::move(points[k]));
        }
    }

    // All normals are made orthogonal to those of the equations, since rounding would part nearly parallel ones.
    const auto through = [&](Vector<Rational> w, std::vector<int> vertices) {
        for (const Facet<Rational>& equation : image.equations) {
            w = w - Rational(w.dot(equation.w) / equation.w.dot(equation.w)) * equation.w;
        }
        Rational offset = w.dot(image.vertices[vertices.front()].y);
        return Facet<Rational>{std::move(w), std::move(offset), std::move(vertices)};
    };
    Vectors<Rational> normals;
    for (const Vector<Rational>& side : hull.flat_sides()) {
        normals.emplace_back(side.head(q));
    }
    image.equations.clear();
    for (const Vector<Rational>& w : basis_of(std::move(normals), Rational(0))) {
        image.equations.push_back(through(w, {0}));
    }
    image.facets.clear();
    for (const RayId id : hull.cone().rays()) {
        std::vector<int> vertices;
        for (const Index generator : hull.generators_on(id.slot)) {
            if (place[generator] >= 0) {
                vertices.push_back(place[generator]);
            }
        }
        if (!vertices.empty()) {
            image.facets.push_back(through(hull.side(id.slot).head(q), std::move(vertices)));
        }
    }
}

/// Takes out each dimension in which the image is no wider than `blur`. Returns how far it has moved in each objective.
inline Vector<double> flatten(Image<Rational>& image, const Vector<double>& blur) {
    const Vectors<Rational> offsets = offsets_from_flat(image, blur);
    Vector<double> moved_by = Vector<double>::Zero(blur.size());
    for (std::size_t k = 0; k < offsets.size(); ++k) {
        image.vertices[k].y -= offsets[k];
        for (Index i = 0; i < blur.size(); ++i) {
            moved_by(i) = std::max(moved_by(i), std::abs(approximate(offsets[k](i))));
        }
    }
    if (moved_by.maxCoeff() > 0) {
        rebuild_lists(image);
    }
    return moved_by;
}

} // namespace setopt::detail

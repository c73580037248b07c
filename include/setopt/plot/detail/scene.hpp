#pragma once

// What a picture shows, in doubles, and the window through which it is seen.

#include <setopt/core/detail/tolerance.hpp>
#include <setopt/polyhedron/polyhedron.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace setopt::detail::plot {

/// A picture of the plane has the third coordinate 0.
using Point = Eigen::Vector3d;

struct Halfspace {
    Point normal;
    double level;

    [[nodiscard]] double slack(const Point& point) const { return normal.dot(point) - level; }
};

/// A polyhedron, with both senses of each line among the rays, and of each equation among the halfspaces.
struct Shape {
    std::vector<Point> vertices;
    std::vector<Point> rays;
    std::vector<Halfspace> halfspaces;
    bool has_lines = false; ///< then the vertices are only points of the minimal faces
};

/// The first `q` entries.
template <class Entries>
Point point_of(const Entries& entries, Index q) {
    return {approximate(entries(0)), approximate(entries(1)), q == 3 ? approximate(entries(2)) : 0};
}

template <Number Scalar>
Shape shape_of(const Polyhedron<Scalar>& polyhedron, bool with_halfspaces = true) {
    const Index q = polyhedron.vertices().cols();
    Shape shape;
    const auto point = [&](const Matrix<Scalar>& rows, Index i) { return point_of(rows.row(i), q); };
    const auto add_points = [&](std::vector<Point>& points, const Matrix<Scalar>& rows, double sign) {
        for (Index i = 0; i < rows.rows(); ++i) {
            points.emplace_back(sign * point(rows, i));
        }
    };
    const auto add_halfspaces = [&](const Matrix<Scalar>& rows, double sign) {
        for (Index i = 0; i < rows.rows(); ++i) {
            shape.halfspaces.push_back({sign * point(rows, i), sign * approximate(rows(i, q))});
        }
    };
    add_points(shape.vertices, polyhedron.vertices(), 1);
    add_points(shape.rays, polyhedron.directions(), 1);
    add_points(shape.rays, polyhedron.lines(), 1);
    add_points(shape.rays, polyhedron.lines(), -1);
    if (with_halfspaces) {
        add_halfspaces(polyhedron.facets(), 1);
        add_halfspaces(polyhedron.equations(), 1);
        add_halfspaces(polyhedron.equations(), -1);
    }
    shape.has_lines = polyhedron.lines().rows() > 0;
    return shape;
}

struct Decision {
    std::size_t number; ///< from 1, as in the result
    std::vector<double> x;
    Shape value;
};

/// A piece of a front.
struct Part {
    Shape shape; ///< without halfspaces
    std::vector<bool> is_open = {false};
};

struct Scene {
    Index objectives = 2;
    Shape image;
    std::vector<Decision> decisions;
    std::vector<std::string> objective_names;
    std::vector<std::string> decision_names;
    /// With integer variables, these are drawn in place of the image. That then has all their vertices, and no facet.
    std::vector<Part> parts = {};
};

/// A box of outcomes. Drawing happens in coordinates where it is the unit cube, whatever the objectives' units.
struct Window {
    Point low;
    Point extent;

    [[nodiscard]] Point to_unit(const Point& point) const { return (point - low).cwiseQuotient(extent); }
    [[nodiscard]] Point from_unit(const Point& point) const { return low + point.cwiseProduct(extent); }

    [[nodiscard]] Shape to_unit(Shape shape) const {
        for (Point& vertex : shape.vertices) {
            vertex = to_unit(vertex);
        }
        for (Point& ray : shape.rays) {
            ray = ray.cwiseQuotient(extent).stableNormalized();
        }
        for (Halfspace& halfspace : shape.halfspaces) {
            const Point normal = halfspace.normal.cwiseProduct(extent);
            halfspace = {normal / normal.stableNorm(), -halfspace.slack(low) / normal.stableNorm()};
        }
        return shape;
    }
};

/// The bounding box of the image's vertices. In the plane it grows to hold the values' vertices, within a limit.
inline Window vertex_box(const Scene& scene) {
    Point low = scene.image.vertices.front();
    Point high = low;
    for (const Point& vertex : scene.image.vertices) {
        low = low.cwiseMin(vertex);
        high = high.cwiseMax(vertex);
    }
    if (scene.objectives == 3) {
        return {low, high - low};
    }
    const Point reach = ((high - low).array() > 0).select(0.6 * (high - low), HUGE_VAL);
    const Point lowest = low - reach;
    const Point highest = high + reach;
    for (const Decision& decision : scene.decisions) {
        for (const Point& vertex : decision.value.vertices) {
            low = low.cwiseMin(vertex.cwiseMax(lowest));
            high = high.cwiseMax(vertex.cwiseMin(highest));
        }
    }
    return {low, high - low};
}

/// Gives a size to the axes along which the vertices do not differ, in the proportions of the image's rays.
inline void widen_flat_axes(Window& box, const Shape& image) {
    const Point noise = tolerance::plot_flat * box.low.cwiseAbs().cwiseMax(box.extent.maxCoeff());
    const Point measured = (box.extent.array() > noise.array()).select(box.extent, 0);
    Point proportions = Point::Zero();
    for (const Point& ray : image.rays) {
        proportions = proportions.cwiseMax(ray.cwiseAbs());
    }
    proportions = (proportions.array() > tolerance::plot_flat).select(proportions, 1);
    const Point& guide = measured.maxCoeff() > 0 ? measured : box.low;
    const double size = guide.cwiseAbs().cwiseQuotient(proportions).maxCoeff();
    for (Index k = 0; k < 3; ++k) {
        if (measured(k) == 0) {
            box.extent(k) = std::max((size > 0 ? size : 1) * proportions(k), 1e3 * noise(k));
            box.low(k) -= box.extent(k) / 2;
        }
    }
}

/// The window contains the vertices, with more room on the sides where the image is unbounded.
inline Window window_on(const Scene& scene) {
    Window box = vertex_box(scene);
    widen_flat_axes(box, scene.image);
    Point before = Point::Constant(0.09);
    Point after = before;
    for (const Point& ray : scene.image.rays) {
        const Point space = 0.25 * ray.cwiseQuotient(box.extent).stableNormalized();
        before = before.cwiseMax(-space);
        after = after.cwiseMax(space);
    }
    Window window{box.low - before.cwiseProduct(box.extent), (Point::Ones() + before + after).cwiseProduct(box.extent)};
    if (scene.objectives == 2) {
        window.low.z() = 0;
    }
    if (!window.from_unit(Point::Ones()).allFinite()) {
        throw InputError("the image is too large to plot in doubles");
    }
    return window;
}

} // namespace setopt::detail::plot

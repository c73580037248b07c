#pragma once

// The front of a problem with integer variables. Lines join only the vertices of one piece, since there are no
// outcomes between two.

#include <setopt/plot/detail/clip.hpp>
#include <setopt/plot/detail/marks.hpp>
#include <setopt/vector/result.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace setopt::detail::plot {

/// Without a front, the vertices of the convex hull are all the outcomes that are known.
template <Number Scalar>
void add_parts(Scene& scene, const Result<Scalar>& result) {
    if (!result.front || result.front->empty()) {
        for (const Point& vertex : scene.image.vertices) {
            scene.parts.emplace_back().shape.vertices = {vertex};
        }
        return;
    }
    scene.image.vertices.clear();
    for (const Piece<Scalar>& piece : *result.front) {
        Part& part = scene.parts.emplace_back();
        for (const Vector<Scalar>& vertex : piece.vertices) {
            part.shape.vertices.push_back(point_of(vertex, scene.objectives));
            scene.image.vertices.push_back(part.shape.vertices.back());
        }
        for (const Vector<Scalar>& direction : piece.directions) {
            part.shape.rays.push_back(point_of(direction, scene.objectives));
        }
        part.is_open = piece.dominated;
        part.is_open.resize(piece.vertices.size());
    }
}

/// The corners of the convex hull, in order.
inline std::vector<Pixel> silhouette(std::vector<Pixel> points) {
    std::ranges::sort(points, {}, [](const Pixel& own) { return std::pair(own.x(), own.y()); });
    const auto turns = [](const Pixel& a, const Pixel& b, const Pixel& c) {
        return (b - a).x() * (c - a).y() > (b - a).y() * (c - a).x();
    };
    std::vector<Pixel> corners;
    for (int half = 0; half < 2; ++half) {
        const std::size_t start = corners.size();
        for (const Pixel& point : points) {
            while (corners.size() > start + 1 && !turns(corners[corners.size() - 2], corners.back(), point)) {
                corners.pop_back();
            }
            corners.push_back(point);
        }
        corners.pop_back();
        std::ranges::reverse(points);
    }
    return corners;
}

/// The ends of each ray, from the vertex that is furthest along it to the window's wall.
inline std::vector<Point> ray_ends(const Shape& shape) {
    std::vector<Point> ends;
    for (const Point& ray : shape.rays) {
        const Point start = *std::ranges::max_element(shape.vertices, {}, [&](const Point& v) { return v.dot(ray); });
        const Point room = (ray.array() > 0).select(Point::Ones() - start, start);
        const double length = (ray.array() != 0).select(room.cwiseQuotient(ray.cwiseAbs()), HUGE_VAL).minCoeff();
        ends.insert(ends.end(), {start, start + length * ray});
    }
    return ends;
}

/// An open end is a hollow dot. In space, far dots are paler than near ones.
template <class View>
void draw_parts(Svg& svg, const View& view, const Scene& scene, const Window& window) {
    std::vector<std::pair<Point, bool>> dots;
    for (const auto& [outcomes, is_open] : scene.parts) {
        const Shape shape = window.to_unit(outcomes);
        const std::vector<Pixel> corners = pixels(view, shape.vertices);
        if (scene.objectives == 3 && corners.size() > 2) {
            svg.polygon(silhouette(corners),
                        filled("#468cc8") + attribute("fill-opacity", 0.3) + stroked("#2f5175", 0.8));
        } else if (corners.size() > 1) {
            svg.polyline(corners, filled("none") + stroked(ink, 2));
        }
        svg.segments(pixels(view, ray_ends(shape)), stroked(ink, 2));
        for (std::size_t i = 0; i < corners.size(); ++i) {
            dots.emplace_back(shape.vertices[i], is_open[i]);
        }
    }
    std::ranges::stable_sort(dots, {}, [&](const auto& dot) { return -view.depth(dot.first); });
    const double radius = std::max(1.6, 0.8 * dot_radius(dots.size()));
    for (const auto& [point, is_open] : dots) {
        const std::string colour = hex(Colour(31, 41, 51) + view.depth(point) * Colour(130, 160, 185));
        svg.dot(view.pixel(point), radius, is_open ? filled("#ffffff") + stroked(ink, 1.2) : filled(colour));
    }
}

} // namespace setopt::detail::plot

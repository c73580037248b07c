#pragma once

// The part of a shape in the unit square or cube. Cutting polygons by halfspaces needs no incidence, so rounding
// cannot make it go wrong, and it treats rays, lines and flat sets alike.

#include <setopt/plot/detail/scene.hpp>
#include <setopt/plot/detail/svg.hpp>

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

namespace setopt::detail::plot {

/// A convex polygon in space.
class Polygon {
public:
    explicit Polygon(std::vector<Point> corners) : corners_(std::move(corners)) { enclose(); }

    void cut(const Halfspace& halfspace) {
        if (halfspace.slack(centre_) < radius_ &&
            std::ranges::any_of(corners_, [&](const Point& p) { return outside(halfspace, p); })) {
            remove_outside(halfspace);
            enclose();
        }
    }

    [[nodiscard]] const std::vector<Point>& corners() const { return corners_; }
    [[nodiscard]] const Point& centre() const { return centre_; }

private:
    static bool outside(const Halfspace& halfspace, const Point& point) {
        return halfspace.slack(point) < -tolerance::plot_cut;
    }

    void remove_outside(const Halfspace& halfspace) {
        std::vector<Point> kept;
        for (std::size_t i = 0; i < corners_.size(); ++i) {
            const Point& from = corners_[i];
            const Point& to = corners_[(i + 1) % corners_.size()];
            if (!outside(halfspace, from)) {
                kept.push_back(from);
            }
            const double here = halfspace.slack(from);
            const double there = halfspace.slack(to);
            if (std::min(here, there) < -tolerance::plot_cut && std::max(here, there) > tolerance::plot_cut) {
                kept.emplace_back(from + here / (here - there) * (to - from));
            }
        }
        corners_ = std::move(kept);
    }

    /// With a bounding ball, one product shows that most halfspaces do not cut the polygon.
    void enclose() {
        centre_ = Point::Zero();
        for (const Point& corner : corners_) {
            centre_ += corner / static_cast<double>(corners_.size());
        }
        radius_ = 0;
        for (const Point& corner : corners_) {
            radius_ = std::max(radius_, (corner - centre_).norm());
        }
    }

    std::vector<Point> corners_;
    Point centre_;
    double radius_ = 0;
};

/// Shuffles the halfspaces. In sorted order each would cut off a little; in a scattered order most cut nothing.
inline std::vector<Halfspace> scattered(std::vector<Halfspace> halfspaces) {
    std::minstd_rand random;
    for (std::size_t count = halfspaces.size(); count > 1; --count) {
        std::swap(halfspaces[count - 1], halfspaces[random() % count]);
    }
    return halfspaces;
}

inline Polygon clip_to_square(const Shape& shape) {
    Polygon polygon({{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}});
    for (const Halfspace& halfspace : scattered(shape.halfspaces)) {
        polygon.cut(halfspace);
    }
    return polygon;
}

inline bool is_in_window(const Point& point) { return point.minCoeff() >= 0 && point.maxCoeff() <= 1; }

/// Whether two points lie on one side of the unit square (`dimension` 2) or cube (3).
inline bool share_a_wall(const Point& first, const Point& second, Index dimension) {
    for (Index k = 0; k < dimension; ++k) {
        if (std::abs(first(k) + second(k) - 1) > 1 - tolerance::plot_same) {
            return true;
        }
    }
    return false;
}

/// The two ends of each edge of the shape itself, leaving out the edges that clipping to the window has made.
inline std::vector<Point> true_edges(const Polygon& polygon, Index dimension) {
    const std::vector<Point>& corners = polygon.corners();
    std::vector<Point> ends;
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const Point& next = corners[(i + 1) % corners.size()];
        if (!share_a_wall(corners[i], next, dimension)) {
            ends.insert(ends.end(), {corners[i], next});
        }
    }
    return ends;
}

/// Where a view puts the points.
template <class View>
std::vector<Pixel> pixels(const View& view, const std::vector<Point>& points) {
    std::vector<Pixel> placed(points.size());
    std::transform(points.begin(), points.end(), placed.begin(), [&](const Point& point) { return view.pixel(point); });
    return placed;
}

struct Face {
    Polygon polygon; ///< anticlockwise, seen from outside
    Point outward;
    bool is_wall; ///< made by clipping to the window, and so no facet
};

/// A square in the halfspace's boundary that covers the unit cube.
inline Polygon boundary_square(const Halfspace& halfspace) {
    const Point middle = Point::Constant(0.5);
    const Point centre = middle - halfspace.slack(middle) * halfspace.normal;
    const Point& n = halfspace.normal;
    const Point u =
        (std::abs(n.x()) > std::abs(n.z()) ? Point(-n.y(), n.x(), 0) : Point(0, -n.z(), n.y())).normalized();
    const Point v(u.y() * n.z() - u.z() * n.y(), u.z() * n.x() - u.x() * n.z(), u.x() * n.y() - u.y() * n.x());
    return Polygon({centre + 2 * u, centre + 2 * v, centre - 2 * u, centre - 2 * v});
}

inline std::vector<Face> clip_to_cube(const Shape& shape) {
    std::vector<Halfspace> all = scattered(shape.halfspaces);
    for (Index k = 0; k < 3; ++k) {
        all.push_back({Point::Unit(k), 0});
        all.push_back({-Point::Unit(k), -1});
    }
    std::vector<Face> faces;
    for (std::size_t i = 0; i < all.size(); ++i) {
        Polygon polygon = boundary_square(all[i]);
        for (const Halfspace& other : all) {
            polygon.cut(other);
        }
        if (polygon.corners().size() >= 3) {
            faces.push_back({std::move(polygon), -all[i].normal, i >= shape.halfspaces.size()});
        }
    }
    return faces;
}

} // namespace setopt::detail::plot

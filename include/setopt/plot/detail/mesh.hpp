#pragma once

#include <setopt/plot/detail/clip.hpp>
#include <setopt/plot/detail/svg.hpp>

#include <algorithm>
#include <map>
#include <string>
#include <vector>

namespace setopt::detail::plot {

/// The image within its window, as faces that share their corners.
class Mesh {
public:
    explicit Mesh(const Scene& scene) : window_(window_on(scene)) {
        // The true vertices come first, so that they keep their numbers and all their digits.
        if (!scene.image.has_lines || !scene.parts.empty()) {
            for (const Point& vertex : scene.image.vertices) {
                add_point(vertex);
            }
        }
        if (scene.parts.empty()) {
            add_solid(scene.image);
        }
        // A point or a segment is a face with so few corners.
        std::size_t first = 0;
        for (const Part& part : scene.parts) {
            const std::size_t count = part.shape.vertices.size();
            if (count <= 2) {
                faces_.push_back(std::to_string(count) + " " + std::to_string(first) +
                                 (count == 2 ? " " + std::to_string(first + 1) : "") + facet_colour);
            }
            first += count;
        }
    }

    void add_solid(const Shape& shape) {
        for (const Face& face : clip_to_cube(window_.to_unit(shape))) {
            add_face(face);
        }
    }

    /// Facets are blue, and the walls where the window cuts the image are a translucent grey.
    [[nodiscard]] std::string off() const {
        std::string text = "OFF\n" + std::to_string(points_.size()) + " " + std::to_string(faces_.size()) + " 0\n";
        for (const Point& point : points_) {
            text += significant(point.x(), 15) + " " + significant(point.y(), 15) + " " + significant(point.z(), 15);
            text += '\n';
        }
        for (const std::string& face : faces_) {
            text += face;
        }
        return text;
    }

private:
    static constexpr const char* facet_colour = " 70 140 200 255\n";

    /// Points are sorted by their place along a direction to which no face is likely to be orthogonal.
    static double key(const Point& unit) { return unit.dot(Point(0.5377, 0.3188, 0.1435)); }

    std::size_t add_point(const Point& point) {
        index_.emplace(key(window_.to_unit(point)), points_.size());
        points_.push_back(point);
        return points_.size() - 1;
    }

    std::size_t find_or_add(const Point& unit) {
        const auto end = index_.upper_bound(key(unit) + tolerance::plot_same);
        for (auto near = index_.lower_bound(key(unit) - tolerance::plot_same); near != end; ++near) {
            if ((window_.to_unit(points_[near->second]) - unit).norm() < tolerance::plot_same) {
                return near->second;
            }
        }
        return add_point(window_.from_unit(unit));
    }

    void add_face(const Face& face) {
        std::string list;
        std::vector<std::size_t> corners;
        for (const Point& corner : face.polygon.corners()) {
            const std::size_t index = find_or_add(corner);
            if (std::ranges::find(corners, index) == corners.end()) {
                corners.push_back(index);
                list.append(" ").append(std::to_string(index));
            }
        }
        if (corners.size() >= 3) {
            faces_.push_back(std::to_string(corners.size()) + list +
                             (face.is_wall ? " 200 200 200 80\n" : facet_colour));
        }
    }

    Window window_;
    std::vector<Point> points_;
    std::multimap<double, std::size_t> index_;
    std::vector<std::string> faces_;
};

} // namespace setopt::detail::plot

#pragma once

#include <setopt/plot/detail/clip.hpp>
#include <setopt/plot/detail/marks.hpp>
#include <setopt/plot/detail/parts.hpp>
#include <setopt/plot/detail/ticks.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace setopt::detail::plot {

/// A parallel projection that looks at the image's facets from above, reversing axes where that is needed.
class Camera {
public:
    Camera(const Shape& image, double scale) : scale_(scale) {
        Point facing = Point::Zero();
        for (const Point& ray : image.rays) {
            facing -= ray;
        }
        facing = facing.norm() > 0.01 ? facing.normalized() : Point::Ones().normalized();
        sign_ = (facing.array() < -0.01).select(-Point::Ones(), 1);
        facing = facing.cwiseAbs();
        // Off the diagonal, so that no edges of the cube cover each other.
        const double azimuth = std::clamp(std::atan2(facing.y() + 0.1, facing.x() + 0.1) - 0.12, 0.45, 1.1);
        const double elevation = std::clamp(std::asin(std::min(1.0, facing.z())) - 0.15, 0.35, 0.75);
        const Point level(std::cos(azimuth), std::sin(azimuth), 0);
        eye_ = sign_.cwiseProduct(std::cos(elevation) * level + std::sin(elevation) * Point::UnitZ());
        up_ = sign_.cwiseProduct(std::cos(elevation) * Point::UnitZ() - std::sin(elevation) * level);
        right_ = sign_.cwiseProduct(Point(-level.y(), level.x(), 0));
    }

    [[nodiscard]] Pixel pixel(const Point& point) const {
        const Point offset = point - Point::Constant(0.5);
        return scale_ * Pixel(0.72 + right_.dot(offset), 0.8 - up_.dot(offset));
    }

    [[nodiscard]] bool sees(const Point& outward) const { return outward.dot(eye_) > 0; }

    /// From 0 for what is nearest to 1.
    [[nodiscard]] double depth(const Point& point) const {
        return std::clamp(0.5 - eye_.dot(point - Point::Constant(0.5)), 0.0, 1.0);
    }

    /// From 0 to 1, for a light above the viewer's left shoulder.
    [[nodiscard]] double brightness(const Point& outward) const {
        return std::clamp((0.35 + outward.dot((eye_ + 0.9 * up_ - 0.55 * right_).normalized())) / 1.35, 0.0, 1.0);
    }

    /// Turns coordinates in which the cube's nearest corner is (1, 1, 1) into the window's.
    [[nodiscard]] Point oriented(const Point& point) const {
        return (sign_.array() > 0).select(point, Point::Ones() - point);
    }

private:
    double scale_; ///< pixels for an edge of the cube
    Point sign_;
    Point eye_;
    Point up_;
    Point right_;
};

/// The picture of three objectives: the shaded image, with a dot where each minimizer's value touches it.
class SpaceView {
public:
    SpaceView(Svg& svg, const Scene& scene, const Window& window)
        : svg_(svg), scene_(scene), window_(window), image_(window.to_unit(scene.image)), camera_(image_, 400) {}

    void draw(const std::vector<Mark>& marks) {
        draw_axis(0, {0, 1, 0});
        draw_axis(1, {1, 0, 0});
        draw_axis(2, {1, 0, 0});
        if (scene_.parts.empty()) {
            draw_surface(marks.empty());
            draw_vertices();
        } else {
            draw_parts(svg_, camera_, scene_, window_);
        }
        MarkPainter painter(svg_, scene_.decision_names, marks.size());
        for (const Mark& mark : marks) {
            if (is_in_window(mark.anchor) && is_visible(mark.anchor)) {
                painter.paint(mark, camera_.pixel(mark.anchor), {0, -1});
            }
        }
    }

private:
    static constexpr std::size_t most_dots = 100;

    void draw_vertices() {
        if (!image_.has_lines && image_.vertices.size() <= most_dots) {
            for (const Point& vertex : image_.vertices) {
                if (is_visible(vertex)) {
                    svg_.dot(camera_.pixel(vertex), 0.6 * dot_radius(image_.vertices.size()), filled(ink));
                }
            }
        }
    }

    /// Points behind the surface count too; only those on its far side do not.
    [[nodiscard]] bool is_visible(const Point& point) const {
        bool on_surface = false;
        for (const Halfspace& halfspace : image_.halfspaces) {
            if (halfspace.slack(point) < tolerance::plot_same) {
                on_surface = true;
                if (camera_.sees(-halfspace.normal)) {
                    return true;
                }
            }
        }
        return !on_surface;
    }

    /// The image is convex, so the faces that look at the camera hide nothing of each other.
    void draw_surface(bool vivid) {
        std::vector<Face> faces = clip_to_cube(image_);
        std::erase_if(faces, [&](const Face& face) { return !camera_.sees(face.outward); });
        for (const Face& face : faces) {
            // An outline in the face's own colour closes the seams that viewers leave between polygons.
            const std::string colour = hex(face_colour(face, vivid));
            svg_.polygon(pixels(camera_, face.polygon.corners()), filled(colour) + stroked(colour, 0.6));
        }
        const double width = std::clamp(9 / std::sqrt(static_cast<double>(faces.size())), 0.12, 1.0);
        for (const Face& face : faces) {
            svg_.segments(pixels(camera_, true_edges(face.polygon, 3)), stroked("#2f5175", width));
        }
    }

    /// Unbounded facets are paler than bounded ones, and the window's walls are grey. Under coloured dots all is pale.
    [[nodiscard]] Colour face_colour(const Face& face, bool vivid) const {
        const std::vector<Point>& corners = face.polygon.corners();
        const bool is_bounded =
            std::ranges::none_of(corners, [](const Point& point) { return share_a_wall(point, point, 3); });
        const Colour dark = face.is_wall ? Colour(200, 203, 207) : Colour(16, 62, 120);
        const Colour light = face.is_wall ? Colour(245, 246, 247) : Colour(140, 205, 250);
        const Colour shade = dark + camera_.brightness(face.outward) * (light - dark);
        const double strength = (is_bounded ? 1 : 0.45) * (vivid ? 1 : 0.6);
        return strength * shade + (1 - strength) * Colour::Constant(250);
    }

    /// The axis is the cube's edge that starts at `start`; its grid lines run over the two far walls along it.
    void draw_axis(Index axis, const Point& start) {
        const auto pixel = [&](Point corner, double place) {
            corner = camera_.oriented(corner);
            corner(axis) = place;
            return camera_.pixel(corner);
        };
        const Point opposite = Point::Ones() - start;
        const std::vector<Tick> marks = ticks(window_.low(axis), window_.extent(axis), 6);
        const Pixel away = (pixel(start, 0) - pixel(Point::Zero(), 0)).normalized();
        const auto draw_grid_line = [&](double place) {
            svg_.segments(
                {pixel(start, place), pixel(Point::Zero(), place), pixel(Point::Zero(), place), pixel(opposite, place)},
                stroked(grid_ink, 1));
        };
        draw_grid_line(0);
        draw_grid_line(1);
        for (const auto& [place, label] : marks) {
            draw_grid_line(place);
            svg_.line(pixel(start, place), pixel(start, place) + 6 * away, stroked(faint_ink, 1));
            svg_.text(pixel(start, place) + 11 * away + Pixel(0, axis == 2 ? 0 : 4), label,
                      {.size = 11, .anchor = away.x() < 0 ? "end" : "start", .colour = faint_ink});
        }
        svg_.line(pixel(start, 0), pixel(start, 1), stroked(faint_ink, 1));
        const Pixel along = (pixel(start, 1) - pixel(start, 0)).normalized();
        const Pixel across = (away - away.dot(along) * along).normalized();
        const double distance = 36 + std::abs(across.x()) * widest_label(marks, 11);
        const double degrees = axis == 2 ? -90 : std::atan(along.y() / along.x()) / Svg::radians_per_degree;
        const double angle = degrees * Svg::radians_per_degree;
        svg_.paragraph(pixel(start, 0.5) + distance * across, scene_.objective_names[axis],
                       {.size = 14, .degrees = degrees}, (pixel(start, 1) - pixel(start, 0)).norm(),
                       across.dot(Pixel(-std::sin(angle), std::cos(angle))) < 0);
    }

    Svg& svg_;
    const Scene& scene_;
    Window window_;
    Shape image_;
    Camera camera_;
};

} // namespace setopt::detail::plot

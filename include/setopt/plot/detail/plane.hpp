#pragma once

#include <setopt/plot/detail/clip.hpp>
#include <setopt/plot/detail/marks.hpp>
#include <setopt/plot/detail/parts.hpp>
#include <setopt/plot/detail/ticks.hpp>

#include <algorithm>
#include <vector>

namespace setopt::detail::plot {

/// The picture of two objectives: the image in grey, and on it each minimizer's value in its colour.
class PlaneView {
public:
    PlaneView(Svg& svg, const Scene& scene, const Window& window)
        : svg_(svg), scene_(scene), window_(window), image_(window.to_unit(scene.image)) {}

    void draw(const std::vector<Mark>& marks) {
        draw_horizontal_axis();
        draw_vertical_axis();
        if (scene_.parts.empty()) {
            draw_image(marks);
        } else {
            draw_frame();
            draw_values(marks);
            draw_parts(svg_, *this, scene_, window_);
        }
        MarkPainter painter(svg_, scene_.decision_names, marks.size());
        for (const Mark& mark : marks) {
            if (is_in_window(mark.anchor)) {
                painter.paint(mark, pixel(mark.anchor), outward(mark));
            }
        }
    }

    [[nodiscard]] Pixel pixel(const Point& point) const { return {point.x() * size_.x(), (1 - point.y()) * size_.y()}; }
    [[nodiscard]] static double depth(const Point& /*point*/) { return 0; }

private:
    void draw_frame() { svg_.polygon(outline(clip_to_square({})), filled("none") + stroked("#9aa5b1", 1)); }

    void draw_image(const std::vector<Mark>& marks) {
        const Polygon image = clip_to_square(image_);
        svg_.polygon(outline(image), filled("#7b8ea3") + attribute("fill-opacity", marks.empty() ? 0.25 : 0.12));
        draw_frame();
        svg_.segments(edges(image), stroked(ink, 2));
        draw_values(marks);
        draw_arrows(image);
        for (const Point& vertex : image_.has_lines ? std::vector<Point>() : image_.vertices) {
            svg_.dot(pixel(vertex), 0.7 * dot_radius(image_.vertices.size()), filled(ink));
        }
    }

    [[nodiscard]] std::vector<Pixel> outline(const Polygon& polygon) const { return pixels(*this, polygon.corners()); }
    [[nodiscard]] std::vector<Pixel> edges(const Polygon& polygon) const {
        return pixels(*this, true_edges(polygon, 2));
    }

    /// The direction that leaves the value at its anchor.
    [[nodiscard]] Pixel outward(const Mark& mark) const {
        Pixel sum = Pixel::Zero();
        for (const Halfspace& halfspace : mark.value.halfspaces) {
            if (halfspace.slack(mark.anchor) < tolerance::plot_same) {
                sum += Pixel(-halfspace.normal.x() / size_.x(), halfspace.normal.y() / size_.y()).normalized();
            }
        }
        return sum.normalized();
    }

    void draw_values(const std::vector<Mark>& marks) {
        const auto count = static_cast<double>(marks.size());
        std::vector<Polygon> values;
        for (const Mark& mark : marks) {
            values.push_back(clip_to_square(mark.value));
            if (count <= most_filled) {
                svg_.polygon(outline(values.back()),
                             filled(mark.colour) + attribute("fill-opacity", std::min(0.14, 0.26 / count)));
            }
        }
        const double width = std::clamp(6 / std::sqrt(count + 1), 0.5, 1.8);
        for (std::size_t i = 0; i < marks.size(); ++i) {
            svg_.open_group(tooltip(marks[i], scene_.decision_names));
            svg_.segments(edges(values[i]), stroked(marks[i].colour, width));
            svg_.close_group();
        }
    }

    /// Marks the edges that are unbounded.
    void draw_arrows(const Polygon& image) {
        const std::vector<Pixel> ends = edges(image);
        for (std::size_t i = 0; i < ends.size(); ++i) {
            const Pixel& tip = ends[i];
            if (std::min(tip.minCoeff(), (size_ - tip).minCoeff()) < 0.01) {
                const Pixel back = 11 * (ends[i ^ 1U] - tip).normalized();
                const Pixel side = 0.4 * Pixel(-back.y(), back.x());
                svg_.polygon({tip, tip + back + side, tip + back - side}, filled(ink));
            }
        }
    }

    void draw_horizontal_axis() {
        const double widest = widest_label(ticks(window_.low.x(), window_.extent.x(), 10), 12);
        const int most = std::clamp(static_cast<int>(size_.x() / (widest + 6)), 2, 10);
        for (const auto& [place, label] : ticks(window_.low.x(), window_.extent.x(), most)) {
            const Pixel foot = pixel({place, 0, 0});
            svg_.line(foot, pixel({place, 1, 0}), stroked(grid_ink, 1));
            svg_.line(foot, foot + Pixel(0, 5), stroked(faint_ink, 1));
            svg_.text(foot + Pixel(0, 16), label, {.colour = faint_ink});
        }
        svg_.paragraph(pixel({0.5, 0, 0}) + Pixel(0, 40), scene_.objective_names[0], {.size = 14}, size_.x(), false);
    }

    void draw_vertical_axis() {
        const std::vector<Tick> marks = ticks(window_.low.y(), window_.extent.y(), 9);
        for (const auto& [place, label] : marks) {
            const Pixel foot = pixel({0, place, 0});
            svg_.line(foot, pixel({1, place, 0}), stroked(grid_ink, 1));
            svg_.line(foot, foot - Pixel(5, 0), stroked(faint_ink, 1));
            svg_.text(foot - Pixel(9, 0), label, {.anchor = "end", .colour = faint_ink});
        }
        svg_.paragraph(pixel({0, 0.5, 0}) - Pixel(widest_label(marks, 12) + 26, 0), scene_.objective_names[1],
                       {.size = 14, .degrees = -90}, size_.y(), true);
    }

    static constexpr double most_filled = 10; ///< more overlapping fills cannot be told apart

    Svg& svg_;
    const Scene& scene_;
    Window window_;
    Shape image_;
    Pixel size_ = scene_.decisions.size() > few_marks ? Pixel(620, 520) : Pixel(560, 420);
};

} // namespace setopt::detail::plot

#pragma once

// How minimizers are told apart: by a colour, and by a number that runs along the image's boundary.

#include <setopt/plot/detail/scene.hpp>
#include <setopt/plot/detail/svg.hpp>

#include <algorithm>
#include <array>
#include <string>
#include <vector>

namespace setopt::detail::plot {

/// With more minimizers than this the picture is larger, and their table goes below it.
inline constexpr std::size_t few_marks = 24;

struct Mark {
    std::vector<double> x;
    Shape value;  ///< in the window's coordinates
    Point anchor; ///< where the value touches the image's boundary
    std::string number = {};
    std::string colour = {};
};

/// A few minimizers get distinct hues. Many get a gradient, in which the eye can follow neighbours.
inline std::string mark_colour(std::size_t index, std::size_t count) {
    static constexpr std::array distinct = {"#0072b2", "#e69f00", "#009e73", "#d1372c", "#8456c4",
                                            "#35b0dd", "#8c5a2b", "#d864ab", "#7a9a01", "#3b4a6b"};
    if (count <= distinct.size()) {
        return distinct[index];
    }
    const std::array<Colour, 7> stops = {Colour(98, 42, 160), Colour(30, 90, 205), Colour(0, 165, 190),
                                         Colour(35, 155, 60), Colour(215, 175, 0), Colour(235, 105, 20),
                                         Colour(175, 20, 60)};
    const double place = static_cast<double>(index * (stops.size() - 1)) / static_cast<double>(count - 1);
    const std::size_t stop = std::min(static_cast<std::size_t>(place), stops.size() - 2);
    return hex(stops[stop] + (place - static_cast<double>(stop)) * (stops[stop + 1] - stops[stop]));
}

/// The value's vertex that is nearest to a vertex of the image. Ties go to one that fewer other values use.
inline Point take_anchor(const Shape& value, const Shape& image, std::vector<int>& takers) {
    Point anchor = value.vertices.front();
    double best = HUGE_VAL;
    std::size_t taken = 0;
    for (const Point& vertex : value.vertices) {
        for (std::size_t i = 0; i < image.vertices.size(); ++i) {
            const double distance = (vertex - image.vertices[i]).norm() + takers[i] * tolerance::plot_same;
            if (distance < best) {
                best = distance;
                anchor = vertex;
                taken = i;
            }
        }
    }
    ++takers[taken];
    return anchor;
}

inline std::vector<Mark> marks_of(const Scene& scene, const Window& window) {
    const Shape image = window.to_unit(scene.image);
    std::vector<int> takers(image.vertices.size());
    std::vector<Mark> marks;
    for (const auto& [x, value] : scene.decisions) {
        Shape shape = window.to_unit(value);
        const Point anchor = take_anchor(shape, image, takers);
        marks.push_back({x, std::move(shape), anchor});
    }
    std::stable_sort(marks.begin(), marks.end(),
                     [](const Mark& left, const Mark& right) { return left.anchor.x() < right.anchor.x(); });
    for (std::size_t i = 0; i < marks.size(); ++i) {
        marks[i].number = std::to_string(i + 1);
        marks[i].colour = mark_colour(i, marks.size());
    }
    return marks;
}

/// The whole of x.
inline std::string tooltip(const Mark& mark, const std::vector<std::string>& names) {
    std::string text = "minimizer " + mark.number;
    for (std::size_t j = 0; j < mark.x.size(); ++j) {
        text += "\n" + names[j] + " = " + significant(mark.x[j], 10);
    }
    return text;
}

/// The more dots, the smaller they are.
inline double dot_radius(std::size_t count) {
    return std::clamp(22 / std::sqrt(static_cast<double>(count) + 1), 1.2, 4.5);
}

/// Draws dots for the minimizers, and their numbers as far as there is room.
class MarkPainter {
public:
    MarkPainter(Svg& svg, const Scene& scene) : svg_(svg), scene_(scene) {}

    /// The number goes in the unit direction `aside`.
    void paint(const Mark& mark, const Pixel& at, const Pixel& aside) {
        const double radius = std::max(2.2, dot_radius(scene_.decisions.size()));
        svg_.open_group(tooltip(mark, scene_.decision_names));
        svg_.dot(at, radius, filled(mark.colour) + stroked("#ffffff", radius > 3 ? 1 : 0));
        const Pixel half(text_width(mark.number, size) / 2 + 1, size / 2 + 1);
        const Pixel centre = at + (radius + 3 + half.dot(aside.cwiseAbs())) * aside;
        const auto collides = [&](const Pixel& other) {
            return ((centre - other).array().abs() < 2 * half.array()).all();
        };
        if (std::ranges::none_of(numbers_, collides)) {
            numbers_.push_back(centre);
            svg_.text(centre, mark.number, {.size = size, .colour = mark.colour, .bold = true});
        }
        svg_.close_group();
    }

private:
    static constexpr double size = 12;
    Svg& svg_;
    const Scene& scene_;
    std::vector<Pixel> numbers_;
};

} // namespace setopt::detail::plot

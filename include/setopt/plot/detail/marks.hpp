#pragma once

// How minimizers are told apart: by their numbers in the result, and by colours that run along the image's boundary.

#include <setopt/core/detail/vectors.hpp>
#include <setopt/plot/detail/scene.hpp>
#include <setopt/plot/detail/svg.hpp>

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

namespace setopt::detail::plot {

/// With more minimizers than this the picture is larger, and their table is in small print.
inline constexpr std::size_t few_marks = 24;

struct Mark {
    std::string number;
    std::vector<double> x;
    std::string colour = {};
    Shape value = {};             ///< in the window's coordinates
    Point anchor = Point::Zero(); ///< where the value touches the image's boundary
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

inline void colour_by_anchors(std::vector<Mark>& marks) {
    const std::vector<Index> order =
        sorted_indices(std::ssize(marks), [&](Index i, Index k) { return marks[i].anchor.x() < marks[k].anchor.x(); });
    for (std::size_t place = 0; place < order.size(); ++place) {
        marks[order[place]].colour = mark_colour(place, marks.size());
    }
}

inline std::vector<Mark> marks_of(const Scene& scene, const Window& window) {
    const Shape image = window.to_unit(scene.image);
    std::vector<int> takers(image.vertices.size());
    std::vector<Mark> marks;
    for (const auto& [number, x, value] : scene.decisions) {
        Shape shape = window.to_unit(value);
        const Point anchor = take_anchor(shape, image, takers);
        marks.push_back({std::to_string(number), x, {}, std::move(shape), anchor});
    }
    colour_by_anchors(marks);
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
    /// `names` are those of the entries of x, and `count` is the number of minimizers.
    MarkPainter(Svg& svg, const std::vector<std::string>& names, std::size_t count)
        : svg_(svg), names_(names), radius_(std::max(2.2, dot_radius(count))) {}

    /// The number goes in the unit direction `aside`.
    void paint(const Mark& mark, const Pixel& at, const Pixel& aside) {
        svg_.open_group(tooltip(mark, names_));
        svg_.dot(at, radius_, filled(mark.colour) + stroked("#ffffff", radius_ > 3 ? 1 : 0));
        if (const std::optional<Pixel> centre = room_for(mark, at, aside)) {
            numbers_.push_back(*centre);
            svg_.text(*centre, mark.number, {.size = size, .colour = mark.colour, .bold = true});
        }
        svg_.close_group();
    }

    /// Where the number would go; nothing if another is in the way.
    [[nodiscard]] std::optional<Pixel> room_for(const Mark& mark, const Pixel& at, const Pixel& aside) const {
        const Pixel half(text_width(mark.number, size) / 2 + 1, size / 2 + 1);
        const Pixel centre = at + (radius_ + 3 + half.dot(aside.cwiseAbs())) * aside;
        const auto collides = [&](const Pixel& other) {
            return ((centre - other).array().abs() < 2 * half.array()).all();
        };
        return std::ranges::none_of(numbers_, collides) ? std::optional(centre) : std::nullopt;
    }

private:
    static constexpr double size = 12;
    Svg& svg_;
    const std::vector<std::string>& names_;
    double radius_;
    std::vector<Pixel> numbers_;
};

} // namespace setopt::detail::plot

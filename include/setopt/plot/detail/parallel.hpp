#pragma once

// The picture of four or more objectives: an upright axis for each, and a line across them for each vertex.

#include <setopt/plot/detail/marks.hpp>
#include <setopt/plot/detail/ticks.hpp>
#include <setopt/set/result.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

namespace setopt::detail::plot {

struct Profile {
    Vector<double> y;
    std::optional<std::size_t> mark = std::nullopt; ///< of the minimizer that reaches it
    bool is_faint = false;                          ///< a vertex of a value, and not of the image
};

struct Profiles {
    std::vector<Profile> lines;
    std::vector<Vector<double>> rays;
    std::vector<Mark> marks;
    std::vector<std::string> objective_names;
    std::vector<std::string> decision_names;
};

template <class Entries>
Vector<double> in_doubles(const Entries& entries) {
    Vector<double> y(entries.size());
    for (Index i = 0; i < y.size(); ++i) {
        y(i) = approximate(entries(i));
    }
    return y;
}

template <Number Scalar>
void add_outcomes(Profiles& all, const Polyhedron<Scalar>& image) {
    for (Index k = 0; k < image.vertices().rows(); ++k) {
        all.lines.push_back({in_doubles(image.vertices().row(k))});
    }
    for (const auto& [list, sign] : {std::pair(&image.directions(), 1), {&image.lines(), 1}, {&image.lines(), -1}}) {
        for (Index k = 0; k < list->rows(); ++k) {
            all.rays.emplace_back(sign * in_doubles(list->row(k)));
        }
    }
}

/// With integer variables, the vertices of the front take the place of the image's.
template <Number Scalar>
void add_outcomes(Profiles& all, const Result<Scalar>& result) {
    add_outcomes(all, result.image);
    if (result.front && !result.front->empty()) {
        all.lines.clear();
        for (const Piece<Scalar>& piece : *result.front) {
            for (const Vector<Scalar>& vertex : piece.vertices) {
                all.lines.push_back({in_doubles(vertex)});
            }
        }
    }
}

/// Each vertex of the image gets the colour of its minimizer, and so do those of the values.
template <Number Scalar>
void add_minimizers(Profiles& all, const SetResult<Scalar>& result) {
    if (!result.front && !result.reached_by.empty()) {
        all.lines.clear();
    }
    for (Index k = 0; k < std::ssize(result.reached_by); ++k) {
        all.lines.push_back({in_doubles(result.image.vertices().row(k)), result.reached_by[k]});
    }
    for (const auto& [x, value] : result.minimizers) {
        const Vector<double> entries = in_doubles(x);
        for (Index k = 0; value.is_defined() && k < value.vertices().rows(); ++k) {
            all.lines.push_back({in_doubles(value.vertices().row(k)), all.marks.size(), !result.reached_by.empty()});
        }
        all.marks.push_back({std::to_string(all.marks.size() + 1), {entries.begin(), entries.end()}});
    }
    for (const auto& [y, mark, is_faint] : all.lines) {
        if (mark && !is_faint) {
            all.marks.at(*mark).anchor.x() = y(0);
        }
    }
    colour_by_anchors(all.marks);
}

class ParallelView {
public:
    ParallelView(Svg& svg, const Profiles& all) : svg_(svg), all_(all), q_(all.lines.front().y.size()) {
        low_ = all.lines.front().y;
        Vector<double> high = low_;
        for (const Profile& line : all.lines) {
            low_ = low_.cwiseMin(line.y);
            high = high.cwiseMax(line.y);
        }
        extent_ = high - low_;
        for (Index i = 0; i < q_; ++i) {
            const bool is_flat = extent_(i) <= 1e3 * tolerance::plot_flat * std::abs(low_(i));
            const double margin = is_flat ? (low_(i) != 0 ? std::abs(low_(i)) : 1) / 2 : 0.05 * extent_(i);
            low_(i) -= margin;
            extent_(i) += 2 * margin;
        }
        if (!(low_ + extent_).allFinite()) {
            throw InputError("the image is too large to plot in doubles");
        }
    }

    void draw() {
        const std::vector<const Profile*> faint = shown(true);
        const std::vector<const Profile*> strong = shown(false);
        draw_lines(faint, 0.4);
        draw_lines(strong, 1);
        for (Index i = 0; i < q_; ++i) {
            draw_axis(i);
        }
        draw_numbers(strong);
        if (const std::size_t count = faint.size() + strong.size(); count < all_.lines.size()) {
            svg_.text({width, svg_.bottom_right().y() + 16},
                      std::to_string(count) + " of " + std::to_string(all_.lines.size()) + " vertices",
                      {.size = 11, .anchor = "end", .colour = faint_ink});
        }
    }

private:
    static constexpr double width = 620;
    static constexpr double height = 380;
    static constexpr std::size_t most_lines = 1500;

    [[nodiscard]] double spacing() const { return width / static_cast<double>(q_ - 1); }
    [[nodiscard]] Pixel at(Index axis, double place) const {
        return {spacing() * static_cast<double>(axis), (1 - place) * height};
    }
    [[nodiscard]] Pixel pixel(Index axis, double value) const { return at(axis, (value - low_(axis)) / extent_(axis)); }

    /// If they are too many, an even selection and the extremes of each objective.
    [[nodiscard]] std::vector<const Profile*> shown(bool faint) const {
        std::vector<const Profile*> lines;
        for (const Profile& line : all_.lines) {
            if (line.is_faint == faint) {
                lines.push_back(&line);
            }
        }
        if (lines.size() <= most_lines) {
            return lines;
        }
        std::vector<const Profile*> chosen;
        for (std::size_t k = 0; k < most_lines; ++k) {
            chosen.push_back(lines[k * lines.size() / most_lines]);
        }
        for (Index i = 0; i < q_; ++i) {
            const auto [least, most] = std::ranges::minmax(lines, {}, [&](const Profile* line) { return line->y(i); });
            chosen.insert(chosen.end(), {least, most});
        }
        std::ranges::sort(chosen);
        chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
        return chosen;
    }

    /// The more lines, the thinner and paler they are.
    void draw_lines(const std::vector<const Profile*>& lines, double strength) {
        const double share = strength * std::clamp(4 / std::sqrt(static_cast<double>(lines.size()) + 1), 0.15, 1.0);
        for (const Profile* line : lines) {
            std::vector<Pixel> corners;
            std::string values = line->mark ? "minimizer " + all_.marks[*line->mark].number + "\n" : "";
            for (Index i = 0; i < q_; ++i) {
                corners.push_back(pixel(i, line->y(i)));
                values += (i > 0 ? "\n" : "") + all_.objective_names[i] + " = " + significant(line->y(i), 10);
            }
            svg_.open_group(values);
            svg_.polyline(corners,
                          filled("none") +
                              stroked(line->mark ? all_.marks[*line->mark].colour : "#2f5175", 0.5 + 1.3 * share) +
                              attribute("stroke-opacity", 0.1 + 0.8 * share));
            svg_.close_group();
        }
    }

    /// Each minimizer gets its number once, at the last axis that has room for it.
    void draw_numbers(const std::vector<const Profile*>& lines) {
        MarkPainter painter(svg_, all_.decision_names, all_.marks.size());
        std::vector<bool> is_done(all_.marks.size());
        const Index first = all_.marks.size() <= few_marks ? 0 : q_ - 1;
        for (const Profile* line : lines) {
            for (Index i = q_ - 1; i >= first && line->mark && !is_done[*line->mark]; --i) {
                if (const Mark& mark = all_.marks[*line->mark]; painter.room_for(mark, pixel(i, line->y(i)), {1, 0})) {
                    painter.paint(mark, pixel(i, line->y(i)), {1, 0});
                    is_done[*line->mark] = true;
                }
            }
        }
    }

    /// An arrow shows that the set has no end that way. What is too wide for its axis stands upright.
    void draw_axis(Index i) {
        svg_.line(at(i, 0), at(i, 1), stroked(ink, 1.2));
        for (const double sign : {1.0, -1.0}) {
            if (std::ranges::any_of(all_.rays, [&](const Vector<double>& ray) { return sign * ray(i) > 0; })) {
                const Pixel end = at(i, sign > 0 ? 1 : 0);
                svg_.polygon({end - Pixel(4, 0), end + Pixel(4, 0), end - Pixel(0, 10 * sign)}, filled(ink));
            }
        }
        const bool is_narrow = widest_label(ticks(low_(i), extent_(i), 6), 10) + 12 > spacing();
        for (const auto& [place, label] : ticks(low_(i), extent_(i), is_narrow ? 3 : 6)) {
            svg_.line(at(i, place), at(i, place) - Pixel(4, 0), stroked(ink, 1));
            const Font font{.size = 10, .anchor = is_narrow ? "middle" : "end", .degrees = is_narrow ? -90.0 : 0.0};
            svg_.text_over(at(i, place) - Pixel(is_narrow ? 10 : 7, 0), label, font);
        }
        const double room = std::min(spacing() - 6, 120.0);
        const auto fits = [&](const std::string& name) {
            const auto is_cut = [](const std::string& line) { return line.find(ellipsis) != std::string::npos; };
            const std::vector<std::string> lines = lines_within(name, 12, room);
            return lines.size() <= 4 && std::ranges::none_of(lines, is_cut);
        };
        if (std::ranges::all_of(all_.objective_names, fits)) {
            svg_.paragraph(at(i, 0) + Pixel(0, 24), all_.objective_names[i], {}, room, false);
        } else {
            svg_.text(at(i, 0) + Pixel(0, 16), shortened(all_.objective_names[i], 12, 220),
                      {.anchor = "end", .degrees = -90});
        }
    }

    Svg& svg_;
    const Profiles& all_;
    Index q_;
    Vector<double> low_;
    Vector<double> extent_;
};

} // namespace setopt::detail::plot

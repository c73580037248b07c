#pragma once

#include <Eigen/Core>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <numbers>
#include <string>
#include <string_view>
#include <vector>

namespace setopt::detail::plot {

using Pixel = Eigen::Vector2d;

/// With its margins, this fills the 794 pixels of an A4 sheet. What is wider all the same is scaled down.
inline constexpr double page_width = 760;

inline const std::string ellipsis = "\xE2\x80\xA6";
inline const std::string ink = "#1f2933";
inline const std::string faint_ink = "#616e7c";
inline const std::string grid_ink = "#e1e5ea";

/// Independent of the locale, and never "-0".
inline std::string format(double value, std::chars_format style, int precision) {
    std::array<char, 400> buffer{};
    const std::string text(buffer.data(),
                           std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, style, precision).ptr);
    return text.starts_with('-') && text.find_first_not_of("-0.") == std::string::npos ? text.substr(1) : text;
}

inline std::string significant(double value, int digits) { return format(value, std::chars_format::general, digits); }

/// The length of the UTF-8 character that starts `text`, or 0 if XML does not allow it.
inline std::size_t character_length(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80) {
        return lead >= 0x20 || lead == '\n' ? 1 : 0;
    }
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    if (length < 2 || length > std::min<std::size_t>(4, text.size())) {
        return 0;
    }
    char32_t code = lead & (0x7FU >> length);
    for (const char byte : text.substr(1, length - 1)) {
        if ((byte & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (byte & 0x3F);
    }
    constexpr std::array<char32_t, 5> least = {0, 0, 0x80, 0x800, 0x10000};
    const bool excluded = (code >= 0xD800 && code < 0xE000) || code == 0xFFFE || code == 0xFFFF || code > 0x10FFFF;
    return code < least[length] || excluded ? 0 : length;
}

/// Any bytes as XML text, so that no name can become markup.
inline std::string escape(std::string_view text) {
    std::string escaped;
    while (!text.empty()) {
        const std::size_t length = character_length(text);
        if (length == 0) {
            escaped += "&#xFFFD;";
        } else if (std::string_view("<>&\"'").find(text[0]) != std::string_view::npos) {
            escaped.append("&#").append(std::to_string(text[0])).append(";");
        } else {
            escaped += text.substr(0, length);
        }
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return escaped;
}

/// A generous estimate, since the viewer chooses the font.
inline double text_width(std::string_view text, double size) {
    const auto starts_character = [](char byte) { return (byte & 0xC0) != 0x80; };
    return 0.63 * size * static_cast<double>(std::ranges::count_if(text, starts_character));
}

/// Leaves out the middle of a text that is too wide, since names often differ only at their ends.
inline std::string shortened(const std::string& text, double size, double width) {
    const double share = width / text_width(text, size);
    if (!(share < 1)) {
        return text;
    }
    const auto at_character = [&](std::size_t place) {
        while (place > 0 && place < text.size() && (text[place] & 0xC0) == 0x80) {
            --place;
        }
        return place;
    };
    const auto half = static_cast<std::size_t>(share * static_cast<double>(text.size() - 1) / 2);
    return text.substr(0, at_character(half)) + ellipsis + text.substr(at_character(text.size() - half));
}

/// Breaks a text at its blanks.
inline std::vector<std::string> lines_within(const std::string& text, double size, double width) {
    std::vector<std::string> lines;
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find_first_of(" \n", start), text.size());
        const std::string word = shortened(text.substr(start, end - start), size, width);
        if (lines.empty() || text[start - 1] == '\n' || text_width(lines.back() + " " + word, size) > width) {
            lines.push_back(word);
        } else {
            lines.back().append(" ").append(word);
        }
        start = end + 1;
    }
    return lines;
}

/// Red, green and blue, from 0 to 255.
using Colour = Eigen::Vector3d;

inline std::string hex(const Colour& colour) {
    std::string text = "#";
    for (const double channel : colour) {
        const long level = std::lround(std::clamp(channel, 0.0, 255.0));
        text += "0123456789abcdef"[level / 16];
        text += "0123456789abcdef"[level % 16];
    }
    return text;
}

inline std::string attribute(const std::string& name, const std::string& value) {
    return " " + name + "=\"" + value + "\"";
}

inline std::string attribute(const std::string& name, double value) { return attribute(name, significant(value, 5)); }

inline std::string filled(const std::string& colour) { return attribute("fill", colour); }

inline std::string stroked(const std::string& colour, double width) {
    return attribute("stroke", colour) + attribute("stroke-width", width);
}

struct Font {
    double size = 12;
    std::string anchor = "middle";
    std::string colour = ink;
    bool bold = false;
    double degrees = 0;
};

/// An SVG document that grows to hold what is drawn.
class Svg {
public:
    void polygon(const std::vector<Pixel>& corners, const std::string& style) { path(trace(corners) + "Z", style); }

    void polyline(const std::vector<Pixel>& points, const std::string& style) { path(trace(points), style); }

    void line(const Pixel& from, const Pixel& to, const std::string& style) { path(trace({from, to}), style); }

    /// A segment between the points 0 and 1, another between 2 and 3, and so on.
    void segments(const std::vector<Pixel>& ends, const std::string& style) {
        std::string steps;
        for (std::size_t i = 0; i + 1 < ends.size(); i += 2) {
            steps += trace({ends[i], ends[i + 1]});
        }
        path(steps, style);
    }

    void dot(const Pixel& centre, double radius, const std::string& style) {
        body_ += "<circle" + attribute("cx", centre.x()) + attribute("cy", centre.y()) + attribute("r", radius) +
                 style + "/>\n";
    }

    /// `at` is at half the height of the letters.
    void text(const Pixel& at, const std::string& content, const Font& font) {
        const double width = text_width(content, font.size);
        const double ahead = font.anchor == "middle" ? width / 2 : static_cast<double>(font.anchor == "start") * width;
        const Pixel along(std::cos(font.degrees * radians_per_degree), std::sin(font.degrees * radians_per_degree));
        cover(at + ahead * along, font.size / 2);
        cover(at - (width - ahead) * along, font.size / 2);
        body_ += "<text" + attribute("x", at.x()) + attribute("y", at.y() + 0.35 * font.size) +
                 attribute("font-size", font.size) + attribute("text-anchor", font.anchor) + filled(font.colour);
        if (font.bold) {
            body_ += attribute("font-weight", "bold");
        }
        if (font.degrees != 0) {
            body_ += attribute("transform", "rotate(" + significant(font.degrees, 4) + " " + coordinates(at) + ")");
        }
        body_.append(">").append(escape(content)).append("</text>\n");
    }

    /// The same with a white rim, so that it can be read on top of lines.
    void text_over(const Pixel& at, const std::string& content, const Font& font) {
        body_ += "<g" + stroked("#ffffff", 3) + ">";
        text(at, content, font);
        body_ += "</g>";
        text(at, content, font);
    }

    /// A text in lines of at most `width`, of which the first is at `at`, or with `ends_there` the last.
    void paragraph(const Pixel& at, const std::string& content, const Font& font, double width, bool ends_there) {
        const std::vector<std::string> lines = lines_within(content, font.size, width);
        const double angle = font.degrees * radians_per_degree;
        const Pixel step = 1.25 * font.size * Pixel(-std::sin(angle), std::cos(angle));
        Pixel place = at - (ends_there ? static_cast<double>(lines.size()) - 1 : 0) * step;
        for (const std::string& line : lines) {
            text(place, line, font);
            place += step;
        }
    }

    /// Browsers show the tooltip, and thicken the group's lines, under the pointer.
    void open_group(const std::string& tooltip) { body_ += "<g><title>" + escape(tooltip) + "</title>\n"; }
    void close_group() { body_ += "</g>\n"; }

    [[nodiscard]] const Pixel& top_left() const { return low_; }
    [[nodiscard]] const Pixel& bottom_right() const { return high_; }

    [[nodiscard]] std::string document() const {
        const Pixel corner = low_.array().floor() - margin;
        const Pixel size = (high_ - corner).array().ceil() + margin;
        const std::string extent = attribute("width", size.x()) + attribute("height", size.y());
        const Pixel shown = size * std::min(1.0, (page_width + 2 * margin + 2) / size.x());
        return "<svg" + attribute("xmlns", "http://www.w3.org/2000/svg") + attribute("width", shown.x()) +
               attribute("height", shown.y()) + attribute("viewBox", coordinates(corner) + " " + coordinates(size)) +
               attribute("font-family", "Helvetica, Arial, sans-serif") + attribute("stroke-linejoin", "round") +
               attribute("stroke-linecap", "round") + ">\n<style>g:hover path { stroke-width: 3.5 }</style>\n<rect" +
               attribute("x", corner.x()) + attribute("y", corner.y()) + extent + filled("#ffffff") + "/>\n" + body_ +
               "</svg>\n";
    }

    static constexpr double radians_per_degree = std::numbers::pi / 180;

private:
    static constexpr double margin = 16;

    static std::string coordinates(const Pixel& point) {
        return format(point.x(), std::chars_format::fixed, 2) + " " + format(point.y(), std::chars_format::fixed, 2);
    }

    void cover(const Pixel& point, double radius) {
        low_ = low_.array().min(point.array() - radius);
        high_ = high_.array().max(point.array() + radius);
    }

    std::string trace(const std::vector<Pixel>& points) {
        std::string steps;
        for (const Pixel& point : points) {
            cover(point, 0);
            steps += steps.empty() ? 'M' : 'L';
            steps += coordinates(point);
        }
        return steps;
    }

    void path(const std::string& steps, const std::string& style) {
        if (steps.size() > 1) {
            body_ += "<path" + attribute("d", steps) + style + "/>\n";
        }
    }

    std::string body_;
    Pixel low_ = Pixel::Zero();
    Pixel high_ = Pixel::Zero();
};

} // namespace setopt::detail::plot

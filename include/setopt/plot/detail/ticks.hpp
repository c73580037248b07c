#pragma once

#include <setopt/plot/detail/svg.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace setopt::detail::plot {

struct Tick {
    double place; ///< from 0 to 1 along the axis
    std::string label;
};

/// Just enough digits to tell apart multiples of `step` up to `largest`.
inline std::string tick_label(double value, double step, double largest) {
    const auto exponent = [](double number) { return static_cast<int>(std::floor(std::log10(number * 1.001))); };
    if (value == 0 || (exponent(step) < 6 && exponent(largest) > -4)) {
        return format(value, std::chars_format::fixed, value == 0 ? 0 : std::max(0, -exponent(step)));
    }
    return format(value, std::chars_format::scientific, std::max(0, exponent(std::abs(value)) - exponent(step)));
}

/// At most `most` + 1 ticks, at the multiples of 1, 2 or 5 times a power of ten.
inline std::vector<Tick> ticks(double low, double extent, int most) {
    const double power = std::pow(10.0, std::floor(std::log10(extent / most)));
    double step = 10 * power;
    for (const double factor : {5.0, 2.0, 1.0}) {
        step = factor * power * most >= extent ? factor * power : step;
    }
    std::vector<Tick> found;
    for (int i = 0; i <= most; ++i) {
        const double value = (std::ceil(low / step) + i) * step;
        if (value <= low + extent) {
            found.push_back({(value - low) / extent, tick_label(value, step, std::max(-low, low + extent))});
        }
    }
    return found;
}

inline double widest_label(const std::vector<Tick>& marks, double size) {
    double widest = 0;
    for (const Tick& mark : marks) {
        widest = std::max(widest, text_width(mark.label, size));
    }
    return widest;
}

} // namespace setopt::detail::plot

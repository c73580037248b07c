#pragma once

// Numbers and names for people.

#include <setopt/core/scalar.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>

namespace cli {

using setopt::Index;

inline std::string spelled(double value, int digits = 10) {
    std::array<char, 32> text{};
    const double unsigned_zero = value + 0.0;
    return {
        text.data(),
        std::to_chars(text.data(), text.data() + text.size(), unsigned_zero, std::chars_format::general, digits).ptr};
}

/// A fraction that is too long to read is rounded, and marked so.
inline std::string spelled(const setopt::Rational& value) {
    constexpr std::size_t longest = 50;
    const std::string exact = value.str();
    const auto rounded = static_cast<double>(value);
    return exact.size() > longest && std::isnormal(rounded) ? std::string("~").append(spelled(rounded)) : exact;
}

template <class Entries>
std::string tuple(const Entries& entries) {
    constexpr Index longest = 30;
    std::string text = "(";
    for (Index i = 0; i < std::min(entries.size(), longest); ++i) {
        text.append(i > 0 ? ", " : "").append(spelled(entries.coeff(i)));
    }
    return text + (entries.size() > longest ? ", ... " + std::to_string(entries.size() - longest) + " more)" : ")");
}

inline std::string counted(Index count, const std::string& one, const std::string& many = "") {
    return std::to_string(count) + " " + (count == 1 ? one : many.empty() ? one + "s" : many);
}

/// The name without control characters, which a terminal would obey.
inline std::string printable(std::string name) {
    std::ranges::replace_if(
        name, [](unsigned char c) { return c < ' ' || c == 0x7F; }, '?');
    return name;
}

} // namespace cli

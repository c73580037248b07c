#pragma once

#include <setopt/io/number.hpp>

#include <string>
#include <string_view>
#include <vector>

/// The values of options that hold numbers or lists.
namespace cli {

inline std::string_view trimmed(std::string_view text, std::string_view padding = " \t") {
    const std::size_t first = text.find_first_not_of(padding);
    return first == std::string_view::npos ? "" : text.substr(first, text.find_last_not_of(padding) + 1 - first);
}

/// The items between commas. Brackets around the list are dropped, so that it can be pasted from a result.
inline std::vector<std::string_view> comma_separated(std::string_view text) {
    std::vector<std::string_view> items;
    text = trimmed(text, " \t()[]");
    for (std::size_t start = 0; !text.empty() && start <= text.size();) {
        const std::size_t comma = std::min(text.find(',', start), text.size());
        items.push_back(trimmed(text.substr(start, comma - start), " \t\""));
        start = comma + 1;
    }
    return items;
}

/// Returns `parse()`, and adds the option's name to an error.
template <class Parse>
auto for_option(const std::string& option, Parse parse) {
    try {
        return parse();
    } catch (const setopt::InputError& error) {
        throw setopt::InputError(option + ": " + error.what());
    }
}

template <class Scalar>
Scalar parse_number(const std::string& option, std::string_view text) {
    return for_option(option, [&] { return setopt::io::parse_number<Scalar>(text); });
}

template <class Scalar>
Scalar parse_non_negative(const std::string& option, std::string_view text) {
    auto value = parse_number<Scalar>(option, text);
    if (value < 0) {
        throw setopt::InputError(option + " must not be negative");
    }
    return value;
}

} // namespace cli

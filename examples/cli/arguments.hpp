#pragma once

#include <setopt/io/number.hpp>

#include <charconv>
#include <string>
#include <string_view>
#include <vector>

/// The values of options that hold numbers and lists.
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

template <class Scalar>
Scalar parse_number(const std::string& option, std::string_view text) {
    try {
        return setopt::io::parse_number<Scalar>(text);
    } catch (const setopt::InputError& error) {
        throw setopt::InputError(option + ": " + error.what());
    }
}

template <class Scalar>
Scalar parse_non_negative(const std::string& option, std::string_view text) {
    auto value = parse_number<Scalar>(option, text);
    if (value < 0) {
        throw setopt::InputError(option + " must not be negative");
    }
    return value;
}

/// `item` says what each of the `size` numbers stands for.
template <class Scalar>
setopt::Vector<Scalar> parse_point(const std::string& option, std::string_view text, setopt::Index size,
                                   const std::string& item) {
    const std::vector<std::string_view> items = comma_separated(text);
    setopt::Vector<Scalar> point(std::ssize(items));
    for (setopt::Index i = 0; i < point.size(); ++i) {
        point(i) = parse_number<Scalar>(option, items[i]);
    }
    if (point.size() != size) {
        throw setopt::InputError(option + " has " + std::to_string(point.size()) + " entries, but needs " +
                                 std::to_string(size) + ": one for each " + item);
    }
    return point;
}

/// "1-4,9" gives 0, 1, 2, 3 and 8.
inline std::vector<setopt::Index> parse_decisions(std::string_view text, setopt::Index columns) {
    const auto refuse = [](const std::string& cause) { throw setopt::InputError("--decisions: " + cause); };
    const auto column = [&](std::string_view word) {
        setopt::Index value = 0;
        const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
        if (error != std::errc() || end != word.data() + word.size() || value < 1 || value > columns) {
            refuse("'" + std::string(word) + "' is not one of the columns 1 to " + std::to_string(columns));
        }
        return value;
    };
    std::vector<setopt::Index> decisions;
    std::vector<bool> taken(static_cast<std::size_t>(columns));
    for (const std::string_view range : comma_separated(text)) {
        const std::size_t dash = range.find('-', 1);
        const setopt::Index first = column(trimmed(range.substr(0, dash)));
        const setopt::Index last = dash == std::string_view::npos ? first : column(trimmed(range.substr(dash + 1)));
        if (last < first) {
            refuse("the range " + std::string(range) + " runs backwards");
        }
        for (setopt::Index j = first - 1; j < last; ++j) {
            if (taken[j]) {
                refuse("column " + std::to_string(j + 1) + " is listed twice");
            }
            taken[j] = true;
            decisions.push_back(j);
        }
    }
    if (decisions.empty()) {
        refuse("no column is listed");
    }
    return decisions;
}

} // namespace cli

#pragma once

#include <setopt/core/detail/check.hpp>

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// `*` in the pattern stands for any text.
inline bool fits(std::string_view name, std::string_view pattern) {
    const std::size_t first = pattern.find('*');
    if (first == std::string_view::npos) {
        return name == pattern;
    }
    if (!name.starts_with(pattern.substr(0, first))) {
        return false;
    }
    name.remove_prefix(first);
    pattern.remove_prefix(first + 1);
    for (std::size_t star = pattern.find('*'); star != std::string_view::npos; star = pattern.find('*')) {
        const std::size_t place = name.find(pattern.substr(0, star));
        if (place == std::string_view::npos) {
            return false;
        }
        name.remove_prefix(place + star);
        pattern.remove_prefix(star + 1);
    }
    return name.ends_with(pattern);
}

/// Levenshtein's distance in half steps. A change of case costs one, and so does any rest of `name`, since people often
/// leave out an index.
inline std::size_t typing_distance(std::string_view typed, std::string_view name) {
    constexpr std::size_t longest = 64;
    typed = typed.substr(0, longest);
    std::array<std::size_t, longest + 1> costs{};
    for (std::size_t i = 0; i <= typed.size(); ++i) {
        costs[i] = 2 * i;
    }
    std::size_t least_for_a_start = costs[typed.size()];
    for (const char letter : name.substr(0, longest)) {
        least_for_a_start = std::min(least_for_a_start, costs[typed.size()]);
        std::size_t diagonal = std::exchange(costs[0], costs[0] + 2);
        for (std::size_t i = 1; i <= typed.size(); ++i) {
            const std::size_t change = letter == typed[i - 1] ? 0 : (letter ^ typed[i - 1]) == 'a' - 'A' ? 1 : 2;
            diagonal = std::exchange(costs[i], std::min({diagonal + change, costs[i] + 2, costs[i - 1] + 2}));
        }
    }
    return std::min(costs[typed.size()], least_for_a_start + 1);
}

/// Whether some part of the name fits the pattern, in upper or lower case.
inline bool has_part_like(std::string_view name, std::string_view pattern) {
    const auto folded = [](std::string text) {
        std::ranges::transform(text, text.begin(), [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; });
        return text;
    };
    return fits(folded(std::string(name)), folded(std::string("*").append(pattern).append("*")));
}

/// A message with the nearest names. Those that hold the text come before those with a wrong letter, the shortest
/// first.
inline std::string unknown_name(std::string_view name, std::string_view kind,
                                std::initializer_list<const std::vector<std::string>*> lists) {
    constexpr std::size_t shown = 3;
    std::string typed(name);
    std::erase(typed, '*');
    std::multimap<std::pair<std::size_t, std::size_t>, std::string_view> nearest;
    for (const std::vector<std::string>* list : lists) {
        for (const std::string& candidate : *list) {
            const auto is_listed = [&](const auto& item) { return item.second == candidate; };
            if (!candidate.empty() && std::ranges::none_of(nearest, is_listed)) {
                const std::size_t distance = typing_distance(typed, candidate);
                nearest.emplace(has_part_like(candidate, name)
                                    ? std::pair(std::min<std::size_t>(distance, 1), candidate.size())
                                    : std::pair(distance, std::size_t{0}),
                                candidate);
            }
            if (nearest.size() > shown) {
                nearest.erase(std::prev(nearest.end()));
            }
        }
    }
    std::string hint;
    for (const auto& [distance, candidate] : nearest) {
        hint.append(hint.empty() ? "the nearest names are '" : ", '").append(candidate).append("'");
    }
    return joined("there is no ", kind, " '", name, "'; ", hint.empty() ? "the problem has no names" : hint);
}

[[noreturn]] inline void refuse_unknown(std::string_view name, std::string_view kind,
                                        std::initializer_list<const std::vector<std::string>*> lists) {
    throw InputError(unknown_name(name, kind, lists));
}

} // namespace setopt::detail

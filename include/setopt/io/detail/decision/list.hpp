#pragma once

// A decision as lines of NAME VALUE, as solvers write their solutions, or as numbers alone.

#include <setopt/io/detail/decision/wanted.hpp>
#include <setopt/io/detail/text/scanner.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

namespace setopt::detail {

inline constexpr std::string_view list_separators = " \t=:,;";

/// Nothing if there is any other word outside the comments.
inline std::optional<std::vector<Indexed<std::string>>> bare_numbers(const Source& source) {
    std::vector<Indexed<std::string>> numbers; // each with its line
    for (Scanner scanner(source); scanner.next_line();) {
        while (scanner.has_word() && scanner.peek() != '#') {
            const std::string_view word = scanner.word("", ',');
            if (!is_number(word)) {
                return std::nullopt;
            }
            numbers.push_back({static_cast<Index>(scanner.line()), std::string(word)});
        }
    }
    return numbers;
}

/// The length of the longest name that starts the line and is followed by a separator, since names may hold those too.
inline std::size_t length_of_name(std::string_view line, const NameIndex& decisions, const NameIndex& variables) {
    std::size_t length = 0;
    for (std::size_t end = line.find_first_of(list_separators); end != std::string_view::npos;
         end = line.find_first_of(list_separators, end + 1)) {
        const std::string_view name = trimmed(line.substr(0, end), "\"");
        length = decisions.contains(name) || variables.contains(name) ? end : length;
    }
    return length;
}

template <Number Scalar>
Vector<Scalar> decision_in_list(WantedDecision wanted) {
    const Source& source = wanted.source;
    wanted.take_as_all_variables(
        [&](const std::string& name) { return source.text().find(name) != std::string::npos; });
    Vector<Scalar> x(std::ssize(wanted.names));
    const NameIndex decisions(wanted.names);
    const NameIndex variables(wanted.variables);
    const bool may_be_bare = std::ranges::none_of(wanted.names, is_number);
    if (const auto numbers = may_be_bare ? bare_numbers(source) : std::nullopt) {
        const std::vector<Index> places = wanted.places_among(std::ssize(*numbers), 1);
        for (Index k = 0; k < x.size(); ++k) {
            const auto& [line, text] = (*numbers)[places[k]];
            x(k) = number_in_cell<Scalar>(text, ',', source, line);
        }
        return x;
    }
    std::vector<bool> is_given(wanted.names.size());
    Scanner scanner(source);
    // In a file of HiGHS the rows and the duals follow, under the same names.
    while (scanner.next_line() && !scanner.whole_line().starts_with("# Rows ")) {
        const std::string_view line = trimmed(scanner.whole_line());
        const std::size_t length = length_of_name(line, decisions, variables);
        if (const std::optional<Index> k = decisions.find(trimmed(line.substr(0, length), "\""))) {
            if (is_given[*k]) {
                scanner.refuse("the decision " + quoted_name(wanted.names[*k]) + " is given twice");
            }
            is_given[*k] = true;
            const std::string_view rest = line.substr(length, line.find_first_of("#(", length) - length);
            x(*k) = number_in_cell<Scalar>(std::string(trimmed(trimmed(rest, list_separators), "\"")),
                                           trimmed(rest).starts_with(';') ? ';' : ' ', source, scanner.line());
        }
    }
    if (const auto missing = std::find(is_given.begin(), is_given.end(), false); missing != is_given.end()) {
        wanted.refuse_missing(wanted.names[missing - is_given.begin()], scanner.line());
    }
    return x;
}

} // namespace setopt::detail

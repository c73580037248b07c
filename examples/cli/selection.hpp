#pragma once

// Parses the options that refer to variables and objectives, by number or by name.

#include "arguments.hpp"

#include <setopt/model/names.hpp>

#include <algorithm>
#include <charconv>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace cli {

using setopt::Index;

/// Finds each name of a long list without a search through all.
class NameIndex {
public:
    explicit NameIndex(const std::vector<std::string>& names) {
        for (Index k = 0; k < std::ssize(names); ++k) {
            if (const auto [entry, is_new] = places_.emplace(names[k], k); !is_new) {
                entry->second.reset();
            }
        }
    }

    [[nodiscard]] bool contains(std::string_view name) const { return places_.contains(name); }

    /// Nothing if the name is not there, or is there twice. The library's searches then say what is wrong.
    [[nodiscard]] std::optional<Index> find(std::string_view name) const {
        const auto entry = places_.find(name);
        return entry == places_.end() ? std::nullopt : entry->second;
    }

private:
    std::unordered_map<std::string_view, std::optional<Index>> places_;
};

template <class Scalar>
setopt::Vector<Scalar> parse_named_point(std::string_view text, const std::vector<std::string>& names,
                                         const std::string& kind) {
    setopt::Vector<Scalar> point(std::ssize(names));
    std::vector<bool> is_given(names.size());
    const NameIndex index(names);
    for (const std::string_view item : named_items(text)) {
        const std::size_t equal = item.rfind('=');
        if (equal == std::string_view::npos) {
            throw setopt::InputError("'" + std::string(item) + "' is not NAME=VALUE; name all entries, or none");
        }
        const std::string_view name = trimmed(item.substr(0, equal));
        const std::optional<Index> place = index.find(name);
        const Index k = place ? *place : setopt::index_of(names, name, kind);
        if (is_given[k]) {
            throw setopt::InputError("the " + kind + " '" + names[k] + "' is given twice");
        }
        is_given[k] = true;
        point(k) = setopt::io::parse_number<Scalar>(trimmed(item.substr(equal + 1)));
    }
    if (const auto missing = std::ranges::count(is_given, false); missing > 0) {
        const std::string& first = names[std::find(is_given.begin(), is_given.end(), false) - is_given.begin()];
        throw setopt::InputError("there is no value for the " + kind + " '" + first + "'" +
                                 (missing > 1 ? " and " + std::to_string(missing - 1) + " more" : "") +
                                 "; give all of them, with commas between");
    }
    return point;
}

/// "1,2" or "cost=1,co2=2". `kind` says what each of the `size` numbers stands for.
template <class Scalar>
setopt::Vector<Scalar> parse_point(const std::string& option, std::string_view text, Index size,
                                   const std::vector<std::string>& names, const std::string& kind) {
    if (text.find('=') != std::string_view::npos) {
        return for_option(option, [&] { return parse_named_point<Scalar>(text, names, kind); });
    }
    const std::vector<std::string_view> items = comma_separated(text);
    setopt::Vector<Scalar> point(std::ssize(items));
    for (Index i = 0; i < point.size(); ++i) {
        point(i) = parse_number<Scalar>(option, items[i]);
    }
    if (point.size() != size) {
        throw setopt::InputError(option + " has " + std::to_string(point.size()) + " entries, but needs " +
                                 std::to_string(size) + ": one for each " + kind);
    }
    return point;
}

/// Users count from 1, so "2-4" gives the indices 1, 2 and 3.
inline std::vector<Index> numbered_columns(std::string_view range, Index count) {
    const auto column = [&](std::string_view word) {
        Index value = 0;
        const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
        if (error != std::errc() || end != word.data() + word.size() || value < 1 || value > count) {
            throw setopt::InputError("'" + std::string(word) + "' is not one of the columns 1 to " +
                                     std::to_string(count));
        }
        return value;
    };
    const std::size_t dash = range.find('-', 1);
    const Index first = column(trimmed(range.substr(0, dash)));
    const Index last = dash == std::string_view::npos ? first : column(trimmed(range.substr(dash + 1)));
    if (last < first) {
        throw setopt::InputError("the range " + std::string(range) + " runs backwards");
    }
    std::vector<Index> columns(static_cast<std::size_t>(last - first + 1));
    std::iota(columns.begin(), columns.end(), first - 1);
    return columns;
}

/// Parses numbers, ranges, names and patterns. "3" is a name if a column is called that. Patterns may overlap.
template <class Scalar>
std::vector<Index> parse_columns(std::string_view text, const setopt::VectorProblem<Scalar>& problem) {
    const std::vector<std::string> names = setopt::variable_names(problem);
    const NameIndex index(names);
    const auto is_numeric = [](std::string_view item, std::string_view others) {
        return item.find_first_not_of(std::string("0123456789- ").append(others)) == std::string_view::npos;
    };
    const bool has_no_name = names.empty() || is_numeric(text, ",()[]");
    const std::vector<std::string_view> items = index.contains(text) ? std::vector{text}
                                                : has_no_name        ? comma_separated(text)
                                                                     : named_items(text);
    std::vector<Index> columns;
    enum class Taken { no, by_pattern, by_itself };
    std::vector<Taken> taken(problem.constraints.columns.size());
    for (const std::string_view item : items) {
        const bool is_numbered = names.empty() || (is_numeric(item, "") && !index.contains(item));
        const Taken how = item.find('*') != std::string_view::npos ? Taken::by_pattern : Taken::by_itself;
        const std::optional<Index> place = index.find(item);
        for (const Index j : is_numbered ? numbered_columns(item, names.empty() ? problem.P.cols() : std::ssize(names))
                             : place ? std::vector{*place}
                                         : setopt::columns_named(problem.constraints, item)) {
            if (taken[j] == Taken::by_itself && how == Taken::by_itself) {
                throw setopt::InputError((names.empty() ? "column " + std::to_string(j + 1) : "'" + names[j] + "'") +
                                         " is listed twice");
            }
            if (taken[j] == Taken::no) {
                columns.push_back(j);
            }
            taken[j] = std::max(taken[j], how);
        }
    }
    if (columns.empty()) {
        throw setopt::InputError("no column is listed");
    }
    return columns;
}

} // namespace cli

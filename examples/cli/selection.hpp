#pragma once

// Parses a point, whose entries come in order or by name.

#include "arguments.hpp"

#include <setopt/model/names.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

using setopt::Index;

template <class Scalar>
setopt::Vector<Scalar> parse_named_point(std::string_view text, const std::vector<std::string>& names,
                                         const std::string& kind) {
    setopt::Vector<Scalar> point(std::ssize(names));
    std::vector<bool> is_given(names.size());
    const setopt::NameIndex index(names);
    for (const std::string_view item : setopt::list_items(text)) {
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

} // namespace cli

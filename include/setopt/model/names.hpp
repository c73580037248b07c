#pragma once

// Finding variables and objectives by their names.

#include <setopt/core/detail/check.hpp>
#include <setopt/model/detail/constant_column.hpp>
#include <setopt/model/detail/nearest_names.hpp>
#include <setopt/set/problem.hpp>

#include <algorithm>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace setopt {
namespace detail {

inline std::string_view trimmed(std::string_view text, std::string_view padding = " \t") {
    text.remove_prefix(std::min(text.find_first_not_of(padding), text.size()));
    return text.substr(0, text.find_last_not_of(padding) + 1);
}

/// For each character, whether it stands between a pair of brackets. One without a partner, as in cap(*, does not
/// count.
inline std::vector<bool> bracketed(std::string_view text) {
    std::vector<int> steps(text.size());
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '[' || text[i] == '(') {
            open.push_back(i);
        } else if ((text[i] == ']' || text[i] == ')') && !open.empty()) {
            steps[open.back()] = 1;
            steps[i] = -1;
            open.pop_back();
        }
    }
    std::partial_sum(steps.begin(), steps.end(), steps.begin());
    return {steps.begin(), steps.end()};
}

} // namespace detail

/// Finds each name of a long list without a search through all. The list must outlive it.
class NameIndex {
public:
    explicit NameIndex(const std::vector<std::string>& names) : places_(names.size()) {
        for (Index k = 0; k < std::ssize(names); ++k) {
            if (const auto [entry, is_new] = places_.emplace(names[k], k); !is_new) {
                entry->second.reset();
            }
        }
        places_.erase("");
    }

    [[nodiscard]] bool contains(std::string_view name) const { return places_.contains(name); }

    /// Nothing if the name is not there, or is there twice. `index_of` then says what is wrong.
    [[nodiscard]] std::optional<Index> find(std::string_view name) const {
        const auto entry = places_.find(name);
        return entry == places_.end() ? std::nullopt : entry->second;
    }

private:
    std::unordered_map<std::string_view, std::optional<Index>> places_;
};

/// The items between those commas that stand outside brackets, since a name may be flow[a,b].
inline std::vector<std::string_view> list_items(std::string_view list) {
    std::vector<std::string_view> items;
    std::size_t start = 0;
    const std::vector<bool> is_inside = detail::bracketed(list);
    for (std::size_t i = 0; i <= list.size(); ++i) {
        if (i == list.size() || (list[i] == ',' && !is_inside[i])) {
            items.push_back(detail::trimmed(list.substr(start, i - start)));
            start = i + 1;
        }
    }
    return items;
}

/// The names of the entries of a point u, without the column that carries constants. Empty if there are none.
template <Number Scalar>
std::vector<std::string> variable_names(const VectorProblem<Scalar>& problem) {
    const std::vector<std::string>& names = problem.constraints.column_names;
    return {names.begin(), names.end() - (detail::has_constant_column(problem.constraints) ? 1 : 0)};
}

/// The names of the entries of a decision x. Empty if there are none.
template <Number Scalar>
std::vector<std::string> variable_names(const SetProblem<Scalar>& problem) {
    const std::vector<std::string>& all = problem.relaxation().constraints.column_names;
    std::vector<std::string> names;
    for (std::size_t k = 0; !all.empty() && k < problem.decisions().size(); ++k) {
        names.push_back(all[problem.decisions()[k]]);
    }
    return names;
}

/// The place of `name`. If it is not there, or is there twice, an `InputError` says so with the nearest matches. `kind`
/// is what that message calls the items, such as "variable".
inline Index index_of(const std::vector<std::string>& names, std::string_view name, std::string_view kind) {
    const auto found = std::ranges::find(names, name);
    if (found == names.end()) {
        detail::refuse_unknown(name, kind, {&names});
    }
    if (std::find(found + 1, names.end(), name) != names.end()) {
        detail::refuse("more than one ", kind, " is called '", name, "'");
    }
    return found - names.begin();
}

/// The columns whose names fit a pattern, in their order. `*` stands for any text, and all else for itself. A name that
/// is the pattern itself stands alone. If none fits, an `InputError` gives the nearest matches.
template <Number Scalar>
std::vector<Index> columns_named(const Constraints<Scalar>& constraints, std::string_view pattern) {
    const std::vector<std::string>& names = constraints.column_names;
    std::vector<Index> columns;
    if (std::ranges::find(names, pattern) == names.end()) {
        for (Index j = 0; j < std::min(std::ssize(names), detail::variable_count(constraints)); ++j) {
            if (detail::fits(names[j], pattern)) {
                columns.push_back(j);
            }
        }
    }
    return columns.empty() ? std::vector{index_of(names, pattern, "variable")} : columns;
}

/// For a search: the places of the names that fit a pattern with `*`. If it has no `*`, or none fits, of the names that
/// hold it anywhere, in upper or lower case.
inline std::vector<Index> names_like(const std::vector<std::string>& names, std::string_view pattern) {
    std::vector<Index> places;
    const auto search = [&](bool (*test)(std::string_view, std::string_view)) {
        for (Index k = 0; k < std::ssize(names); ++k) {
            if (test(names[k], pattern)) {
                places.push_back(k);
            }
        }
    };
    if (pattern.find('*') != std::string_view::npos) {
        search(detail::fits);
    }
    if (places.empty()) {
        search(detail::has_part_like);
    }
    return places;
}

} // namespace setopt

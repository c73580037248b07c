#pragma once

// Finding variables and objectives by their names.

#include <setopt/core/detail/check.hpp>
#include <setopt/model/detail/constant_column.hpp>
#include <setopt/model/detail/nearest_names.hpp>
#include <setopt/set/problem.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace setopt {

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
        for (Index j = 0; j < std::ssize(names) - (detail::has_constant_column(constraints) ? 1 : 0); ++j) {
            if (detail::fits(names[j], pattern)) {
                columns.push_back(j);
            }
        }
    }
    return columns.empty() ? std::vector{index_of(names, pattern, "variable")} : columns;
}

} // namespace setopt

#pragma once

// Lists such as "cap*,size[0,a],1-4": names, patterns, numbers from 1 and ranges, with commas between. Each function
// gives indices from 0 in the order of the list, and throws `InputError` for an item that fits nothing.

#include <setopt/model/detail/selection.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace setopt {

template <Number Scalar>
std::vector<Index> select_columns(const Constraints<Scalar>& constraints, std::string_view list) {
    return detail::column_selection(constraints).take_all(list);
}

template <Number Scalar>
std::vector<Index> select_rows(const Constraints<Scalar>& constraints, std::string_view list) {
    return detail::row_selection(constraints).take_all(list);
}

/// The entries of x that are among the listed columns. Without names, they also go by x1, x2, ...
template <Number Scalar>
std::vector<Index> select_decisions(const SetProblem<Scalar>& problem, std::string_view list) {
    const std::vector<std::string>& given = problem.relaxation().constraints.column_names;
    std::vector<std::string> names(detail::variable_count(problem.relaxation().constraints));
    std::vector<Index> entry_of(names.size(), -1);
    for (Index k = 0; k < std::ssize(problem.decisions()); ++k) {
        const Index j = problem.decisions()[k];
        if (j < std::ssize(names)) {
            names[j] = given.empty() ? "x" + std::to_string(k + 1) : given[j];
            entry_of[j] = k;
        }
    }
    std::vector<Index> entries;
    for (const Index j : detail::Selection(names, std::ssize(names), "decision").take_all(list)) {
        if (entry_of[j] >= 0) {
            entries.push_back(entry_of[j]);
        }
    }
    if (entries.empty()) {
        detail::refuse("none of the columns '", list, "' is a decision");
    }
    return entries;
}

/// Drops the bounds of these rows. They keep their places and names.
template <Number Scalar>
void free_rows(Constraints<Scalar>& constraints, const std::vector<Index>& rows) {
    detail::require_indices("rows", rows, std::ssize(constraints.rows));
    for (const Index i : rows) {
        constraints.rows[i] = Bounds<Scalar>::free();
    }
}

} // namespace setopt

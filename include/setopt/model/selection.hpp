#pragma once

// Lists such as "cap*,size[0,a],1-4": names, patterns, numbers from 1 and ranges, with commas between. Each function
// gives indices from 0 in the order of the list, and throws `InputError` for an item that fits nothing.

#include <setopt/model/detail/selection.hpp>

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

/// Entries of x.
template <Number Scalar>
std::vector<Index> select_decisions(const SetProblem<Scalar>& problem, std::string_view list) {
    const std::vector<std::string> names = variable_names(problem);
    return detail::Selection(names, std::ssize(problem.decisions()), "decision").take_all(list);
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

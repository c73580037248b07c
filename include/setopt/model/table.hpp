#pragma once

// The columns of a table that has a row for each outcome, with a decision that reaches it.

#include <setopt/model/names.hpp>

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace setopt {

struct TableColumns {
    std::vector<std::string> names; ///< of the objectives, the entries and any further columns; no two are the same
    std::vector<Index> entries;     ///< those of x that are shown
};

namespace detail {

/// A name that is there already gets a number, as in "cost (2)".
inline std::vector<std::string> distinct(std::vector<std::string> names) {
    std::unordered_map<std::string, int> uses;
    for (const std::string& name : names) {
        uses[name] = 0;
    }
    for (std::string& name : names) {
        const std::string stem = name;
        for (int& count = uses[stem]; ++count > 1;) {
            name = joined(stem, " (", count, ")");
            if (uses.emplace(name, 1).second) {
                break;
            }
        }
    }
    return names;
}

/// Entry k of x is the column `columns[k]`.
template <Number Scalar>
TableColumns table_columns(const VectorProblem<Scalar>& problem, const std::vector<Index>& columns,
                           const std::optional<std::vector<Index>>& shown, const std::vector<std::string>& extra) {
    const Index q = problem.P.rows();
    const std::vector<std::string>& variables = problem.constraints.column_names;
    validate_names("objective_names", problem.objective_names, q);
    validate_names("column_names", variables, problem.P.cols());
    TableColumns table;
    for (Index i = 0; i < q; ++i) {
        table.names.push_back(problem.objective_names.empty() ? "y" + std::to_string(i + 1)
                                                              : problem.objective_names[i]);
    }
    const std::vector<Index> entries = shown ? *shown : first_indices(std::ssize(columns));
    require_indices("the list of shown entries", entries, std::ssize(columns));
    for (const Index k : entries) {
        const std::string name = variables.empty() ? "x" + std::to_string(k + 1) : variables[columns[k]];
        const Index i = std::find(table.names.begin(), table.names.begin() + q, name) - table.names.begin();
        bool is_repeated = i < q;
        for (Index j = 0; is_repeated && j < problem.P.cols(); ++j) {
            is_repeated = problem.P(i, j) == (j == columns[k] ? 1 : 0);
        }
        if (!is_repeated) {
            table.names.push_back(name);
            table.entries.push_back(k);
        }
    }
    table.names.insert(table.names.end(), extra.begin(), extra.end());
    table.names = distinct(std::move(table.names));
    return table;
}

} // namespace detail

/// The objectives, the `shown` entries of x (by default all), and the `extra` names. A variable is left out if an
/// objective of its name is just that variable. Any other name that would repeat gets a number, as in "cost (2)".
/// Without names, the columns are y1, y2, ... and x1, x2, ...
template <Number Scalar>
TableColumns table_columns(const VectorProblem<Scalar>& problem,
                           const std::optional<std::vector<Index>>& shown = std::nullopt,
                           const std::vector<std::string>& extra = {}) {
    return detail::table_columns(problem, detail::first_indices(detail::variable_count(problem.constraints)), shown,
                                 extra);
}

template <Number Scalar>
TableColumns table_columns(const SetProblem<Scalar>& problem,
                           const std::optional<std::vector<Index>>& shown = std::nullopt,
                           const std::vector<std::string>& extra = {}) {
    return detail::table_columns(problem.relaxation(), problem.decisions(), shown, extra);
}

} // namespace setopt

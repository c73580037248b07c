#pragma once

// A row that is chosen as an objective stays a constraint, so its bounds are bounds on that objective.

#include <setopt/core/detail/tolerance.hpp>
#include <setopt/model/detail/constant_column.hpp>
#include <setopt/model/detail/kinds.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace setopt::detail {

struct ObjectiveBound {
    Index row;
    bool is_upper; ///< of the row
    double value;  ///< of the objective there
};

/// What an objective calls a row that it stands for.
inline std::string row_label(const std::vector<std::string>& names, Index i) {
    return names.empty() || names[i].empty() ? "row:" + std::to_string(i + 1) : names[i];
}

/// The bounds of the rows that are multiples of objective k, but for those that the variables' own bounds imply. A row
/// with one entry counts only under the objective's name: otherwise it merely limits a variable.
template <Number Scalar>
std::vector<ObjectiveBound> objective_bounds(const VectorProblem<Scalar>& problem, Index k) {
    struct Row {
        Index matches = 0; ///< the entries that are in the ratio; -1 once one is not
        double ratio = 0;
        double least = 0; ///< within the bounds of the variables
        double most = 0;
    };
    const Constraints<Scalar>& constraints = problem.constraints;
    const Index n = variable_count(constraints);
    std::vector<Row> rows(constraints.rows.size());
    Index entries = 0;
    for (Index j = 0; j < n; ++j) {
        const double cost = approximate(problem.P(k, j));
        entries += cost != 0 ? 1 : 0;
        const auto& [lower, upper] = constraints.columns[j];
        const double zero = takes_zero_too(constraints.kind(j)) ? 0 : HUGE_VAL;
        const double least = std::min(lower ? approximate(*lower) : -HUGE_VAL, zero);
        const double most = std::max(upper ? approximate(*upper) : HUGE_VAL, -zero);
        for (typename SparseMatrix<Scalar>::InnerIterator entry(constraints.B, j); entry; ++entry) {
            const double value = approximate(entry.value());
            if (Row& row = rows[entry.row()]; row.matches >= 0 && value != 0) {
                row.ratio = row.matches == 0 ? cost / value : row.ratio;
                const bool fits = cost != 0 && is_near(1.0, cost / value / row.ratio, tolerance::rounding_residue);
                row.matches = fits ? row.matches + 1 : -1;
                row.least += std::min(value * least, value * most);
                row.most += std::max(value * least, value * most);
            }
        }
    }
    std::vector<ObjectiveBound> found;
    const bool has_constants = n < problem.P.cols();
    for (Index i = 0; entries > 0 && i < std::ssize(rows); ++i) {
        if (rows[i].matches != entries ||
            (entries == 1 &&
             (problem.objective_names.empty() || problem.objective_names[k] != row_label(constraints.row_names, i)))) {
            continue;
        }
        for (const bool is_upper : {false, true}) {
            if (const auto& bound = is_upper ? constraints.rows[i].upper : constraints.rows[i].lower) {
                const double side = approximate(*bound) - (has_constants ? approximate(constraints.B.coeff(i, n)) : 0);
                const double constant = has_constants ? approximate(problem.P(k, n)) : 0;
                if (is_upper ? side < rows[i].most : side > rows[i].least) {
                    found.push_back({i, is_upper, rows[i].ratio * side + constant});
                }
            }
        }
    }
    return found;
}

} // namespace setopt::detail

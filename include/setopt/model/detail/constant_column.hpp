#pragma once

// A problem has no constant terms, so a model that has some gets a last column that is fixed at 1.

#include <setopt/vector/problem.hpp>

namespace setopt::detail {

inline constexpr std::string_view constant_column_name = "(constant)";

template <Number Scalar>
bool has_constant_column(const Constraints<Scalar>& constraints) {
    return !constraints.column_names.empty() && constraints.column_names.back() == constant_column_name &&
           !constraints.columns.empty() && constraints.columns.back() == Bounds<Scalar>::fixed(1);
}

/// Its entries in B and P are left to the caller.
template <Number Scalar>
void add_constant_column(Constraints<Scalar>& constraints) {
    constraints.columns.push_back(Bounds<Scalar>::fixed(1));
    constraints.column_names.emplace_back(constant_column_name);
    if (!constraints.kinds.empty()) {
        constraints.kinds.push_back(Kind::continuous);
    }
}

template <Number Scalar>
Index variable_count(const Constraints<Scalar>& constraints) {
    return std::ssize(constraints.columns) - (has_constant_column(constraints) ? 1 : 0);
}

/// Adds the column if it is `needed`, and drops it if neither that nor a row uses it. Only its name marks it, so
/// columns without names get some. P is left to the caller.
template <Number Scalar>
void fit_constant_column(Constraints<Scalar>& constraints, bool is_needed) {
    const Index n = variable_count(constraints);
    if (is_needed && !has_constant_column(constraints)) {
        while (std::ssize(constraints.column_names) < n) {
            constraints.column_names.push_back("x" + std::to_string(constraints.column_names.size() + 1));
        }
        add_constant_column(constraints);
    } else if (!is_needed && has_constant_column(constraints) && constraints.B.col(n).nonZeros() == 0) {
        constraints.columns.pop_back();
        constraints.column_names.pop_back();
        constraints.kinds.resize(constraints.kinds.empty() ? 0 : n);
    }
    constraints.B.conservativeResize(constraints.B.rows(), std::ssize(constraints.columns));
}

} // namespace setopt::detail

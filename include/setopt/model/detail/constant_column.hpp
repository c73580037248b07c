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

} // namespace setopt::detail

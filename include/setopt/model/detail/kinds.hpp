#pragma once

// The two things that a column's kind tells.

#include <setopt/vector/problem.hpp>

#include <vector>

namespace setopt::detail {

inline bool takes_integers(Kind kind) { return kind == Kind::integer || kind == Kind::semi_integer; }
inline bool takes_zero_too(Kind kind) { return kind == Kind::semi_continuous || kind == Kind::semi_integer; }

inline Kind kind_of(bool is_integer, bool is_semi) {
    return is_semi ? (is_integer ? Kind::semi_integer : Kind::semi_continuous)
                   : (is_integer ? Kind::integer : Kind::continuous);
}

template <Number Scalar>
bool is_binary(const Constraints<Scalar>& constraints, Index column) {
    return constraints.kind(column) == Kind::integer && constraints.columns[column] == Bounds<Scalar>::between(0, 1);
}

/// A continuous model has no kinds, however it was made.
template <Number Scalar>
void set_kinds(Constraints<Scalar>& constraints, const std::vector<Kind>& kinds) {
    constraints.kinds = kinds;
    if (constraints.is_continuous()) {
        constraints.kinds.clear();
    }
}

} // namespace setopt::detail

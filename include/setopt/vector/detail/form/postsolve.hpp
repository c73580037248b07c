#pragma once

#include <setopt/core/scalar.hpp>

#include <vector>

namespace setopt::detail {

/// The user's coordinates are shift + scale * ours, entry by entry.
template <Number Scalar>
struct AffineMap {
    Vector<Scalar> scale;
    Vector<Scalar> shift;

    void transfer(auto& archive) { archive(scale, shift); }

    [[nodiscard]] Scalar to_user(Index i, const Scalar& value) const { return shift(i) + scale(i) * value; }
    [[nodiscard]] Scalar from_user(Index i, const Scalar& value) const { return (value - shift(i)) / scale(i); }
};

/// The way back from a standard form to the user's problem. `UserUnits` applies it to results.
template <Number Scalar>
struct Postsolve {
    AffineMap<Scalar> outcomes;           ///< the scales are negative for `max`
    AffineMap<Scalar> columns = {};       ///< for each of the user's; one that presolve has removed is at its shift
    std::vector<Index> kept_columns = {}; ///< the user's number for each of ours
    std::vector<Index> kept_rows = {};
    Vector<Scalar> row_scale = {}; ///< our row is this multiple of the user's

    void transfer(auto& archive) { archive(outcomes, columns, kept_columns, kept_rows, row_scale); }
};

} // namespace setopt::detail

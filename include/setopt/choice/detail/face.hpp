#pragma once

// The optima of an LP are its feasible points in which each row and column with a multiplier is at its bound. Fixing
// those leaves a far smaller and easier LP than a row on the cost does, and it needs no rounded optimum.

#include <setopt/choice/detail/region.hpp>

#include <algorithm>
#include <optional>
#include <vector>

namespace setopt::detail::choice {

/// Moves the other bound to the one that a multiplier of this sign belongs to. Returns false if there is none.
template <Number Scalar>
bool fix_at_bound(Bounds<Scalar>& bounds, const Scalar& multiplier) {
    const std::optional<Scalar> bound = multiplier > 0 ? bounds.lower : bounds.upper;
    if (bound) {
        bounds = Bounds<Scalar>::fixed(*bound);
    }
    return bound.has_value();
}

/// Fixes what has a clear multiplier. Returns whether only optima are left, which is not so if a multiplier is too
/// small to tell from rounding.
template <Number Scalar>
bool restrict_to_face(Region<Scalar>& region, const Terms<Scalar>& cost, const SparseVector<Scalar>& multipliers) {
    Vector<Scalar> duals = Vector<Scalar>::Zero(std::ssize(region.rows));
    duals.head(multipliers.size()) = multipliers;
    const auto noise = tolerance::of<Scalar>(tolerance::optimality);
    const auto margin = tolerance::of<Scalar>(tolerance::binding_cost);
    const std::size_t n = region.columns.size();
    std::vector<Scalar> reduced(n);
    std::vector<Scalar> size(n);  // of the terms of each reduced cost
    std::vector<Scalar> doubt(n); // the part of that from duals that are not clear
    Scalar largest_cost = 0;
    for (const auto& [j, factor] : cost) {
        reduced[j] = factor;
        size[j] = magnitude(factor);
        largest_cost = region.columns[j].is_fixed() ? largest_cost : std::max(largest_cost, size[j]);
    }
    std::vector<bool> is_clear(region.rows.size());
    for (const auto& entry : region.entries()) {
        const Scalar term = entry.value() * duals(entry.row());
        reduced[entry.col()] -= term;
        size[entry.col()] += magnitude(term);
        is_clear[entry.row()] = is_clear[entry.row()] || magnitude(term) > margin * largest_cost;
    }
    for (const auto& entry : region.entries()) {
        doubt[entry.col()] += is_clear[entry.row()] ? Scalar(0) : magnitude(entry.value() * duals(entry.row()));
    }
    bool is_whole = true;
    for (Index i = 0; i < duals.size(); ++i) {
        if (!is_zero(duals(i)) && !region.rows[i].is_fixed()) {
            is_whole = is_clear[i] && fix_at_bound(region.rows[i], duals(i)) && is_whole;
        }
    }
    for (std::size_t j = 0; j < n; ++j) {
        if (magnitude(reduced[j]) > noise * size[j] && !region.columns[j].is_fixed()) {
            is_whole = magnitude(reduced[j]) > margin * size[j] + 2 * doubt[j] &&
                       fix_at_bound(region.columns[j], reduced[j]) && is_whole;
        }
    }
    return is_whole;
}

} // namespace setopt::detail::choice

#pragma once

#include <setopt/lp/detail/simplex/dictionary.hpp>

#include <cmath>

namespace setopt::detail::simplex {

/// A crash basis, from the slack basis. An equation's slack must leave anyway, so a column that occurs only in that
/// equation replaces it: it is the slack that the modeller wrote. Columns with the fewest bounds come first.
inline void crash(Dictionary<double>& lp) {
    const CompressedMatrix<double>& columns = lp.equations.by_column();
    for (int bounds = 0; bounds <= 2; ++bounds) {
        for (int j = 0; j < lp.columns(); ++j) {
            const Range<double>& range = lp.ranges[j];
            if (columns.length(j) != 1 || range.is_fixed() ||
                int{exists(range.lower)} + int{exists(range.upper)} != bounds) {
                continue;
            }
            columns.for_each(j, [&](int row, double entry) {
                if (lp.basic_ranges[row].is_fixed() && std::abs(entry) > tolerance::lp_small_pivot) {
                    lp.replace(row, lp.partition.slot(j), Place::at_lower);
                }
            });
        }
    }
}

} // namespace setopt::detail::simplex

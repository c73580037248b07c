#pragma once

#include <setopt/core/bounds.hpp>
#include <setopt/core/detail/tolerance.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace setopt::detail {

/// Bounds in doubles, which may be infinite.
struct Interval {
    double lower;
    double upper;

    template <Number Scalar>
    static Interval of(const Bounds<Scalar>& bounds) {
        return {bounds.lower ? approximate(*bounds.lower) : -HUGE_VAL,
                bounds.upper ? approximate(*bounds.upper) : HUGE_VAL};
    }

    [[nodiscard]] double reach() const { return std::max(-lower, upper); }
    /// The least of factor * x.
    [[nodiscard]] double least(double factor) const { return factor * (factor > 0 ? lower : upper); }
};

/// Narrows each column to what each row leaves it, with a margin for rounding. `for_entries(visit)` must call
/// `visit(row, column, value)` for the nonzeros.
template <class ForEntries>
void propagate(std::span<Interval> columns, std::span<const Interval> rows, ForEntries for_entries) {
    struct Activity {
        double least = 0;
        double size = 0;
        int endless = 0;
    };
    for (const double sign : {1, -1}) {
        const std::vector<Interval> before(columns.begin(), columns.end());
        std::vector<Activity> activities(rows.size());
        for_entries([&](Index i, Index j, double value) {
            const double term = before[j].least(sign * value);
            activities[i].endless += is_finite(term) ? 0 : 1;
            activities[i].least += is_finite(term) ? term : 0;
            activities[i].size += is_finite(term) ? std::abs(term) : 0;
        });
        for_entries([&](Index i, Index j, double value) {
            const double term = before[j].least(sign * value);
            if (const double most = -rows[i].least(-sign); activities[i].endless == (is_finite(term) ? 0 : 1)) {
                const double margin = tolerance::loss * (activities[i].size + std::abs(most));
                const double reach =
                    (most - activities[i].least + (is_finite(term) ? term : 0) + margin) / std::abs(value);
                sign* value > 0 ? columns[j].upper = std::min(columns[j].upper, reach)
                                : columns[j].lower = std::max(columns[j].lower, -reach);
            }
        });
    }
}

} // namespace setopt::detail

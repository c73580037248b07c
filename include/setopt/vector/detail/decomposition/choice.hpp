#pragma once

// Whether phase 1 is decomposed. Bounds and feasible points are all that an epsilon needs, but they are no vertices.

#include <setopt/vector/detail/decomposition/split.hpp>

#include <algorithm>
#include <optional>
#include <string>

namespace setopt::detail {

/// Why it cannot be; null if it can.
inline const char* obstacle_to_decomposition(const StandardForm<double>& form, const Options& options) {
    const ScaledCone<double>& cone = form.cone;
    if (options.epsilon == 0 && options.relative_epsilon == 0) {
        return "there is no epsilon";
    }
    if (!form.decisions.empty() && (options.minimality_gap == 0 || options.method != Method::fast)) {
        return "a set problem needs a minimality gap for it, and the fast method";
    }
    if (options.algorithm == Algorithm::primal) {
        return "the primal algorithm is asked for";
    }
    if (cone.normals.empty() || cone.has_lines() || (!cone.has_interior && !form.decisions.empty())) {
        return "the cone does not allow it";
    }
    if (options.relative_epsilon > 0 && !std::ranges::all_of(cone.normals, is_axis<double>)) {
        return "under this cone it needs an absolute epsilon";
    }
    if (form.contradictory || form.conditioning.is_sensitive) {
        return form.contradictory ? "the problem is infeasible" : "the problem has a big M";
    }
    return nullptr;
}

/// Whether the master is small, and the blocks are far easier than the whole: many, or rid of all long columns.
inline bool does_pay(const Split& split, const SparseMatrix<double>& A) {
    constexpr Index most_linking_columns = 300;
    constexpr Index many = 8;
    constexpr Index long_column = 100;
    Index largest = 0;
    Index longest_left = 0;
    for (const Part& block : split.blocks) {
        largest = std::max(largest, block.entries);
        for (const Index j : block.columns) {
            longest_left = std::max(longest_left, A.col(j).nonZeros());
        }
    }
    const auto is_long = [&](Index j) { return A.col(j).nonZeros() >= std::max(long_column, many * longest_left); };
    return split.linking_columns <= most_linking_columns &&
           (many * largest <= A.nonZeros() + A.cols() || std::ranges::any_of(split.master.columns, is_long));
}

/// The split that phase 1 is to use, if any. It logs the choice.
inline std::optional<Split> choose_split(const StandardForm<double>& form, const Options& options, Monitor& monitor) {
    constexpr Index many_rows = 4000; // with fewer, the whole LP is as quick
    const bool is_forced = options.decomposition == Decomposition::always;
    if (!is_forced && (options.decomposition == Decomposition::never || form.program.A.rows() < many_rows)) {
        return std::nullopt;
    }
    if (const char* obstacle = obstacle_to_decomposition(form, options)) {
        monitor.log(Topic::structure, std::string("decomposition: none, since ") + obstacle);
        return std::nullopt;
    }
    Split split = Splitter(form).find();
    if (split.blocks.front().columns.empty() || (!is_forced && !does_pay(split, form.program.A))) {
        monitor.log(Topic::structure, "decomposition: none, since no few columns hold the matrix together");
        return std::nullopt;
    }
    monitor.log(Topic::structure, summary_of(split));
    return split;
}

} // namespace setopt::detail

#pragma once

// All that the master knows of the outcome of a group of blocks are cuts
//
//     weights * outcome >= height + slope * x.
//
// A cut holds for every feasible point, so those of all weights serve each other, and phase 2 after them.

#include <setopt/vector/detail/decomposition/block_lp.hpp>

#include <algorithm>
#include <cstdint>
#include <vector>

namespace setopt::detail {

struct BlockCut {
    Index group = 0;
    Vector<double> weights;
    Vector<double> slope;
    double height = 0;
    std::int64_t used = 0; ///< when it was last made or binding, in LPs
};

/// What Benders' method has learned of a problem.
struct CutPool {
    CutPool(const Split& split, const StandardForm<double>& form)
        : master(program_of(split.master, {}, split, form.program)), groups(split.groups()) {
        for (const Index i : split.linking_rows) {
            linking_bounds.push_back(form.program.rows[i]);
        }
        Vector<double> size = Vector<double>::Zero(master.objectives.rows());
        for (const Part& block : split.blocks) {
            size += program_of({{}, block.columns}, {}, split, form.program).objectives.cwiseAbs().rowwise().sum();
        }
        live = first_indices(size.size());
        erase_where(live, [&](Index i) { return size(i) == 0; });
    }

    lp::Program<double> master; ///< its objectives are followed by the linking rows
    std::vector<Bounds<double>> linking_bounds;
    Index groups;
    std::vector<Index> live; ///< the objectives and linking rows to which blocks add

    std::vector<BlockCut> cuts;
    std::int64_t clock = 0;
    Vector<double> centre; ///< the best x for the last weight
    double penalty = 100;  ///< for each unit by which a block breaks a row

    /// Whether x keeps the master's rows and bounds, but for rounding.
    [[nodiscard]] bool admits(const Vector<double>& x) const {
        const double rounding = tolerance::lp_roundings * machine_epsilon * std::max(largest_entry(x), 1.0);
        const auto is_within = [&](double value, const Bounds<double>& bounds) {
            return value >= bounds.lower.value_or(value) - rounding && value <= bounds.upper.value_or(value) + rounding;
        };
        const Vector<double> activities = master.A * x;
        return std::equal(x.begin(), x.end(), master.columns.begin(), is_within) &&
               std::equal(activities.begin(), activities.end(), master.rows.begin(), is_within);
    }

    /// A query without weights asks only for feasibility, and a group that has it gives no cut.
    void add(const Query& query, const std::vector<Response>& responses) {
        for (Index group = 0; group < groups; ++group) {
            const Response& response = responses[group];
            if (largest_entry(query.weights) == 0 && response.minimum <= tolerance::cut * query.penalty) {
                continue;
            }
            const double residue = tolerance::cancellation * largest_entry(response.slope);
            const Vector<double> slope = (response.slope.array().abs() > residue).select(response.slope, 0);
            cuts.push_back({group, query.weights(live), slope, response.minimum - slope.dot(query.x), ++clock});
        }
    }
};

} // namespace setopt::detail

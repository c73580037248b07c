#pragma once

// The second level of presolve. Each reduction leaves the image as it is, under any cone, and in a set problem the
// domain and each F(x) + C. None rounds a number (unrounded.hpp), removes a decision, or joins two blocks.
//
// A checkpoint is stored in the coordinates of the reduced problem. So whoever changes what a given problem is reduced
// to must keep today's rules for the files that were saved under them.

#include <setopt/vector/detail/form/reductions/bound_reductions.hpp>
#include <setopt/vector/detail/form/reductions/parallel_lines.hpp>
#include <setopt/vector/detail/form/reductions/substitution.hpp>

#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
struct Reduction {
    // Of the user's sizes; absent if they are the user's own.
    std::optional<SparseMatrix<Scalar>> B = {};
    std::optional<Matrix<Scalar>> P = {};
    std::shared_ptr<const PostsolveStack<Scalar>> stack = {}; ///< null if nothing is reduced
};

template <Number Scalar>
void run_pass(ReducedProblem<Scalar>& problem, Substitution<Scalar>& substitution) {
    for (int j = 0; j < problem.A.count(column_axis); ++j) {
        if (problem.column_stays[j] && !problem.is_decision[j]) {
            reduce_column(problem, j);
        }
    }
    for (int i = 0; i < problem.A.count(row_axis); ++i) {
        if (problem.row_stays[i]) {
            reduce_row(problem, i);
        }
        if (const Index before = problem.removed; problem.row_stays[i]) {
            if (!remove_slack(problem, i) && problem.rows[i].is_fixed()) {
                substitution.reduce(i);
            }
            if (problem.removed > before) {
                reduce_row(problem, i);
            }
        }
    }
    reduce_parallel_lines(problem);
}

/// Takes more rows and columns out of what `presolve` has left. A problem that appears to be infeasible stays as it is,
/// since the LPs know whether rounded data are to blame.
template <Number Scalar>
Reduction<Scalar> reduce(const VectorProblem<Scalar>& given, Presolve<Scalar>& presolve,
                         std::span<const Index> decisions, bool with_multipliers) {
    constexpr int most_passes = 16;
    constexpr int least_share = 1000; // a pass that removes less than one line in so many is the last
    ReducedProblem<Scalar> problem(given, presolve, decisions, with_multipliers);
    Substitution<Scalar> substitution(problem);
    for (int pass = 0; pass < most_passes && !problem.contradictory; ++pass) {
        const Index before = problem.removed;
        run_pass(problem, substitution);
        if ((problem.removed - before) * least_share < std::ssize(problem.rows) + std::ssize(problem.columns) &&
            (pass > 0 || problem.removed == 0)) {
            break;
        }
    }
    if (problem.contradictory || problem.removed == 0) {
        return {};
    }
    Reduction<Scalar> reduction;
    std::vector<Eigen::Triplet<Scalar>> entries;
    for (int j = 0; j < problem.A.count(column_axis); ++j) {
        if (problem.column_stays[j]) {
            problem.record_reduced_cost(j);
        }
        for (auto line = problem.A.column(j); substitution.has_changed && line != line.end(); ++line) {
            entries.emplace_back(line->row(), j, line->value);
        }
    }
    if (substitution.has_changed) {
        reduction.B = from_triplets(std::ssize(problem.rows), std::ssize(problem.columns), entries);
        reduction.P = std::move(problem.P);
    }
    reduction.stack = std::make_shared<const PostsolveStack<Scalar>>(std::move(problem.stack));
    presolve.rows = std::move(problem.rows);
    presolve.columns = std::move(problem.columns);
    presolve.row_stays = std::move(problem.row_stays);
    presolve.column_stays = std::move(problem.column_stays);
    return reduction;
}

} // namespace setopt::detail

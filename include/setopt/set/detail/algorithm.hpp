#pragma once

// The algorithm SetOpt of Löhne and Schrage. A solution is a finite set of decisions x with two properties:
//
//     attainment   the convex hull of their values F(x) + C is the upper image;
//     minimality   no other value strictly contains one of theirs.
//
// Phase 1 gives the first. It solves `SetProblem::relaxation()`, whose pre-images reach all vertices of the image.
// Phase 2 replaces the decision of each by a minimizer whose value contains its own, which keeps the first and gives
// the second. The paper's inner while loop is search/textbook.hpp as printed, and search/fast.hpp by default.

#include <setopt/set/detail/recession.hpp>
#include <setopt/set/detail/saved_solution.hpp>
#include <setopt/set/detail/search/cut_search.hpp>
#include <setopt/set/detail/search/unique_decisions.hpp>
#include <setopt/set/detail/shared_search.hpp>
#include <setopt/vector/detail/phase_one.hpp>

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

namespace setopt::detail {

/// Phase 2: for each vertex that is not yet reached, find a minimizer that reaches it. Each step skips the work
/// that was restored from a checkpoint.
template <Number Scalar>
void find_minimizers(Solution<Scalar>& solution, PhaseOne<Scalar>& relaxation) {
    Oracle<Scalar>& oracle = *relaxation.oracle;
    Context<Scalar>& context = oracle.space.context;
    const bool has_faces = context.options.method == Method::fast && relaxation.decomposed == nullptr;
    context.run->phases.begin(has_faces ? "optimal faces" : "minimizers");
    context.monitor.enter(Phase::minimizers, solution.targets.size());
    if constexpr (!is_exact<Scalar>) {
        if (relaxation.decomposed != nullptr) {
            settle_by_cuts(solution, *relaxation.image, *relaxation.decomposed);
            return settle_targets(solution, oracle);
        }
    }
    const auto structure = std::make_shared<const Structure<Scalar>>(oracle.space.form);
    context.monitor.log(Topic::structure, summary_of(*structure, oracle.space.form));
    if (has_faces) {
        take_unique_decisions(solution, structure, oracle);
        context.run->phases.begin("minimizers");
    }
    settle_targets(solution, oracle);
}

/// Where rationals stand in for doubles: replaces each minimizer by the one that will be printed.
template <Number Scalar>
void round_minimizers(Solution<Scalar>& solution, PhaseOne<Scalar>& relaxation) {
    const Workspace<Scalar> space = relaxation.space();
    if (!space.context.is_rounded) {
        return;
    }
    space.context.run->phases.begin("rounding of decisions");
    // The units of accuracy are the extents of the image as printed, which may lack vertices that are too close.
    Image<Scalar> printed = *relaxation.image;
    UserUnits<Scalar>(space).make_printable(printed);
    relaxation.scale.resolution = relaxation.scale.extents = Extents(space.form, printed.vertices, {}).unit;
    ValueFunction<Scalar> values(space);
    const std::unique_ptr<Oracle<Scalar>> oracle = make_oracle(space);
    const std::vector<Vectors<Scalar>> owned = solution.owned_points();
    for (std::size_t k = 0; k < owned.size(); ++k) {
        if (!owned[k].empty()) {
            const double error = make_printable(solution.minimizers[k], owned[k], values, *oracle);
            solution.rounding_error = std::max(solution.rounding_error, error);
        }
    }
}

/// The image and the minimizers are left in the arguments, so that they outlast a stop.
template <Number Scalar>
Status set_opt(PhaseOne<Scalar>& relaxation, Solution<Scalar>& solution, std::optional<Recession<Scalar>>& recession,
               Context<Scalar>& context) {
    const Options& options = context.options;

    // Phase 1: solve the vectorial relaxation, and store a pre-solution.
    relaxation.find_payoff_table();
    if (relaxation.is_infeasible()) {
        return Status::infeasible;
    }
    if (relaxation.is_unbounded() && !options.unbounded) {
        return Status::unbounded;
    }
    const Image<Scalar>& image = relaxation.find_image();
    solution.start_from(pre_solution(image, is_zero(relaxation.slack.epsilon), relaxation.form));
    if (!relaxation.is_unbounded()) {
        solution.gap = gap_by(image.vertices, relaxation.form, options.minimality_gap);
    }

    // Beyond the paper: an unbounded image needs minimizing directions too.
    if (relaxation.is_unbounded()) {
        context.run->phases.begin("directions");
        recession.emplace(relaxation.space()).solve(image);
        if (recession->witness) {
            return Status::no_solution;
        }
    }

    SavedSolution<Scalar> saved(solution, relaxation);
    saved.track([&] {
        find_minimizers(solution, relaxation);
        if (options.values) {
            context.run->phases.begin("values");
            compute_values(solution, *relaxation.oracle);
        }
    });
    round_minimizers(solution, relaxation);
    return Status::solved;
}

} // namespace setopt::detail

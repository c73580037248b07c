#pragma once

// A decision that is better than x still reaches each vertex that x does. So one that alone reaches a vertex is a
// minimizer, and every solution needs it. The optimal face at the vertex shows whether it is alone.

#include <setopt/set/detail/solution.hpp>

#include <cassert>
#include <optional>
#include <utility>

namespace setopt::detail {

/// Fails if the optimum for this weight is elsewhere: the vertex then stands for several that doubles cannot part.
template <Number Scalar>
bool find_face(Target<Scalar>& target, const Vector<Scalar>& weight, Oracle<Scalar>& oracle,
               FaceFinder<Scalar>& finder) {
    const StandardForm<Scalar>& form = oracle.form();
    oracle.support(normalized(weight));
    // Next to a big M, a value depends on the last digits of its decision.
    oracle.sharpen_point();
    oracle.sharpen_face();
    const Vector<Scalar> u = oracle.point();
    const Vector<Scalar> x = form.decision(u);
    const Vector<Scalar> y = oracle.outcome(u);
    OptimalFace<Scalar> face = finder.of_last_optimum(x);
    if (!face.admits(x, target.x, decision_tolerance(tolerance::same, form))) {
        const double distance = share_of_step(y - target.reached.y, form);
        if (distance > allowed_miss(form) / 2) {
            return false;
        }
        target.moved = distance;
        target.x = x;
        target.reached.y = y;
    } else if (face.movable.empty()) {
        target.x = x;
    }
    target.reached.face = std::move(face);
    return true;
}

/// Gives each vertex its optimal face, and takes the decisions that cannot move on theirs. The oracle's decision must
/// not be fixed yet.
template <Number Scalar>
void take_unique_decisions(Solution<Scalar>& solution, Oracle<Scalar>& oracle) {
    assert(solution.minimizers.empty());
    parallel_for(oracle, solution.targets.size(), [&](Oracle<Scalar>& own, WorkQueue& items) {
        FaceFinder<Scalar> finder(own);
        while (const std::optional<std::size_t> item = items.next()) {
            Target<Scalar>& target = solution.targets[*item];
            try {
                if (!find_face(target, target.weight, own, finder)) {
                    find_face(target, target.first_weight, own, finder);
                }
            } catch (const NumericalError&) {
                own.forget_lps(); // the search can do without a face
            }
        }
    });
    // Next to a big M, decisions that are all but 0 differ much in their values.
    const StandardForm<Scalar>& form = oracle.form();
    NearIndex<Scalar> decisions = form.is_wide ? NearIndex<Scalar>(tolerance::of<Scalar>(tolerance::cancellation), 0)
                                               : NearIndex<Scalar>(decision_tolerance(tolerance::same_unique, form));
    for (Target<Scalar>& target : solution.targets) {
        if (target.reached.face.movable.empty()) {
            if (const auto [number, is_new] = decisions.insert(form.as_printed(target.x)); is_new) {
                solution.add({target.x, std::nullopt}, target);
            } else {
                target.owner = number;
            }
            ++oracle.context().counts[Shortcut::unique_decision];
            count_one_done(oracle);
        }
    }
    solution.needed_for_sure = solution.minimizers.size();
}

} // namespace setopt::detail

#pragma once

// A decision that is better than x still reaches each vertex that x does. So one that alone reaches a vertex is a
// minimizer, and every solution needs it. The optimal face at the vertex shows whether it is alone.

#include <setopt/set/detail/solution.hpp>

#include <cassert>
#include <memory>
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

template <Number Scalar>
struct FaceJob {
    static constexpr JobKind kind = JobKind::face;
    using Question = Target<Scalar>;
    using Answer = Target<Scalar>;

    std::shared_ptr<FaceFinder<Scalar>> finder = nullptr; ///< each worker makes its own

    Target<Scalar> operator()(Target<Scalar> target, Oracle<Scalar>& oracle) {
        finder = finder ? finder : std::make_shared<FaceFinder<Scalar>>(oracle);
        try {
            if (!find_face(target, target.weight, oracle, *finder)) {
                find_face(target, target.first_weight, oracle, *finder);
            }
        } catch (const NumericalError&) {
            oracle.forget_lps(); // the search can do without a face
        }
        target.is_examined = true;
        return target;
    }

    void transfer(auto& /*archive*/) {}
};

/// Gives each vertex its optimal face, and takes the decisions that cannot move on theirs. The oracle's decision must
/// not be fixed yet.
template <Number Scalar>
void take_unique_decisions(Solution<Scalar>& solution, Oracle<Scalar>& oracle) {
    assert(solution.minimizers.empty());
    std::vector<Target<Scalar>>& targets = solution.targets;
    share_out(
        oracle, solution.journal, targets.size(), FaceJob<Scalar>(),
        [&](std::size_t k, int /*worker*/) {
            return targets[k].is_examined ? std::nullopt : std::optional(targets[k]);
        },
        [&](std::size_t k, Target<Scalar> examined) { targets[k] = std::move(examined); });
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

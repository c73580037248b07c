#pragma once

// A decision that is better than x still reaches each vertex that x does. So one that alone reaches a vertex is a
// minimizer, and every solution needs it. Decisions with the same link count as one, since they have the same value.
// The optimal face at the vertex shows whether it is alone.

#include <setopt/set/detail/search/face_finder.hpp>
#include <setopt/set/detail/solution.hpp>

#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Gives the target the optimal face for this weight. Returns false if the optimum is not at the target, which then
/// merges several vertices that doubles cannot tell apart.
template <Number Scalar>
bool find_face(Target<Scalar>& target, const Vector<Scalar>& weight, FaceFinder<Scalar>& finder,
               const Workspace<Scalar>& space) {
    const Vector<Scalar> u = finder.sharp_optimum(weight);
    const Vector<Scalar> x = space.form.decision(u);
    const Vector<Scalar> y = finder.lp.outcome(u);
    OptimalFace<Scalar> face = finder.of_last_optimum(x);
    if (!face.admits(x, target.x, decision_tolerance(tolerance::same, space.scale))) {
        const double distance = share_of_step(y - target.reached.y, space.scale);
        if (distance > allowed_miss(space.scale) / 2) {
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

    std::shared_ptr<const Structure<Scalar>> structure = nullptr; ///< another process makes its own
    std::shared_ptr<FaceFinder<Scalar>> finder = nullptr;         ///< each copy of the job makes its own

    Target<Scalar> operator()(Target<Scalar> target, Oracle<Scalar>& oracle) {
        const Workspace<Scalar>& space = oracle.space;
        structure = structure ? structure : std::make_shared<const Structure<Scalar>>(space.form);
        finder = finder ? finder : std::make_shared<FaceFinder<Scalar>>(space, *structure, oracle.basis());
        const auto examine = [&] {
            if (!find_face(target, target.weight, *finder, space)) {
                find_face(target, target.first_weight, *finder, space);
            }
        };
        if (!space.context.ladder.try_or_climb(Rung::general_method, examine)) {
            finder.reset(); // the search can do without a face
        }
        target.is_examined = true;
        return target;
    }

    void transfer(auto& /*archive*/) {}
};

/// Gives each vertex its optimal face, and accepts its decision as a minimizer if the link is constant there.
template <Number Scalar>
void take_unique_decisions(Solution<Scalar>& solution, const std::shared_ptr<const Structure<Scalar>>& structure,
                           Oracle<Scalar>& oracle) {
    // Next to a big M, decisions that are all but 0 differ much in their values.
    const StandardForm<Scalar>& form = oracle.space.form;
    NearIndex<Scalar> links = form.conditioning.is_wide
                                  ? NearIndex<Scalar>(tolerance::of<Scalar>(tolerance::cancellation), 0)
                                  : NearIndex<Scalar>(decision_tolerance(tolerance::same_unique, oracle.space.scale));
    std::vector<std::size_t> minimizer_of_link;
    // The first minimizer with the link of x. If there is none, it is the one with this number.
    const auto first_like = [&](const Vector<Scalar>& x, std::size_t number) {
        const auto [place, is_new] = links.insert(structure->link_of(as_printed(x, form, oracle.space.scale)));
        return is_new ? minimizer_of_link.emplace_back(number) : minimizer_of_link[place];
    };
    for (std::size_t k = 0; k < solution.minimizers.size(); ++k) {
        if (solution.minimizers[k].is_needed) {
            first_like(solution.minimizers[k].x, k);
        }
    }
    std::vector<Target<Scalar>>& targets = solution.targets;
    const auto ask = [&](std::size_t k, int /*worker*/) {
        return targets[k].is_examined || solution.is_settled(targets[k]) ? std::nullopt : std::optional(targets[k]);
    };
    const auto take = [&](std::size_t k, Target<Scalar> examined) {
        Target<Scalar>& target = targets[k] = std::move(examined);
        if (target.reached.face.movable.empty()) {
            target.owner = first_like(target.x, solution.minimizers.size());
            if (target.owner == solution.minimizers.size()) {
                solution.add({.x = target.x, .is_needed = true}, target);
            }
            ++oracle.space.context.counts[Shortcut::unique_decision];
            count_one_done(oracle.space.context);
        }
    };
    share_out(oracle, solution.journal, targets.size(), FaceJob<Scalar>{structure}, ask, take);
}

} // namespace setopt::detail

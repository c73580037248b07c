#pragma once

// The dual algorithm's state as plain lists. A later run goes on from them with any enumeration back end, and repeats
// neither an LP nor a cut.

#include <setopt/vector/detail/benson/inner_approximation.hpp>

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
struct SavedHull {
    Scalar epsilon = 0; ///< under which its facets were accepted
    Vector<Scalar> epsilon_step;
    std::optional<double> error_goal;
    NormalizedCoordinates<Scalar> coordinates;
    double incidence = 0;
    bool has_exact_signs = false;
    bool is_unbounded = false;

    std::vector<Generator<Scalar>> generators;
    ConeLists<Scalar> facets;
    std::vector<std::pair<Vector<Scalar>, Scalar>> equation_sides;
    bool has_all_equations = false;
    std::vector<ConfirmedFacets::Confirmed> confirmed;
    std::vector<std::vector<int>> confirmed_at; ///< for each generator

    std::vector<ImagePoint<double>> envelope;
    std::vector<ImagePoint<double>> waiting;
    std::optional<std::int64_t> restart_budget;
};

/// The hull must be consistent.
template <Number Scalar>
SavedHull<Scalar> saved_hull(const InnerApproximation<Scalar>& inner, const WeightedSums<Scalar>& sums) {
    const Hull<Scalar>& hull = inner.hull;
    // Covers are not saved, so covered facets count as open. They find their covers again without an LP.
    // So do facets that wait for a later pass.
    std::vector<RayId> open = inner.under_way;
    for (const RayId id : hull.cone->rays()) {
        if (hull.confirmed.cover_of(id) != nullptr || (inner.roughness > 0 && !hull.is_accepted(id.slot))) {
            open.push_back(id);
        }
    }
    std::vector<std::vector<int>> confirmed_at;
    for (const Generator<Scalar>& generator : hull.generators()) {
        confirmed_at.push_back(hull.confirmed.facets_at(generator.number));
    }
    return {.epsilon = hull.epsilon.size,
            .epsilon_step = hull.epsilon.step,
            .error_goal = sums.error_goal,
            .coordinates = hull.cone.coordinates,
            .incidence = hull.cone.incidence,
            .has_exact_signs = hull.cone.has_exact_signs,
            .is_unbounded = hull.is_unbounded(),
            .generators = hull.generators(),
            .facets = hull.cone->lists(open),
            .equation_sides = hull.affine_hull.sides,
            .has_all_equations = hull.affine_hull.is_complete,
            .confirmed = hull.confirmed.facets(),
            .confirmed_at = std::move(confirmed_at),
            .envelope = inner.envelope.points(),
            .waiting = inner.restart.waiting.points(),
            .restart_budget = inner.restart.budget};
}

/// Fills an approximation whose hull is empty.
template <Number Scalar>
void restore_hull(SavedHull<Scalar> saved, InnerApproximation<Scalar>& inner, WeightedSums<Scalar>& sums) {
    Hull<Scalar>& hull = inner.hull;
    sums.error_goal = saved.error_goal;
    hull.cone.coordinates = std::move(saved.coordinates);
    hull.cone.incidence = saved.incidence;
    hull.cone.has_exact_signs = saved.has_exact_signs;
    hull.affine_hull.sides = std::move(saved.equation_sides);
    hull.affine_hull.is_complete = saved.has_all_equations;
    if (saved.has_exact_signs && saved.has_all_equations) {
        hull.affine_hull.eliminate();
    }
    hull.confirmed = {std::move(saved.confirmed), std::move(saved.confirmed_at)};
    hull.restore(std::move(saved.generators), saved.facets, saved.is_unbounded);
    if (saved.epsilon != hull.epsilon.size || saved.epsilon_step != hull.epsilon.step) {
        hull.reopen_facets();
    }
    hull.cone->set_heartbeat(&sums.space.heartbeat());
    if constexpr (!is_exact<Scalar>) {
        for (const ImagePoint<double>& point : saved.envelope) {
            inner.envelope.add(point);
        }
        for (const ImagePoint<double>& point : saved.waiting) {
            inner.restart.waiting.add(point, hull.cone.coordinates.from_point(point.y));
        }
        inner.restart.budget = saved.restart_budget;
    }
}

} // namespace setopt::detail

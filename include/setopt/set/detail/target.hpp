#pragma once

// What a solution must reach, and whether a decision reaches it.

#include <setopt/set/detail/decision.hpp>
#include <setopt/set/detail/inclusion.hpp>
#include <setopt/set/detail/search/optimal_face.hpp>
#include <setopt/set/detail/value/tangent.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A vertex or a direction of the image, with a decision that reaches it.
template <Number Scalar>
struct Target {
    Vector<Scalar> x;
    ReachedPoint<Scalar> reached;
    Vector<Scalar> weight = {};                      ///< supports the image at a vertex
    Vector<Scalar> first_weight = {};                ///< the one under which x was found
    std::size_t vertex = 0;                          ///< its number in the image
    std::optional<std::size_t> owner = std::nullopt; ///< a minimizer that reaches it
    std::vector<Tangent<Scalar>> tangents = {};      ///< cuts at x = 0 below its distance from F(x) + C
    double moved = 0;         ///< the share of the extent by which the point reached differs from the vertex
    double missed = 0;        ///< and by which a decision that was taken to reach it misses that point
    bool is_examined = false; ///< its optimal face has been looked for

    void transfer(auto& archive) {
        archive(x, reached, weight, first_weight, vertex, owner, tangents, moved, missed, is_examined);
    }

    /// A direction counts as reached by any multiple of it.
    [[nodiscard]] bool is_direction() const { return weight.size() == 0; }
};

/// Targets with only their decisions and vertex numbers, which is all that a result stopped in phase 1 needs.
template <Number Scalar>
std::vector<Target<Scalar>> bare_decisions(const Image<Scalar>& image, const StandardForm<Scalar>& form) {
    std::vector<Target<Scalar>> targets(image.vertices.size());
    for (std::size_t k = 0; k < targets.size(); ++k) {
        targets[k].x = image.vertices[k].u_at(form.decisions);
        targets[k].vertex = image.vertices[k].number;
    }
    return targets;
}

/// The paper's pre-solution: the decision of each vertex's pre-image. If the image `is_whole` (no epsilon), the sum of
/// the facet normals at a vertex supports it there and nowhere else.
template <Number Scalar>
std::vector<Target<Scalar>> pre_solution(const Image<Scalar>& image, bool is_whole, const StandardForm<Scalar>& form) {
    std::vector<Target<Scalar>> targets = bare_decisions(image, form);
    for (std::size_t k = 0; k < targets.size(); ++k) {
        const ImagePoint<Scalar>& vertex = image.vertices[k];
        targets[k].reached = {vertex.y, OptimalFace<Scalar>::whole(form)};
        targets[k].weight = vertex.weight * Scalar(is_whole ? 0 : 1);
        targets[k].first_weight = vertex.weight;
    }
    for (std::size_t f = 0; is_whole && f < image.facets.size(); ++f) {
        for (const int vertex : image.facets[f].vertices) {
            targets[vertex].weight += normalized(image.facets[f].w);
        }
    }
    return targets;
}

/// The share by which a value misses the target: by its facets, or by its vertices under the target's weight.
template <Number Scalar>
double miss_of_lists(const Image<Scalar>& value, const Target<Scalar>& target, const ImageScale<Scalar>& scale) {
    const Vector<Scalar>& y = target.reached.y;
    const Facet<Scalar> support{target.weight, target.weight.dot(y), {}};
    const Scalar excess = lowest_vertex(value, support.w) - support.offset - rounding_at(support, y);
    return std::max(shortfall(value, y, scale), share_along(support.w, excess, scale));
}

/// The share by which F(x) + C misses the target. Infinite where a tangent shows that it is too much, or doubles cannot
/// tell.
template <Number Scalar>
double miss_by_lp(const Vector<Scalar>& x, Target<Scalar>& target, Oracle<Scalar>& oracle) {
    const Workspace<Scalar>& space = oracle.space;
    const auto share = [&](const Scalar& distance) {
        return distance > 0 ? share_of_step(space.form.cone.c * distance, space.scale) : 0;
    };
    for (const auto& [slope, height] : target.tangents) {
        if (share(slope.dot(x) + height) > 2 * allowed_miss(space.scale)) {
            ++space.context.counts[Shortcut::tangent];
            return HUGE_VAL;
        }
    }
    double missed = HUGE_VAL;
    space.context.ladder.try_or_climb(Rung::general_method, [&] {
        oracle.fix(x);
        const auto [distance, error] = oracle.distance(target.reached.y);
        if (share(distance) > allowed_miss(space.scale)) {
            Vector<Scalar> slope = oracle.slope();
            Scalar height = distance - slope.dot(x);
            target.tangents.push_back({std::move(slope), std::move(height)});
        }
        missed = share(distance + tolerance::of<Scalar>(error));
    });
    return missed;
}

template <Number Scalar>
bool reaches(const Decision<Scalar>& decision, Target<Scalar>& target, Oracle<Scalar>& oracle) {
    if (target.is_direction()) {
        return holds_multiple(*decision.value, target.reached.y);
    }
    const ImageScale<Scalar>& scale = oracle.space.scale;
    const Scalar near = tolerance::of<Scalar>(tolerance::elsewhere) + decision_tolerance(tolerance::same, scale);
    if (!target.reached.face.admits(target.x, decision.x, near)) {
        return false;
    }
    const double missed =
        decision.value ? shortfall(*decision.value, target.reached.y, scale) : miss_by_lp(decision.x, target, oracle);
    if (missed > allowed_miss(scale)) {
        return false;
    }
    target.missed = std::max(target.missed, missed);
    return true;
}

} // namespace setopt::detail

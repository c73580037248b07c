#pragma once

#include <setopt/core/quantifiers.hpp>
#include <setopt/enumeration/shrinking_cone.hpp>

#include <algorithm>
#include <cstdint>

namespace setopt::detail {

enum class CutRole : std::uint8_t { redundant, facet, equation };

/// Tells from incidence alone which cuts describe the cone: an equation holds at every ray, and a facet at a maximal
/// set of rays among the rest. Of cuts that give the same facet, the first is taken.
template <Number Scalar>
List<CutRole> cut_roles(const ShrinkingCone<Scalar>& cone) {
    const auto count = static_cast<std::size_t>(cone.cut_count());
    List<List<int>> rays_on(count);
    for (const RayId id : cone.rays()) {
        for (const int cut : cone.incidence(id.slot)) {
            rays_on[cut].push_back(id.slot);
        }
    }
    const auto is_equation = [&](int cut) { return rays_on[cut].size() == cone.ray_count(); };
    const auto is_shorter = [&](int left, int right) {
        return cone.incidence(left).size() < cone.incidence(right).size();
    };
    List<CutRole> roles(count, CutRole::redundant);
    bool lone_ray_is_bounded = cone.ray_count() != 1;
    for (int cut = 0; cut < cone.cut_count(); ++cut) {
        const List<int>& own = rays_on[cut];
        const auto supersedes = [&](int other) {
            const List<int>& theirs = rays_on[other];
            const bool ranks_higher = theirs.size() > own.size() || (theirs.size() == own.size() && other < cut);
            return ranks_higher && !is_equation(other) &&
                   all_of(own, [&](int slot) { return std::binary_search(theirs.begin(), theirs.end(), slot); });
        };
        if (is_equation(cut)) {
            roles[cut] = CutRole::equation;
        } else if (!own.empty()) {
            const List<int>& rivals = cone.incidence(*std::min_element(own.begin(), own.end(), is_shorter));
            roles[cut] = any_of(rivals, supersedes) ? CutRole::redundant : CutRole::facet;
        } else if (!lone_ray_is_bounded) {
            roles[cut] = CutRole::facet; // the facet of a half-line holds no ray
            lone_ray_is_bounded = true;
        }
    }
    return roles;
}

} // namespace setopt::detail

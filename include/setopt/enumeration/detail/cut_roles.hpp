#pragma once

#include <setopt/enumeration/detail/rows.hpp>
#include <setopt/enumeration/detail/shrinking_cone.hpp>

#include <cstdint>
#include <vector>

namespace setopt::detail {

enum class CutRole : std::uint8_t { redundant, facet, equation };

/// Classifies the cuts by incidence alone: an equation is tight at every ray, and a facet at a maximal set of rays
/// among the rest. Of cuts that give the same facet, the first is taken.
template <Number Scalar>
std::vector<CutRole> cut_roles(const ShrinkingCone<Scalar>& cone, Heartbeat* heartbeat = nullptr) {
    std::vector<rows::IndexSet> rays_on(static_cast<std::size_t>(cone.cut_count()));
    const std::vector<RayId> rays = cone.rays();
    for (Index ray = 0; ray < std::ssize(rays); ++ray) {
        beat(heartbeat, 50 * cone.dimension());
        for (const int cut : cone.incidence(rays[ray].slot)) {
            rays_on[cut].push_back(ray);
        }
    }
    std::vector<CutRole> roles;
    roles.reserve(rays_on.size());
    for (const rows::IndexSet& own : rays_on) {
        roles.push_back(own.size() == rays.size() ? CutRole::equation : CutRole::redundant);
    }
    for (const Index cut : rows::maximal_proper(rays_on, std::ssize(rays), heartbeat)) {
        roles[cut] = CutRole::facet;
    }
    return roles;
}

} // namespace setopt::detail

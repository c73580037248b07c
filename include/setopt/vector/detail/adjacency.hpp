#pragma once

#include <setopt/enumeration/detail/rows.hpp>

#include <algorithm>
#include <vector>

namespace setopt::detail {

using IndexLists = std::vector<std::vector<Index>>;

/// For each of `count` items, the lists that hold it, in ascending order.
inline IndexLists transposed(const IndexLists& lists, Index count) {
    IndexLists holders(static_cast<std::size_t>(count));
    for (Index list = 0; list < std::ssize(lists); ++list) {
        for (const Index item : lists[list]) {
            holders[item].push_back(list);
        }
    }
    return holders;
}

/// The edges of a pointed cone from its incidences alone. A ray's neighbours are those with which it shares a maximal
/// set of facets.
inline IndexLists neighbours_of_rays(const IndexLists& rays_of_facet, Index rays, Index dimension) {
    if (dimension == 2 && rays == 2) {
        return {{1}, {0}};
    }
    const IndexLists facets_of_ray = transposed(rays_of_facet, rays);
    IndexLists neighbours(facets_of_ray.size());
    IndexLists shared(facets_of_ray.size()); // with the present ray, by their places among its facets
    for (Index ray = 0; ray < rays; ++ray) {
        const std::vector<Index>& facets = facets_of_ray[ray];
        std::vector<Index> met;
        for (Index place = 0; place < std::ssize(facets); ++place) {
            for (const Index other : rays_of_facet[facets[place]]) {
                if (shared[other].empty()) {
                    met.push_back(other);
                }
                shared[other].push_back(place);
            }
        }
        std::vector<Index> candidates;
        IndexLists sets;
        for (const Index other : met) {
            if (other != ray && std::ssize(shared[other]) >= dimension - 2) {
                candidates.push_back(other);
                sets.push_back(shared[other]);
            }
            shared[other].clear();
        }
        for (const Index k : rows::maximal_proper(sets, std::ssize(facets) + 1)) {
            neighbours[ray].push_back(candidates[k]);
        }
        std::ranges::sort(neighbours[ray]);
    }
    return neighbours;
}

} // namespace setopt::detail

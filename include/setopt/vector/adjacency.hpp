#pragma once

#include <setopt/core/scalar.hpp>

#include <algorithm>
#include <cstdint>
#include <utility>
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

/// The edges of a pointed cone from its incidences alone. A ray's neighbours are the rays that share with it a set of
/// facets that no other ray's set contains.
class EdgeFinder {
public:
    EdgeFinder(const IndexLists& rays_of_facet, Index rays, Index dimension)
        : rays_of_facet_(&rays_of_facet), facets_of_ray_(transposed(rays_of_facet, rays)), dimension_(dimension),
          shared_count_(static_cast<std::size_t>(rays)), bit_of_facet_(rays_of_facet.size(), absent) {}

    IndexLists all_neighbours() {
        IndexLists all;
        for (Index ray = 0; ray < std::ssize(facets_of_ray_); ++ray) {
            all.push_back(neighbours(ray));
        }
        return all;
    }

private:
    using Bits = std::vector<std::uint64_t>;
    static constexpr std::size_t absent = SIZE_MAX;

    std::vector<Index> neighbours(Index ray) {
        const std::vector<Index>& facets = facets_of_ray_[ray];
        for (std::size_t bit = 0; bit < facets.size(); ++bit) {
            bit_of_facet_[facets[bit]] = bit;
        }
        std::vector<Index> found;
        std::vector<Bits> edges;
        for (const auto& [count, other] : candidates(ray)) {
            Bits shared = shared_facets(other, facets.size());
            if (std::none_of(edges.begin(), edges.end(), [&](const Bits& edge) { return contains(edge, shared); })) {
                found.push_back(other);
                edges.push_back(std::move(shared));
            }
        }
        for (const Index facet : facets) {
            bit_of_facet_[facet] = absent;
        }
        std::sort(found.begin(), found.end());
        return found;
    }

    /// The rays that share enough facets for an edge, each after its count, with the largest counts first.
    std::vector<std::pair<Index, Index>> candidates(Index ray) {
        if (dimension_ == 2 && facets_of_ray_.size() == 2) {
            return {{0, 1 - ray}};
        }
        std::vector<Index> touched;
        for (const Index facet : facets_of_ray_[ray]) {
            for (const Index other : (*rays_of_facet_)[facet]) {
                if (other != ray && shared_count_[other]++ == 0) {
                    touched.push_back(other);
                }
            }
        }
        std::vector<std::pair<Index, Index>> enough;
        for (const Index other : touched) {
            if (const Index count = std::exchange(shared_count_[other], 0); count >= dimension_ - 2) {
                enough.emplace_back(count, other);
            }
        }
        std::sort(enough.rbegin(), enough.rend());
        return enough;
    }

    [[nodiscard]] Bits shared_facets(Index other, std::size_t bits) const {
        Bits shared(bits / 64 + 1);
        for (const Index facet : facets_of_ray_[other]) {
            if (const std::size_t bit = bit_of_facet_[facet]; bit != absent) {
                shared[bit / 64] |= std::uint64_t{1} << bit % 64;
            }
        }
        return shared;
    }

    static bool contains(const Bits& whole, const Bits& part) {
        return std::equal(whole.begin(), whole.end(), part.begin(),
                          [](std::uint64_t has, std::uint64_t needs) { return (needs & ~has) == 0; });
    }

    const IndexLists* rays_of_facet_;
    IndexLists facets_of_ray_;
    Index dimension_;
    std::vector<Index> shared_count_;
    std::vector<std::size_t> bit_of_facet_;
};

} // namespace setopt::detail

#pragma once

#include <setopt/core/detail/thread_pool.hpp>
#include <setopt/core/error.hpp>
#include <setopt/enumeration/detail/neighbour_finder.hpp>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <span>
#include <vector>

namespace setopt::detail {

/// The neighbours of a cone's rays, by slot. Nothing here depends on the scalar.
class EdgeGraph {
public:
    /// `pool`, if not null, shares out large searches whenever it is idle.
    explicit EdgeGraph(ThreadPool* pool) : pool_(pool) {}

    [[nodiscard]] std::vector<int>& operator[](int slot) { return neighbours_[slot]; }
    [[nodiscard]] const std::vector<int>& operator[](int slot) const { return neighbours_[slot]; }

    void add(int slot) {
        neighbours_.resize(std::max(neighbours_.size(), static_cast<std::size_t>(slot) + 1));
        neighbours_[slot].clear();
    }

    /// The work of finding the neighbours of `askers` rays on a face with `members` rays.
    [[nodiscard]] static std::int64_t cost(std::size_t askers, std::size_t members, std::size_t rank) {
        return static_cast<std::int64_t>(rank * (members * 2 + askers * (20 + members / 128)));
    }

    /// The cone's incidence lists, and its dimension without its lines.
    struct Incidence {
        const std::vector<std::vector<int>>& cuts_of_slot;
        int cut_count;
        std::size_t rank;
    };

    /// `face` holds all rays of a face. Appends to the lists of the first `askers` their neighbours on it.
    template <class Slots>
    void link(const Slots& face, std::size_t askers, const Incidence& incidence, Heartbeat* heartbeat) {
        const Search search{face, askers, incidence};
        const std::uint64_t imbalance = face.size() <= 2 * BitBlock<1>::size
                                            ? run(search, small_face_, small_finder_, heartbeat)
                                            : run(search, large_face_, large_finder_, heartbeat);
        if (askers == face.size() && imbalance != 0) {
            throw NumericalError("rounding has left the faces of a polyhedron inconsistent");
        }
    }

private:
    struct Search {
        std::span<const int> face;
        std::size_t askers;
        const Incidence& incidence;
    };

    static constexpr std::int64_t worth_sharing = 400'000;

    template <std::size_t Words>
    std::uint64_t run(const Search& search, FaceIncidence<Words>& face, NeighbourFinder<Words>& finder,
                      Heartbeat* heartbeat) {
        const Incidence& incidence = search.incidence;
        face.assign(
            search.face.size(), incidence.cut_count, [&](std::size_t member) -> const auto& {
                return incidence.cuts_of_slot[search.face[member]];
            });
        if (pool_ == nullptr || !pool_->is_available() ||
            cost(search.askers, search.face.size(), incidence.rank) < worth_sharing) {
            return run_share(search, face, finder, 0, 1, heartbeat);
        }
        std::atomic<std::uint64_t> imbalance = 0;
        pool_->run([&](int worker) {
            NeighbourFinder<Words> own;
            imbalance += run_share(search, face, own, worker, pool_->size(), &pool_->heartbeat(worker));
        });
        return imbalance;
    }

    /// If all rays ask, each edge is found from both ends, and the checksums returned cancel unless the two disagree.
    template <std::size_t Words>
    std::uint64_t run_share(const Search& search, const FaceIncidence<Words>& face, NeighbourFinder<Words>& finder,
                            int share, int shares, Heartbeat* heartbeat) {
        constexpr std::size_t chunk = 16;
        const std::size_t least_shared = std::max<std::size_t>(search.incidence.rank, 2) - 2;
        std::uint64_t checksum = 0;
        for (std::size_t start = share * chunk; start < search.askers; start += shares * chunk) {
            const std::size_t end = std::min(start + chunk, search.askers);
            for (std::size_t member = start; member < end; ++member) {
                const int slot = search.face[member];
                for (const int other : finder.find(face, member, least_shared, heartbeat)) {
                    neighbours_[slot].push_back(search.face[other]);
                    const auto far_end = static_cast<std::uint64_t>(other);
                    checksum += (member + 1) * (far_end + 1) * (member - far_end);
                }
            }
            if (heartbeat != nullptr) {
                (*heartbeat)(cost(search.askers, search.face.size(), search.incidence.rank) *
                             static_cast<std::int64_t>(end - start) / static_cast<std::int64_t>(search.askers));
            }
        }
        return checksum;
    }

    ThreadPool* pool_;
    std::vector<std::vector<int>> neighbours_;
    FaceIncidence<1> small_face_;
    FaceIncidence<8> large_face_;
    NeighbourFinder<1> small_finder_;
    NeighbourFinder<8> large_finder_;
};

} // namespace setopt::detail

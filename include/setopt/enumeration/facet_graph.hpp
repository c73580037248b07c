#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace setopt::detail {

/// Compilers turn this into one instruction where there is one; std::popcount would be a library call where not.
constexpr std::uint64_t count_bits(std::uint64_t word) {
    word -= (word >> 1U) & 0x5555555555555555U;
    word = (word & 0x3333333333333333U) + ((word >> 2U) & 0x3333333333333333U);
    word = (word + (word >> 4U)) & 0x0F0F0F0F0F0F0F0FU;
    return (word * 0x0101010101010101U) >> 56U;
}

/// Finds the edges among the rays of one facet from their incidence alone: the neighbours of a ray are those with
/// which it shares a maximal set of cuts. The cuts that touch the facet are renumbered, so that bitsets stay short.
class FacetGraph {
public:
    /// Working memory of one thread.
    struct Scratch {
        struct Candidate {
            std::uint32_t shared;
            int member;
        };
        std::vector<std::uint64_t> counts;
        std::vector<std::size_t> used_words;
        std::vector<Candidate> candidates;
        std::vector<std::uint64_t> maximal_sets;
        std::vector<int> neighbours;
    };

    /// `incidence_of(member)` lists a ray's cuts. Two neighbours share at least `least_shared`.
    template <class IncidenceOf>
    void assign(std::size_t members, int cut_count, std::size_t least_shared, IncidenceOf incidence_of) {
        members_ = members;
        least_shared_ = least_shared;
        local_.resize(static_cast<std::size_t>(cut_count), -1);
        sizes_.clear();
        bits_.clear();
        for (std::size_t member = 0; member < members; ++member) {
            const std::vector<int>& cuts = incidence_of(member);
            sizes_.push_back(cuts.size());
            for (const int cut : cuts) {
                const std::size_t bit = local_number(cut);
                bits_[bit / 64 * members + member] |= std::uint64_t{1} << (bit % 64);
            }
        }
        for (const int cut : touched_) {
            local_[cut] = -1;
        }
        touched_.clear();
    }

    /// Leaves the neighbours of `member` in `scratch.neighbours`, and returns the work done.
    std::size_t find_neighbours(std::size_t member, Scratch& scratch) const {
        gather_candidates(member, scratch);
        scratch.neighbours.clear();
        std::size_t work = members_ * scratch.used_words.size() / 4 + 20;
        // The cuts of a simple ray are independent, so that any `least_shared` of them define an edge.
        if (sizes_[member] == least_shared_ + 1) {
            for (const auto& candidate : scratch.candidates) {
                scratch.neighbours.push_back(candidate.member);
            }
            return work;
        }
        std::sort(scratch.candidates.begin(), scratch.candidates.end(),
                  [](const auto& left, const auto& right) { return left.shared > right.shared; });
        scratch.maximal_sets.clear();
        for (const auto& candidate : scratch.candidates) {
            if (record_if_maximal(member, static_cast<std::size_t>(candidate.member), scratch)) {
                scratch.neighbours.push_back(candidate.member);
            }
        }
        return work + scratch.candidates.size() * (10 + scratch.neighbours.size() / 2);
    }

private:
    std::size_t local_number(int cut) {
        if (local_[cut] < 0) {
            if (touched_.size() % 64 == 0) {
                bits_.resize(bits_.size() + members_);
            }
            local_[cut] = static_cast<int>(touched_.size());
            touched_.push_back(cut);
        }
        return static_cast<std::size_t>(local_[cut]);
    }

    void gather_candidates(std::size_t member, Scratch& scratch) const {
        const std::size_t members = members_;
        scratch.counts.assign(members, 0);
        scratch.used_words.clear();
        std::uint64_t* counts = scratch.counts.data();
        for (std::size_t start = 0; start < bits_.size(); start += members) {
            const std::uint64_t* words = &bits_[start];
            if (const std::uint64_t own = words[member]; own != 0) {
                scratch.used_words.push_back(start);
                for (std::size_t other = 0; other < members; ++other) {
                    counts[other] += count_bits(own & words[other]);
                }
            }
        }
        scratch.candidates.clear();
        for (std::size_t other = 0; other < members; ++other) {
            if (counts[other] >= least_shared_ && other != member) {
                scratch.candidates.push_back({static_cast<std::uint32_t>(counts[other]), static_cast<int>(other)});
            }
        }
    }

    /// Candidates come largest first, so a shared set is maximal unless a recorded one contains it.
    bool record_if_maximal(std::size_t member, std::size_t other, Scratch& scratch) const {
        std::vector<std::uint64_t>& sets = scratch.maximal_sets;
        const std::size_t width = scratch.used_words.size();
        const std::size_t end = sets.size();
        for (const std::size_t start : scratch.used_words) {
            sets.push_back(bits_[start + member] & bits_[start + other]);
        }
        for (std::size_t known = 0; known < end; known += width) {
            std::uint64_t outside = 0;
            for (std::size_t word = 0; word < width; ++word) {
                outside |= sets[end + word] & ~sets[known + word];
            }
            if (outside == 0) {
                sets.resize(end);
                return false;
            }
        }
        return true;
    }

    std::size_t members_ = 0;
    std::size_t least_shared_ = 0;
    std::vector<std::uint64_t> bits_; ///< word by word, and within a word member by member
    std::vector<std::size_t> sizes_;
    std::vector<int> local_;
    std::vector<int> touched_;
};

} // namespace setopt::detail

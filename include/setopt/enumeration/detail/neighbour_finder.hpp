#pragma once

#include <setopt/core/heartbeat.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace setopt::detail {

/// One bit for each of 64 * Words rays. The loops have a fixed length, so that compilers vectorize them.
template <std::size_t Words>
struct alignas(8 * Words) BitBlock {
    std::array<std::uint64_t, Words> words{};

    template <class Operation>
    static BitBlock combine(const BitBlock& left, const BitBlock& right, Operation operation) {
        BitBlock result;
        for (std::size_t i = 0; i < Words; ++i) {
            result.words[i] = operation(left.words[i], right.words[i]);
        }
        return result;
    }
    friend BitBlock operator&(const BitBlock& a, const BitBlock& b) { return combine(a, b, std::bit_and()); }
    friend BitBlock operator|(const BitBlock& a, const BitBlock& b) { return combine(a, b, std::bit_or()); }
    friend BitBlock operator^(const BitBlock& a, const BitBlock& b) { return combine(a, b, std::bit_xor()); }

    [[nodiscard]] bool any() const {
        std::uint64_t all = 0;
        for (const std::uint64_t word : words) {
            all |= word;
        }
        return all != 0;
    }
    [[nodiscard]] bool test(std::size_t bit) const { return ((words[bit / 64] >> (bit % 64)) & 1U) != 0; }
    void flip(std::size_t bit) { words[bit / 64] ^= std::uint64_t{1} << (bit % 64); }
};

/// Finds the edges among the rays of one face from their incidence alone: the neighbours of a ray are those with
/// which it shares a maximal set of cuts. Each cut has a bitmap of its rays, and all counting is done on whole bitmaps.
template <std::size_t Words>
class NeighbourFinder {
    using Block = BitBlock<Words>;

public:
    static constexpr std::size_t block_size = 64 * Words;

    /// Working memory of one thread.
    struct Scratch {
        std::vector<const Block*> own;    ///< the bitmaps of the ray's cuts
        std::vector<const Block*> missed; ///< those among them that a neighbour lacks
        std::vector<Block> counts;        ///< of shared cuts, in binary: for each block, one plane a digit
        std::vector<Block> open;          ///< the rays not yet judged
        std::vector<Block> best;
        std::vector<std::size_t> open_blocks;
        std::vector<int> neighbours;
    };

    /// `incidence_of(member)` lists a ray's cuts. Two neighbours share at least `least_shared`.
    template <class IncidenceOf>
    void assign(std::size_t members, int cut_count, std::size_t least_shared, IncidenceOf incidence_of) {
        for (const int cut : touched_) {
            start_of_cut_[cut] = none;
        }
        touched_.clear();
        start_of_cut_.resize(static_cast<std::size_t>(cut_count));
        least_shared_ = least_shared;
        blocks_ = (members + block_size - 1) / block_size;
        bitmaps_.assign(blocks_, Block()); // the first holds all members
        for (std::size_t member = 0; member < members; ++member) {
            bitmaps_[member / block_size].flip(member % block_size);
            for (const int cut : incidence_of(member)) {
                if (start_of_cut_[cut] == none) {
                    start_of_cut_[cut] = bitmaps_.size();
                    bitmaps_.resize(bitmaps_.size() + blocks_);
                    touched_.push_back(cut);
                }
                bitmaps_[start_of_cut_[cut] + member / block_size].flip(member % block_size);
            }
        }
    }

    /// Leaves the neighbours of `member`, which lies on `cuts`, in `scratch.neighbours`.
    void find_neighbours(std::size_t member, std::span<const int> cuts, Scratch& scratch, Heartbeat* heartbeat) const {
        constexpr std::size_t long_step = 2000; // a very degenerate ray can take minutes of those
        scratch.neighbours.clear();
        scratch.own.resize(cuts.size());
        std::ranges::transform(cuts, scratch.own.begin(), [&](int cut) { return &bitmaps_[start_of_cut_[cut]]; });
        const auto planes = static_cast<std::size_t>(std::bit_width(std::max(cuts.size(), least_shared_) | 1U));
        open_candidates(member, planes, scratch);
        // Those that share the most are neighbours, and rule out all that share only a part of the same.
        while (!scratch.open_blocks.empty()) {
            const std::size_t known = scratch.neighbours.size();
            accept_best(planes, scratch);
            for (std::size_t k = known; k < scratch.neighbours.size() && !scratch.open_blocks.empty(); ++k) {
                rule_out_below(static_cast<std::size_t>(scratch.neighbours[k]), scratch);
                if (const std::size_t work = scratch.open_blocks.size() * cuts.size();
                    work > long_step && heartbeat != nullptr) {
                    (*heartbeat)(static_cast<std::int64_t>(work));
                }
            }
        }
    }

private:
    static constexpr std::size_t none = 0; ///< as new entries are

    void open_candidates(std::size_t member, std::size_t planes, Scratch& scratch) const {
        scratch.counts.assign(blocks_ * planes, Block());
        scratch.open.resize(blocks_);
        scratch.best.resize(blocks_);
        scratch.open_blocks.clear();
        for (std::size_t b = 0; b < blocks_; ++b) {
            Block* digits = &scratch.counts[b * planes];
            count_shared(b, scratch.own, digits, planes);
            Block enough = bitmaps_[b];
            for (std::size_t plane = 0; plane < planes; ++plane) {
                enough = ((least_shared_ >> plane) & 1U) != 0 ? enough & digits[plane] : enough | digits[plane];
            }
            if (b == member / block_size && enough.test(member % block_size)) {
                enough.flip(member % block_size);
            }
            scratch.open[b] = enough;
            if (enough.any()) {
                scratch.open_blocks.push_back(b);
            }
        }
    }

    /// Adds up the bitmaps, four at a time by carry-save adders.
    static void count_shared(std::size_t b, const std::vector<const Block*>& own, Block* digits, std::size_t planes) {
        const auto add = [](Block& digit, const Block& first, const Block& second) {
            const Block partial = digit ^ first;
            const Block carry = (digit & first) | (partial & second);
            digit = partial ^ second;
            return carry;
        };
        const auto ripple = [&](const Block& addend, std::size_t plane) {
            for (Block carry = addend; plane < planes; ++plane) {
                carry = add(digits[plane], carry, Block());
            }
        };
        std::size_t k = 0;
        for (; k + 4 <= own.size(); k += 4) {
            const Block first = add(digits[0], own[k][b], own[k + 1][b]);
            const Block second = add(digits[0], own[k + 2][b], own[k + 3][b]);
            ripple(add(digits[1], first, second), 2);
        }
        for (; k < own.size(); ++k) {
            ripple(own[k][b], 0);
        }
    }

    static void accept_best(std::size_t planes, Scratch& scratch) {
        for (const std::size_t b : scratch.open_blocks) {
            scratch.best[b] = scratch.open[b];
        }
        for (std::size_t plane = planes; plane-- > 0;) {
            const auto has_digit = [&](std::size_t b) {
                return (scratch.best[b] & scratch.counts[b * planes + plane]).any();
            };
            if (std::ranges::any_of(scratch.open_blocks, has_digit)) {
                for (const std::size_t b : scratch.open_blocks) {
                    scratch.best[b] = scratch.best[b] & scratch.counts[b * planes + plane];
                }
            }
        }
        std::erase_if(scratch.open_blocks, [&](std::size_t b) {
            for (std::size_t i = 0; i < Words; ++i) {
                for (std::uint64_t word = scratch.best[b].words[i]; word != 0; word &= word - 1) {
                    scratch.neighbours.push_back(static_cast<int>(b * block_size + i * 64) + std::countr_zero(word));
                }
            }
            scratch.open[b] = scratch.open[b] ^ scratch.best[b];
            return !scratch.open[b].any();
        });
    }

    /// A candidate stays open only if it lies on some cut that `neighbour` misses.
    static void rule_out_below(std::size_t neighbour, Scratch& scratch) {
        scratch.missed.resize(scratch.own.size());
        std::size_t count = 0;
        for (const Block* bitmap : scratch.own) {
            scratch.missed[count] = bitmap;
            count += bitmap[neighbour / block_size].test(neighbour % block_size) ? 0 : 1;
        }
        std::size_t kept = 0;
        for (const std::size_t b : scratch.open_blocks) {
            Block elsewhere;
            for (std::size_t k = 0; k < count; ++k) {
                elsewhere = elsewhere | scratch.missed[k][b];
            }
            scratch.open[b] = scratch.open[b] & elsewhere;
            scratch.open_blocks[kept] = b;
            kept += scratch.open[b].any() ? 1 : 0;
        }
        scratch.open_blocks.resize(kept);
    }

    std::size_t blocks_ = 0;
    std::size_t least_shared_ = 0;
    std::vector<Block> bitmaps_;
    std::vector<std::size_t> start_of_cut_;
    std::vector<int> touched_;
};

} // namespace setopt::detail

#pragma once

#include <setopt/core/heartbeat.hpp>
#include <setopt/enumeration/detail/face_incidence.hpp>
#include <setopt/enumeration/detail/shared_cuts.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace setopt::detail {

/// The combinatorial adjacency test for the rays of one face: the neighbours of a ray are those with which it shares a
/// maximal set of cuts. Each cut has a bitmap of its rays, and all counting is done on whole bitmaps.
///
/// Of the open (undecided) rays, those that share the most cuts are neighbours, and rule out all that share only a
/// subset. The first few neighbours rule out nearly all candidates. So for a ray with many neighbours that step is
/// skipped for the later ones, which are "deferred", and the remaining candidates are tested one by one.
///
/// A finder is the working memory of one thread.
template <std::size_t Words>
class NeighbourFinder {
    using Block = BitBlock<Words>;

public:
    /// The neighbours of `member`, those that share the most first. Two neighbours share at least `least_shared` cuts.
    const std::vector<int>& find(const FaceIncidence<Words>& face, std::size_t member, std::size_t least_shared,
                                 Heartbeat* heartbeat) {
        const std::span<const int> cuts = face.cuts_of(member);
        least_shared_ = least_shared;
        planes_ = static_cast<std::size_t>(std::bit_width(std::max(cuts.size(), least_shared) | 1U));
        own_.resize(cuts.size());
        std::ranges::transform(cuts, own_.begin(), [&](int cut) { return face.members_on(cut); });
        neighbours_.clear();
        deferred_.assign(cuts, face.cut_count());
        spent_ = 0;
        next_review_ = long_step;

        open_candidates(face, member);
        while (!open_blocks_.empty()) {
            const std::size_t known = neighbours_.size();
            accept_best(face, heartbeat);
            for (std::size_t k = known; k < neighbours_.size() && !open_blocks_.empty(); ++k) {
                const auto neighbour = static_cast<std::size_t>(neighbours_[k]);
                if (should_defer()) {
                    deferred_.add(face.cuts_of(neighbour));
                } else {
                    rule_out_below(neighbour, heartbeat);
                }
            }
        }
        return neighbours_;
    }

private:
    static constexpr std::size_t long_step = 2000; ///< in operations on blocks; less work counts as negligible

    void open_candidates(const FaceIncidence<Words>& face, std::size_t member) {
        counts_.resize(face.blocks() * planes_);
        open_.resize(face.blocks());
        best_.resize(face.blocks());
        open_blocks_.clear();
        for (std::size_t b = 0; b < face.blocks(); ++b) {
            const std::span<Block> digits(&counts_[b * planes_], planes_);
            count_shared(b, own_, digits);
            Block enough = face.everyone()[b];
            for (std::size_t plane = 0; plane < planes_; ++plane) {
                enough = ((least_shared_ >> plane) & 1U) != 0 ? enough & digits[plane] : enough | digits[plane];
            }
            if (b == member / Block::size) {
                enough.reset(member % Block::size);
            }
            open_[b] = enough;
            if (enough.any()) {
                open_blocks_.push_back(b);
            }
        }
    }

    /// Adds up the bitmaps, eight at a time by carry-save adders.
    static void count_shared(std::size_t b, std::span<const Block* const> own, std::span<Block> digits) {
        const auto add = [](Block& digit, const Block& first, const Block& second) {
            const Block partial = digit ^ first;
            const Block carry = (digit & first) | (partial & second);
            digit = partial ^ second;
            return carry;
        };
        const auto ripple = [&](const Block& addend, std::size_t plane) {
            for (Block carry = addend; plane < digits.size(); ++plane) {
                carry = add(digits[plane], carry, Block());
            }
        };
        std::ranges::fill(digits, Block());
        std::size_t k = 0;
        if (own.size() >= 8) {
            Block ones;
            Block twos;
            Block fours;
            const auto add_four = [&](std::size_t i) {
                const Block first = add(ones, own[i][b], own[i + 1][b]);
                return add(twos, first, add(ones, own[i + 2][b], own[i + 3][b]));
            };
            for (; k + 8 <= own.size(); k += 8) {
                const Block first = add_four(k);
                ripple(add(fours, first, add_four(k + 4)), 3);
            }
            digits[0] = ones;
            digits[1] = twos;
            digits[2] = fours;
        }
        for (; k + 2 <= own.size(); k += 2) {
            ripple(add(digits[0], own[k][b], own[k + 1][b]), 1);
        }
        for (; k < own.size(); ++k) {
            ripple(own[k][b], 0);
        }
    }

    /// Decides the open rays that share the most cuts. They are neighbours unless a deferred one shares a superset.
    void accept_best(const FaceIncidence<Words>& face, Heartbeat* heartbeat) {
        for (const std::size_t b : open_blocks_) {
            best_[b] = open_[b];
        }
        for (std::size_t plane = planes_; plane-- > 0;) {
            const auto with_digit = [&](std::size_t b) { return best_[b] & counts_[b * planes_ + plane]; };
            if (std::ranges::any_of(open_blocks_, [&](std::size_t b) { return with_digit(b).any(); })) {
                for (const std::size_t b : open_blocks_) {
                    best_[b] = with_digit(b);
                }
            }
        }
        erase_where(open_blocks_, [&](std::size_t b) {
            if (deferred_.blocks() > 0) {
                report(best_[b].count() * deferred_.blocks() * least_shared_, heartbeat);
            }
            best_[b].for_each_bit([&](std::size_t bit) {
                const std::size_t other = b * Block::size + bit;
                if (!deferred_.covers(face.cuts_of(other))) {
                    neighbours_.push_back(static_cast<int>(other));
                }
            });
            open_[b] = open_[b] ^ best_[b];
            return !open_[b].any();
        });
    }

    /// A candidate stays open only if it lies on some cut that `neighbour` misses.
    void rule_out_below(std::size_t neighbour, Heartbeat* heartbeat) {
        missed_.resize(own_.size());
        std::size_t count = 0;
        for (const Block* bitmap : own_) {
            missed_[count] = bitmap;
            count += bitmap[neighbour / Block::size].test(neighbour % Block::size) ? 0 : 1;
        }
        const std::size_t work = own_.size() + count * open_blocks_.size();
        std::size_t kept = 0;
        for (const std::size_t b : open_blocks_) {
            Block elsewhere;
            for (std::size_t k = 0; k < count; ++k) {
                elsewhere = elsewhere | missed_[k][b];
            }
            const Block left = open_[b] & elsewhere;
            open_[b] = left;
            open_blocks_[kept] = b;
            kept += left.any() ? 1 : 0;
        }
        open_blocks_.resize(kept);
        spent_ += work;
        report(work, heartbeat);
    }

    /// True once ruling out has cost about as much as testing all open rays would.
    [[nodiscard]] bool should_defer() {
        if (deferred_.blocks() > 0 || spent_ < next_review_) {
            return deferred_.blocks() > 0;
        }
        next_review_ = spent_ + spent_ / 4;
        std::size_t open = 0;
        for (const std::size_t b : open_blocks_) {
            open += open_[b].count();
        }
        return 3 * spent_ > open * least_shared_;
    }

    /// Calls the heartbeat, since one very degenerate ray can take long.
    static void report(std::size_t work, Heartbeat* heartbeat) {
        if (work > long_step && heartbeat != nullptr) {
            (*heartbeat)(static_cast<std::int64_t>(work));
        }
    }

    std::size_t least_shared_ = 0;
    std::size_t planes_ = 0;
    std::size_t spent_ = 0; ///< the work spent on ruling out
    std::size_t next_review_ = 0;
    std::vector<const Block*> own_;    ///< the bitmaps of the ray's cuts
    std::vector<const Block*> missed_; ///< those among them that a neighbour lacks
    std::vector<Block> counts_;        ///< of shared cuts, in binary: for each block, one plane a digit
    std::vector<Block> open_;          ///< the rays not yet judged
    std::vector<Block> best_;
    std::vector<std::size_t> open_blocks_;
    std::vector<int> neighbours_;
    SharedCuts<Words> deferred_;
};

} // namespace setopt::detail

#pragma once

#include <setopt/enumeration/detail/bit_block.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace setopt::detail {

/// The sets of cuts that one ray shares with some others. An insertion or a query takes time in proportion to the other
/// ray's cuts, however degenerate this ray is. Cuts are numbered from 0.
template <std::size_t Words>
class SharedCuts {
    using Block = BitBlock<Words>;

public:
    /// `own` must outlive its use.
    void assign(std::span<const int> own, std::size_t cut_count) {
        own_ = own;
        cut_count_ = cut_count;
        size_ = 0;
        holders_.clear();
        sets_.clear();
    }

    [[nodiscard]] std::size_t blocks() const { return sets_.size(); }

    void add(std::span<const int> cuts) {
        const std::size_t bit = size_++ % Block::size;
        if (bit == 0) {
            add_block();
        }
        sets_.back().set(bit);
        Block* holders = &holders_[holders_.size() - cut_count_];
        for (const int cut : cuts) {
            holders[cut].set(bit);
        }
    }

    /// Whether a stored set contains all cuts that this ray shares with a ray on `cuts`.
    [[nodiscard]] bool covers(std::span<const int> cuts) const {
        for (std::size_t b = 0; b < blocks(); ++b) {
            const Block* holders = &holders_[b * cut_count_];
            Block left = sets_[b];
            for (const int cut : cuts) {
                left = left & holders[cut];
            }
            if (left.any()) {
                return true;
            }
        }
        return false;
    }

private:
    /// A cut that the ray does not lie on counts as a member of every set, so that it needs no test.
    void add_block() {
        const std::size_t start = holders_.size();
        sets_.emplace_back();
        holders_.resize(start + cut_count_, Block::full());
        for (const int cut : own_) {
            holders_[start + static_cast<std::size_t>(cut)] = Block();
        }
    }

    std::span<const int> own_;
    std::size_t cut_count_ = 0;
    std::size_t size_ = 0;
    std::vector<Block> sets_;    ///< the bits in use
    std::vector<Block> holders_; ///< for each block of sets and each cut, those that have it
};

} // namespace setopt::detail

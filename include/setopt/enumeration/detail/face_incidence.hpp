#pragma once

#include <setopt/enumeration/detail/bit_block.hpp>

#include <cstddef>
#include <span>
#include <vector>

namespace setopt::detail {

/// Which members of a face lie on which cuts, both ways round. The cuts that occur get new numbers, without gaps.
template <std::size_t Words>
class FaceIncidence {
    using Block = BitBlock<Words>;

public:
    /// `incidence_of(member)` lists a ray's cuts, by their numbers in the cone.
    template <class IncidenceOf>
    void assign(std::size_t members, int cuts_of_cone, IncidenceOf incidence_of) {
        for (const int cut : numbered_) {
            number_of_cut_[cut] = none;
        }
        numbered_.clear();
        number_of_cut_.resize(static_cast<std::size_t>(cuts_of_cone), none);
        blocks_ = (members + Block::size - 1) / Block::size;
        everyone_.assign(blocks_, Block());
        bitmaps_.clear();
        cuts_.clear();
        starts_.assign(1, 0);
        for (std::size_t member = 0; member < members; ++member) {
            everyone_[member / Block::size].set(member % Block::size);
            for (const int cut : incidence_of(member)) {
                const int number = number_of(cut);
                bitmaps_[static_cast<std::size_t>(number) * blocks_ + member / Block::size].set(member % Block::size);
                cuts_.push_back(number);
            }
            starts_.push_back(cuts_.size());
        }
    }

    [[nodiscard]] std::size_t blocks() const { return blocks_; }
    [[nodiscard]] std::size_t cut_count() const { return numbered_.size(); }
    [[nodiscard]] const Block* everyone() const { return everyone_.data(); }
    [[nodiscard]] const Block* members_on(int cut) const { return &bitmaps_[static_cast<std::size_t>(cut) * blocks_]; }
    [[nodiscard]] std::span<const int> cuts_of(std::size_t member) const {
        return std::span(cuts_).subspan(starts_[member], starts_[member + 1] - starts_[member]);
    }

private:
    static constexpr int none = -1;

    int number_of(int cut) {
        if (number_of_cut_[cut] == none) {
            number_of_cut_[cut] = static_cast<int>(numbered_.size());
            numbered_.push_back(cut);
            bitmaps_.resize(bitmaps_.size() + blocks_);
        }
        return number_of_cut_[cut];
    }

    std::size_t blocks_ = 0;
    std::vector<Block> everyone_;
    std::vector<Block> bitmaps_;
    std::vector<int> cuts_;
    std::vector<std::size_t> starts_;
    std::vector<int> number_of_cut_;
    std::vector<int> numbered_;
};

} // namespace setopt::detail

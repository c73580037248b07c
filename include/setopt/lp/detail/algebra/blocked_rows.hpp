#pragma once

#include <setopt/core/detail/vectors.hpp>
#include <setopt/lp/detail/algebra/compressed_matrix.hpp>

#include <cstdint>
#include <vector>

namespace setopt::detail::simplex {

/// Sparse rows, stored for quick products: neighbouring entries are padded to blocks for vector instructions, and only
/// isolated ones have an index each. It suits dense, banded and scattered rows alike.
template <Number Scalar>
class BlockedRows {
public:
    /// Appends a line of `lines`, whose indices rise and are below `columns`.
    void append(const CompressedMatrix<Scalar>& lines, int line, int columns) {
        int first = 0;
        const auto flush = [&] {
            if (!is_exact<Scalar> && size_of(group_) >= least_filled && first + block <= columns) {
                firsts_.push_back(first);
                blocks_.resize(blocks_.size() + block);
                for (const auto& [index, value] : group_) {
                    blocks_[blocks_.size() - block + index - first] = *value;
                }
            } else {
                for (const auto& [index, value] : group_) {
                    singles_.push(static_cast<int>(index), *value);
                }
            }
            group_.clear();
        };
        lines.for_each(line, [&](int index, const Scalar& value) {
            if (index >= first + block) {
                flush();
                first = index / block * block;
            }
            group_.push_back({index, &value});
        });
        flush();
        singles_.close();
        starts_.push_back(size_of(firsts_));
    }

    /// The operations that a product takes, with one row and with all.
    [[nodiscard]] int operations(int row) const {
        return 4 + starts_[row + 1] - starts_[row] + singles_.length(row) / 2;
    }
    [[nodiscard]] std::int64_t operations() const {
        return 4 * singles_.size() + size_of(firsts_) + singles_.entries() / 2;
    }

    /// target += factor * row
    void add_to(Scalar* target, int row, const Scalar factor) const {
        if constexpr (!is_exact<Scalar>) {
            const int* firsts = firsts_.data();
            const Scalar* entries = blocks_.data();
            for (Index k = starts_[row], end = starts_[row + 1]; k < end; ++k) {
                Eigen::Map<Block>(target + firsts[k]) += factor * Eigen::Map<const Block>(entries + k * block);
            }
        }
        singles_.add_to(target, row, factor);
    }

    [[nodiscard]] Scalar dot(int row, const Scalar* other) const {
        Scalar sum = singles_.dot(row, other);
        if constexpr (!is_exact<Scalar>) {
            Block sums = Block::Zero();
            for (Index k = starts_[row]; k < starts_[row + 1]; ++k) {
                sums += Eigen::Map<const Block>(other + firsts_[k]) * Eigen::Map<const Block>(&blocks_[k * block]);
            }
            sum += sums.sum();
        }
        return sum;
    }

private:
    using Block = Eigen::Array<double, block, 1>;
    static constexpr int least_filled = 2;

    std::vector<int> starts_ = {0}; ///< the first block of each row
    std::vector<int> firsts_;       ///< the first column of each block
    Aligned<Scalar> blocks_;
    CompressedMatrix<Scalar> singles_;
    std::vector<Indexed<const Scalar*>> group_;
};

} // namespace setopt::detail::simplex

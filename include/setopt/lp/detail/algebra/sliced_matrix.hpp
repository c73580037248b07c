#pragma once

// Sliced ELLPACK (Kreutzer and others, 2014): lines of about one length are stored side by side, so that a product with
// a dense vector runs eight short sums at once, and mispredicts no loop's end.

#include <setopt/lp/detail/algebra/compressed_matrix.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

namespace setopt::detail::simplex {

class SlicedMatrix {
public:
    /// Takes the first `count` lines. A long one is cut into pieces, or its slice would be mostly padding.
    SlicedMatrix(const CompressedMatrix<double>& lines, int count) {
        std::array<int, longest + 1> next{}; // by length: the lane of the next such piece
        for (int line = 0; line < count; ++line) {
            next[longest] += lines.length(line) / longest;
            ++next[lines.length(line) % longest];
        }
        std::vector<std::size_t> starts{0};
        int lanes_used = 0;
        for (int length = longest; length > 0; --length) {
            lanes_used += std::exchange(next[length], lanes_used);
            while (size_of(lengths_) * block < lanes_used) {
                lengths_.push_back(length);
                starts.push_back(starts.back() + static_cast<std::size_t>(length) * block);
            }
        }
        lines_.resize(lengths_.size() * block);
        values_.resize(starts.back());
        indices_.resize(starts.back());
        for (int line = 0; line < count; ++line) {
            int taken = 0;
            std::size_t place = 0;
            lines.for_each(line, [&](int index, double value) {
                if (taken % longest == 0) {
                    const int lane = next[std::min(longest, lines.length(line) - taken)]++;
                    lines_[lane] = line;
                    place = starts[lane / block] + lane % block;
                }
                indices_[place] = index;
                values_[place] = value;
                place += block;
                ++taken;
            });
        }
    }

    /// An estimate of the operations in one product.
    [[nodiscard]] static std::int64_t operations(std::int64_t entries, std::int64_t lines) {
        return (entries + 2 * lines) / 3;
    }

    /// target[line] += factor * (line * vector)
    void add_products(double* target, double factor, const double* vector) const {
        const int* indices = indices_.data();
        const double* values = values_.data();
        const int* lines = lines_.data();
        for (const int length : lengths_) {
            // Unrolled, the sums stay in registers.
            std::array<double, block> sums{};
            for (int left = length; left > 0; --left, indices += block, values += block) {
#pragma GCC unroll 8
                for (int lane = 0; lane < block; ++lane) {
                    sums[lane] += values[lane] * vector[indices[lane]];
                }
            }
#pragma GCC unroll 8
            for (int lane = 0; lane < block; ++lane) {
                target[lines[lane]] += factor * sums[lane];
            }
            lines += block;
        }
    }

private:
    static constexpr int longest = 32;

    std::vector<int> lines_;   ///< of each lane, longest first; spare lanes add zeros to line 0
    std::vector<int> lengths_; ///< of each slice
    std::vector<int> indices_;
    Aligned<double> values_;
};

} // namespace setopt::detail::simplex

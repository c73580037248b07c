#pragma once

// Sliced ELLPACK (Kreutzer and others, 2014): lines of about one length are stored side by side, so that a product with
// a dense vector runs eight short sums at once, and mispredicts no loop's end.

#include <setopt/lp/detail/algebra/compressed_matrix.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <numeric>
#include <vector>

namespace setopt::detail::simplex {

class SlicedMatrix {
public:
    /// Takes the first `count` lines.
    SlicedMatrix(const CompressedMatrix<double>& lines, int count) : order_(count) {
        std::iota(order_.begin(), order_.end(), 0);
        std::ranges::stable_sort(order_, std::greater(), [&](int line) { return lines.length(line); });
        for (int first = 0; first < count; first += block) {
            const std::size_t start = values_.size();
            lengths_.push_back(lines.length(order_[first]));
            values_.resize(start + static_cast<std::size_t>(lengths_.back()) * block);
            indices_.resize(values_.size());
            for (int lane = 0; lane < std::min(block, count - first); ++lane) {
                std::size_t place = start + lane;
                lines.for_each(order_[first + lane], [&](int index, double value) {
                    indices_[place] = index;
                    values_[place] = value;
                    place += block;
                });
            }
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
        for (int first = 0; first < size_of(order_); first += block) {
            std::array<double, block> sums{};
            for (int left = lengths_[first / block]; left > 0; --left, indices += block, values += block) {
                for (int lane = 0; lane < block; ++lane) {
                    sums[lane] += values[lane] * vector[indices[lane]];
                }
            }
            for (int lane = 0; lane < std::min(block, size_of(order_) - first); ++lane) {
                target[order_[first + lane]] += factor * sums[lane];
            }
        }
    }

private:
    std::vector<int> order_;   ///< the lines, longest first
    std::vector<int> lengths_; ///< of each slice
    std::vector<int> indices_;
    Aligned<double> values_;
};

} // namespace setopt::detail::simplex

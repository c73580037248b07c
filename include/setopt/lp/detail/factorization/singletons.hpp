#pragma once

#include <setopt/lp/detail/factorization/triangle.hpp>

#include <cstdint>
#include <vector>

namespace setopt::detail::simplex {

template <Number Scalar>
bool is_usable_pivot(const Scalar& pivot) {
    return magnitude(pivot) > tolerance::of<Scalar>(tolerance::lp_zero);
}

/// Pivots on the singletons: entries that are alone in their column or row. They cause no fill-in, and so need no lists
/// that can grow. In a sparse basis nearly all pivots are singletons.
template <Number Scalar>
class Singletons {
public:
    /// Starts the elimination of the square matrix of the `chosen` lines.
    void take(const CompressedMatrix<Scalar>& lines, const std::vector<int>& chosen, Triangles<Scalar>& result) {
        const int size = size_of(chosen);
        by_row_.transpose(lines, chosen, size);
        row_counts_.resize(size);
        column_counts_.resize(size);
        for (int k = 0; k < size; ++k) {
            row_counts_[k] = by_row_.length(k);
            column_counts_[k] = lines.length(chosen[k]);
        }
        const auto column = [&](int j, auto visit) { lines.for_each(chosen[j], visit); };
        const auto row = [&](int i, auto visit) { by_row_.for_each(i, visit); };
        result.clear();
        peel(column_counts_, column, row_counts_, row, [&](int j, int i, const Scalar& pivot) {
            result.add_step(i, j, pivot);
            result.lower.close();
            return Destination{result.upper, Scalar(1)};
        });
        // The finished columns have no entry in the rows that are left, so the counts of those still hold.
        peel(row_counts_, row, column_counts_, column, [&](int i, int j, const Scalar& pivot) {
            result.add_step(i, j, pivot);
            result.upper.close();
            return Destination{result.lower, -result.inverse_pivots.back()};
        });
    }

    [[nodiscard]] bool is_row_left(int row) const { return row_counts_[row] != done; }
    [[nodiscard]] bool is_column_left(int column) const { return column_counts_[column] != done; }
    /// The whole matrix, by rows.
    [[nodiscard]] const CompressedMatrix<Scalar>& by_row() const { return by_row_; }

private:
    static constexpr int done = -1;

    /// Where the other entries of the line that crosses at a pivot go, and their factor.
    struct Destination {
        Triangle<Scalar>& triangle;
        Scalar factor;
    };

    /// Pivots on each row (or column) with one entry left. That removes the pivot's column (or row), and may create
    /// further singletons.
    template <class Line, class Crossing, class Record>
    void peel(std::vector<int>& counts, Line line, std::vector<int>& crossing_counts, Crossing crossing,
              Record record) {
        queue_.resize(counts.size() + 1);
        int* const queue = queue_.data();
        int end = 0;
        for (int k = 0; k < size_of(counts); ++k) {
            queue[end] = k;
            end += counts[k] == 1 ? 1 : 0;
        }
        for (int next = 0; next < end; ++next) {
            const int own = queue[next];
            int other = done;
            const Scalar* pivot = nullptr;
            line(own, [&](int k, const Scalar& value) {
                if (crossing_counts[k] != done) {
                    other = k;
                    pivot = &value;
                }
            });
            if (pivot == nullptr || !is_usable_pivot(*pivot)) {
                continue;
            }
            counts[own] = crossing_counts[other] = done;
            const Destination rest = record(own, other, *pivot);
            crossing(other, [&](int k, const Scalar& value) {
                if (counts[k] != done) {
                    rest.triangle.push(k, rest.factor * value);
                    queue[end] = k;
                    end += --counts[k] == 1 ? 1 : 0;
                }
            });
            rest.triangle.close();
        }
    }

    CompressedMatrix<Scalar> by_row_;
    std::vector<int> row_counts_; ///< of the entries that are left
    std::vector<int> column_counts_;
    std::vector<int> queue_;
};

} // namespace setopt::detail::simplex

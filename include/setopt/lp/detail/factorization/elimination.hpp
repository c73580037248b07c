#pragma once

#include <setopt/core/detail/vectors.hpp>
#include <setopt/lp/detail/factorization/buckets.hpp>
#include <setopt/lp/detail/factorization/singletons.hpp>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

namespace setopt::detail::simplex {

/// Sparse Gaussian elimination: singletons, then Markowitz's rule with a threshold, then a dense remainder.
template <Number Scalar>
class Elimination {
public:
    /// Factors the square matrix of the `chosen` lines. If it is singular, there are fewer steps than columns.
    /// Returns the number of operations. Long runs call the heartbeat, if there is one.
    std::int64_t run(const CompressedMatrix<Scalar>& lines, const std::vector<int>& chosen, Triangles<Scalar>& result,
                     Heartbeat* heartbeat) {
        result_ = &result;
        heartbeat_ = heartbeat;
        size_ = size_of(chosen);
        singletons_.take(lines, chosen, result);
        operations_ = Index{30} * size_ + Index{8} * singletons_.by_row().entries();
        if (remaining() > 0) {
            load_the_rest();
        }
        while (remaining() > 0) {
            const Pivot pivot = search();
            if (pivot.row < 0) {
                break;
            }
            if (!is_exact<Scalar> && remaining() > smallest_dense &&
                16 * pivot.fill > Index{remaining()} * remaining()) {
                finish_dense();
                break;
            }
            eliminate(pivot.row, pivot.column);
        }
        return operations_;
    }

private:
    static constexpr int smallest_dense = 24;
    static constexpr int lines_searched = 4;
    /// A row that is this many times longer than a column waits for its own turn. Reading it at each step is quadratic.
    static constexpr Index long_row = 32;
    static constexpr int done = -1;

    struct Entry {
        int column;
        Scalar value;
    };
    struct Pivot {
        int row = -1;
        int column = -1;
        Index fill = std::numeric_limits<Index>::max();
    };

    [[nodiscard]] int remaining() const { return size_ - size_of(result_->rows); }

    void load_the_rest() {
        rows_.resize(std::max(size_, size_of(rows_)));
        patterns_.resize(rows_.size());
        counts_.assign(size_, done);
        row_done_.assign(size_, 1);
        offsets_.assign(size_, done);
        row_buckets_.reset(size_);
        column_buckets_.reset(size_);
        for (int j = 0; j < size_; ++j) {
            if (singletons_.is_column_left(j)) {
                patterns_[j].clear();
            }
        }
        for (int i = 0; i < size_; ++i) {
            if (singletons_.is_row_left(i)) {
                load_row(i);
            }
        }
        for (int j = 0; j < size_; ++j) {
            if (singletons_.is_column_left(j)) {
                column_buckets_.file(j, counts_[j] = size_of(patterns_[j]));
            }
        }
    }

    void load_row(int row) {
        row_done_[row] = 0;
        rows_[row].clear();
        singletons_.by_row().for_each(row, [&](int column, const Scalar& value) {
            if (singletons_.is_column_left(column)) {
                rows_[row].push_back({column, value});
                patterns_[column].push_back(row);
            }
        });
        row_buckets_.file(row, size_of(rows_[row]));
    }

    auto find(int row, int column) {
        return std::ranges::find_if(rows_[row], [&](const Entry& e) { return e.column == column; });
    }

    Scalar extract(int row, int column) {
        std::swap(*find(row, column), rows_[row].back());
        Scalar value = std::move(rows_[row].back().value);
        rows_[row].pop_back();
        return value;
    }

    /// The rows of a column. Finished ones are dropped only here, which spares long columns a search at each step.
    std::vector<int>& pattern(int column) {
        erase_where(patterns_[column], [&](int row) { return row_done_[row] != 0; });
        return patterns_[column];
    }

    void record(int row, int column, const Scalar& pivot) {
        result_->add_step(row, column, pivot);
        row_done_[row] = 1;
        counts_[column] = done;
    }

    void retire_row(int row, int column) {
        record(row, column, extract(row, column));
        for (const Entry& entry : rows_[row]) {
            result_->upper.push(entry.column, entry.value);
            --counts_[entry.column];
        }
        result_->upper.close();
    }

    /// Improves `best` by an entry of `row`, in the given column unless that is negative.
    void consider(int row, int column, Pivot& best) {
        Scalar least = 0;
        if constexpr (!is_exact<Scalar>) {
            for (const Entry& entry : rows_[row]) {
                least = std::max(least, tolerance::lp_elimination * magnitude(entry.value));
            }
        }
        for (const Entry& entry : rows_[row]) {
            const Index fill = Index{size_of(rows_[row]) - 1} * (counts_[entry.column] - 1);
            if ((column < 0 || entry.column == column) && fill < best.fill && is_usable_pivot(entry.value) &&
                (fill == 0 || magnitude(entry.value) >= least)) {
                best = {row, entry.column, fill};
            }
        }
        operations_ += 10 + size_of(rows_[row]);
    }

    Pivot search() {
        Pivot best;
        int searched = 0;
        for (int count = 1; count <= remaining(); ++count) {
            const auto suffices = [&] {
                return best.row >= 0 && (++searched >= lines_searched || best.fill <= Index{count - 1} * (count - 1));
            };
            for (int j = column_buckets_.first(count); j < size_; j = column_buckets_.next(j)) {
                for (const int row : pattern(j)) {
                    const Index length = size_of(rows_[row]);
                    if ((length - 1) * (count - 1) < best.fill && (count == 1 || length <= long_row * count)) {
                        consider(row, j, best);
                    }
                }
                if (suffices()) {
                    return best;
                }
            }
            for (int i = row_buckets_.first(count); i < size_; i = row_buckets_.next(i)) {
                consider(i, -1, best);
                if (suffices()) {
                    return best;
                }
            }
        }
        return best;
    }

    void eliminate(int row, int column) {
        row_buckets_.remove(row);
        column_buckets_.remove(column);
        retire_row(row, column);
        for (const int other : pattern(column)) {
            const Scalar multiplier = -extract(other, column) * result_->inverse_pivots.back();
            result_->lower.push(other, multiplier);
            if (!rows_[row].empty()) {
                add_row(other, multiplier, rows_[row]);
                beat(heartbeat_, multiplier, size_of(rows_[row]));
            }
            row_buckets_.file(other, size_of(rows_[other]));
        }
        result_->lower.close();
        for (const Entry& entry : rows_[row]) {
            column_buckets_.file(entry.column, counts_[entry.column]);
        }
    }

    void add_row(int row, const Scalar& multiplier, const std::vector<Entry>& source) {
        std::vector<Entry>& target = rows_[row];
        for (int k = 0; k < size_of(target); ++k) {
            offsets_[target[k].column] = k;
        }
        for (const auto& [column, value] : source) {
            if (offsets_[column] == done) {
                target.push_back({column, multiplier * value});
                patterns_[column].push_back(row);
                ++counts_[column];
            } else {
                add_product(target[offsets_[column]].value, multiplier, value);
            }
        }
        erase_where(target, [&](const Entry& entry) {
            offsets_[entry.column] = done;
            if (!is_noise(entry.value)) {
                return false;
            }
            erase_where(patterns_[entry.column], [row](int other) { return other == row; });
            --counts_[entry.column];
            return true;
        });
        operations_ += 20 + 3 * size_of(target);
    }

    /// Copies what is left to `dense_`, with the numbers of its rows in `dense_rows_` and of its columns in `queue_`.
    void gather_dense() {
        const Index size = remaining();
        queue_.clear();
        dense_rows_.clear();
        for (int k = 0; k < size_; ++k) {
            if (counts_[k] != done) {
                offsets_[k] = size_of(queue_);
                queue_.push_back(k);
            }
            if (row_done_[k] == 0) {
                dense_rows_.push_back(k);
            }
        }
        dense_.assign(size * size, Scalar(0));
        for (int i = 0; i < size; ++i) {
            for (const Entry& entry : rows_[dense_rows_[i]]) {
                dense_[i * size + offsets_[entry.column]] = entry.value;
            }
        }
        operations_ += size * size * (4 + size / 24);
    }

    /// Pivots on the largest entry of each row in turn, and swaps its column to the end of those that are left.
    void finish_dense() {
        gather_dense();
        const int size = remaining();
        for (int i = 0; i < size; ++i) {
            Scalar* row = &dense_[Index{i} * size];
            const int last = remaining() - 1;
            const auto smaller = [](const Scalar& a, const Scalar& b) { return magnitude(a) < magnitude(b); };
            const Index j = std::max_element(row, row + last + 1, smaller) - row;
            if (!is_usable_pivot(row[j])) {
                continue;
            }
            std::swap(row[j], row[last]);
            std::swap(queue_[j], queue_[last]);
            record(dense_rows_[i], queue_[last], row[last]);
            scan_up(row, 0, last, [&](int k) { result_->upper.push(queue_[k], row[k]); });
            for (int below = i + 1; below < size; ++below) {
                Scalar* other = &dense_[Index{below} * size];
                std::swap(other[j], other[last]);
                if (!is_noise(other[last])) {
                    const Scalar multiplier = -other[last] * result_->inverse_pivots.back();
                    result_->lower.push(dense_rows_[below], multiplier);
                    add_multiple(other, multiplier, row, last);
                    beat(heartbeat_, multiplier, last);
                }
            }
            result_->upper.close();
            result_->lower.close();
        }
    }

    Triangles<Scalar>* result_ = nullptr;
    Heartbeat* heartbeat_ = nullptr;
    Singletons<Scalar> singletons_;
    int size_ = 0;
    std::int64_t operations_ = 0;
    std::vector<std::vector<Entry>> rows_;
    std::vector<std::vector<int>> patterns_;
    std::vector<int> counts_; ///< of each column's entries in unfinished rows
    std::vector<std::uint8_t> row_done_;
    std::vector<int> offsets_;
    std::vector<int> queue_;
    Buckets row_buckets_;
    Buckets column_buckets_;
    std::vector<int> dense_rows_;
    std::vector<Scalar> dense_;
};

} // namespace setopt::detail::simplex

#pragma once

#include <setopt/core/scalar.hpp>
#include <setopt/io/detail/text/number.hpp>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace setopt::detail {

enum class Duplicates { refuse, add };

/// The entries of one matrix, in the order of the file. Builds the matrix in linear time.
template <Number Scalar>
class EntryList {
public:
    void reserve(std::size_t count) { entries_.reserve(count); }

    /// `row` and `column` count from 0.
    void add(Index row, Index column, Scalar value, std::size_t line) {
        entries_.push_back({static_cast<std::uint32_t>(row), static_cast<std::uint32_t>(column),
                            static_cast<std::uint32_t>(line), std::move(value)});
    }

    void negate_row(Index row) {
        for (Entry& entry : entries_) {
            if (entry.row == row) {
                entry.value = -entry.value;
            }
        }
    }

    [[nodiscard]] Index size() const { return std::ssize(entries_); }
    [[nodiscard]] std::size_t first_line() const { return entries_.front().line; }

    SparseMatrix<Scalar> take(Index rows, Index columns, const Source& source,
                              Duplicates duplicates = Duplicates::refuse) {
        SparseMatrix<Scalar> matrix(rows, columns);
        matrix.reserve(size());
        const std::vector<std::uint32_t> order = column_major_order(rows, columns);
        auto next = order.begin();
        for (Index column = 0; column < columns; ++column) {
            matrix.startVec(column);
            while (next != order.end() && entries_[*next].column == column) {
                Entry& entry = entries_[*next];
                for (++next;
                     next != order.end() && entries_[*next].column == column && entries_[*next].row == entry.row;
                     ++next) {
                    const Entry& again = entries_[*next];
                    if (duplicates == Duplicates::refuse) {
                        source.refuse(again.line, "a duplicate of the entry in line " + std::to_string(entry.line));
                    }
                    entry.value = source.blame(again.line, [&] { return decimal_sum(entry.value, again.value); });
                }
                if (!is_zero(entry.value)) {
                    matrix.insertBack(entry.row, column) = std::move(entry.value);
                }
            }
        }
        matrix.finalize();
        return matrix;
    }

private:
    struct Entry {
        std::uint32_t row;
        std::uint32_t column;
        std::uint32_t line;
        Scalar value;
    };

    [[nodiscard]] std::vector<std::uint32_t> column_major_order(Index rows, Index columns) const {
        std::vector<std::uint32_t> order(entries_.size());
        std::iota(order.begin(), order.end(), 0U);
        const auto precedes = [](const Entry& left, const Entry& right) {
            return std::tie(left.column, left.row) < std::tie(right.column, right.row);
        };
        if (std::is_sorted(entries_.begin(), entries_.end(), precedes)) {
            return order;
        }
        return counting_sort(counting_sort(order, &Entry::row, rows), &Entry::column, columns);
    }

    [[nodiscard]] std::vector<std::uint32_t> counting_sort(const std::vector<std::uint32_t>& order,
                                                           std::uint32_t Entry::*key, Index keys) const {
        std::vector<std::uint32_t> start(static_cast<std::size_t>(keys) + 1);
        for (const Entry& entry : entries_) {
            ++start[entry.*key + 1];
        }
        std::partial_sum(start.begin(), start.end(), start.begin());
        std::vector<std::uint32_t> sorted(order.size());
        for (const std::uint32_t index : order) {
            sorted[start[entries_[index].*key]++] = index;
        }
        return sorted;
    }

    std::vector<Entry> entries_;
};

} // namespace setopt::detail

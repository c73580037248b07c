#pragma once

#include <setopt/core/scalar.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Whether a line of a matrix is a row or a column.
enum Axis : std::uint8_t { row_axis, column_axis };

/// A sparse matrix in which an entry comes or goes in constant time. The entries of a line are in no order.
template <Number Scalar>
class LinkedMatrix {
public:
    struct Entry {
        Scalar value;
        std::array<int, 2> lines; ///< by axis, as are the links
        std::array<int, 2> next = {};
        std::array<int, 2> previous = {};

        [[nodiscard]] int row() const { return lines[row_axis]; }
        [[nodiscard]] int column() const { return lines[column_axis]; }
        /// Its place in a line along this axis.
        [[nodiscard]] int place(Axis axis) const { return lines[1 - axis]; }
    };

    /// A range of entries, and its own iterator. The present entry may be erased.
    struct Line {
        const Entry* entries;
        Axis axis;
        int at;

        [[nodiscard]] Line begin() const { return *this; }
        [[nodiscard]] static int end() { return -1; }
        bool operator==(int place) const { return at == place; }
        const Entry& operator*() const { return entries[at]; }
        const Entry* operator->() const { return entries + at; }
        void operator++() { at = entries[at].next[axis]; }
    };

    LinkedMatrix(Index rows, Index columns, Index entries)
        : heads_{std::vector<Head>(static_cast<std::size_t>(rows)),
                 std::vector<Head>(static_cast<std::size_t>(columns))} {
        entries_.reserve(static_cast<std::size_t>(entries + entries / 4));
    }

    [[nodiscard]] int count(Axis axis) const { return static_cast<int>(heads_[axis].size()); }
    [[nodiscard]] int length(Axis axis, int k) const { return heads_[axis][k].length; }
    [[nodiscard]] Line line(Axis axis, int k) const { return {entries_.data(), axis, heads_[axis][k].first}; }
    [[nodiscard]] Line row(int i) const { return line(row_axis, i); }
    [[nodiscard]] Line column(int j) const { return line(column_axis, j); }

    /// Null for a zero. It takes as long as the shorter of the two lines.
    [[nodiscard]] const Entry* find(int i, int j) const {
        for (const Entry& entry : length(row_axis, i) < length(column_axis, j) ? row(i) : column(j)) {
            if (entry.row() == i && entry.column() == j) {
                return &entry;
            }
        }
        return nullptr;
    }

    /// In the place of a zero. It ends all ranges and references.
    void insert(int i, int j, Scalar value) {
        const auto own = static_cast<int>(entries_.size());
        Entry& entry = entries_.emplace_back(Entry{std::move(value), {i, j}});
        for (const Axis axis : {row_axis, column_axis}) {
            Head& head = heads_[axis][entry.lines[axis]];
            entry.next[axis] = -1;
            entry.previous[axis] = head.last;
            (head.last < 0 ? head.first : entries_[head.last].next[axis]) = own;
            head.last = own;
            ++head.length;
        }
    }

    void erase(const Entry& entry) {
        for (const Axis axis : {row_axis, column_axis}) {
            Head& head = heads_[axis][entry.lines[axis]];
            const int next = entry.next[axis];
            const int previous = entry.previous[axis];
            (previous < 0 ? head.first : entries_[previous].next[axis]) = next;
            (next < 0 ? head.last : entries_[next].previous[axis]) = previous;
            --head.length;
        }
    }

    void clear(Axis axis, int k) {
        for (const Entry& entry : line(axis, k)) {
            erase(entry);
        }
    }

    /// As `insert`, but in any place and for any value.
    void set(int i, int j, Scalar value) {
        if (const Entry* present = find(i, j)) {
            erase(*present);
        }
        if (!is_zero(value)) {
            insert(i, j, std::move(value));
        }
    }

private:
    struct Head {
        int first = -1;
        int last = -1;
        int length = 0;
    };

    std::vector<Entry> entries_;
    std::array<std::vector<Head>, 2> heads_;
};

} // namespace setopt::detail

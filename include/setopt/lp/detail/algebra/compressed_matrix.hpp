#pragma once

#include <setopt/lp/detail/algebra/work_vector.hpp>

#include <numeric>
#include <span>
#include <vector>

namespace setopt::detail::simplex {

/// A compressed sparse matrix, stored by lines: rows or columns. It grows at its end; clearing keeps its memory.
template <Number Scalar>
class CompressedMatrix {
public:
    void clear() {
        starts_.assign(1, 0);
        indices_.clear();
        values_.clear();
    }

    /// Adds an entry to the line that the next `close` ends.
    void push(int index, const Scalar& value) {
        indices_.push_back(index);
        values_.push_back(value);
    }
    void close() { starts_.push_back(entries()); }

    /// Adds the line that an Eigen iterator runs over.
    template <class Iterator>
    void append(Iterator entry) {
        for (; entry; ++entry) {
            if (!is_zero(entry.value())) {
                push(static_cast<int>(entry.index()), entry.value());
            }
        }
        close();
    }

    /// Adds a line with the given entries of a full vector.
    void append(std::span<const int> indices, const Scalar* values) {
        values_.resize(values_.size() + indices.size());
        gather(values_.data() + entries(), values, indices);
        indices_.insert(indices_.end(), indices.data(), indices.data() + indices.size());
        close();
    }

    void append(const CompressedMatrix& other, int line) {
        const int begin = other.starts_[line];
        const int end = other.starts_[line + 1];
        indices_.insert(indices_.end(), other.indices_.begin() + begin, other.indices_.begin() + end);
        values_.insert(values_.end(), other.values_.begin() + begin, other.values_.begin() + end);
        close();
    }

    [[nodiscard]] int size() const { return size_of(starts_) - 1; }
    [[nodiscard]] int entries() const { return size_of(indices_); }
    [[nodiscard]] int length(int line) const { return starts_[line + 1] - starts_[line]; }

    template <class Visit>
    [[gnu::always_inline]] void for_each(int line, Visit visit) const {
        const int* indices = indices_.data();
        const Scalar* values = values_.data();
        for (Index k = starts_[line], end = starts_[line + 1]; k < end; ++k) {
            visit(indices[k], values[k]);
        }
    }

    /// target += factor * line
    void add_to(Scalar* target, int line, const Scalar& factor) const {
        for_each(line, [target, factor](int index, const Scalar& value) { add_product(target[index], factor, value); });
    }

    [[nodiscard]] Scalar dot(int line, const Scalar* other) const {
        if constexpr (is_exact<Scalar>) {
            FractionSum sum;
            for_each(line, [&](int index, const Rational& value) { sum.add_product(value, other[index]); });
            return std::move(sum).reduced();
        }
        // Two sums, so that an addition need not wait for the one before.
        Scalar even = 0;
        Scalar odd = 0;
        int k = starts_[line];
        const int end = starts_[line + 1];
        for (; k + 1 < end; k += 2) {
            add_product(even, values_[k], other[indices_[k]]);
            add_product(odd, values_[k + 1], other[indices_[k + 1]]);
        }
        if (k < end) {
            add_product(even, values_[k], other[indices_[k]]);
        }
        return even + odd;
    }

    void renumber(const std::vector<int>& numbers) {
        for (int& index : indices_) {
            index = numbers[index];
        }
    }

    /// Becomes the transpose of `other`, whose indices are below `count`.
    void transpose(const CompressedMatrix& other, int count) {
        starts_.assign(count + 2, 0);
        for (const int index : other.indices_) {
            ++starts_[index + 2];
        }
        distribute(other, other.size(), [](int line) { return line; });
    }

    /// The same for only the `chosen` lines, in their order.
    void transpose(const CompressedMatrix& other, const std::vector<int>& chosen, int count) {
        starts_.assign(count + 2, 0);
        for (const int line : chosen) {
            other.for_each(line, [&](int index, const Scalar& /*value*/) { ++starts_[index + 2]; });
        }
        distribute(other, size_of(chosen), [&](int k) { return chosen[k]; });
    }

private:
    template <Number>
    friend class Triangle;

    /// The second half of `transpose`, once `starts_[k + 2]` is the length of line k.
    template <class LineOf>
    void distribute(const CompressedMatrix& other, int lines, LineOf line_of) {
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        indices_.resize(starts_.back());
        values_.resize(starts_.back());
        for (int line = 0; line < lines; ++line) {
            other.for_each(line_of(line), [&](int index, const Scalar& value) {
                const int k = starts_[index + 1]++;
                indices_[k] = line;
                values_[k] = value;
            });
        }
        starts_.pop_back();
    }

    std::vector<int> starts_ = {0};
    std::vector<int> indices_;
    std::vector<Scalar> values_;
};

} // namespace setopt::detail::simplex

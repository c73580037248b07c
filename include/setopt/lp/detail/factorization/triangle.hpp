#pragma once

#include <setopt/lp/detail/algebra/compressed_matrix.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace setopt::detail::simplex {

inline constexpr int word_bits = 64;

inline void set_bit(std::uint64_t* words, int index) {
    const auto bit = static_cast<unsigned>(index);
    words[bit / word_bits] |= std::uint64_t{1} << (bit % word_bits);
}

/// The vector of a triangular solve. Unless it is dense, a bitmap marks the entries that may be nonzero, and so gives
/// them in order without a symbolic phase or a sort.
template <Number Scalar>
struct MarkedVector {
    Aligned<Scalar> values;
    std::vector<std::uint64_t> marks;
    bool dense = false;
    Heartbeat* heartbeat = nullptr;

    void resize(int size) {
        values.assign(size, Scalar(0));
        marks.assign(size / word_bits + 1, 0);
    }

    void set(int index, const Scalar& value) {
        values[index] = value;
        marks[index / word_bits] |= std::uint64_t{is_zero(value) ? 0U : 1U} << (index % word_bits);
    }

    void add_line(const CompressedMatrix<Scalar>& lines, int line, const Scalar factor) {
        if constexpr (is_exact<Scalar>) {
            beat(heartbeat, factor, lines.length(line));
        }
        if (dense) {
            lines.add_to(values.data(), line, factor);
            return;
        }
        lines.for_each(line, [&factor, x = values.data(), words = marks.data()](int index, const Scalar& value) {
            add_product(x[index], factor, value);
            set_bit(words, index);
        });
    }

    [[nodiscard]] int marked() const {
        int count = 0;
        for (const std::uint64_t word : marks) {
            count += word == 0 ? 0 : std::popcount(word);
        }
        return count;
    }

    /// Visits the indices below `end` that may be nonzero, and perhaps later ones.
    template <class Visit>
    void for_each(int end, Visit visit) const {
        if (dense) {
            for (int index = 0; index < end; ++index) {
                visit(index);
            }
            return;
        }
        for (int word = 0; word * word_bits < end; ++word) {
            for (std::uint64_t bits = marks[word]; bits != 0; bits &= bits - 1) {
                visit(word * word_bits + std::countr_zero(bits));
            }
        }
    }
};

/// A unit triangular matrix as a list of steps: line k adds multiples of x[k] to entries that come later in the sweep.
///
/// A sweep runs only the lines of marked entries for as long as those are few. Once mispredicted branches cost more
/// than the arithmetic that they save, it goes through all remaining entries in a single loop.
template <Number Scalar>
class Triangle : public CompressedMatrix<Scalar> {
public:
    /// To be called when the lines are complete. Multiplies each by minus its factor, if there are any.
    void seal(const Scalar* factors = nullptr) {
        sources_.resize(this->entries());
        filled_.assign(this->size() / word_bits + 1, 0);
        filled_lines_ = 0;
        for (int line = 0; line < this->size(); ++line) {
            if (this->length(line) > 0) {
                std::fill(sources_.begin() + this->starts_[line], sources_.begin() + this->starts_[line + 1], line);
                set_bit(filled_.data(), line);
                ++filled_lines_;
                if (factors != nullptr) {
                    scale(line, -factors[line]);
                }
            }
        }
    }

    void scale(int line, const Scalar& factor) {
        for (int k = this->starts_[line]; k < this->starts_[line + 1]; ++k) {
            this->values_[k] *= factor;
        }
    }

    /// Runs the lines in rising or falling order, and returns the number of operations.
    template <bool Rising>
    std::int64_t sweep(MarkedVector<Scalar>& x) const {
        std::int64_t operations = 0;
        const int words = size_of(filled_);
        for (int k = 0; k < words; ++k) {
            const int word = Rising ? k : words - 1 - k;
            const int boundary = this->starts_[std::min((Rising ? word : word + 1) * word_bits, this->size())];
            const int left = Rising ? this->entries() - boundary : boundary;
            if (!is_exact<Scalar> && (x.dense || operations > (this->entries() + 2 * this->size()) / 8)) {
                x.dense = true;
                return operations + run_dense<Rising>(x.values.data(), word, left);
            }
            // Running a line may mark others of the same word.
            for (std::uint64_t open = filled_[word]; (open & x.marks[word]) != 0;) {
                const int line = word * word_bits + take_first<Rising>(open, open & x.marks[word]);
                if (!is_noise(x.values[line])) {
                    x.add_line(*this, line, x.values[line]);
                }
                operations += line_operations + this->length(line);
            }
        }
        return operations + words;
    }

private:
    static constexpr int line_operations = 6;
    static constexpr int long_line = 12;

    /// Returns the first bit of `bits` in the direction of the sweep, and clears it and those before it in `open`.
    template <bool Rising>
    static int take_first(std::uint64_t& open, std::uint64_t bits) {
        const int bit = Rising ? std::countr_zero(bits) : word_bits - 1 - std::countl_zero(bits);
        open &= Rising ? ~std::uint64_t{1} << bit : (std::uint64_t{1} << bit) - 1;
        return bit;
    }

    /// Runs the last `count` entries of the sweep, which begin with the given word, and ignores the marks.
    template <bool Rising>
    std::int64_t run_dense(Scalar* x, int word, int count) const {
        if (this->entries() > long_line * filled_lines_) {
            std::int64_t operations = 0;
            for (; word >= 0 && word < size_of(filled_); word += Rising ? 1 : -1) {
                for (std::uint64_t open = filled_[word]; open != 0;) {
                    if (const int line = word * word_bits + take_first<Rising>(open, open); !is_noise(x[line])) {
                        this->add_to(x, line, x[line]);
                        operations += line_operations + this->length(line) / 2;
                    }
                }
            }
            return operations;
        }
        const Index first = Rising ? this->entries() - count : count - 1;
        for (Index done = 0; done < count; ++done) {
            const Index k = Rising ? first + done : first - done;
            add_product(x[this->indices_[k]], this->values_[k], x[sources_[k]]);
        }
        return count * 3 / 4;
    }

    std::vector<int> sources_;          ///< the line of each entry
    std::vector<std::uint64_t> filled_; ///< marks the lines that have entries
    int filled_lines_ = 0;
};

/// The outcome of Gaussian elimination. Step k pivots on (rows[k], columns[k]).
template <Number Scalar>
struct Triangles {
    std::vector<int> rows;
    std::vector<int> columns;
    std::vector<Scalar> inverse_pivots;
    Triangle<Scalar> lower; ///< for each step, the multipliers of the rows that it changes
    Triangle<Scalar> upper; ///< for each step, its row without the pivot

    void clear() {
        rows.clear();
        columns.clear();
        inverse_pivots.clear();
        lower.clear();
        upper.clear();
    }

    void add_step(int row, int column, const Scalar& pivot) {
        rows.push_back(row);
        columns.push_back(column);
        inverse_pivots.push_back(Scalar(1) / pivot);
    }
};

} // namespace setopt::detail::simplex

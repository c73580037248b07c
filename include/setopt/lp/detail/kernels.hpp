#pragma once

// The inner loops of the simplex method, for both number types.

#include <setopt/core/scalar.hpp>
#include <setopt/core/tolerance.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace setopt::detail::simplex {

/// Rough nanoseconds for one multiplication and addition through an index, and for `lanes` adjacent ones.
template <Number Scalar>
inline constexpr std::int64_t operation_work = is_exact<Scalar> ? 100 : 1;
template <Number Scalar>
inline constexpr std::int64_t lanes = is_exact<Scalar> ? 1 : 8;

template <class Container>
int size_of(const Container& container) {
    return static_cast<int>(container.size());
}

inline bool is_noise(double value) { return std::abs(value) < tolerance::lp_noise; }
inline bool is_noise(const Rational& value) { return is_zero(value); }

inline void add_product(double& sum, double left, double right) { sum += left * right; }
inline void add_product(Rational& sum, const Rational& left, const Rational& right) {
    if (!is_zero(left) && !is_zero(right)) {
        sum += left * right;
    }
}

/// target += factor * source
template <Number Scalar>
void add_multiple(Scalar* target, const Scalar& factor, const Scalar* source, int size) {
    if constexpr (is_exact<Scalar>) {
        for (int k = 0; k < size; ++k) {
            add_product(target[k], factor, source[k]);
        }
    } else {
        Eigen::Map<Vector<double>>(target, size) += factor * Eigen::Map<const Vector<double>>(source, size);
    }
}

template <Number Scalar>
Scalar dot(const Scalar* left, const Scalar* right, int size) {
    if constexpr (is_exact<Scalar>) {
        Scalar sum = 0;
        for (int k = 0; k < size; ++k) {
            add_product(sum, left[k], right[k]);
        }
        return sum;
    } else {
        return Eigen::Map<const Vector<double>>(left, size).dot(Eigen::Map<const Vector<double>>(right, size));
    }
}

inline double largest_magnitude(const double* values, int size) {
    return size == 0 ? 0 : Eigen::Map<const Vector<double>>(values, size).cwiseAbs().maxCoeff();
}
inline double largest_magnitude(const std::vector<double>& values) {
    return largest_magnitude(values.data(), size_of(values));
}

/// The largest power of two that does not exceed the nonnegative `value`.
inline double power_of_two(double value) {
    constexpr std::uint64_t exponent = 0x7ffULL << 52U;
    return std::bit_cast<double>(std::bit_cast<std::uint64_t>(value) & exponent);
}

/// Zeros are skipped a block at a time, with one vector instruction. That makes a scan so cheap that very sparse
/// triangular solves need no symbolic phase.
inline constexpr int block = 8;

inline bool is_zero_block(const double* values) {
    std::uint64_t bits = 0;
    for (int k = 0; k < block; ++k) {
        bits |= std::bit_cast<std::uint64_t>(values[k]);
    }
    return bits == 0;
}
inline bool is_zero_block(const Rational* /*values*/) { return false; }

/// Visits the nonzeros of [begin, end) in rising order. `visit` may change the values ahead.
template <Number Scalar, class Visit>
void scan_up(const Scalar* values, int begin, int end, const Visit& visit) {
    for (int first = begin; first < end; first += block) {
        if (first + block <= end && is_zero_block(values + first)) {
            continue;
        }
        for (int k = first; k < std::min(first + block, end); ++k) {
            if (!is_zero(values[k])) {
                visit(k);
            }
        }
    }
}

template <Number Scalar, class Visit>
void scan_down(const Scalar* values, int begin, int end, const Visit& visit) {
    for (int last = end; last > begin; last -= block) {
        if (last - block >= begin && is_zero_block(values + last - block)) {
            continue;
        }
        for (int k = last - 1; k >= std::max(last - block, begin); --k) {
            if (!is_zero(values[k])) {
                visit(k);
            }
        }
    }
}

/// A vector stored in full, with a list of its nonzeros unless it is marked dense.
template <Number Scalar>
class WorkVector {
public:
    void resize(int size) {
        values_.assign(size, Scalar(0));
        indices_.resize(size);
        count_ = 0;
        dense_ = false;
    }

    void clear() {
        for_each([values = data()](int k) { values[k] = 0; });
        count_ = 0;
        dense_ = false;
    }

    /// Sets an entry that is still zero.
    void push(int index, const Scalar& value) {
        values_[index] = value;
        indices_[count_++] = index;
    }

    /// Gives up the list, so that any entry may be written.
    Scalar* make_dense() {
        dense_ = true;
        return data();
    }

    [[nodiscard]] int size() const { return size_of(values_); }
    [[nodiscard]] bool is_dense() const { return dense_; }
    /// How many entries `for_each` visits.
    [[nodiscard]] int count() const { return dense_ ? size() : count_; }
    [[nodiscard]] const Scalar* data() const { return values_.data(); }
    [[nodiscard]] Scalar* data() { return values_.data(); }
    const Scalar& operator[](int index) const { return values_[index]; }

    /// Visits the index of each nonzero, and perhaps of zeros. A `visit` without branches is vectorized.
    template <class Visit>
    void for_each(Visit visit) const {
        const int visits = count();
        if (dense_) {
            for (int k = 0; k < visits; ++k) {
                visit(k);
            }
        } else {
            for (int k = 0; k < visits; ++k) {
                visit(indices_[k]);
            }
        }
    }

    /// target += factor * this
    void add_to(std::vector<Scalar>& target, const Scalar& factor) const {
        if (dense_) {
            add_multiple(target.data(), factor, data(), size());
        } else {
            for_each([&](int k) { add_product(target[k], factor, values_[k]); });
        }
    }

private:
    std::vector<Scalar> values_;
    std::vector<int> indices_;
    int count_ = 0;
    bool dense_ = false;
};

} // namespace setopt::detail::simplex

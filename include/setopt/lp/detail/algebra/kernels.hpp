#pragma once

// The inner loops of the simplex method, for both number types. Those that use Eigen are flattened: at -O2 g++ would
// call its loops, which then read their operands' addresses from memory at each step.

#include <setopt/core/detail/tolerance.hpp>
#include <setopt/core/heartbeat.hpp>
#include <setopt/core/scalar.hpp>
#include <setopt/lp/detail/algebra/fraction_sum.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace setopt::detail::simplex {

/// Rough nanoseconds for one multiplication and addition through an index, and for `lanes` adjacent ones.
template <Number Scalar>
inline constexpr std::int64_t operation_work = is_exact<Scalar> ? 100 : 1;
template <Number Scalar>
inline constexpr std::int64_t lanes = is_exact<Scalar> ? 1 : 8;

/// Storage that vector instructions can load without crossing cache lines.
template <class T>
using Aligned = std::vector<T, Eigen::aligned_allocator<T>>;

/// Rough nanoseconds for one operation on numbers as long as this one.
inline std::int64_t work_with(const Rational& value) {
    const auto limbs =
        static_cast<std::int64_t>(mpz_size(value.gmp().get_num_mpz_t()) + mpz_size(value.gmp().get_den_mpz_t()));
    return limbs <= 2 ? operation_work<Rational> : limbs * (2 * operation_work<Rational> + limbs);
}

/// Reports `count` operations with numbers like `sample`, from inside a step that may take seconds.
template <Number Scalar>
void beat(Heartbeat* heartbeat, const Scalar& sample, int count) {
    if (heartbeat != nullptr) {
        if constexpr (is_exact<Scalar>) {
            (*heartbeat)(count * work_with(sample));
        } else {
            (*heartbeat)(count / lanes<Scalar>);
        }
    }
}

template <class Container>
int size_of(const Container& container) {
    return static_cast<int>(container.size());
}

inline bool is_noise(double value) { return std::abs(value) < tolerance::lp_noise; }
inline bool is_noise(const Rational& value) { return is_zero(value); }

inline void add_product(double& sum, double left, double right) { sum += left * right; }
inline void add_product(Rational& sum, const Rational& left, const Rational& right) {
    if (is_zero(left) || is_zero(right)) {
        return;
    }
    const auto is_whole = [](const Rational& value) { return mpz_cmp_ui(value.gmp().get_den_mpz_t(), 1) == 0; };
    if (is_whole(sum) && is_whole(left) && is_whole(right)) {
        mpz_addmul(sum.gmp().get_num_mpz_t(), left.gmp().get_num_mpz_t(), right.gmp().get_num_mpz_t());
    } else {
        sum.gmp() += left.gmp() * right.gmp();
    }
}

/// target += factor * source
template <Number Scalar>
[[gnu::flatten]] void add_multiple(Scalar* target, const Scalar& factor, const Scalar* source, int size) {
    if constexpr (is_exact<Scalar>) {
        for (int k = 0; k < size; ++k) {
            add_product(target[k], factor, source[k]);
        }
    } else {
        Eigen::Map<Vector<double>>(target, size) += factor * Eigen::Map<const Vector<double>>(source, size);
    }
}

template <Number Scalar>
[[gnu::flatten]] Scalar dot(const Scalar* left, const Scalar* right, int size) {
    if constexpr (is_exact<Scalar>) {
        FractionSum sum;
        for (int k = 0; k < size; ++k) {
            sum.add_product(left[k], right[k]);
        }
        return std::move(sum).reduced();
    } else {
        return Eigen::Map<const Vector<double>>(left, size).dot(Eigen::Map<const Vector<double>>(right, size));
    }
}

inline double largest_magnitude(const double* values, int size) {
    return size == 0 ? 0 : Eigen::Map<const Vector<double>>(values, size).cwiseAbs().maxCoeff();
}
inline double largest_magnitude(const Aligned<double>& values) {
    return largest_magnitude(values.data(), size_of(values));
}

/// The largest power of two that does not exceed the nonnegative `value`.
inline double leading_bit(double value) {
    constexpr std::uint64_t exponent = 0x7ffULL << 52U;
    return std::bit_cast<double>(std::bit_cast<std::uint64_t>(value) & exponent);
}

/// As many doubles as the widest vector instructions take.
inline constexpr int block = 8;

inline int padded(int size) { return (size + block - 1) / block * block; }

/// target += the sum of factors[k] * (the `size` numbers at lines + k * stride). Takes four lines a pass, which saves
/// most loads and stores of the target.
template <Number Scalar>
[[gnu::flatten]] void add_combination(Scalar* target, std::span<const Scalar> factors, const Scalar* lines,
                                      Index stride, int size) {
    std::array<int, 4> chosen{};
    std::size_t count = 0;
    for (int k = 0; k < size_of(factors); ++k) {
        chosen[count] = k;
        count += is_noise(factors[k]) ? 0 : 1;
        if constexpr (!is_exact<Scalar>) {
            if (count == chosen.size()) {
                const auto term = [&](int i) {
                    return factors[chosen[i]] * Eigen::Map<const Vector<double>>(lines + chosen[i] * stride, size);
                };
                Eigen::Map<Vector<double>>(target, size) += (term(0) + term(1)) + (term(2) + term(3));
                count = 0;
            }
        }
        if (is_exact<Scalar> || k + 1 == size_of(factors)) {
            for (; count > 0; --count) {
                add_multiple(target, factors[chosen[count - 1]], lines + chosen[count - 1] * stride, size);
            }
        }
    }
}

inline bool is_zero_block(const double* values) {
    std::uint64_t bits = 0;
#pragma GCC unroll 1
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

template <Number Scalar>
int count_significant(const Scalar* values, int size) {
    std::int64_t count = 0;
    for (int k = 0; k < size; ++k) {
        count += is_noise(values[k]) ? 0 : 1;
    }
    return static_cast<int>(count);
}

template <Number Scalar>
void drop_noise(Scalar* values, int size) {
    for (int k = 0; k < size; ++k) {
        values[k] = is_noise(values[k]) ? Scalar(0) : values[k];
    }
}

/// target[k] = source[indices[k]]
template <Number Scalar>
void gather(Scalar* target, const Scalar* source, std::span<const int> indices) {
    for (const int index : indices) {
        *target++ = source[index];
    }
}

} // namespace setopt::detail::simplex

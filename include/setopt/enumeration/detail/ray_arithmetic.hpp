#pragma once

// Arithmetic on homogeneous vectors, whose positive multiples are all the same. Doubles are kept at a largest entry of
// magnitude 1, and rationals as coprime integers, which spares GMP its fractions.

#include <setopt/core/scalar.hpp>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>
#include <optional>
#include <span>

namespace setopt::detail {

/// Returns the positive number by which it divided.
inline double make_primitive(std::span<double> ray) {
    double largest = 0;
    for (const double entry : ray) {
        largest = std::max(largest, std::abs(entry));
    }
    if (largest == 0) {
        return 1;
    }
    for (double& entry : ray) {
        entry /= largest;
    }
    return largest;
}

/// The numerator, if it is so short that a `long` holds the sum of two products of such numbers.
inline std::optional<long> short_numerator(const Rational& value) {
    constexpr mp_limb_t limit = mp_limb_t{1} << unsigned{(std::numeric_limits<long>::digits - 3) / 2};
    mpz_srcptr numerator = value.gmp().get_num_mpz_t();
    const mp_limb_t lowest = mpz_getlimbn(numerator, 0);
    return mpz_size(numerator) <= 1 && lowest < limit ? std::optional(mpz_sgn(numerator) * static_cast<long>(lowest))
                                                      : std::nullopt;
}

/// Divides integers by their greatest common divisor, and returns it.
inline Rational cancel_common_factor(std::span<Rational> ray) {
    Rational divisor;
    mpz_ptr common = divisor.gmp().get_num_mpz_t();
    for (const Rational& entry : ray) {
        if (mpz_divisible_p(entry.gmp().get_num_mpz_t(), common) == 0) {
            mpz_gcd(common, common, entry.gmp().get_num_mpz_t());
            if (mpz_cmp_ui(common, 1) == 0) {
                return divisor;
            }
        }
    }
    if (divisor.sign() == 0) {
        return 1;
    }
    for (Rational& entry : ray) {
        mpz_divexact(entry.gmp().get_num_mpz_t(), entry.gmp().get_num_mpz_t(), common);
    }
    return divisor;
}

inline Rational make_primitive(std::span<Rational> ray) {
    mpz_class multiple = 1;
    for (const Rational& entry : ray) {
        if (mpz_divisible_p(multiple.get_mpz_t(), entry.gmp().get_den_mpz_t()) == 0) {
            multiple = lcm(multiple, entry.gmp().get_den());
        }
    }
    if (multiple == 1) {
        return cancel_common_factor(ray);
    }
    for (Rational& entry : ray) {
        mpz_ptr denominator = entry.gmp().get_den_mpz_t();
        mpz_divexact(denominator, multiple.get_mpz_t(), denominator);
        mpz_mul(entry.gmp().get_num_mpz_t(), entry.gmp().get_num_mpz_t(), denominator);
        mpz_set_ui(denominator, 1);
    }
    return cancel_common_factor(ray) / Rational(mpq_class(multiple));
}

inline double primitive_dot(std::span<const double> left, std::span<const double> right) {
    assert(left.size() == right.size());
    double sum = 0;
    for (std::size_t i = 0; i < left.size(); ++i) {
        sum += left[i] * right[i];
    }
    return sum;
}

inline Rational primitive_dot(std::span<const Rational> left, std::span<const Rational> right) {
    Rational sum;
    long short_sum = 0;
    for (std::size_t i = 0; i < left.size(); ++i) {
        const std::optional<long> one = short_numerator(left[i]);
        const std::optional<long> other = short_numerator(right[i]);
        if (one && other && std::abs(short_sum) < std::numeric_limits<long>::max() / 2) {
            short_sum += *one * *other;
        } else {
            mpz_addmul(sum.gmp().get_num_mpz_t(), left[i].gmp().get_num_mpz_t(), right[i].gmp().get_num_mpz_t());
        }
    }
    if (short_sum != 0) {
        sum.gmp().get_num() += short_sum;
    }
    return sum;
}

/// result = (a * first - b * second) / divisor, primitive again; returns the divisor. `result` may be `first`.
inline double eliminate(std::span<double> result, double a, std::span<const double> first, double b,
                        std::span<const double> second) {
    for (std::size_t i = 0; i < result.size(); ++i) {
        result[i] = a * first[i] - b * second[i];
    }
    return make_primitive(result);
}

inline Rational eliminate(std::span<Rational> result, const Rational& a, std::span<const Rational> first,
                          const Rational& b, std::span<const Rational> second) {
    const std::optional<long> short_a = short_numerator(a);
    const std::optional<long> short_b = short_numerator(b);
    for (std::size_t i = 0; i < result.size(); ++i) {
        mpz_ptr entry = result[i].gmp().get_num_mpz_t();
        const std::optional<long> one = short_numerator(first[i]);
        const std::optional<long> other = short_numerator(second[i]);
        if (short_a && short_b && one && other) {
            mpz_set_si(entry, *short_a * *one - *short_b * *other);
            continue;
        }
        mpz_mul(entry, a.gmp().get_num_mpz_t(), first[i].gmp().get_num_mpz_t());
        mpz_submul(entry, b.gmp().get_num_mpz_t(), second[i].gmp().get_num_mpz_t());
    }
    return cancel_common_factor(result);
}

/// An upper bound on a quotient. For rationals it is an integer, since exact bounds would grow from ray to ray.
inline double quotient_bound(double dividend, double divisor) { return dividend / divisor; }

inline Rational quotient_bound(const Rational& dividend, const Rational& divisor) {
    Rational bound;
    const mpz_class above = dividend.gmp().get_num() * divisor.gmp().get_den();
    const mpz_class below = dividend.gmp().get_den() * divisor.gmp().get_num();
    mpz_cdiv_q(bound.gmp().get_num_mpz_t(), above.get_mpz_t(), below.get_mpz_t());
    return bound;
}

template <Number Scalar>
std::span<Scalar> entries(Vector<Scalar>& vector) {
    return {vector.data(), static_cast<std::size_t>(vector.size())};
}

template <Number Scalar>
std::span<const Scalar> entries(const Vector<Scalar>& vector) {
    return {vector.data(), static_cast<std::size_t>(vector.size())};
}

} // namespace setopt::detail

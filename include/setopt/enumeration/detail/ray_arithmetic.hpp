#pragma once

// Arithmetic on homogeneous vectors, whose positive multiples are all the same. Doubles are kept at a largest entry of
// magnitude 1, and rationals as coprime integers, which spares GMP its fractions.

#include <setopt/core/scalar.hpp>

#include <algorithm>
#include <cassert>
#include <cmath>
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

inline Rational make_primitive(std::span<Rational> ray) {
    mpq_class divisor = 0;
    for (const Rational& entry : ray) {
        mpz_gcd(divisor.get_num_mpz_t(), divisor.get_num_mpz_t(), entry.gmp().get_num_mpz_t());
        mpz_lcm(divisor.get_den_mpz_t(), divisor.get_den_mpz_t(), entry.gmp().get_den_mpz_t());
    }
    if (sgn(divisor) == 0 || divisor == 1) {
        return 1;
    }
    for (Rational& entry : ray) {
        mpz_ptr numerator = entry.gmp().get_num_mpz_t();
        mpz_ptr denominator = entry.gmp().get_den_mpz_t();
        mpz_divexact(numerator, numerator, divisor.get_num_mpz_t());
        mpz_divexact(denominator, divisor.get_den_mpz_t(), denominator);
        mpz_mul(numerator, numerator, denominator);
        mpz_set_ui(denominator, 1);
    }
    return Rational(divisor);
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
    for (std::size_t i = 0; i < left.size(); ++i) {
        mpz_addmul(sum.gmp().get_num_mpz_t(), left[i].gmp().get_num_mpz_t(), right[i].gmp().get_num_mpz_t());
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
    for (std::size_t i = 0; i < result.size(); ++i) {
        mpz_ptr entry = result[i].gmp().get_num_mpz_t();
        mpz_mul(entry, a.gmp().get_num_mpz_t(), first[i].gmp().get_num_mpz_t());
        mpz_submul(entry, b.gmp().get_num_mpz_t(), second[i].gmp().get_num_mpz_t());
    }
    return make_primitive(result);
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

#pragma once

// A floating-point filter: signs of rational expressions from doubles, where a rigorous error bound allows it.

#include <setopt/core/scalar.hpp>

#include <cmath>
#include <limits>
#include <optional>

namespace setopt::detail::simplex {

/// The binary exponent of a nonzero `value`, give or take one.
inline long exponent_of(const Rational& value) {
    return static_cast<long>(mpz_sizeinbase(value.gmp().get_num_mpz_t(), 2)) -
           static_cast<long>(mpz_sizeinbase(value.gmp().get_den_mpz_t(), 2));
}

/// value / 2^shift with a relative error below three machine epsilons, or NaN if a product of three such numbers could
/// overflow or underflow.
inline double estimate(const Rational& value, long shift = 0) {
    constexpr long widest_exponent = 300;
    long above = 0;
    long below = 0;
    const double mantissa =
        mpz_get_d_2exp(&above, value.gmp().get_num_mpz_t()) / mpz_get_d_2exp(&below, value.gmp().get_den_mpz_t());
    const long exponent = is_zero(value) ? 0 : above - below - shift;
    return std::labs(exponent) <= widest_exponent ? std::ldexp(mantissa, static_cast<int>(exponent))
                                                  : std::numeric_limits<double>::quiet_NaN();
}

/// A sum of products of estimates, which knows when its sign is certain.
struct Enclosure {
    double sum = 0;
    double magnitudes = 0;
    int terms = 0;

    void add(double term) {
        sum += term;
        magnitudes += std::abs(term);
        ++terms;
    }

    /// Each product is off by less than 7 epsilons and each addition by half of one; the bound is twice that. NaN fails
    /// all comparisons, and so is never certain.
    [[nodiscard]] std::optional<int> sign() const {
        if (magnitudes == 0) {
            return 0;
        }
        const double error = (terms + 14) * std::numeric_limits<double>::epsilon() * magnitudes;
        return std::abs(sum) > error ? std::optional(sum > 0 ? 1 : -1) : std::nullopt;
    }
};

} // namespace setopt::detail::simplex

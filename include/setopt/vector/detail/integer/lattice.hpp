#pragma once

// A sum of integer variables takes only multiples of the greatest common divisor of its coefficients, its step.

#include <setopt/core/detail/short_fraction.hpp>
#include <setopt/core/detail/vectors.hpp>
#include <setopt/milp/detail/integers.hpp>

#include <optional>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
using Terms = std::vector<Indexed<Scalar>>;

inline const Rational& exactly(const Rational& value) { return value; }
inline Rational exactly(double value) {
    return value == std::rint(value) && std::abs(value) < 0x1p53 ? Rational(value) : as_meant(value);
}

/// Zero if there is no term.
template <Number Scalar>
Rational step_of(const Terms<Scalar>& terms) {
    Rational step;
    mpz_class& numerator = step.gmp().get_num();
    mpz_class& denominator = step.gmp().get_den();
    for (const Indexed<Scalar>& term : terms) {
        const Rational& value = exactly(term.value);
        numerator = gcd(numerator, value.gmp().get_num());
        denominator = lcm(denominator, value.gmp().get_den());
    }
    return step;
}

template <Number Scalar>
Scalar largest_term(const Terms<Scalar>& terms) {
    Scalar largest = 0;
    for (const Indexed<Scalar>& term : terms) {
        largest = std::max(largest, magnitude(term.value));
    }
    return largest;
}

/// Makes the coefficients whole numbers.
template <Number Scalar>
void count_in_steps(Terms<Scalar>& terms, const Rational& step) {
    if (step != 1) {
        for (Indexed<Scalar>& term : terms) {
            term.value = static_cast<Scalar>(exactly(term.value) / step);
        }
    }
}

/// The least and the largest number of steps within the bounds. A bound that is visibly rounded may miss a step by that
/// rounding.
template <Number Scalar>
Bounds<Scalar> steps_within(const Bounds<Scalar>& bounds, const Rational& step = 1) {
    const auto most = [&](const Scalar& bound) {
        Rational steps = exactly(bound) / step;
        if constexpr (!is_exact<Scalar>) {
            steps += bound == std::rint(bound) || is_short(bound) ? 0 : abs(steps) * Rational(4 * machine_epsilon);
        }
        return static_cast<Scalar>(floor_of(steps));
    };
    return {bounds.lower ? std::optional<Scalar>(0 - most(-*bounds.lower)) : std::nullopt,
            bounds.upper ? std::optional<Scalar>(most(*bounds.upper)) : std::nullopt};
}

} // namespace setopt::detail

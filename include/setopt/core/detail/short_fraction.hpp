#pragma once

// Recovers the fraction that a double was rounded from. A model says 0.1 or 1/3, and its degeneracies hold for those
// numbers, not for their binary neighbours. So wherever precision rises, a double that is the rounding of a fraction
// with few digits (a short fraction) is taken as that fraction.

#include <setopt/core/scalar.hpp>

#include <bit>
#include <cmath>
#include <cstdint>
#include <optional>

namespace setopt::detail {

/// Doubles hold its numerator and its denominator exactly.
struct Fraction {
    double numerator;
    double denominator;
};

/// The binary digits from the first 1 to the last.
inline int significant_bits(double value) {
    return 53 - std::countr_zero(std::bit_cast<std::uint64_t>(value) | (std::uint64_t{1} << 52U));
}

/// A fraction of two integers below 2^20, times a power of two, within the relative distance `share` of the value.
inline std::optional<Fraction> small_fraction(double value, double share = 0) {
    int exponent = 0;
    const double mantissa = std::frexp(std::abs(value), &exponent);
    Fraction convergent{1, 0};
    Fraction previous{0, 1};
    for (double rest = mantissa;;) {
        const double whole = std::floor(rest);
        previous = std::exchange(convergent, {whole * convergent.numerator + previous.numerator,
                                              whole * convergent.denominator + previous.denominator});
        if (!(convergent.denominator < 0x1p20)) {
            return std::nullopt;
        }
        if (std::abs(convergent.numerator / convergent.denominator - mantissa) <= share * mantissa) {
            const double numerator = std::copysign(std::ldexp(convergent.numerator, exponent), value);
            return std::isfinite(numerator) ? std::optional(Fraction{numerator, convergent.denominator}) : std::nullopt;
        }
        rest = 1 / (rest - whole);
    }
}

/// The decimal of up to twelve digits, or the small fraction, that rounds to `value`. Scaling by a power of two does
/// not change the answer. About one in 400 other doubles matches by chance, and moves by less than its rounding.
inline std::optional<Fraction> short_fraction(double value) {
    constexpr int most_bits = 40;
    constexpr int beyond_chance = 28;
    constexpr int most_decimals = 22; // doubles hold the powers of five up to here
    constexpr std::uint64_t last_bit = std::uint64_t{1} << unsigned{53 - most_bits};
    std::optional<Fraction> best;
    int fewest = most_bits + 1;
    double power = 1;
    for (int decimals = 0; decimals <= most_decimals && fewest > beyond_chance; ++decimals, power *= 5) {
        const auto numerator =
            std::bit_cast<double>((std::bit_cast<std::uint64_t>(value * power) + last_bit / 2) & ~(last_bit - 1));
        if (const int bits = significant_bits(numerator); bits < fewest && numerator / power == value) {
            best = {numerator, power};
            fewest = bits;
        }
    }
    const std::optional<Fraction> small = fewest > beyond_chance ? small_fraction(value) : std::nullopt;
    return small ? small : best;
}

inline bool is_short(double value) { return short_fraction(value).has_value(); }

inline Rational to_rational(const Fraction& fraction) {
    return Rational(fraction.numerator) / Rational(fraction.denominator);
}

/// For a scaled or a computed number: its short fraction, or else its binary value.
inline Rational as_fraction(double value) { return to_rational(short_fraction(value).value_or(Fraction{value, 1})); }

/// For a number that a user gave: its short fraction, or else its shortest decimal.
inline Rational as_meant(double value) {
    const std::optional<Fraction> fraction = short_fraction(value);
    return fraction ? to_rational(*fraction) : as_written(value);
}

} // namespace setopt::detail

#pragma once

// Double-double arithmetic: sums of products with about 32 digits, by the error-free transformations of Knuth and
// Dekker. They need no wider type than double, and no allocation.

#include <setopt/core/detail/short_fraction.hpp>
#include <setopt/core/detail/tolerance.hpp>

#include <cmath>

namespace setopt::detail {

/// The number high + low.
struct Compensated {
    double high = 0;
    double low = 0;

    [[nodiscard]] double value() const { return high + low; }
    Compensated operator-() const { return {-high, -low}; }

    void add(double term) {
        const double sum = high + term;
        const double taken = sum - high;
        low += (high - (sum - taken)) + (term - taken);
        high = sum;
    }

    void add(const Compensated& term) {
        add(term.high);
        low += term.low;
    }

    /// Both factors must be renormalized.
    [[gnu::always_inline]] void add_product(const Compensated& left, const Compensated& right) {
        const double product = left.high * right.high;
        low += std::fma(left.high, right.high, -product) + (left.high * right.low + left.low * right.high);
        add(product);
    }

    /// The same number, with `high` as its nearest double.
    [[nodiscard]] Compensated renormalized() const {
        Compensated sum{high, 0};
        sum.add(low);
        return sum;
    }

    /// this - other
    [[nodiscard]] double above(const Compensated& other) const {
        Compensated difference = *this;
        difference.add(-other);
        return difference.value();
    }
};

/// left - right, and 0 if that is only the rounding of their last digits.
inline double difference(const Compensated& left, const Compensated& right) {
    const double excess = left.above(right);
    return std::abs(excess) <= tolerance::double_cancellation * std::abs(left.high) ? 0 : excess;
}

/// A number of a model, as its short fraction if it has one.
struct Datum {
    Compensated number;
    double rounding = 0; ///< how far the true number may be from it

    Datum() = default;
    explicit Datum(double value) : number{value, 0} {
        if (const std::optional<Fraction> fraction = short_fraction(value)) {
            number.low = -std::fma(value, fraction->denominator, -fraction->numerator) / fraction->denominator;
        } else {
            rounding = machine_epsilon / 2 * std::abs(value);
        }
    }
};

inline Compensated compensated(const Rational& value) {
    const auto high = static_cast<double>(value);
    return {high, std::isfinite(high) ? approximate(value - Rational(high)) : 0};
}

} // namespace setopt::detail

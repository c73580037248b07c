#pragma once

// Arithmetic that never rounds. A double stands for its short fraction (short_fraction.hpp), so a result counts only if
// its own double stands for it in turn. A problem that is reduced by such steps is exactly the user's problem, and all
// that certifies an LP's answer holds for both.

#include <setopt/core/bounds.hpp>
#include <setopt/core/detail/compensated.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace setopt::detail {

/// The double that stands for `result`, which was computed from terms of this size.
inline std::optional<double> standing_for(const Compensated& result, double size) {
    const double nearest = result.value();
    if (!std::isnormal(nearest)) {
        return std::nullopt;
    }
    const Datum meant(nearest);
    const bool is_same = std::abs(meant.number.above(result)) <= 16 * machine_epsilon * machine_epsilon * size;
    return meant.rounding == 0 && is_same ? std::optional(nearest) : std::nullopt;
}

inline std::optional<double> unrounded_sum(double left, double right) {
    const double sum = left + right;
    if (left == 0 || right == 0 || sum == 0) {
        return sum;
    }
    Datum first(left);
    const Datum second(right);
    if (first.rounding + second.rounding > 0 || sum == left || sum == right) {
        return std::nullopt;
    }
    first.number.add(second.number);
    return standing_for(first.number, std::abs(left) + std::abs(right));
}

/// A power of two may scale rounded data too.
inline std::optional<double> unrounded_product(double left, double right) {
    const double product = left * right;
    if (left == 0 || right == 0) {
        return 0.0;
    }
    if (significant_bits(left) == 1 || significant_bits(right) == 1) {
        return std::isnormal(product) ? std::optional(product) : std::nullopt;
    }
    const Datum first(left);
    const Datum second(right);
    Compensated result;
    result.add_product(first.number, second.number);
    return first.rounding + second.rounding > 0 ? std::nullopt : standing_for(result, std::abs(product));
}

inline std::optional<double> unrounded_quotient(double left, double right) {
    if (left == 0 || significant_bits(right) == 1) {
        return unrounded_product(left, 1 / right);
    }
    const double quotient = left / right;
    const Datum first(left);
    const Datum second(right);
    Compensated rest = first.number;
    rest.add_product({-quotient}, second.number);
    return first.rounding + second.rounding > 0 ? std::nullopt
                                                : standing_for({quotient, rest.value() / right}, std::abs(quotient));
}

inline std::optional<Rational> unrounded_sum(const Rational& left, const Rational& right) { return left + right; }
inline std::optional<Rational> unrounded_product(const Rational& left, const Rational& right) { return left * right; }
inline std::optional<Rational> unrounded_quotient(const Rational& left, const Rational& right) { return left / right; }

/// A number, or nothing once a step towards it would have had to round.
template <Number Scalar>
struct Unrounded {
    std::optional<Scalar> value;

    Unrounded operator+(const Unrounded& other) const {
        return {value && other.value ? unrounded_sum(*value, *other.value) : std::nullopt};
    }
    Unrounded operator*(const Scalar& factor) const { return {value ? unrounded_product(*value, factor) : value}; }
    Unrounded operator/(const Scalar& divisor) const { return {value ? unrounded_quotient(*value, divisor) : value}; }
};

template <Number Scalar>
Unrounded<Scalar> unrounded(const Scalar& value) {
    return {value};
}

/// The range of u + factor * v, for u within `first` and v within `second`. The factor is not zero.
template <Number Scalar>
std::optional<Bounds<Scalar>> range_of_sum(const Bounds<Scalar>& first, const Scalar& factor,
                                           const Bounds<Scalar>& second) {
    Bounds<Scalar> range;
    for (const bool is_lower : {true, false}) {
        const std::optional<Scalar>& own = is_lower ? first.lower : first.upper;
        const std::optional<Scalar>& other = is_lower == (factor > 0) ? second.lower : second.upper;
        std::optional<Scalar>& side = is_lower ? range.lower : range.upper;
        side = own && other ? (unrounded(*own) + unrounded(*other) * factor).value : std::nullopt;
        if (own && other && !side) {
            return std::nullopt;
        }
    }
    return range;
}

} // namespace setopt::detail

#pragma once

#include <setopt/core/bounds.hpp>
#include <setopt/lp/interface.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <optional>
#include <type_traits>

namespace setopt::detail::simplex {

/// A number that may be infinite. Doubles use their own infinities, which keeps branches out of the inner loops.
template <Number Scalar>
using Extended = std::conditional_t<is_exact<Scalar>, std::optional<Rational>, double>;

inline constexpr double infinity = std::numeric_limits<double>::infinity();

inline bool exists(double value) { return std::abs(value) < infinity; }
inline bool exists(const std::optional<Rational>& value) { return value.has_value(); }

inline double finite(double value) { return value; }
inline const Rational& finite(const std::optional<Rational>& value) { return *value; }

/// `first ? a : b`, without a branch that random signs would defeat.
template <class Value>
Value pick(bool first, const Value& a, const Value& b) {
    if constexpr (std::is_same_v<Value, double>) {
        const std::uint64_t mask = -static_cast<std::uint64_t>(first);
        return std::bit_cast<double>((std::bit_cast<std::uint64_t>(a) & mask) |
                                     (std::bit_cast<std::uint64_t>(b) & ~mask));
    } else {
        return first ? a : b;
    }
}

/// to - from
inline double distance(double from, double to) { return to - from; }
inline std::optional<Rational> distance(const std::optional<Rational>& from, const std::optional<Rational>& to) {
    return from && to ? std::optional(*to - *from) : std::nullopt;
}

/// The bounds of a variable.
template <Number Scalar>
struct Range {
    Extended<Scalar> lower{};
    Extended<Scalar> upper{};

    static Range of(const Bounds<Scalar>& bounds) {
        if constexpr (is_exact<Scalar>) {
            return {bounds.lower, bounds.upper};
        } else {
            return {bounds.lower.value_or(-infinity), bounds.upper.value_or(infinity)};
        }
    }

    [[nodiscard]] Bounds<Scalar> bounds() const {
        return {exists(lower) ? std::optional(finite(lower)) : std::nullopt,
                exists(upper) ? std::optional(finite(upper)) : std::nullopt};
    }

    [[nodiscard]] bool is_fixed() const { return exists(lower) && lower == upper; }
    [[nodiscard]] Extended<Scalar> width() const { return distance(lower, upper); }

    /// How far `value` lies outside; not positive if it is inside.
    [[nodiscard]] Scalar violation(const Scalar& value) const {
        if constexpr (is_exact<Scalar>) {
            return lower && value < *lower ? *lower - value : upper && value > *upper ? value - *upper : Scalar(0);
        } else {
            return std::max(lower - value, value - upper);
        }
    }

    /// The place for a nonbasic variable that is nearest to the `wanted` one.
    [[nodiscard]] lp::Place allowed(lp::Place wanted) const {
        if (exists(upper) && (wanted == lp::Place::at_upper || !exists(lower))) {
            return lp::Place::at_upper;
        }
        return exists(lower) ? lp::Place::at_lower : lp::Place::at_zero;
    }

    [[nodiscard]] Scalar value_at(lp::Place place) const {
        return place == lp::Place::at_zero ? Scalar(0) : finite(place == lp::Place::at_lower ? lower : upper);
    }

    friend bool operator==(const Range&, const Range&) = default;
};

} // namespace setopt::detail::simplex

#pragma once

#include <setopt/core/scalar.hpp>

#include <optional>

namespace setopt {

/// lower <= value <= upper. A side that is absent is infinite, since rationals have no infinity.
template <Number Scalar = double>
struct Bounds {
    std::optional<Scalar> lower;
    std::optional<Scalar> upper;

    static Bounds free() { return {}; }
    static Bounds at_least(const Scalar& lower) { return {lower, std::nullopt}; }
    static Bounds at_most(const Scalar& upper) { return {std::nullopt, upper}; }
    static Bounds between(const Scalar& lower, const Scalar& upper) { return {lower, upper}; }
    static Bounds fixed(const Scalar& value) { return {value, value}; }

    [[nodiscard]] bool is_free() const { return !lower && !upper; }
    [[nodiscard]] bool is_fixed() const { return lower && upper && *lower == *upper; }

    friend bool operator==(const Bounds&, const Bounds&) = default;
};

} // namespace setopt

#pragma once

#include <setopt/core/bounds.hpp>
#include <setopt/io/detail/text/number.hpp>

#include <optional>
#include <utility>

namespace setopt::detail {

inline bool spells_infinity(std::string_view word) { return is_any_of(word, {"inf", "infinity"}); }

/// For a side that has no limit, where a format asks for a number.
inline constexpr double written_infinity = 1e30;

/// A bound as MPS, LP and MathOptFormat files have it.
template <Number Scalar>
struct Extended {
    Scalar value = 0;
    int infinity = 0; ///< its sign, or 0 if the bound is finite

    /// Solvers treat a bound of 1e20 or more as infinite.
    static Extended of(Scalar value) {
        static const Scalar huge(1e20);
        const int infinity = value >= huge ? 1 : value <= -huge ? -1 : 0;
        return {std::move(value), infinity};
    }

    static Extended parse(std::string_view text) {
        if (spells_infinity(text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0))) {
            return {0, text.starts_with('-') ? -1 : 1};
        }
        try {
            return of(parse_number<Scalar>(text));
        } catch (const InputError&) {
            // The largest double, once it is rounded to 15 digits, is beyond the range of doubles.
            if (const int sign = Extended<Rational>::of(parse_number<Rational>(text)).infinity; sign != 0) {
                return {0, sign};
            }
            throw;
        }
    }

    [[nodiscard]] std::optional<Scalar> as_lower() const { return as_bound(-1); }
    [[nodiscard]] std::optional<Scalar> as_upper() const { return as_bound(1); }

private:
    [[nodiscard]] std::optional<Scalar> as_bound(int open_side) const {
        if (infinity == -open_side) {
            throw InputError(open_side < 0 ? "a lower bound is +infinity, or 1e20 and more"
                                           : "an upper bound is -infinity, or -1e20 and less");
        }
        return infinity == 0 ? std::optional(value) : std::nullopt;
    }
};

template <Number Scalar>
void intersect(Bounds<Scalar>& bounds, const Bounds<Scalar>& other) {
    if (other.lower && (!bounds.lower || *other.lower > *bounds.lower)) {
        bounds.lower = other.lower;
    }
    if (other.upper && (!bounds.upper || *other.upper < *bounds.upper)) {
        bounds.upper = other.upper;
    }
}

template <Number Scalar>
bool holds_zero(const Bounds<Scalar>& bounds) {
    return bounds.lower.value_or(0) <= 0 && bounds.upper.value_or(0) >= 0;
}

template <Number Scalar>
bool is_crossed(const Bounds<Scalar>& bounds) {
    return bounds.lower && bounds.upper && *bounds.lower > *bounds.upper;
}

} // namespace setopt::detail

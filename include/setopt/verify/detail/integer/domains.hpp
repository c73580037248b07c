#pragma once

// The values that integer and semi-continuous columns may take. To keep each such column to one connected part of its
// domain leaves a continuous problem, a slice.

#include <setopt/verify/detail/set_map.hpp>

#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail::verification {

/// The largest multiple of a positive `step` that does not exceed the value.
inline Rational round_down(const Rational& value, const Rational& step) {
    const Rational ratio = value / step;
    Rational whole;
    mpz_fdiv_q(whole.gmp().get_num_mpz_t(), ratio.gmp().get_num_mpz_t(), ratio.gmp().get_den_mpz_t());
    return whole * step;
}

inline Rational round_up(const Rational& value, const Rational& step) { return -round_down(-value, step); }

template <Number Scalar>
bool is_crossed(const Bounds<Scalar>& bounds) {
    return bounds.lower && bounds.upper && *bounds.lower > *bounds.upper;
}

inline bool is_integer(Kind kind) { return kind == Kind::integer || kind == Kind::semi_integer; }
inline bool is_semi(Kind kind) { return kind == Kind::semi_continuous || kind == Kind::semi_integer; }

/// The least interval that holds the bounds and 0.
template <Number Scalar>
Bounds<Scalar> with_zero(Bounds<Scalar> bounds) {
    if (is_crossed(bounds)) {
        return Bounds<Scalar>::fixed(0);
    }
    if (bounds.lower && *bounds.lower > 0) {
        bounds.lower = 0;
    }
    if (bounds.upper && *bounds.upper < 0) {
        bounds.upper = 0;
    }
    return bounds;
}

template <Number Scalar>
VectorProblem<Scalar> continuous_relaxation(VectorProblem<Scalar> problem) {
    Constraints<Scalar>& constraints = problem.constraints;
    for (Index j = 0; j < std::ssize(constraints.columns); ++j) {
        if (is_semi(constraints.kind(j))) {
            constraints.columns[j] = with_zero(constraints.columns[j]);
        }
    }
    constraints.kinds.clear();
    return problem;
}

/// An open interval without a value of the domain.
struct Hole {
    Rational below;
    Rational above;
};

struct Domain {
    /// The column is counted in this `unit`.
    Domain(Index index, Kind kind, const Bounds<Rational>& given, const Rational& unit)
        : column(index), step(is_integer(kind) ? 1 / unit : Rational(0)) {
        if (given.lower) {
            range.lower = is_zero(step) ? *given.lower / unit : round_up(*given.lower / unit, step);
        }
        if (given.upper) {
            range.upper = is_zero(step) ? *given.upper / unit : round_down(*given.upper / unit, step);
        }
        if (is_semi(kind)) {
            if (!is_crossed(range) && range.lower && *range.lower > 0) {
                next_to_zero = {0, *range.lower};
            } else if (!is_crossed(range) && range.upper && *range.upper < 0) {
                next_to_zero = {*range.upper, 0};
            }
            range = with_zero(range);
        }
    }

    /// None if the value, which must be within the range, belongs to the domain.
    [[nodiscard]] std::optional<Hole> hole_at(const Rational& value) const {
        if (next_to_zero && next_to_zero->below < value && value < next_to_zero->above) {
            return next_to_zero;
        }
        const Rational below = is_zero(step) ? value : round_down(value, step);
        return below == value ? std::nullopt : std::optional(Hole{below, below + step});
    }

    /// The connected part that holds a value of the domain. Any value but 0 counts as that of an active column.
    [[nodiscard]] Bounds<Rational> part_at(const Rational& value) const {
        if (!is_zero(step) || (next_to_zero && is_zero(value))) {
            return Bounds<Rational>::fixed(value);
        }
        if (!next_to_zero) {
            return range;
        }
        return is_zero(next_to_zero->below) ? Bounds<Rational>{next_to_zero->above, range.upper}
                                            : Bounds<Rational>{range.lower, next_to_zero->below};
    }

    Index column;
    Rational step; ///< between two integers; 0 for a semi-continuous column
    Bounds<Rational> range;
    std::optional<Hole> next_to_zero;
};

/// One for each column that is not continuous.
inline std::vector<Domain> domains_of(const Constraints<Rational>& constraints, const Vector<Rational>& units) {
    std::vector<Domain> domains;
    for (Index j = 0; j < std::ssize(constraints.columns); ++j) {
        if (constraints.kind(j) != Kind::continuous) {
            domains.emplace_back(j, constraints.kind(j), constraints.columns[j], units(j));
        }
    }
    return domains;
}

} // namespace setopt::detail::verification

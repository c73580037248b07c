#pragma once

// Rounding in both scalars, and what the MILP back ends share.

#include <setopt/lp/detail/arguments.hpp>
#include <setopt/milp/interface.hpp>

#include <cmath>

/// They apply to scaled data, as those of core/detail/tolerance.hpp do.
namespace setopt::detail::tolerance {

/// A value this near to an integer is one, unless its column has entries above 1.
inline constexpr double integrality = 5e-11;
/// A node is not searched for a gain of this share of the value.
inline constexpr double milp_gain = 1e-13;
/// A MILP's value has leaked through a tolerance if rounding its integers raises it by this, plus this share of it.
inline constexpr double milp_leak = 1e-8;
inline constexpr double milp_relative_leak = 1e-10;
/// Values of a criterion that are this close are not told apart. Its largest coefficient is near 1.
inline constexpr double criterion = 1e-9;
/// A difference in value that any MILP back end is trusted to see.
inline constexpr double milp_resolution = 1e-7;

// The dense tableaus of small programs. They only relax a node, since each point is checked against the rows.

inline constexpr double node_feasibility = 1e-7;
inline constexpr double node_integrality = 1e-6;
/// An entry this small is ignored in the ratio test, and a pivot below `node_pivot` is a failure.
inline constexpr double node_zero = 1e-11;
inline constexpr double node_pivot = 1e-8;
/// The largest bound or entry that they take.
inline constexpr double node_range = 1e4;

} // namespace setopt::detail::tolerance

namespace setopt::detail {

inline double floor_of(double value) { return std::floor(value); }
inline Rational floor_of(const Rational& value) {
    Rational whole;
    mpz_fdiv_q(whole.gmp().get_num_mpz_t(), value.gmp().get_num_mpz_t(), value.gmp().get_den_mpz_t());
    return whole;
}

template <Number Scalar>
Scalar ceiling_of(const Scalar& value) {
    return Scalar(0) - floor_of(-value);
}

inline double nearest_integer(double value) { return std::rint(value) + 0; }
inline Rational nearest_integer(const Rational& value) { return floor_of(value + Rational(1, 2)); }

/// The error allowed in a value of this size; none in rationals.
template <Number Scalar>
Scalar share_of(double share, const Scalar& value) {
    return tolerance::of<Scalar>(share) * (1 + magnitude(value));
}

template <Number Scalar>
bool is_empty(const Bounds<Scalar>& bounds) {
    return bounds.lower && bounds.upper && *bounds.lower > *bounds.upper;
}

template <Number Scalar>
const milp::Program<Scalar>& checked_milp(const milp::Program<Scalar>& program) {
    check_lp_program(program.relaxation);
    require_count("is_integer", std::ssize(program.is_integer), "entries", program.relaxation.A.cols(),
                  "one for each column");
    return program;
}

} // namespace setopt::detail

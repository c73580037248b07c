#pragma once

// The contract of a vertex-enumeration back end: from the inequalities of a cone {r : H r >= 0} to its generators.
// Polyhedra are cones of one more dimension, and the way back is the same question about the polar cone.

#include <setopt/core/detail/tolerance.hpp>
#include <setopt/core/heartbeat.hpp>
#include <setopt/core/scalar.hpp>

#include <concepts>

namespace setopt::enumeration {

/// One generator a row: the extreme rays, none twice, and a basis of the lines. The cone {0} has neither.
template <Number Scalar>
struct Generators {
    Matrix<Scalar> rays;
    Matrix<Scalar> lines;
};

struct Settings {
    /// In doubles a ray lies on a hyperplane if their product is this small, both scaled to a largest entry of 1.
    double tolerance = detail::tolerance::incidence;
    Heartbeat* heartbeat = nullptr; ///< to be called during long steps, if not null
};

} // namespace setopt::enumeration

namespace setopt {

/// H has one inequality a row; rows may be redundant, repeated or zero. A failure throws `NumericalError`.
template <class Enumeration, class Scalar>
concept EnumerationBackend = requires(const Matrix<Scalar>& H, const enumeration::Settings& settings) {
    { Enumeration::enumerate(H, settings) } -> std::same_as<enumeration::Generators<Scalar>>;
};

} // namespace setopt

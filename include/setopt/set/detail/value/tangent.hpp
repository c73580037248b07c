#pragma once

#include <setopt/core/scalar.hpp>

namespace setopt::detail {

/// Of a convex function of the decision: at a step d from where it touches, the function is at least height + slope *
/// d.
template <Number Scalar>
struct Tangent {
    Vector<Scalar> slope;
    Scalar height;

    void transfer(auto& archive) { archive(slope, height); }
};

} // namespace setopt::detail

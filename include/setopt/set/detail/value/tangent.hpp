#pragma once

#include <setopt/core/scalar.hpp>

namespace setopt::detail {

/// A subgradient cut of a convex function f at a decision x: f(x + d) >= height + slope * d.
template <Number Scalar>
struct Tangent {
    Vector<Scalar> slope;
    Scalar height;

    void transfer(auto& archive) { archive(slope, height); }
};

} // namespace setopt::detail

#pragma once

#include <setopt/vector/detail/benson/compute_image.hpp>

#include <optional>

namespace setopt::detail {

/// A decision, with its value F(x) + C if that has been computed.
template <Number Scalar>
struct Decision {
    Vector<Scalar> x;
    std::optional<Image<Scalar>> value;

    void transfer(auto& archive) { archive(x, value); }
};

/// Both representations of F(x) + C. `ValueOracle` gives the same sooner, from the value of a similar decision.
template <Number Scalar>
Image<Scalar> value_at(const Vector<Scalar>& x, Oracle<Scalar>& oracle) {
    oracle.fix(oracle.form().as_printed(x));
    return compute_image(oracle);
}

} // namespace setopt::detail

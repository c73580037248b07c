#pragma once

#include <setopt/vector/detail/benson/whole_image.hpp>

#include <algorithm>
#include <cmath>
#include <optional>

namespace setopt::detail {

/// A decision, with its value F(x) + C if that has been computed.
template <Number Scalar>
struct Decision {
    Vector<Scalar> x;
    std::optional<Image<Scalar>> value;
};

template <Number Scalar>
Image<Scalar> value_at(const Vector<Scalar>& x, Oracle<Scalar>& oracle) {
    oracle.fix(oracle.form().as_printed(x));
    return whole_image(oracle);
}

} // namespace setopt::detail

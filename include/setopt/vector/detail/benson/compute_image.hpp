#pragma once

#include <setopt/vector/detail/benson/inner_approximation.hpp>
#include <setopt/vector/detail/benson/loop.hpp>

namespace setopt::detail {

template <Number Scalar>
void require_accuracy(const Image<Scalar>& value) {
    if (!value.accuracy.is_enough()) {
        throw NumericalError("a value is not accurate enough");
    }
}

/// All of F(x) + C, or all of a cone's image, by the dual algorithm. A part of either would be of no use.
template <Number Scalar>
Image<Scalar> compute_image(Oracle<Scalar>& oracle, const PayoffTable<Scalar>& payoff,
                            const ImageOptions<Scalar>& options) {
    if (payoff.points.empty()) {
        throw NumericalError("a set that must have a point appears to be empty");
    }
    InnerApproximation<Scalar> inner(oracle, payoff, options);
    benson(inner, oracle);
    Image<Scalar> image = inner.take_image(true, &oracle.heartbeat());
    require_accuracy(image);
    return image;
}

template <Number Scalar>
Image<Scalar> compute_image(Oracle<Scalar>& oracle) {
    return compute_image(oracle, payoff_table(oracle, oracle.form().normals), {.uses_image_extents = true});
}

} // namespace setopt::detail

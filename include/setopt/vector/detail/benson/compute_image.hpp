#pragma once

// The dual algorithm on one thread, for the many small sets of a solve: values, and recession cones.

#include <setopt/vector/detail/benson/inner_approximation.hpp>
#include <setopt/vector/detail/benson/loop.hpp>

namespace setopt::detail {

template <Number Scalar>
void require_accuracy(const Image<Scalar>& value) {
    if (!value.accuracy.is_enough()) {
        throw NumericalError("a value is not accurate enough");
    }
}

/// Benson's loop, from the points of the table until each facet is accepted.
template <Number Scalar>
void complete(InnerApproximation<Scalar>& inner, const PayoffTable<Scalar>& payoff, WeightedSums<Scalar>& sums) {
    inner.start(payoff, sums);
    Agenda<Scalar> agenda(inner, sums);
    OpenRays<Scalar> rays(agenda, sums.space, nullptr);
    while (const Vector<Scalar>* ray = rays.next()) {
        rays.cut_off_or_accept(inner.separate(*ray, sums));
    }
}

/// All of the set that the sums are over. A part would be of no use, so a stop leaves nothing.
template <Number Scalar>
Image<Scalar> compute_image(WeightedSums<Scalar>& sums, const PayoffTable<Scalar>& payoff,
                            WeightedSumCache<Scalar>* cache = nullptr) {
    if (payoff.points.empty()) {
        throw NumericalError("a set that must have a point appears to be empty");
    }
    InnerApproximation<Scalar> inner(sums.space, payoff, {.uses_image_extents = true, .cache = cache});
    complete(inner, payoff, sums);
    Image<Scalar> image = take_image(inner.hull, true, &sums.space.heartbeat());
    require_accuracy(image);
    return image;
}

template <Number Scalar>
Image<Scalar> compute_image(Oracle<Scalar>& oracle) {
    return compute_image(oracle, payoff_table(oracle, oracle.space.form.cone.normals));
}

} // namespace setopt::detail

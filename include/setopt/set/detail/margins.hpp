#pragma once

// The tolerances of phase 2. Those on outcomes are shares of the image's extents, so that the accuracy
// can cover them.

#include <setopt/vector/detail/form/image_scale.hpp>
#include <setopt/vector/detail/image.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace setopt::detail {

/// `base`, or more if the data's own rounding calls for it.
template <Number Scalar>
double share_of_extent(double base, const ImageScale<Scalar>& scale) {
    const double amplified = std::min(std::sqrt(base / tolerance::loss), tolerance::noise_margin);
    return std::max(base, amplified * scale.noise / scale.least_unit());
}

/// The share that a better decision must gain, and so the most that a minimizer may have missed. Rounding an exact
/// minimizer is given as much.
template <Number Scalar>
double least_gain(const ImageScale<Scalar>& scale) {
    return scale.resolution.size() == 0 ? 0 : share_of_extent(tolerance::gain, scale);
}

/// The share by which a value may miss a vertex that it is said to reach.
template <Number Scalar>
double allowed_miss(const ImageScale<Scalar>& scale) {
    return is_exact<Scalar> ? 0 : share_of_extent(tolerance::attainment, scale);
}

/// A tolerance on decisions. Where the image is small, so are the steps that matter.
template <Number Scalar>
Scalar decision_tolerance(double base, const ImageScale<Scalar>& scale) {
    return tolerance::of<Scalar>(
        std::max(base * std::min(1.0, scale.least_unit()), tolerance::noise_margin * scale.noise));
}

/// By how much w * y changes over the image, roughly.
template <Number Scalar>
Scalar extent_along(const Vector<Scalar>& w, const ImageScale<Scalar>& scale) {
    return scale.resolution.size() > 0 ? w.cwiseAbs().dot(scale.resolution.template cast<Scalar>())
                                       : w.cwiseAbs().sum();
}

/// A difference in w * y, as a share of that. A positive one stays positive.
template <Number Scalar>
double share_along(const Vector<Scalar>& w, const Scalar& difference, const ImageScale<Scalar>& scale) {
    return difference <= 0
               ? 0
               : std::max(approximate(Scalar(difference / extent_along(w, scale))), std::numeric_limits<double>::min());
}

/// The largest share of its extent by which a step moves an objective.
template <Number Scalar>
double share_of_step(const std::type_identity_t<Vector<Scalar>>& step, const ImageScale<Scalar>& scale) {
    double largest = 0;
    for (Index i = 0; i < step.size(); ++i) {
        largest =
            std::max(largest, share_along<Scalar>(Vector<Scalar>::Unit(step.size(), i), magnitude(step(i)), scale));
    }
    return largest;
}

/// What rounding may leave of w * y - offset.
template <Number Scalar>
Scalar rounding_at(const Facet<Scalar>& facet, const Vector<Scalar>& y) {
    if constexpr (is_exact<Scalar>) {
        return 0;
    } else {
        return tolerance::roundings * machine_epsilon *
               (facet.w.cwiseProduct(y).cwiseAbs().sum() + std::abs(facet.offset));
    }
}

/// How far y must be from a facet for that to count as this share of the extent.
template <Number Scalar>
Scalar margin(double base, const Facet<Scalar>& facet, const Vector<Scalar>& y, const ImageScale<Scalar>& scale) {
    if constexpr (is_exact<Scalar>) {
        return 0;
    } else {
        return share_of_extent(base, scale) * extent_along(facet.w, scale) + rounding_at(facet, y);
    }
}

} // namespace setopt::detail

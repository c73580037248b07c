#pragma once

// Extends an enumeration of pointed cones to all cones, and an exact enumeration to rounded data.

#include <setopt/enumeration/detail/rows.hpp>
#include <setopt/enumeration/interface.hpp>

#include <algorithm>
#include <concepts>
#include <type_traits>
#include <vector>

namespace setopt::detail {

/// The extreme rays of {r : H r >= 0}, for H of full column rank and with no row of zeros.
template <Number Scalar>
using PointedEnumeration = Matrix<Scalar> (*)(const Matrix<Scalar>& H, const enumeration::Settings& settings);

/// Setting all but the pivot coordinates to zero cuts across the lines, and leaves a pointed cone.
template <Number Scalar>
enumeration::Generators<Scalar> enumerate_across_lines(const Matrix<Scalar>& H, const enumeration::Settings& settings,
                                                       std::type_identity_t<PointedEnumeration<Scalar>> extreme_rays) {
    const rows::Span<Scalar> span(H, settings.tolerance);
    enumeration::Generators<Scalar> result{Matrix<Scalar>(0, H.cols()), rows::normalized(span.complement())};
    if (span.rank() == 0) {
        return result;
    }
    std::vector<Index> nonzero;
    for (Index i = 0; i < H.rows(); ++i) {
        if (!rows::starts_with_zeros(H, i, H.cols())) {
            nonzero.push_back(i);
        }
    }
    Matrix<Scalar> pointed(std::ssize(nonzero), span.rank());
    for (Index k = 0; k < span.rank(); ++k) {
        for (Index i = 0; i < pointed.rows(); ++i) {
            pointed(i, k) = H(nonzero[i], span.pivots()[k]);
        }
    }
    const Matrix<Scalar> rays = extreme_rays(pointed, settings);
    result.rays.setZero(rays.rows(), H.cols());
    for (Index k = 0; k < span.rank(); ++k) {
        for (Index i = 0; i < rays.rows(); ++i) {
            result.rays(i, span.pivots()[k]) = rays(i, k);
        }
    }
    return result;
}

/// The exact rays for the binary values of the normalized rows. Of those that rounding has split, the one on the most
/// hyperplanes is kept.
template <std::same_as<double> Real>
Matrix<Real> merged_exact_rays(const Matrix<Real>& H, const enumeration::Settings& settings,
                               PointedEnumeration<Rational> extreme_rays) {
    const auto exact_rays = [&](const Matrix<Real>& rounded) {
        return rows::cast<Real>(rows::normalized(extreme_rays(rows::cast<Rational>(rounded), settings)));
    };
    Matrix<Real> rays = exact_rays(H);
    const std::vector<rows::IndexSet> sets = rows::incidence(H, rays, settings.tolerance);
    if (std::ranges::any_of(sets, [&](const auto& set) { return std::ssize(set) == rays.rows(); })) {
        // The cone has no interior. Rounding can make the two inequalities of an implied equation cross, which cuts off
        // much. The mean row is positive on the cone, so adding a little of it relaxes each inequality.
        Matrix<Real> widened = H;
        widened.rowwise() += H.colwise().mean() * (settings.tolerance * tolerance::widening);
        rays = exact_rays(widened);
    }
    return rows::select(rays, rows::maximal_proper(rows::incidence(rays, H, settings.tolerance), H.rows()));
}

} // namespace setopt::detail

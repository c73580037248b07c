#pragma once

// How large a polyhedron is, and where its middle lies. Of the options, the limits apply; a stop throws `Interrupted`.

#include <setopt/polyhedron/detail/volume.hpp>
#include <setopt/vector/benson.hpp>
#include <setopt/vector/detail/form/decimal_rounding.hpp>

#include <algorithm>
#include <optional>

namespace setopt {

/// 0 for a set that is empty or flat, and nothing for any other that is unbounded. The work grows with the number of
/// faces, which can be far larger than that of the facets.
template <Number Scalar>
std::optional<Scalar> volume(const Polyhedron<Scalar>& set, const Options& options = {}) {
    const detail::Monitor clock(options);
    if (set.dimension() < set.ambient_dimension()) {
        return Scalar(0);
    }
    if (set.directions().rows() + set.lines().rows() > 0) {
        return std::nullopt;
    }
    if (set.ambient_dimension() == 0) {
        return Scalar(1);
    }
    Heartbeat heartbeat([&] {
        if (clock.is_stopped()) {
            throw Interrupted();
        }
    });
    const Scalar size = detail::volume_of(set, heartbeat);
    return detail::DecimalRounding(detail::is_exact<Scalar> ? 0 : detail::approximate(size))(size);
}

/// In doubles, since Euclidean lengths are no fractions.
struct Ball {
    Vector<double> centre;
    double radius = 0;
};

/// A largest ball in the set, whose centre is a Chebyshev centre. That of a flat set lies within its affine hull.
/// Nothing if the set is empty, or holds balls of any size.
template <Number Scalar>
std::optional<Ball> largest_ball(const Polyhedron<Scalar>& set, const Options& options = {}) {
    if (set.is_empty()) {
        return std::nullopt;
    }
    const Index q = set.ambient_dimension();
    const Index flat = set.equations().rows();
    const Matrix<double> all = detail::rows::cast<double>(detail::rows::stack(set.equations(), set.facets()));
    // Gram-Schmidt leaves of each facet's normal the part that lies along the set.
    Matrix<double> along = all.leftCols(q);
    for (Index k = 0; k < flat; ++k) {
        along.row(k).normalize();
        for (Index i = k + 1; i < all.rows(); ++i) {
            along.row(i) -= along.row(i).dot(along.row(k)) * along.row(k);
        }
    }
    Matrix<double> B = all;
    VectorProblem<double> widest{{}, Vector<double>::Unit(q + 1, q).transpose(), std::nullopt, Sense::max};
    for (Index i = 0; i < all.rows(); ++i) {
        B(i, q) = i < flat ? 0 : -along.row(i).norm();
        widest.constraints.rows.push_back({all(i, q), i < flat ? std::optional(all(i, q)) : std::nullopt});
    }
    widest.constraints.B = B.sparseView();
    widest.constraints.columns.resize(static_cast<std::size_t>(q + 1));
    widest.constraints.columns.back() = flat == q ? Bounds<double>::fixed(0) : Bounds<double>::free();
    const VectorResult<double> best = solve(widest, {.time_limit = options.time_limit, .stop = options.stop});
    if (best.status == Status::stopped) {
        throw Interrupted();
    }
    if (best.status != Status::solved) {
        return std::nullopt;
    }
    const Vector<double> u = best.points.front();
    return Ball{u.head(q), std::max(u(q), 0.0)};
}

} // namespace setopt

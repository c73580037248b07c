#pragma once

// The distance that `Result::accuracy` bounds, measured in rationals against an exact answer.

#include <setopt/setopt.hpp>

#include <algorithm>

namespace support {

using setopt::Index;
using setopt::Rational;

template <class Derived>
setopt::Matrix<Rational> exactly(const Eigen::MatrixBase<Derived>& numbers) {
    return numbers.unaryExpr([](const typename Derived::Scalar& number) { return Rational(number); });
}

/// The extent of each objective over the vertices; without one its size, and at least 1.
inline setopt::Vector<Rational> extents_of(const setopt::Polyhedron<Rational>& set) {
    setopt::Vector<Rational> extents(set.ambient_dimension());
    for (Index i = 0; i < extents.size(); ++i) {
        const Rational high = set.vertices().col(i).maxCoeff();
        const Rational extent = high - set.vertices().col(i).minCoeff();
        extents(i) = extent > 0 ? extent : std::max<Rational>(abs(high), 1);
    }
    return extents;
}

/// The facets, and both sides of each equation.
template <class Scalar>
setopt::Matrix<Rational> halfspaces_of(const setopt::Polyhedron<Scalar>& set) {
    return exactly(setopt::detail::rows::with_both_senses(set.facets(), set.equations()));
}

/// How far the farthest of the points, moved by `shift`, lies beyond one of the facets, in these units.
inline double excess(const setopt::Matrix<Rational>& points, const setopt::Matrix<Rational>& facets,
                     const setopt::Vector<Rational>& units, const setopt::Vector<Rational>& shift) {
    const Index q = units.size();
    Rational worst = 0;
    for (Index f = 0; f < facets.rows(); ++f) {
        Rational size = 0;
        Rational offset = facets(f, q);
        for (Index i = 0; i < q; ++i) {
            size += abs(facets(f, i)) * units(i);
            offset -= facets(f, i) * shift(i);
        }
        for (Index k = 0; k < points.rows(); ++k) {
            Rational gap = offset;
            for (Index i = 0; i < q; ++i) {
                gap -= facets(f, i) * points(k, i);
            }
            worst = gap > 0 ? std::max(worst, gap / size) : worst;
        }
    }
    return static_cast<double>(worst);
}

/// Both ways. The truth may pass what is told by `allowed`.
inline double distance(const setopt::Polyhedron<double>& told, const setopt::Polyhedron<Rational>& truth,
                       const setopt::Vector<Rational>& units, const setopt::Vector<Rational>& allowed) {
    return std::max(excess(truth.vertices(), halfspaces_of(told), units, allowed),
                    excess(exactly(told.vertices()), halfspaces_of(truth), units, allowed * Rational(0)));
}

} // namespace support

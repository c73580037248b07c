#pragma once

// The paper's order of sets: P precedes Q if P + C contains Q. For the order of a `max` problem, pass the cone -C.

#include <setopt/polyhedron/calculus.hpp>
#include <setopt/polyhedron/cone.hpp>

#include <type_traits>
#include <vector>

namespace setopt {

/// set + C.
template <Number Scalar>
Polyhedron<Scalar> minkowski_sum(const Polyhedron<Scalar>& set, const Cone<Scalar>& C) {
    detail::require_count("the cone", C.dimension(), "dimensions", set.ambient_dimension(),
                          "as many as the polyhedron");
    const auto& lists = detail::generators_of(set);
    return Polyhedron<Scalar>::from_generators(
        lists.vertices, detail::rows::stack<Scalar>(lists.directions, C.generators().transpose()),
        detail::rows::stack<Scalar>(lists.lines, C.lines().transpose()));
}

template <Number Scalar>
bool precedes(const Polyhedron<Scalar>& P, const Polyhedron<Scalar>& Q, const Cone<Scalar>& C) {
    return minkowski_sum(P, C).contains(Q);
}

/// P precedes Q, but Q does not precede P.
template <Number Scalar>
bool strictly_precedes(const Polyhedron<Scalar>& P, const Polyhedron<Scalar>& Q, const Cone<Scalar>& C) {
    return precedes(P, Q, C) && !precedes(Q, P, C); // NOLINT(readability-suspicious-call-argument)
}

/// P + C equals Q + C.
template <Number Scalar>
bool equivalent(const Polyhedron<Scalar>& P, const Polyhedron<Scalar>& Q, const Cone<Scalar>& C) {
    return minkowski_sum(P, C) == minkowski_sum(Q, C);
}

/// The closed convex hull of the union of all P + C. That of no sets is empty.
template <Number Scalar>
Polyhedron<Scalar> infimum(const std::vector<Polyhedron<std::type_identity_t<Scalar>>>& sets, const Cone<Scalar>& C) {
    Polyhedron<Scalar> hull = Polyhedron<Scalar>::empty(C.dimension());
    for (const Polyhedron<Scalar>& set : sets) {
        hull = convex_hull(hull, minkowski_sum(set, C));
    }
    return hull;
}

/// The intersection of all P + C. That of no sets is the whole space.
template <Number Scalar>
Polyhedron<Scalar> supremum(const std::vector<Polyhedron<std::type_identity_t<Scalar>>>& sets, const Cone<Scalar>& C) {
    Polyhedron<Scalar> common = Polyhedron<Scalar>::whole_space(C.dimension());
    for (const Polyhedron<Scalar>& set : sets) {
        common = intersection(common, minkowski_sum(set, C));
    }
    return common;
}

} // namespace setopt

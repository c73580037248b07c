#pragma once

#include <setopt/polyhedron/detail/description.hpp>
#include <setopt/polyhedron/detail/exact_hull.hpp>
#include <setopt/verify/detail/outcomes.hpp>

#include <vector>

namespace setopt::detail::verification {

/// Computes the set of all outcomes by inner approximation, until none violates a facet by more than `share` times each
/// `unit`. In doubles the set must have an interior, and no direction outside K.
template <Number Field>
Description<Field> find_outcomes(Outcomes<Field>& outcomes, const Vector<Field>& unit, double share) {
    const Index q = unit.size();
    ExactHull hull(q, outcomes.heartbeat());
    Vectors<Field> found;
    const auto add = [&](const Vector<Field>& y, int h, RayId passed) {
        found.push_back(row_of(homogenized<Field>(y.transpose(), h), 0));
        hull.add(in<Rational>(found.back()), passed);
    };
    for (Index k = 0; k < outcomes.map().generators.rows(); ++k) {
        add(in<Field>(row_of(outcomes.map().generators, k)), 0, {});
    }
    const LpAnswer<Field> first = outcomes.lowest(Vector<Field>::Zero(q), HUGE_VAL);
    require_optimum(first);
    add(first.y, 1, {});
    for (std::size_t k = 0; is_exact<Field> && k < hull.flat_sides().size();) {
        const Vector<Field> side = in<Field>(hull.flat_sides()[k]);
        const LpAnswer<Field> lowest = outcomes.lowest(side.head(q), 0);
        const bool passes = lowest.status == lp::Status::unbounded || lowest.value < side(q);
        if (passes) {
            add(lowest.y, lowest.status == lp::Status::unbounded ? 0 : 1, {});
        }
        k = passes ? 0 : k + 1;
    }
    for (std::vector<RayId>& open = hull.cone().newborn(); !open.empty();) {
        const RayId id = open.back();
        open.pop_back();
        const Vector<Field> side =
            hull.cone().is_alive(id) ? in<Field>(hull.side(id.slot)) : Vector<Field>::Zero(q + 1);
        const Vector<Field> w = side.head(q);
        if (const Field allowed = Field(share) * unit.dot(w.cwiseAbs()); !is_zero(largest_entry(w))) {
            const LpAnswer<Field> lowest = outcomes.lowest(w, approximate(allowed) / 2);
            if (is_exact<Field> && lowest.status == lp::Status::unbounded) {
                add(lowest.y, 0, id);
            } else if (require_optimum(lowest); lowest.value < side(q) - allowed) {
                add(lowest.y, 1, id);
            }
        }
    }

    Description<Field> value = no_lists<Field>(q);
    const auto append = [](Matrix<Field>& list, const Vector<Field>& row) {
        list.conservativeResize(list.rows() + 1, Eigen::NoChange);
        list.row(list.rows() - 1) = row.head(list.cols());
    };
    const std::vector<bool> is_extreme = hull.extreme_generators();
    for (std::size_t k = 0; k < found.size(); ++k) {
        if (is_zero(found[k](q)) || is_extreme[k]) {
            append(is_zero(found[k](q)) ? value.directions : value.vertices, found[k]);
        }
    }
    for (const RayId id : hull.cone().rays()) {
        if (const Vector<Field> side = in<Field>(hull.side(id.slot)); !is_zero(largest_entry(side.head(q)))) {
            append(value.facets, side);
        }
    }
    const Vectors<Rational> sides = hull.flat_sides();
    for (std::size_t k = 0; k < sides.size(); k += 2) {
        append(value.equations, in<Field>(sides[k]));
    }
    return value;
}

} // namespace setopt::detail::verification

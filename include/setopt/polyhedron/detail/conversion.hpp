#pragma once

// From one representation of a polyhedron to the canonical lists of both.

#include <setopt/enumeration/incremental.hpp>
#include <setopt/polyhedron/detail/dual_pair.hpp>
#include <setopt/polyhedron/detail/homogeneous.hpp>

#include <algorithm>
#include <concepts>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Whether the result is unambiguous: each ray is feasible, has enough and maximal incidences, and none is borderline.
template <std::same_as<double> Real>
bool is_clear_cut(const Matrix<Real>& H, const Generators<Real>& cone, double tolerance) {
    const Matrix<Real> rays = rows::normalized(cone.rays);
    const std::vector<rows::IndexSet> sets = rows::incidence(rays, H, tolerance * tolerance::close_call);
    for (Index i = 0; i < rays.rows(); ++i) {
        const auto lies_on = [&](Index k) { return std::abs(H.row(k).dot(rays.row(i))) <= tolerance; };
        if (std::ssize(sets[i]) < H.cols() - cone.lines.rows() - 1 || !std::ranges::all_of(sets[i], lies_on)) {
            return false;
        }
    }
    return std::ssize(rows::maximal_proper(sets, H.rows())) == rays.rows();
}

template <std::same_as<double> Real>
Matrix<Real> rays_by_tuned_rationals(const Matrix<Real>& H, const enumeration::Settings& settings) {
    return merged_exact_rays(rows::normalized(H), settings,
                             [](const Matrix<Rational>& exact, const enumeration::Settings& same) {
                                 return enumeration::Incremental<Rational>::enumerate(exact, same).rays;
                             });
}

/// The tuned back end for rounded data: in doubles, and on any doubt in rationals.
template <std::same_as<double> Real>
DualPair<Real> dualize_with_fallback(const Matrix<Real>& H, const enumeration::Settings& settings) {
    try {
        const Generators<Real> cone = enumeration::Incremental<Real>::enumerate(H, settings);
        if (is_clear_cut(H, cone, settings.tolerance)) {
            return pair_up(H, cone, settings.tolerance);
        }
    } catch (const NumericalError&) { // NOLINT(bugprone-empty-catch): one more reason for doubt
    }
    return pair_up(H, enumerate_across_lines(H, settings, rays_by_tuned_rationals<Real>), settings.tolerance);
}

template <Number Scalar>
Dualizers default_dualizers() {
    Dualizers dualizers{dualize_by<enumeration::Incremental<Rational>, Rational>};
    if constexpr (!is_exact<Scalar>) {
        dualizers.rounded = dualize_with_fallback<Scalar>;
    }
    return dualizers;
}

template <Number Scalar>
Description<Scalar> sorted(Description<Scalar> lists) {
    for (Matrix<Scalar>* list : {&lists.vertices, &lists.directions, &lists.lines, &lists.facets, &lists.equations}) {
        sort_rows(*list);
    }
    return lists;
}

/// The slice h = 1 of the cone with these generators and these normals.
template <Number Scalar>
Description<Scalar> dehomogenized(Generators<Scalar> cone, Generators<Scalar> normals) {
    const Index q = cone.rays.cols() - 1;
    std::vector<Index> points;
    std::vector<Index> directions;
    for (Index i = 0; i < cone.rays.rows(); ++i) {
        (cone.rays(i, q) > 0 ? points : directions).push_back(i);
    }
    Description<Scalar> lists;
    lists.vertices = take_rows(cone.rays, points, q);
    for (Index i = 0; i < lists.vertices.rows(); ++i) {
        for (Index j = 0; j < q; ++j) {
            lists.vertices(i, j) /= cone.rays(points[i], q);
        }
    }
    lists.directions = rows::normalized(take_rows(cone.rays, directions, q));
    lists.lines = rows::normalized(take_rows(cone.lines, first_indices(cone.lines.rows()), q));
    lists.equations = rows::normalized(with_last_negated(normals.lines), q);
    // The facet h >= 0 is the only one that can lack a w, once the equations are eliminated from it.
    std::vector<Index> facets;
    for (Index i = 0; i < normals.rays.rows(); ++i) {
        if (!rows::starts_with_zeros(normals.rays, i, q)) {
            facets.push_back(i);
        }
    }
    lists.facets = rows::normalized(with_last_negated(take_rows(normals.rays, facets)), q);
    return lists;
}

template <Number Scalar>
Description<Scalar> canonical_lists(const Description<Scalar>& lists, Given given, const Dualizers& dualizers,
                                    const enumeration::Settings& settings) {
    return with_dual_pair(cone_rows(lists, given), dualizers, settings, [given](auto pair) {
        if (given == Given::inequalities) {
            std::swap(pair.given, pair.dual);
        }
        auto found = dehomogenized(std::move(pair.given), std::move(pair.dual));
        if constexpr (std::same_as<decltype(found), Description<Scalar>>) {
            return sorted(std::move(found));
        } else {
            return sorted<Scalar>({rows::cast<Scalar>(found.vertices), rows::cast<Scalar>(found.directions),
                                   rows::cast<Scalar>(found.lines), rows::cast<Scalar>(found.facets),
                                   rows::cast<Scalar>(found.equations)});
        }
    });
}

template <Number Scalar>
Description<Scalar> convert(const Description<Scalar>& lists, Given given, const Dualizers& dualizers,
                            const enumeration::Settings& settings) {
    Description<Scalar> both = canonical_lists(lists, given, dualizers, settings);
    return both.vertices.rows() == 0 ? empty_lists<Scalar>(lists.vertices.cols()) : std::move(both);
}

} // namespace setopt::detail

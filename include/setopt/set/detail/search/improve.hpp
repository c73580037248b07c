#pragma once

// The search for a minimizer whose value contains a given one.

#include <setopt/set/detail/search/fast.hpp>
#include <setopt/set/detail/search/textbook.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// The vertex of a value that is nearest to the boundary of the image, since the fewest decisions reach that one. The
/// oracle's decision must not be fixed.
template <Number Scalar>
ReachedPoint<Scalar> tightest_vertex(const Image<Scalar>& value, Oracle<Scalar>& oracle) {
    const StandardForm<Scalar>& form = oracle.space.form;
    ReachedPoint<Scalar> tightest{value.vertices.front().y, OptimalFace<Scalar>::whole(form)};
    tightest.face.basis = oracle.basis();
    if (!form.cone.has_interior || form.cone.normals.empty()) {
        return tightest;
    }
    std::vector<Vector<Scalar>> vertices;
    for (const ImagePoint<Scalar>& vertex : value.vertices) {
        vertices.push_back(vertex.y);
    }
    sort_in_kd_order(vertices, [](const Vector<Scalar>& y) { return y; });
    ProgramBuilder<Scalar> builder(form);
    const Index distance = builder.add_column({});
    builder.add_reach(builder.first(), tightest.y, distance);
    ScalarLp<Scalar> lp(builder.build(), oracle.space);
    lp.set_cost(Vector<Scalar>::Unit(builder.column_count(), distance));
    lp.set_basis(builder.extend(tightest.face.basis));
    std::optional<Scalar> nearest;
    for (const Vector<Scalar>& y : vertices) {
        for (Index k = 0; k < std::ssize(form.cone.normals); ++k) {
            lp.set_row_bounds(form.program.A.rows() + k, Bounds<Scalar>::at_most(form.cone.normals[k].dot(y)));
        }
        if (lp.solve_roughly() != lp::Status::optimal || (nearest && lp.value() <= *nearest)) {
            continue;
        }
        nearest = lp.value();
        tightest.y = y;
        // The master has these rows too, but not the distance. One of them takes its place.
        lp::Basis basis = lp.basis();
        if (!basis.empty() && basis[distance] == lp::Place::basic) {
            *std::find_if(basis.rbegin(), basis.rend(), [](lp::Place place) { return place != lp::Place::basic; }) =
                lp::Place::basic;
            basis.erase(basis.begin() + distance);
            tightest.face.basis = std::move(basis);
        }
        if (-*nearest <= tolerance::of<Scalar>(tolerance::elsewhere * oracle.space.scale.least_unit())) {
            break;
        }
    }
    return tightest;
}

/// Replaces a decision that has its value by such a minimizer, by the chosen method. A stop leaves the best so far.
/// `movable` lists the only entries of x in which a better decision can differ, if those are known.
template <Number Scalar>
void improve(Decision<Scalar>& best, const Gap<Scalar>& gap, ValueFunction<Scalar>& values, Oracle<Scalar>& oracle,
             const std::optional<std::vector<Index>>& movable = std::nullopt) {
    if (oracle.space.context.options.method == Method::textbook) {
        best = improve_textbook(best.depth > 0 ? Decision<Scalar>{best.x} : best, oracle);
        best.gap = 0;
        return;
    }
    // A rough value may lack the vertex that matters, and in the plane the whole one takes no further LPs.
    const bool is_refined = best.depth > 0 && oracle.space.form.is_front();
    ReachedPoint<Scalar> reached =
        tightest_vertex(is_refined ? *values.with_lists(values.at(best.x, true)).value : *best.value, oracle);
    reached.face.movable = movable.value_or(reached.face.movable);
    FastSearch<Scalar>(best, reached, gap, values, oracle.space).run();
}

} // namespace setopt::detail

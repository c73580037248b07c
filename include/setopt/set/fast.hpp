#pragma once

#include <setopt/set/master.hpp>

#include <optional>
#include <utility>

namespace setopt::detail {

/// How far the image reaches past a facet of a value, if that is finite.
template <Number Scalar>
std::optional<Scalar> room_in(const Image<Scalar>& image, const Facet<Scalar>& facet) {
    for (const Vector<Scalar>& direction : recession_generators(image)) {
        if (dot(facet.w, direction) < 0 && !is_parallel(facet, direction)) {
            return std::nullopt;
        }
    }
    return facet.offset - lowest_vertex(image, facet.w);
}

/// A minimizer whose value contains that of `start`. No phi_w can rise while values grow, so at a minimum of their sum
/// none can fall later, and all its normals retire at once. `image`, if not null, is the whole upper image. `precedent`
/// is as in `next_value`.
template <Number Scalar>
Decision<Scalar> improve_fast(Decision<Scalar> start, const Tie<Scalar>& tie, const Image<Scalar>* image,
                              Oracle<Scalar>& oracle, Precedent<Scalar>& precedent) {
    RetiredNormals<Scalar> retired;
    Valuation<Scalar> best(std::move(start), oracle, tie.fibre.movable_columns(oracle.form()));
    best.value(precedent);
    for (int step = 0;; check_step_count<Scalar>(++step)) {
        List<Watch<Scalar>> watches;
        for (const Facet<Scalar>& facet : best.value().facets) {
            Watch<Scalar>& watch = watches.push_back({normalized(facet), Scalar(0)});
            if (retired.insert(watch.facet.w)) {
                watch.room = image != nullptr ? room_in(*image, watch.facet) : std::nullopt;
                const Scalar nothing = margin(tolerance::loss, watch.facet, tie.y, oracle.form());
                watch.room = watch.room && *watch.room <= nothing ? Scalar(0) : watch.room;
            }
        }
        std::optional<Valuation<Scalar>> better = Master<Scalar>(oracle, tie, best, std::move(watches)).solve();
        if (!better) {
            precedent = best.as_precedent();
            return std::move(best.decision);
        }
        best = std::move(*better);
    }
}

} // namespace setopt::detail

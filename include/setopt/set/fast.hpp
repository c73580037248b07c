#pragma once

#include <setopt/set/master.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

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

/// A minimizer whose value contains that of `best`. No phi_w can rise while values grow, so at a minimum of their sum
/// none can fall later, and all its normals retire at once. `image`, if not null, is the whole upper image.
template <Number Scalar>
Decision<Scalar> improve_fast(Decision<Scalar> best, const Tie<Scalar>& tie, const Image<Scalar>* image,
                              Oracle<Scalar>& oracle) {
    RetiredNormals<Scalar> retired;
    if (!best.value) {
        best.value = value_at(best.x, oracle);
    }
    for (int step = 0;; check_step_count<Scalar>(++step)) {
        std::vector<Watch<Scalar>> watches;
        for (const Facet<Scalar>& facet : best.value->facets) {
            Watch<Scalar>& watch = watches.emplace_back(Watch<Scalar>{normalized(facet), Scalar(0)});
            if (retired.insert(watch.facet.w)) {
                watch.room = image != nullptr ? room_in(*image, watch.facet) : std::nullopt;
                watch.room = watch.room && *watch.room <= room(tolerance::loss, oracle) ? Scalar(0) : watch.room;
            }
        }
        if (std::none_of(watches.begin(), watches.end(), [](const Watch<Scalar>& watch) { return watch.is_open(); })) {
            return best;
        }
        std::optional<Decision<Scalar>> better = Master<Scalar>(oracle, tie, best, std::move(watches)).solve();
        if (!better) {
            return best;
        }
        best = std::move(*better);
    }
}

} // namespace setopt::detail

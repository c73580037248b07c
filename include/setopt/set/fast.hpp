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
    Scalar most = 0;
    for (const Attained<Scalar>& vertex : image.vertices) {
        most = std::max(most, facet.offset - dot(facet.w, vertex.y));
    }
    return most;
}

/// A minimizer whose value contains that of `best`. No phi_w can rise while values grow, so at a minimum of their sum
/// none can fall later, and all its normals retire at once. `image`, if not null, is the whole upper image.
template <Number Scalar>
Decision<Scalar> improve_fast(Decision<Scalar> best, const Tie<Scalar>& tie, const Image<Scalar>* image,
                              Oracle<Scalar>& oracle) {
    RetiredNormals<Scalar> retired;
    for (int step = 0;; check_step_count<Scalar>(++step)) {
        if (!best.value) {
            best.value = value_at(best.x, oracle);
        }
        std::vector<OpenFacet<Scalar>> open;
        for (const Facet<Scalar>& given : best.value->facets) {
            if (Facet<Scalar> facet = normalized(given); retired.insert(facet.w)) {
                std::optional<Scalar> gap = image != nullptr ? room_in(*image, facet) : std::nullopt;
                if (!gap || *gap > room(tolerance::loss, oracle)) {
                    open.push_back({std::move(facet), std::move(gap)});
                }
            }
        }
        std::optional<Vector<Scalar>> better =
            open.empty() ? std::nullopt : Master<Scalar>(oracle, tie, best, std::move(open)).solve();
        if (!better) {
            return best;
        }
        best = {std::move(*better), std::nullopt};
    }
}

} // namespace setopt::detail

#pragma once

// The while loop of SetOpt, for all normals of a value at once. Write phi_w(x) = min {w * y : y in F(x)}. A step
// minimizes
//
//     the sum of phi_w(x') over the new normals w of F(x) + C   subject to   F(x') + C contains F(x) + C.
//
// No phi_w can rise while values grow, so at that minimum none of them can fall later: all join the paper's set K. When
// the sum cannot fall, x is a minimizer.

#include <setopt/set/detail/search/benders_master.hpp>

#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// How far the image reaches past a facet of a value, if that is finite.
template <Number Scalar>
std::optional<Scalar> most_gain_at(const Image<Scalar>& image, const Facet<Scalar>& facet) {
    for (const Vector<Scalar>& direction : recession_generators(image)) {
        if (facet.w.dot(direction) < 0 && !is_parallel(facet, direction)) {
            return std::nullopt;
        }
    }
    return facet.offset - lowest_vertex(image, facet.w);
}

/// A minimizer whose value contains that of `start`. `image`, if not null, is the whole upper image.
template <Number Scalar>
Decision<Scalar> improve_fast(Decision<Scalar> start, const ReachedPoint<Scalar>& reached, const Image<Scalar>* image,
                              Oracle<Scalar>& oracle, WarmStart<Scalar>& warm_start) {
    SettledNormals<Scalar> settled;
    ValueOracle<Scalar> best(std::move(start), oracle, reached.face.movable_columns(oracle.form()));
    best.value(warm_start);
    for (int step = 0;; check_step_count<Scalar>(++step)) {
        std::vector<SupportingHalfspace<Scalar>> supports;
        for_each_halfspace(best.value(), [&](const Facet<Scalar>& facet) {
            SupportingHalfspace<Scalar>& support =
                supports.emplace_back(SupportingHalfspace<Scalar>{normalized(facet), Scalar(0)});
            if (settled.insert(support.facet.w)) {
                support.most_gain = image != nullptr ? most_gain_at(*image, support.facet) : std::nullopt;
                const Scalar nothing = margin(tolerance::loss, support.facet, reached.y, oracle.form());
                support.most_gain = support.most_gain && *support.most_gain <= nothing ? Scalar(0) : support.most_gain;
            }
        });
        std::optional<ValueOracle<Scalar>> better =
            BendersMaster<Scalar>(oracle, reached, best, std::move(supports)).solve();
        if (!better) {
            warm_start = best.as_warm_start();
            return std::move(best.decision);
        }
        best = std::move(*better);
    }
}

} // namespace setopt::detail

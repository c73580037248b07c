#pragma once

// Under an epsilon the search leaves out slices, and one of those may dominate a vertex. So a MILP looks below each
// vertex. What it finds is nondominated, and joins the front as a slice of one point, which opens the ends that it
// dominates.

#include <setopt/vector/detail/integer/mixed/frame.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
Slice<Scalar> slice_of(const IntegerPoint<Scalar>& point, const Frame<Scalar>& frame, const IntegerForm<Scalar>& form) {
    Slice<Scalar> slice;
    slice.vertices = {frame.place(form, point.u)};
    slice.points = {point.u};
    for (Index i = 0; i < point.z.size(); ++i) {
        slice.facets.push_back(frame.facet(Vector<Scalar>::Unit(point.z.size(), i), point.z(i)));
    }
    return slice;
}

/// Looks below those vertices that are not marked, and that no proof settles. Returns whether it has found a point.
template <Number Scalar>
bool find_dominating_points(const std::vector<Span<Scalar>>& spans, const Frame<Scalar>& frame,
                            IntegerSearch<Scalar>& search) {
    const Vector<Scalar> weights = normalized(frame.unit.cwiseInverse());
    const Scalar least_gain = tolerance::of<Scalar>(tolerance::accuracy) * frame.unit.minCoeff();
    std::vector<IntegerQuery<Scalar>> queries;
    for (const Span<Scalar>& span : spans) {
        for (std::size_t k = 0; k < span.points.size(); ++k) {
            const Vector<Scalar> z = criteria_at(search.form, span.points[k]);
            const IntegerQuery<Scalar> query{weights, {z.begin(), z.end()}, {weights.dot(z) - least_gain}, false};
            const auto settles = [&](const Proof<Scalar>& proof) {
                return proof.limits == query.limits ||
                       (proof.weights == weights && proof.bound >= query.goal.cutoff &&
                        std::ranges::equal(query.limits, proof.limits, std::less_equal<>()));
            };
            if (!span.dominated[k] && std::ranges::none_of(search.findings.proofs, settles)) {
                queries.push_back(query);
            }
        }
    }
    std::size_t next = 0;
    bool has_found = false;
    search.share([&] { return next < queries.size() ? std::optional(queries[next++]) : std::nullopt; },
                 [&](const IntegerQuery<Scalar>& query, IntegerAnswer<Scalar> answer) {
                     has_found = search.keep(query, std::move(answer)) || has_found;
                 });
    return has_found;
}

} // namespace setopt::detail

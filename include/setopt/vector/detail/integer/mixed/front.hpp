#pragma once

// From slices to the front of a result.

#include <setopt/vector/detail/integer/image.hpp>
#include <setopt/vector/detail/integer/mixed/nondominance.hpp>
#include <setopt/vector/detail/integer/mixed/planar.hpp>
#include <setopt/vector/detail/integer/mixed/search.hpp>
#include <setopt/vector/detail/integer/mixed/spare.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
std::vector<Span<Scalar>> whole_slices(const std::vector<Slice<Scalar>>& slices, const Scalar& margin,
                                       Heartbeat& heartbeat) {
    std::vector<Span<Scalar>> spans;
    for (const Slice<Scalar>& slice : slices) {
        Span<Scalar>& span = spans.emplace_back(Span<Scalar>{slice.points, {}, slice.rays});
        for (const Vector<Scalar>& vertex : slice.vertices) {
            heartbeat(20 * std::ssize(slices));
            span.dominated.push_back(std::ranges::any_of(slices, [&](const Slice<Scalar>& other) {
                return &other != &slice && other.dominates(vertex, margin);
            }));
        }
    }
    return spans;
}

/// In the user's terms. Along a planar front, the lexicographic order is that of the segments or its reverse.
template <Number Scalar>
Piece<Scalar> piece_of(const Span<Scalar>& span, const IntegerSearch<Scalar>& search) {
    Piece<Scalar> found;
    for (const Terms<Scalar>& point : span.points) {
        found.vertices.push_back(search.outcome(found.points.emplace_back(user_point(search.form, point))));
    }
    const auto is_before = [&](Index i, Index k) {
        return is_lexicographically_less(found.vertices[i], found.vertices[k]);
    };
    const Index count = std::ssize(span.points);
    std::vector<Index> order =
        search.form.criterion_count() == 2 ? first_indices(count) : sorted_indices(count, is_before);
    if (is_before(order.back(), order.front())) {
        std::ranges::reverse(order);
    }
    Piece<Scalar> piece;
    for (const Index k : order) {
        piece.vertices.push_back(std::move(found.vertices[k]));
        piece.points.push_back(std::move(found.points[k]));
        piece.dominated.push_back(span.dominated[k]);
    }
    for (const Terms<Scalar>& ray : span.rays) {
        piece.directions.push_back(normalized(search.outcome(user_point(search.form, ray))));
    }
    return piece;
}

/// The search, the spare slices and the cuts may each lose a margin. If that alone breaks the promised accuracy,
/// doubles give up. The other errors are bounds that are seldom reached, and get more room.
template <Number Scalar>
double accuracy_of(const SliceUnion<Scalar>& known, const VectorResult<Scalar>& result,
                   const IntegerSearch<Scalar>& search) {
    const Vector<Scalar> extents = criterion_extents(inside(result.image).lists(Given::generators).vertices, search);
    const double factor = approximate(largest_entry(Vector<Scalar>(known.frame.unit.cwiseQuotient(extents))));
    const double accuracy = factor * (known.missed + known.slice_error + 2 * tolerance::mixed_margin);
    const bool is_blurred = is_zero(search.slack.epsilon) && factor * 3 * tolerance::mixed_margin > tolerance::accuracy;
    if (result.status != Status::stopped && (is_blurred || accuracy > tolerance::milp_resolution)) {
        throw NumericalError("the accuracy in doubles is only " + short_text(accuracy));
    }
    return accuracy;
}

/// Sets the front, the image and the accuracy. There must be a slice. After a stop, what takes more than a moment is
/// left undone: some pieces may then be spare, or not be cut.
template <Number Scalar>
void take_mixed_front(VectorResult<Scalar>& result, const MixedSearch<Scalar>& mixed, IntegerSearch<Scalar>& search) {
    const bool is_approximate = search.slack.epsilon > 0;
    const bool is_stopped = result.status == Status::stopped;
    std::vector<Span<Scalar>> spans;
    const auto find_spans = [&](bool drops_spares, Heartbeat& heartbeat) {
        std::vector<Slice<Scalar>> slices;
        for (std::size_t k = 0; is_approximate && k < search.findings.points.size(); ++k) {
            slices.push_back(slice_of(search.findings.points[k], mixed.known.frame, search.form));
        }
        slices.insert(slices.end(), mixed.known.slices.begin(), mixed.known.slices.end());
        if (drops_spares) {
            slices = without_spares(slices, mixed.margin, heartbeat);
        }
        spans = search.form.criterion_count() == 2 ? PlanarFront<Scalar>(slices, mixed.margin, heartbeat).spans()
                                                   : whole_slices(slices, mixed.margin, heartbeat);
    };
    try {
        Moment moment;
        do {
            find_spans(true, is_stopped ? moment.heartbeat : search.context.pool.heartbeat(0));
        } while (is_approximate && !is_stopped && find_dominating_points(spans, mixed.known.frame, search));
    } catch (const Stopped&) {
        if (!is_stopped) {
            throw;
        }
        Heartbeat endless;
        find_spans(false, endless);
    }
    std::vector<Piece<Scalar>> pieces;
    std::vector<Attained<Scalar>> outcomes;
    for (const Span<Scalar>& span : spans) {
        const Piece<Scalar>& piece = pieces.emplace_back(piece_of(span, search));
        for (std::size_t k = 0; k < piece.vertices.size(); ++k) {
            if (!piece.dominated[k]) {
                outcomes.push_back({piece.vertices[k], piece.points[k]});
            }
        }
    }
    result.front.emplace();
    const auto is_before = [&](Index i, Index k) {
        return is_lexicographically_less(pieces[i].vertices.front(), pieces[k].vertices.front());
    };
    for (const Index k : sorted_indices(std::ssize(pieces), is_before)) {
        result.front->push_back(std::move(pieces[k]));
    }
    take_hull(result, outcomes, search);
    if constexpr (!is_exact<Scalar>) {
        result.accuracy = std::max(result.accuracy.value_or(0), accuracy_of(mixed.known, result, search));
    }
}

} // namespace setopt::detail

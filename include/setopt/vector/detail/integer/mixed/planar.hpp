#pragma once

// With two objectives, slices are cut to their nondominated parts. Seen along the diagonal, the boundary of a slice is
// the graph of a convex function with slopes from -1, where it is vertical, to 0. So no segment is steep, and the
// boundary of the union has no jumps. The front is what remains of that without its vertical and horizontal stretches.

#include <setopt/core/heartbeat.hpp>
#include <setopt/vector/detail/integer/mixed/slice.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// The boundary of a slice: the height v_2 over the place v_1 - v_2. Its knots are the vertices, and one far out on
/// each side. Segment k runs from knot k to the next.
template <Number Scalar>
struct Chain {
    Chain(const Slice<Scalar>& slice, const Scalar& far)
        : order(sorted_indices(std::ssize(slice.vertices), [&](Index i, Index k) {
              return place_of(slice.vertices[i]) < place_of(slice.vertices[k]);
          })) {
        const auto [steepest, flattest] = std::ranges::minmax_element(
            slice.facets, [](const Vector<Scalar>& left, const Vector<Scalar>& right) { return left(0) < right(0); });
        const auto add_end = [&](const Scalar& place, const Vector<Scalar>& vertex, const Vector<Scalar>& facet) {
            places.push_back(place);
            heights.push_back(vertex(1) + facet(0) * (place - place_of(vertex)));
        };
        add_end(-far, slice.vertices[order.front()], *steepest);
        for (const Index k : order) {
            places.push_back(place_of(slice.vertices[k]));
            heights.push_back(slice.vertices[k](1));
        }
        add_end(far, slice.vertices[order.back()], *flattest);
        begins_vertical = is_zero((*steepest)(1));
        ends_horizontal = is_zero((*flattest)(0));
    }

    static Scalar place_of(const Vector<Scalar>& point) { return point(0) - point(1); }

    [[nodiscard]] Index last_segment() const { return std::ssize(order); }

    /// How far along the segment a place is, from 0 to 1.
    [[nodiscard]] Scalar share(Index segment, const Scalar& place) const {
        return place == places[segment] ? Scalar(0)
                                        : (place - places[segment]) / (places[segment + 1] - places[segment]);
    }

    [[nodiscard]] Scalar height(Index segment, const Scalar& place) const {
        // From the nearer knot, since the other may be far out.
        const Scalar along = share(segment, place);
        const Scalar rise = heights[segment + 1] - heights[segment];
        return 2 * along < 1 ? heights[segment] + along * rise : heights[segment + 1] - (1 - along) * rise;
    }

    std::vector<Index> order; ///< of the slice's vertices
    std::vector<Scalar> places;
    std::vector<Scalar> heights;
    bool begins_vertical = true;
    bool ends_horizontal = true;
};

template <Number Scalar>
class PlanarFront {
public:
    /// A slice gives way only to one that gets lower by more than the margin.
    PlanarFront(const std::vector<Slice<Scalar>>& slices, Scalar margin, Heartbeat& heartbeat)
        : slices_(slices), margin_(std::move(margin)) {
        Scalar far = 1;
        for (const Slice<Scalar>& slice : slices) {
            for (const Vector<Scalar>& vertex : slice.vertices) {
                far = std::max<Scalar>(far, 1 + magnitude(Chain<Scalar>::place_of(vertex)));
            }
        }
        for (const Slice<Scalar>& slice : slices) {
            chains_.emplace_back(slice, far);
        }
        walk(far, heartbeat);
    }

    [[nodiscard]] std::vector<Span<Scalar>> spans() const {
        std::vector<Span<Scalar>> all;
        for (std::size_t k = 0; k < boundary_.size(); ++k) {
            const Stretch& own = boundary_[k];
            const Stretch* const before = k > 0 ? &boundary_[k - 1] : nullptr;
            const bool follows_vertical = before != nullptr && is_vertical(*before);
            if (is_horizontal(own) && follows_vertical) {
                add_vertex(all.emplace_back(), own, chains_[own.slice].places[own.segment], false);
            }
            if (is_horizontal(own) || is_vertical(own)) {
                continue;
            }
            if (before == nullptr) {
                all.emplace_back().rays.push_back(slices_[own.slice].rays.at(ray_of(own)));
            } else if (before->slice != own.slice || follows_vertical || is_horizontal(*before)) {
                add_vertex(all.emplace_back(), own, own.from, is_horizontal(*before));
            }
            if (k + 1 < boundary_.size()) {
                add_vertex(all.back(), own, own.to, is_vertical(boundary_[k + 1]));
            } else {
                all.back().rays.push_back(slices_[own.slice].rays.at(ray_of(own)));
            }
        }
        return all;
    }

private:
    /// A part of one segment.
    struct Stretch {
        Index slice;
        Index segment;
        Scalar from;
        Scalar to;
    };

    [[nodiscard]] bool is_vertical(const Stretch& stretch) const {
        return stretch.segment == 0 && chains_[stretch.slice].begins_vertical;
    }

    [[nodiscard]] bool is_horizontal(const Stretch& stretch) const {
        return stretch.segment == chains_[stretch.slice].last_segment() && chains_[stretch.slice].ends_horizontal;
    }

    void walk(const Scalar& far, Heartbeat& heartbeat) {
        std::vector<Index> segments(chains_.size());
        Index lowest = std::ranges::min_element(chains_, {}, [](const auto& chain) { return chain.heights.front(); }) -
                       chains_.begin();
        for (Scalar place = -far; place < far;) {
            heartbeat(50 * std::ssize(chains_));
            for (std::size_t k = 0; k < chains_.size(); ++k) {
                while (chains_[k].places[segments[k] + 1] <= place) {
                    ++segments[k];
                }
            }
            const Stretch whole{lowest, segments[lowest], place, chains_[lowest].places[segments[lowest] + 1]};
            Stretch part = whole;
            for (Index k = 0; k < std::ssize(chains_); ++k) {
                if (const auto crossing = undercut(whole, chains_[k], segments[k]); crossing && *crossing < part.to) {
                    part.to = *crossing;
                    lowest = k;
                }
            }
            place = part.to;
            if (part.to - part.from > margin_) {
                boundary_.push_back(std::move(part));
            }
        }
    }

    /// Where the other chain goes below the stretch, if it gets clearly lower.
    [[nodiscard]] std::optional<Scalar> undercut(const Stretch& own, const Chain<Scalar>& other, Index segment) const {
        std::optional<Scalar> crossing;
        for (; other.places[segment] < own.to; ++segment) {
            const Scalar from = std::max(own.from, other.places[segment]);
            const Scalar to = std::min(own.to, other.places[segment + 1]);
            const Scalar first = other.height(segment, from) - chains_[own.slice].height(own.segment, from);
            const Scalar last = other.height(segment, to) - chains_[own.slice].height(own.segment, to);
            if (!crossing && last < 0 && last < first) {
                crossing = first > 0 ? from + (to - from) * (first / (first - last)) : from;
            }
            if (last < -margin_) {
                return crossing;
            }
        }
        return std::nullopt;
    }

    void add_vertex(Span<Scalar>& span, const Stretch& stretch, const Scalar& place, bool is_dominated) const {
        span.points.push_back(point_at(stretch, place));
        span.dominated.push_back(is_dominated);
    }

    [[nodiscard]] Terms<Scalar> point_at(const Stretch& stretch, const Scalar& place) const {
        const Chain<Scalar>& chain = chains_[stretch.slice];
        const Slice<Scalar>& slice = slices_[stretch.slice];
        const auto point_of = [&](Index knot) -> const Terms<Scalar>& { return slice.points[chain.order[knot - 1]]; };
        const Index left = std::max<Index>(stretch.segment, 1);
        const Index right = std::min(stretch.segment + 1, chain.last_segment());
        for (const Index knot : {left, right}) {
            if (magnitude(place - chain.places[knot]) <= margin_) {
                return point_of(knot);
            }
        }
        if (left == right) {
            const Index ray = ray_of(stretch);
            return advanced<Scalar>(point_of(left), slice.rays[ray],
                                    (place - chain.places[left]) / Chain<Scalar>::place_of(slice.directions[ray]));
        }
        // In this form the integers stay as they are.
        return advanced(point_of(left), advanced(point_of(right), point_of(left), Scalar(-1)),
                        chain.share(left, place));
    }

    /// Of a first or last segment that is neither vertical nor horizontal.
    [[nodiscard]] Index ray_of(const Stretch& stretch) const {
        const bool is_leftward = Chain<Scalar>::place_of(slices_[stretch.slice].directions.at(0)) < 0;
        return is_leftward == (stretch.segment == 0) ? 0 : 1;
    }

    const std::vector<Slice<Scalar>>& slices_;
    Scalar margin_;
    std::vector<Chain<Scalar>> chains_;
    std::vector<Stretch> boundary_;
};

} // namespace setopt::detail

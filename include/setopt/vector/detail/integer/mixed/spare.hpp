#pragma once

// A slice is spare if the others cover it, perhaps only together. They are taken away from it one after another, until
// nothing is left or a point of the rest lies in none of them.

#include <setopt/core/heartbeat.hpp>
#include <setopt/vector/detail/integer/mixed/region.hpp>
#include <setopt/vector/detail/integer/mixed/slice.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class Cover {
public:
    /// A point that is within the margin of a slice counts as covered.
    Cover(const std::vector<Slice<Scalar>>& slices, Scalar margin, Heartbeat& heartbeat)
        : slices_(slices), margin_(std::move(margin)), heartbeat_(heartbeat), is_used_(slices.size(), true) {}

    /// Leaves a slice out from now on if it is spare. Returns whether it is.
    bool drop_if_spare(Index k) {
        is_used_[k] = false;
        is_used_[k] = !covers(slices_[k]);
        return !is_used_[k];
    }

private:
    bool covers(const Slice<Scalar>& slice) {
        if (!std::ranges::all_of(slice.vertices, [&](const Vector<Scalar>& v) { return holder_of(v).has_value(); })) {
            return false;
        }
        const Index q = slice.vertices.front().size() - 1;
        for (Index least = 0; least < q; ++least) {
            Region<Scalar> part = Region<Scalar>::prism_above(q, least, -slice.facets.front());
            for (std::size_t k = 1; k < slice.facets.size(); ++k) {
                heartbeat_(100 * std::ssize(part.corners));
                if (!is_zero(part.reach(slice.facets[k]))) {
                    part = part.cut(-slice.facets[k]);
                }
            }
            if (!covers(std::move(part))) {
                return false;
            }
        }
        return true;
    }

    bool covers(Region<Scalar> region) {
        const std::optional<Vector<Scalar>> point = inner_point(region);
        const std::optional<Index> holder = point ? holder_of(*point) : std::nullopt;
        if (!holder) {
            return !point;
        }
        Vectors<Scalar> outsides;
        for (const Vector<Scalar>& facet : slices_[*holder].facets) {
            outsides.push_back(lifted<Scalar>(facet, -margin_));
        }
        is_used_[*holder] = false;
        bool is_covered = true;
        while (is_covered) {
            const std::optional<Vector<Scalar>> outside = take_deepest(outsides, region);
            if (!outside) {
                break;
            }
            is_covered = covers(region.cut(*outside));
            if (is_zero(region.reach(-*outside))) {
                break;
            }
            region = region.cut(-*outside);
        }
        is_used_[*holder] = true;
        return is_covered;
    }

    /// Removes the side that reaches furthest into the region, and those that do not reach it.
    std::optional<Vector<Scalar>> take_deepest(Vectors<Scalar>& sides, const Region<Scalar>& region) {
        heartbeat_(5 * std::ssize(sides) * std::ssize(region.corners));
        std::optional<Vector<Scalar>> deepest;
        Scalar most = 0;
        erase_where(sides, [&](const Vector<Scalar>& side) {
            const Scalar reach = region.reach(side);
            if (reach > most) {
                most = reach;
                deepest = side;
            }
            return is_zero(reach);
        });
        erase_where(sides, [&](const Vector<Scalar>& side) { return side == *deepest; });
        return deepest;
    }

    /// A mean of the corners that are points, if there are any.
    static std::optional<Vector<Scalar>> inner_point(const Region<Scalar>& region) {
        std::optional<Vector<Scalar>> sum;
        for (const auto& [place, sides] : region.corners) {
            if (place(place.size() - 1) > 0) {
                sum = sum ? Vector<Scalar>(*sum + place) : place;
            }
        }
        return sum ? std::optional<Vector<Scalar>>(*sum / (*sum)(sum->size() - 1)) : sum;
    }

    /// The slice in which the point lies deepest.
    std::optional<Index> holder_of(const Vector<Scalar>& point) {
        std::optional<Index> holder;
        Scalar least = margin_;
        for (Index k = 0; k < std::ssize(slices_); ++k) {
            heartbeat_(5 * std::ssize(slices_[k].facets));
            if (is_used_[k] && slices_[k].holds(point, least)) {
                least = slices_[k].depth(point);
                holder = k;
            }
        }
        return holder;
    }

    const std::vector<Slice<Scalar>>& slices_;
    Scalar margin_;
    Heartbeat& heartbeat_;
    std::vector<bool> is_used_;
};

template <Number Scalar>
std::vector<Slice<Scalar>> without_spares(const std::vector<Slice<Scalar>>& slices, const Scalar& margin,
                                          Heartbeat& heartbeat) {
    Cover<Scalar> cover(slices, margin, heartbeat);
    std::vector<Slice<Scalar>> needed;
    for (Index k = 0; k < std::ssize(slices); ++k) {
        if (!cover.drop_if_spare(k)) {
            needed.push_back(slices[k]);
        }
    }
    return needed;
}

} // namespace setopt::detail

#pragma once

// What the known slices leave open is not convex, so it is searched one cell at a time. A cell is a prism along the
// diagonal. Within it each slice holds a whole halfspace, which is one of its facets, lifted as far as need be: its
// ceiling. All that is open in the cell lies below all ceilings, and that set is convex. Where a ceiling is too high,
// the cell is split along a kink of the slice. A slice has finitely many kinks, and without one its ceiling is exact.

#include <setopt/vector/detail/integer/mixed/region.hpp>
#include <setopt/vector/detail/integer/mixed/slice.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
struct Cell {
    Region<Scalar> prism;
    std::vector<Index> slices = {}; ///< those that may be the lowest somewhere in it, among the first `seen`
    Index seen = 0;
    double depth = HUGE_VAL; ///< no outcome in it lies further below the slices
};

template <Number Scalar>
void describe(Fields& field, Cell<Scalar>& cell) {
    field("corners", cell.prism.corners);
    field("sides", cell.prism.sides);
    field("depth", cell.depth);
}

/// How one slice lies over the corners of a prism.
template <Number Scalar>
class Section {
public:
    Section(const Slice<Scalar>& slice, const Region<Scalar>& prism) : slice_(slice), prism_(prism) {
        for (const auto& corner : prism.corners) {
            const Vector<Scalar>& facet = slice.highest_facet(corner.place);
            if (std::ranges::count(highest_, &facet) == 0) {
                highest_.push_back(&facet);
            }
            heights_.push_back(facet.dot(corner.place));
        }
    }

    /// The facet that needs the least lift, and that lift. There may be none in a prism without end.
    [[nodiscard]] std::optional<std::pair<Vector<Scalar>, Scalar>> best_facet() const {
        const Vector<Scalar>* best = nullptr;
        std::optional<Scalar> least;
        for (const Vector<Scalar>& facet : slice_.facets) {
            if (std::optional<Scalar> lift = lift_of(facet, least)) {
                best = &facet;
                least = std::move(lift);
            }
        }
        return best != nullptr ? std::optional(std::pair(*best, *least)) : std::nullopt;
    }

    /// The side at which two facets meet that differ most across the prism. None if the slice is flat there.
    [[nodiscard]] std::optional<Vector<Scalar>> kink() const {
        std::optional<Vector<Scalar>> best;
        Scalar sharpest = 0;
        for (std::size_t k = 0; k < highest_.size(); ++k) {
            for (std::size_t i = 0; i < k; ++i) {
                const Vector<Scalar> side = *highest_[k] - *highest_[i];
                if (const Scalar own = std::min(prism_.reach(side), prism_.reach(-side)); own > sharpest) {
                    sharpest = own;
                    best = side / largest_entry(side.head(side.size() - 1));
                }
            }
        }
        return best;
    }

private:
    /// None unless it is less than the limit.
    [[nodiscard]] std::optional<Scalar> lift_of(const Vector<Scalar>& facet, const std::optional<Scalar>& limit) const {
        Scalar lift = 0;
        for (std::size_t k = 0; k < heights_.size(); ++k) {
            const Vector<Scalar>& place = prism_.corners[k].place;
            if (const Scalar miss = heights_[k] - facet.dot(place); miss > tolerance::of<Scalar>(tolerance::residue)) {
                if (is_zero(place(place.size() - 1))) {
                    return std::nullopt;
                }
                lift = std::max<Scalar>(lift, miss / place(place.size() - 1));
            }
            if (limit && lift >= *limit) {
                return std::nullopt;
            }
        }
        return lift;
    }

    const Slice<Scalar>& slice_;
    const Region<Scalar>& prism_;
    std::vector<const Vector<Scalar>*> highest_; ///< the facets that are so at some corner
    std::vector<Scalar> heights_;                ///< for each corner
};

/// The ceilings of a cell, as facets. The cell first takes in the slices that are new to it, and drops those that lie
/// above another's ceiling.
template <Number Scalar>
Vectors<Scalar> ceilings_of(Cell<Scalar>& cell, const std::vector<Slice<Scalar>>& slices) {
    struct Layer {
        Index slice;
        Vector<Scalar> floor;
        Vector<Scalar> ceiling;
    };
    const auto is_below = [&](const Vector<Scalar>& facet, const Vector<Scalar>& other) {
        return is_zero(cell.prism.reach(facet - other));
    };
    for (; cell.seen < std::ssize(slices); ++cell.seen) {
        cell.slices.push_back(cell.seen);
    }
    std::vector<Layer> layers;
    for (const Index k : std::exchange(cell.slices, {})) {
        const auto best = Section<Scalar>(slices[k], cell.prism).best_facet();
        if (!best) {
            cell.slices.push_back(k);
            continue;
        }
        Layer own{k, best->first, lifted(best->first, best->second)};
        if (std::ranges::none_of(layers, [&](const Layer& other) { return is_below(other.ceiling, own.floor); })) {
            erase_where(layers, [&](const Layer& other) { return is_below(own.ceiling, other.floor); });
            layers.push_back(std::move(own));
        }
    }
    Vectors<Scalar> ceilings;
    for (const Layer& layer : layers) {
        cell.slices.push_back(layer.slice);
        if (std::ranges::none_of(ceilings, [&](const auto& other) { return is_below(other, layer.ceiling); })) {
            erase_where(ceilings, [&](const Vector<Scalar>& other) { return is_below(layer.ceiling, other); });
            ceilings.push_back(layer.ceiling);
        }
    }
    return ceilings;
}

} // namespace setopt::detail

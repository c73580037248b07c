#pragma once

// The geometry of mixed fronts has homogeneous coordinates: a point is (v, 1), a direction is (r, 0), and a side a
// stands for a * (v, 1) >= 0. The cone is the orthant, and the diagonal is the direction (1, ..., 1).

#include <setopt/core/detail/tolerance.hpp>
#include <setopt/core/detail/vectors.hpp>

#include <algorithm>
#include <iterator>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A convex polyhedron, for cutting in two again and again. A corner on a new side counts as just inside it. So each
/// corner lies on as few sides as it can, and two are neighbours if they differ in one.
template <Number Scalar>
struct Region {
    struct Corner {
        Vector<Scalar> place;   ///< with a largest entry of magnitude 1
        std::vector<int> sides; ///< ascending

        void transfer(auto& archive) { archive(place, sides); }
    };

    std::vector<Corner> corners;
    Vectors<Scalar> sides;

    /// The prism along the diagonal in which coordinate `least` of `q` is the least. Together these fill the space.
    /// The corners of a prism are those of a cross-section.
    static Region prism(Index q, Index least) {
        Region region;
        for (Index i = 0; i <= q; ++i) {
            if (i != least) {
                Vector<Scalar> side = Vector<Scalar>::Unit(q + 1, i);
                region.corners.push_back({side, {}});
                side(least) = i < q ? -1 : 0;
                region.sides.push_back(std::move(side));
            }
        }
        region.join_as_simplex();
        return region;
    }

    /// The part of a `prism` on the upper side of a hyperplane.
    static Region prism_above(Index q, Index least, const Vector<Scalar>& side) {
        Region region = prism(q, least);
        Vector<Scalar> diagonal = Vector<Scalar>::Ones(q + 1);
        diagonal(q) = 0;
        for (Corner& corner : region.corners) {
            corner.place =
                normalized(Vector<Scalar>(corner.place - diagonal * (side.dot(corner.place) / side.dot(diagonal))));
        }
        region.corners.push_back({diagonal, {}});
        region.sides.push_back(side);
        region.join_as_simplex();
        return region;
    }

    /// The most by which a corner lies inside the side; 0 if none does by more than rounding.
    [[nodiscard]] Scalar reach(const Vector<Scalar>& side) const {
        Scalar most = 0;
        for (const Corner& corner : corners) {
            most = std::max<Scalar>(most, side.dot(corner.place));
        }
        return most > tolerance::of<Scalar>(tolerance::residue) ? most : Scalar(0);
    }

    [[nodiscard]] bool contains(const Vector<Scalar>& point) const {
        return std::ranges::all_of(sides, [&](const Vector<Scalar>& side) { return side.dot(point) >= 0; });
    }

    /// The part inside a further side.
    [[nodiscard]] Region cut(const Vector<Scalar>& side) const {
        std::vector<Scalar> slacks;
        Region part{{}, sides};
        for (const Corner& corner : corners) {
            // Corners that coincide must not part by rounding, or they would multiply with each side through them.
            const Scalar slack = side.dot(corner.place);
            if (slacks.emplace_back(magnitude(slack) > tolerance::of<Scalar>(tolerance::residue) ? slack : 0) >= 0) {
                part.corners.push_back(corner);
            }
        }
        for (std::size_t out = 0; out < corners.size(); ++out) {
            for (std::size_t in = 0; slacks[out] < 0 && in < corners.size(); ++in) {
                std::vector<int> shared;
                if (slacks[in] >= 0) {
                    std::ranges::set_intersection(corners[in].sides, corners[out].sides, std::back_inserter(shared));
                }
                if (slacks[in] >= 0 && shared.size() + 1 == corners[in].sides.size()) {
                    shared.push_back(static_cast<int>(sides.size()));
                    const Vector<Scalar> place = corners[out].place * slacks[in] - corners[in].place * slacks[out];
                    part.corners.push_back({normalized(place), std::move(shared)});
                }
            }
        }
        part.sides.push_back(side);
        part.drop_unused_sides();
        return part;
    }

private:
    /// Corner k lies on all sides but side k.
    void join_as_simplex() {
        for (int k = 0; k < std::ssize(corners); ++k) {
            corners[k].sides.clear();
            for (int side = 0; side < std::ssize(sides); ++side) {
                if (side != k) {
                    corners[k].sides.push_back(side);
                }
            }
        }
    }

    void drop_unused_sides() {
        std::vector<int> numbers(sides.size());
        for (const Corner& corner : corners) {
            for (const int side : corner.sides) {
                numbers[side] = 1;
            }
        }
        Vectors<Scalar> used;
        for (std::size_t side = 0; side < sides.size(); ++side) {
            if (std::exchange(numbers[side], static_cast<int>(used.size())) != 0) {
                used.push_back(std::move(sides[side]));
            }
        }
        sides = std::move(used);
        for (Corner& corner : corners) {
            for (int& side : corner.sides) {
                side = numbers[side];
            }
        }
    }
};

} // namespace setopt::detail

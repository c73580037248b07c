#pragma once

// What a union of polyhedra leaves uncovered, in exact arithmetic. Space is split along the facets of one polyhedron
// after another, until each cell lies in one of them or meets none. The rest is open, so flat cells do not matter.

#include <setopt/polyhedron/polyhedron.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail::verification {

/// Rows in rationals, with copies in doubles that settle most signs.
struct ExactRows {
    explicit ExactRows(Matrix<Rational> rows) : exact(std::move(rows)), rough(exact.cols(), exact.rows()) {
        for (Index i = 0; i < size(); ++i) {
            for (Index j = 0; j < exact.cols(); ++j) {
                const double near = std::abs(approximate(exact(i, j)));
                rough(j, i) = is_zero(exact(i, j)) || (near > 1e-100 && near < 1e100) ? approximate(exact(i, j)) : NAN;
            }
        }
    }

    [[nodiscard]] Index size() const { return exact.rows(); }

    /// Of the product of row i with the other's row k.
    [[nodiscard]] int sign(Index i, const ExactRows& other, Index k) const {
        double sum = 0;
        double terms = 0;
        for (Index j = 0; j < rough.rows(); ++j) {
            sum += rough(j, i) * other.rough(j, k);
            terms += std::abs(rough(j, i) * other.rough(j, k));
        }
        if (std::abs(sum) > 2 * machine_epsilon * static_cast<double>(rough.rows() + 2) * terms) {
            return sum > 0 ? 1 : -1;
        }
        return terms == 0 ? 0 : exact.row(i).dot(other.exact.row(k)).sign();
    }

    /// Whether no product of row i with a row of the other has this sign.
    [[nodiscard]] bool avoids(int unwanted, Index i, const ExactRows& other) const {
        for (Index k = 0; k < other.size(); ++k) {
            if (sign(i, other, k) == unwanted) {
                return false;
            }
        }
        return true;
    }

    Matrix<Rational> exact;
    Matrix<double> rough; ///< one in each column
};

/// A polyhedron by its generators (y, h) and its sides (w, -t).
struct Region {
    explicit Region(const Description<Rational>& lists)
        : generators(generator_rows(lists)), sides(inequality_rows(lists)),
          has_interior(lists.vertices.rows() > 0 && lists.equations.rows() == 0) {}

    static Region within(const Matrix<Rational>& sides, Heartbeat& heartbeat) {
        Description<Rational> lists = no_lists<Rational>(sides.cols() - 1);
        lists.facets = with_last_negated(sides);
        return Region(convert(lists, Given::inequalities, default_dualizers<Rational>(), {.heartbeat = &heartbeat}));
    }

    static Region around(const Matrix<Rational>& generators, Heartbeat& heartbeat) {
        return Region(lists_around(generators, heartbeat));
    }

    static Description<Rational> lists_around(const Matrix<Rational>& generators, Heartbeat& heartbeat) {
        const Index q = generators.cols() - 1;
        std::vector<Index> points;
        std::vector<Index> directions;
        for (Index k = 0; k < generators.rows(); ++k) {
            (is_zero(generators(k, q)) ? directions : points).push_back(k);
        }
        Description<Rational> lists = no_lists<Rational>(q);
        lists.vertices = rows::select(generators, points).leftCols(q);
        lists.directions = rows::select(generators, directions).leftCols(q);
        return convert(lists, Given::generators, default_dualizers<Rational>(), {.heartbeat = &heartbeat});
    }

    [[nodiscard]] bool holds(const ExactRows& items) const {
        for (Index f = 0; f < sides.size(); ++f) {
            if (!sides.avoids(-1, f, items)) {
                return false;
            }
        }
        return true;
    }

    /// Whether one side keeps all these generators out of the interior.
    [[nodiscard]] bool shuts_out(const ExactRows& items) const {
        for (Index f = 0; f < sides.size(); ++f) {
            if (sides.avoids(1, f, items)) {
                return true;
            }
        }
        return false;
    }

    ExactRows generators;
    ExactRows sides;
    bool has_interior;
};

/// The sides that are parallel to more rays come first: they cut the simplest cells.
inline std::vector<Index> cutting_order(const Region& region) {
    const Index q = region.sides.exact.cols() - 1;
    std::vector<int> rays(static_cast<std::size_t>(region.sides.size()));
    for (Index f = 0; f < region.sides.size(); ++f) {
        for (Index k = 0; k < region.generators.size(); ++k) {
            rays[f] +=
                is_zero(region.generators.exact(k, q)) && region.sides.sign(f, region.generators, k) == 0 ? 1 : 0;
        }
    }
    return sorted_indices(region.sides.size(), [&](Index f, Index g) { return rays[f] > rays[g]; });
}

/// Calls `visit` on cells whose closures together hold the part of `whole` outside the `covers`, and whose interiors
/// meet none of them, until it returns false. Returns whether it came to the end.
inline bool for_each_uncovered(const Region& whole, std::vector<const Region*> covers, Heartbeat& heartbeat,
                               const std::function<bool(const Region&)>& visit) {
    std::vector<std::pair<Region, std::vector<const Region*>>> open;
    open.emplace_back(whole, std::move(covers));
    while (!open.empty()) {
        const Region cell = std::move(open.back().first);
        std::vector<const Region*> near = std::move(open.back().second);
        open.pop_back();
        heartbeat(200 * std::ssize(near));
        erase_where(near, [&](const Region* cover) {
            return cell.shuts_out(cover->generators) || cover->shuts_out(cell.generators);
        });
        if (near.empty() && !visit(cell)) {
            return false;
        }
        if (near.empty() ||
            std::ranges::any_of(near, [&](const Region* cover) { return cover->holds(cell.generators); })) {
            continue;
        }
        const Region& cover = *near[near.size() / 2];
        near.erase(near.begin() + std::ssize(near) / 2);
        Matrix<Rational> rest = cell.sides.exact;
        for (const Index f : cutting_order(cover)) {
            if (cover.sides.avoids(-1, f, cell.generators)) {
                continue;
            }
            const Matrix<Rational> side = cover.sides.exact.row(f);
            if (Region part = Region::within(rows::stack<Rational>(rest, -side), heartbeat); part.has_interior) {
                open.emplace_back(std::move(part), near);
            }
            // Cells that need no further split may overlap, and are simpler so.
            rest = near.empty() ? rest : rows::stack(rest, side);
        }
    }
    return true;
}

/// Regions whose interiors together are all that the `covers` leave uncovered. The covers must recede along the rows
/// (y, 0) of `cone`, which must have an interior. So the regions recede along their opposites.
inline std::vector<Region> uncovered_regions(const std::vector<Region>& covers, const Matrix<Rational>& cone,
                                             Heartbeat& heartbeat) {
    std::vector<const Region*> all;
    all.reserve(covers.size());
    for (const Region& cover : covers) {
        all.push_back(&cover);
    }
    std::vector<Region> found;
    const Region space = Region::within(Matrix<Rational>(0, cone.cols()), heartbeat);
    for_each_uncovered(space, std::move(all), heartbeat, [&](const Region& cell) {
        heartbeat(100 * std::ssize(found));
        if (std::none_of(found.rbegin(), found.rend(), [&](const Region& old) { return old.holds(cell.generators); })) {
            Region region = Region::around(rows::stack<Rational>(cell.generators.exact, -cone), heartbeat);
            erase_where(found, [&](const Region& old) { return region.holds(old.generators); });
            found.push_back(std::move(region));
        }
        return true;
    });
    return found;
}

} // namespace setopt::detail::verification

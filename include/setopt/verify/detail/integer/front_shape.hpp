#pragma once

// What the pieces of a front claim about each other. Once they are known to hold every outcome, that is geometry.

#include <setopt/verify/detail/integer/coverage.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

namespace setopt::detail::verification {

/// A piece in rationals, whose outcomes have been checked.
struct ExactPiece {
    Matrix<Rational> vertices;
    Matrix<Rational> directions;
    std::vector<bool> dominated;
};

template <Number Scalar>
class FrontShape {
public:
    /// `has_rounded_vertices` is false if the pieces are outcomes to the last digit.
    FrontShape(const std::vector<ExactPiece>& pieces, const OutcomeSpace& space, bool has_rounded_vertices,
               Scheduler& scheduler)
        : pieces_(pieces), space_(space), accuracy_(has_rounded_vertices ? space.accuracy : Rational(0)),
          rounding_(has_rounded_vertices ? space.rounding : Rational(0)), scheduler_(scheduler),
          heartbeat_(scheduler.heartbeat(0)) {
        for (const ExactPiece& piece : pieces) {
            const Matrix<Rational> own = rows::stack(homogenized(piece.vertices, 1), homogenized(piece.directions, 0));
            regions_.push_back(Region::around(rows::stack(own, space.cone), heartbeat_));
        }
    }

    /// Each piece's convex hull, plus K.
    [[nodiscard]] const std::vector<Region>& regions() const { return regions_; }

    /// For single points this is the test of nondominance too.
    void check_none_spare() const {
        const std::vector<Region> widened = widened_by(rounding_);
        for (std::size_t k = 0; k < pieces_.size(); ++k) {
            if (!is_spare(k, widened)) {
                continue;
            }
            const Vector<Scalar> y = vertex(k, 0);
            const std::string piece =
                (regions_[k].generators.size() == space_.cone.rows() + 1 ? "the point "
                                                                         : "the piece with the vertex ") +
                text(y);
            if (is_spare(k, regions_)) {
                refute<Scalar>(Claim::minimality,
                               piece + " of the front is spare: other pieces reach or dominate all of it", {{}, y});
            }
            scheduler_.leave_open(piece + " adds no more than rounding to the front, if anything");
        }
    }

    /// For two objectives and a pointed cone: no part of a piece is strictly dominated. Then only ends can be weakly.
    void check_cuts() const {
        const std::vector<Region> cores = widened_by(-2 * accuracy_);
        for (const ExactPiece& piece : pieces_) {
            for (const ExactRows& edge : edges_of(piece)) {
                heartbeat_(50 * std::ssize(cores));
                for (const Region& core : cores) {
                    if (const auto y = core.shuts_out(edge) ? std::nullopt : point_inside(edge.exact, core)) {
                        refute<Scalar>(Claim::minimality,
                                       "the front holds " + text(in<Scalar>(*y)) + ", which is dominated",
                                       {{}, in<Scalar>(*y)});
                    }
                }
            }
        }
    }

    /// A vertex that is marked is dominated. If the marks are `complete`, no other one is.
    void check_marks(bool are_complete) const {
        const std::vector<Region> near = widened_by(2 * accuracy_);
        // Rounding can make a tie of the two ends of a very short and steep edge.
        const Rational clear_gain = is_zero(accuracy_) ? 0 : std::max(accuracy_, Rational(tolerance::clear_gain));
        for (std::size_t k = 0; k < pieces_.size(); ++k) {
            const Matrix<Rational> points = homogenized(pieces_[k].vertices, 1);
            for (Index i = 0; i < points.rows(); ++i) {
                const ExactRows point(points.row(i));
                const auto is_dominated = [&](const Rational& tie, const Rational& gain) {
                    heartbeat_(20 * std::ssize(near));
                    return std::ranges::any_of(first_indices(std::ssize(near)), [&](Index other) {
                        return near[other].holds(point) && dominates(regions_[other], row_of(points, i), tie, gain);
                    });
                };
                const auto fail = [&](const std::string& finding) {
                    refute<Scalar>(Claim::minimality, "the vertex " + text(vertex(k, i)) + " of the front " + finding,
                                   {{}, vertex(k, i)});
                };
                if (pieces_[k].dominated[i] && !is_dominated(2 * accuracy_, rounding_)) {
                    fail("is marked as dominated, but is not");
                }
                if (!pieces_[k].dominated[i] && are_complete && is_dominated(rounding_, clear_gain)) {
                    if (is_dominated(0, clear_gain)) {
                        fail("is dominated, but is not marked");
                    }
                    scheduler_.leave_open("only rounding keeps the vertex " + text(vertex(k, i)) +
                                          " of the front from being dominated");
                }
            }
        }
    }

private:
    [[nodiscard]] Vector<Scalar> vertex(std::size_t k, Index i) const {
        return in<Scalar>(row_of(pieces_[k].vertices, i));
    }

    [[nodiscard]] std::vector<Region> widened_by(const Rational& share) const {
        if (is_zero(share)) {
            return regions_;
        }
        std::vector<Region> widened;
        widened.reserve(regions_.size());
        for (const Region& region : regions_) {
            widened.push_back(Region::within(space_.widened(region.sides.exact, share), heartbeat_));
        }
        return widened;
    }

    [[nodiscard]] bool is_spare(std::size_t k, const std::vector<Region>& covers) const {
        std::vector<const Region*> others;
        for (std::size_t other = 0; other < covers.size(); ++other) {
            if (other != k) {
                others.push_back(&covers[other]);
            }
        }
        // Mostly a vertex or the middle of an edge shows at once that the piece is needed.
        const Matrix<Rational> points = homogenized(pieces_[k].vertices, 1);
        for (Index i = 0; i < 2 * points.rows() - 1; ++i) {
            heartbeat_(20 * std::ssize(others));
            const ExactRows point(points.row(i / 2) + points.row((i + 1) / 2));
            if (std::ranges::none_of(others, [&](const Region* other) { return other->holds(point); })) {
                return false;
            }
        }
        return for_each_uncovered(regions_[k], others, heartbeat_, [](const Region&) { return false; });
    }

    /// Each by its two ends (y, h).
    [[nodiscard]] std::vector<ExactRows> edges_of(const ExactPiece& piece) const {
        const Matrix<Rational> points = homogenized(piece.vertices, 1);
        const Index last = points.rows() - 1;
        std::vector<ExactRows> edges;
        for (Index i = 0; i < std::max<Index>(last, 1); ++i) {
            edges.emplace_back(rows::select(points, {i, std::min(i + 1, last)}));
        }
        for (Index k = 0; k < piece.directions.rows(); ++k) {
            const Vector<Rational> direction = row_of(piece.directions, k);
            const Vector<Rational> falling =
                row_of(space_.normals, row_of(space_.normals, 0).dot(direction) < 0 ? 0 : 1);
            const bool is_at_first = falling.dot(row_of(piece.vertices, 0) - row_of(piece.vertices, last)) < 0;
            edges.emplace_back(rows::stack(rows::select(points, {is_at_first ? 0 : last}),
                                           homogenized(rows::select(piece.directions, {k}), 0)));
        }
        return edges;
    }

    /// A point of the edge in the region's interior.
    static std::optional<Vector<Rational>> point_inside(const Matrix<Rational>& ends, const Region& region) {
        Rational from = 0;
        Rational to = 1;
        for (Index f = 0; f < region.sides.size(); ++f) {
            const Rational first = region.sides.exact.row(f).dot(ends.row(0));
            const Rational second = region.sides.exact.row(f).dot(ends.row(1));
            if (first <= 0 && second <= 0) {
                return std::nullopt;
            }
            from = first <= 0 ? std::max(from, first / (first - second)) : from;
            to = second <= 0 ? std::min(to, first / (first - second)) : to;
        }
        const Vector<Rational> middle = row_of(ends, 0) * (2 - from - to) + row_of(ends, 1) * (from + to);
        return from < to ? std::optional<Vector<Rational>>(middle.head(2) / middle(2)) : std::nullopt;
    }

    /// Whether the region holds y moved against a ray of K by more than `gain`. It may miss the sides that are
    /// parallel to that ray by `tie`. Both are shares of the units.
    [[nodiscard]] bool dominates(const Region& region, const Vector<Rational>& y, const Rational& tie,
                                 const Rational& gain) const {
        return std::ranges::any_of(first_indices(space_.cone.rows()), [&](Index k) {
            Vector<Rational> ray = row_of(space_.cone, k);
            ray /= largest_entry(ray.head(space_.q()).cwiseQuotient(space_.unit));
            return std::ranges::all_of(first_indices(region.sides.size()), [&](Index f) {
                const Vector<Rational> side = row_of(region.sides.exact, f);
                const Rational slope = side.dot(ray);
                const Rational error = tie * space_.size_along(side);
                return slope <= error ? side.dot(y) >= -error : side.dot(y) > gain * slope;
            });
        });
    }

    const std::vector<ExactPiece>& pieces_;
    const OutcomeSpace& space_;
    Rational accuracy_;
    Rational rounding_;
    Scheduler& scheduler_;
    Heartbeat& heartbeat_;
    std::vector<Region> regions_;
};

} // namespace setopt::detail::verification

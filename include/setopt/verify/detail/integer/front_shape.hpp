#pragma once

// What the pieces of a front claim about each other. Once they are known to hold every outcome, that is geometry.

#include <setopt/verify/detail/integer/coverage.hpp>

#include <algorithm>
#include <array>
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
        const std::vector<Region> widened = is_zero(rounding_) ? std::vector<Region>() : widened_by(rounding_);
        for (std::size_t k = 0; k < pieces_.size(); ++k) {
            if (!is_spare(k, is_zero(rounding_) ? regions_ : widened)) {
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

    /// For two objectives and a pointed cone: no part of a piece is dominated, except for the ends that are marked.
    void check_cuts() const {
        const std::vector<Region> cores = widened_by(-2 * accuracy_);
        for (std::size_t k = 0; k < pieces_.size(); ++k) {
            for (const ExactRows& edge : edges_of(pieces_[k])) {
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
        check_marks();
    }

private:
    [[nodiscard]] Vector<Scalar> vertex(std::size_t k, Index i) const {
        return in<Scalar>(row_of(pieces_[k].vertices, i));
    }

    [[nodiscard]] std::vector<Region> widened_by(const Rational& share) const {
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

    /// No vertex is strictly dominated, so one that is dominated ties with another vertex in one objective.
    void check_marks() const {
        Matrix<Rational> measure = space_.normals;
        for (Index i = 0; i < 2; ++i) {
            measure.row(i) /= space_.size_along(row_of(space_.normals, i));
        }
        Vectors<Rational> corners;
        for (const ExactPiece& piece : pieces_) {
            for (Index i = 0; i < piece.vertices.rows(); ++i) {
                const Vector<Rational> y = row_of(piece.vertices, i);
                corners.push_back(Vector<Rational>{{row_of(measure, 0).dot(y), row_of(measure, 1).dot(y)}});
            }
        }
        const auto is_beaten = [&](const Vector<Rational>& own, const Rational& tie, const Rational& gain) {
            heartbeat_(100 * std::ssize(corners));
            const std::array<Rational, 4> limits{own(0) + tie, own(1) - gain, own(1) + tie, own(0) - gain};
            return std::ranges::any_of(corners, [&](const Vector<Rational>& other) {
                return (other(0) <= limits[0] && other(1) < limits[1]) ||
                       (other(1) <= limits[2] && other(0) < limits[3]);
            });
        };
        // Rounding can make a tie of the two ends of a very short and steep edge.
        const Rational clear_gain = is_zero(accuracy_) ? 0 : std::max(accuracy_, Rational(tolerance::clear_gain));
        auto corner = corners.begin();
        for (std::size_t k = 0; k < pieces_.size(); ++k) {
            for (Index i = 0; i < pieces_[k].vertices.rows(); ++i, ++corner) {
                const auto fail = [&](const std::string& finding) {
                    refute<Scalar>(Claim::minimality, "the vertex " + text(vertex(k, i)) + " of the front " + finding,
                                   {{}, vertex(k, i)});
                };
                if (pieces_[k].dominated[i]) {
                    if (!is_beaten(*corner, 2 * accuracy_, rounding_)) {
                        fail("is marked as dominated, but is not");
                    }
                } else if (is_beaten(*corner, rounding_, clear_gain)) {
                    if (is_beaten(*corner, 0, clear_gain)) {
                        fail("is dominated, but is not marked");
                    }
                    scheduler_.leave_open("only rounding keeps the vertex " + text(vertex(k, i)) +
                                          " of the front from being dominated");
                }
            }
        }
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

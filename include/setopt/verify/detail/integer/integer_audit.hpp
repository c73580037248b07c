#pragma once

// The claims that results of vector and set problems with integer variables have in common. The audit of the continuous
// relaxation checks what does not depend on the integers: lists, witnesses and directions. With rational data the
// convex hull of all outcomes has the relaxation's recession cone (Meyer, 1974).

#include <setopt/verify/detail/integer/front_shape.hpp>
#include <setopt/verify/detail/integer/slices.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

namespace setopt::detail::verification {

template <Number Scalar>
class IntegerAudit {
public:
    /// Settles for the audit of the relaxation whether the problem is feasible, unless the image claims to show it.
    IntegerAudit(const VectorProblem<Scalar>& problem, const Result<Scalar>& result, Audit<Scalar>& relaxed)
        : model(problem, relaxed), space(outcome_space(model.exact, relaxed)), result_(result), audit_(relaxed),
          scheduler_(relaxed.scheduler()), program_(model.exact, space.unit) {
        if (relaxed.feasible &&
            (result.status == Status::infeasible || (!relaxed.has_image() && result.status != Status::stopped))) {
            const auto found = TreeSearch(program_, heartbeat()).find({});
            relaxed.feasible = found ? std::optional(witness_at(*found).x) : std::nullopt;
        }
        check_form();
    }

    const IntegerModel<Scalar> model;
    const OutcomeSpace space;

    [[nodiscard]] const std::vector<Piece<Scalar>>& pieces() const { return result_.front ? *result_.front : none_; }

    /// No outcome lies beyond the image, up to the stated gap.
    void check_hull() const {
        const std::optional<StatedGap<Scalar>> gap = audit_.stated_gap();
        if (!gap) {
            return;
        }
        const ClaimedSet<Scalar>& image = audit_.image();
        if (!audit_.has_image()) {
            image.refute("the result bounds the error of an image that has no point");
        }
        // A rounded direction would be passed by far outcomes, so the true ones take the place of those listed.
        const Matrix<Rational> rays = recession_rows(audit_.recession(), scheduler_, 0);
        check_receding(rays);
        Matrix<Rational> points(image.user.vertices.rows(), space.q() + 1);
        for (Index i = 0; i < points.rows(); ++i) {
            points.row(i) = exact_generator(image, i);
        }
        check_covered({Region::around(rows::stack(points, rays), heartbeat())}, *gap, Claim::image);
    }

    /// For a result without points: each vertex is an outcome, up to K and the image's lines.
    void check_vertices_reached() const {
        const ClaimedSet<Scalar>& image = audit_.image();
        const Matrix<Rational> rays = recession_rows(audit_.recession(), scheduler_, 0);
        const Description<Rational> recession =
            Region::lists_around(rows::stack(above_infinity<Rational>(space.q()), rays), heartbeat());
        const Matrix<Rational> down = rows::with_both_senses<Rational>(-space.cone, homogenized(recession.lines, 0));
        std::vector<Goal> goals;
        for (Index i = 0; i < image.user.vertices.rows(); ++i) {
            const Region below =
                Region::around(rows::stack<Rational>(exact_generator(image, i).transpose(), down), heartbeat());
            goals.push_back({{}, with_last_negated(space.widened(below.sides.exact, space.accuracy))});
        }
        search_each(program_, goals, scheduler_, Phase::image, [&](std::size_t i, const auto& found) {
            if (const auto vertex = static_cast<Index>(i); !found) {
                image.refute(image.generator_text(vertex) + " cannot be reached", {{}, image.generator(vertex)});
            }
        });
    }

    /// The piece in rationals. Its directions must be those of the slice.
    [[nodiscard]] ExactPiece exact_piece(const Piece<Scalar>& piece, const Slice& slice, int worker) const {
        ExactPiece exact{Matrix<Rational>(std::ssize(piece.vertices), space.q()),
                         Matrix<Rational>(std::ssize(piece.directions), space.q()), piece.dominated};
        for (Index i = 0; i < exact.vertices.rows(); ++i) {
            exact.vertices.row(i) = in<Rational>(piece.vertices[i]);
        }
        if (!piece.directions.empty()) {
            const SetMap recession = SetMapBuilder(restricted_to(slice, model.exact), {}).build().recession();
            const Matrix<Rational> rays = recession_rows(recession, scheduler_, worker);
            for (Index k = 0; k < exact.directions.rows(); ++k) {
                exact.directions.row(k) = true_direction(piece.directions[k], rays, worker);
            }
        }
        return exact;
    }

    /// The pieces must have been checked one by one.
    void check_front(const std::vector<ExactPiece>& pieces, bool has_rounded_vertices) const {
        const FrontShape<Scalar> shape(pieces, space, has_rounded_vertices, scheduler_);
        const bool is_finished = result_.status != Status::stopped;
        const bool is_planar = space.q() == 2 && space.normals.rows() == 2;
        if (is_finished) {
            shape.check_none_spare();
            if (is_planar) {
                shape.check_cuts();
            }
        }
        if (const std::optional<StatedGap<Scalar>> gap = audit_.stated_gap()) {
            check_covered(shape.regions(), *gap, Claim::front);
        }
        if (is_finished) {
            shape.check_marks(is_planar);
        }
        if (is_finished && !is_zero(result_.epsilon)) {
            check_nondominated(pieces);
        }
    }

private:
    static OutcomeSpace outcome_space(const VectorProblem<Rational>& problem, const Audit<Scalar>& audit) {
        const Cone<Rational> cone = ordering_cone(problem);
        if (!cone.has_interior()) {
            throw InputError("a problem with integer variables needs a cone with an interior");
        }
        const ClaimedSet<Scalar>& image = audit.image();
        double size = 1;
        for (Index i = 0; i < image.user.vertices.rows(); ++i) {
            size = std::max(size, tame(largest_entry(image.generator(i).cwiseQuotient(image.allowance.unit))));
        }
        return {homogenized(audit.map().generators, 0),
                cone.normals().transpose() * Rational(problem.sense == Sense::min ? 1 : -1),
                in<Rational>(image.allowance.unit), Rational(image.allowance.accuracy),
                Rational(is_exact<Scalar> ? 0 : tolerance::roundings * machine_epsilon * size)};
    }

    [[nodiscard]] Heartbeat& heartbeat() const { return scheduler_.heartbeat(0); }

    [[nodiscard]] Witness<Scalar> witness_at(const Vector<Rational>& u) const {
        return {in<Scalar>(u(audit_.map().exact.decisions)), in<Scalar>(model.outcome(u))};
    }

    void check_form() const {
        if (!pieces().empty() && result_.status != Status::solved && result_.status != Status::stopped) {
            refute<Scalar>(Claim::status, "the result has a front, which its status rules out");
        }
        if (!pieces().empty() && !audit_.feasible) {
            refute<Scalar>(Claim::status, "the problem is infeasible, but the result does not say so");
        }
        const bool is_pure = model.is_pure();
        for (const Piece<Scalar>& piece : pieces()) {
            const Index count = std::ssize(piece.vertices);
            expect_count<Scalar>("a piece of the front", "vertices", count, is_pure ? 1 : std::max<Index>(count, 1));
            expect_count<Scalar>("a piece of the front", "points", std::ssize(piece.points), count);
            expect_count<Scalar>("a piece of the front", "marks", std::ssize(piece.dominated), count);
            for (Index i = 0; i < count; ++i) {
                expect_vector("a vertex of the front", piece.vertices[i], space.q());
                expect_vector<Scalar>("an x of the front", piece.points[i].toDense(),
                                      std::ssize(audit_.map().exact.decisions));
            }
            for (const Vector<Scalar>& direction : piece.directions) {
                expect_vector("a direction of the front", direction, space.q());
            }
        }
    }

    /// Each true direction satisfies the image's facets.
    void check_receding(const Matrix<Rational>& rays) const {
        const ClaimedSet<Scalar>& image = audit_.image();
        const Matrix<Rational> sides = in<Rational>(inequality_rows(image.user));
        for (Index k = 0; k < rays.rows(); ++k) {
            const Vector<Rational> ray = row_of(rays, k).head(space.q());
            const Rational error = Rational(image.allowance.angle()) * largest_entry(ray.cwiseQuotient(space.unit));
            for (Index f = 0; f < sides.rows(); ++f) {
                if (sides.row(f).dot(rays.row(k)) < -error * space.size_along(row_of(sides, f))) {
                    image.refute("the image lacks the direction y = " + text(in<Scalar>(ray)), {{}, in<Scalar>(ray)});
                }
            }
        }
    }

    /// The one among the true `rays` that a direction is the rounding of, or else the direction itself.
    [[nodiscard]] Vector<Rational> true_direction(const Vector<Scalar>& claimed, const Matrix<Rational>& rays,
                                                  int worker) const {
        Vector<Rational> direction = in<Rational>(claimed);
        const Vector<Rational> own = normalized(direction.cwiseQuotient(space.unit));
        for (Index k = 0; k < rays.rows(); ++k) {
            Vector<Rational> ray = row_of(rays, k).head(space.q());
            if (largest_entry(normalized(ray.cwiseQuotient(space.unit)) - own) <=
                Rational(audit_.image().allowance.angle())) {
                return ray;
            }
        }
        const Region cone =
            Region::around(rows::stack(above_infinity<Rational>(space.q()), rays), scheduler_.heartbeat(worker));
        if (!cone.holds(ExactRows(homogenized<Rational>(direction.transpose(), 0)))) {
            refute<Scalar>(Claim::front, "a piece of the front cannot go on forever along " + text(claimed),
                           {{}, claimed});
        }
        return direction;
    }

    void check_covered(const std::vector<Region>& claimed, const StatedGap<Scalar>& gap, Claim claim) const {
        std::vector<Region> covers;
        covers.reserve(claimed.size());
        for (const Region& region : claimed) {
            covers.push_back(space.allowed_by(region, in<Rational>(gap.shift), heartbeat()));
        }
        search_each(program_, goals_outside(covers, space, heartbeat()), scheduler_,
                    claim == Claim::front ? Phase::front : Phase::image, [&](std::size_t /*k*/, const auto& found) {
                        if (found) {
                            const Witness<Scalar> witness = witness_at(*found);
                            refute(claim,
                                   std::string(claim == Claim::front ? "the front" : "the image") +
                                       (gap.is_none() ? "" : ", even moved by the error allowed,") +
                                       " misses the outcome y = " + text(witness.y) + " of x = " + text(witness.x),
                                   witness);
                        }
                    });
    }

    /// For pieces that need not be all: no outcome is as good as an unmarked vertex in each objective, and better in
    /// their sum. Along a steep edge, the rounding of a vertex alone leaves a small gain.
    void check_nondominated(const std::vector<ExactPiece>& front) const {
        const bool has_edges = !model.is_pure() && !is_zero(space.accuracy);
        const Rational gain = std::max(space.accuracy, Rational(has_edges ? tolerance::clear_gain : 0));
        std::vector<Goal> goals;
        std::vector<Vector<Rational>> vertices;
        for (const ExactPiece& piece : front) {
            for (Index k = 0; k < piece.vertices.rows() && space.normals.rows() > 0; ++k) {
                if (piece.dominated[k]) {
                    continue;
                }
                const Matrix<Rational> below = space.below(vertices.emplace_back(row_of(piece.vertices, k)));
                Matrix<Rational> sum = Matrix<Rational>::Zero(1, space.q() + 1);
                for (Index f = 0; f < below.rows(); ++f) {
                    sum += below.row(f) / space.size_along(row_of(below, f));
                }
                sum(0, space.q()) += gain * below.rows();
                goals.push_back({sum, below});
            }
        }
        search_each(program_, goals, scheduler_, Phase::front, [&](std::size_t k, const auto& found) {
            if (found) {
                const Witness<Scalar> witness = witness_at(*found);
                refute(Claim::minimality,
                       "the point " + text(in<Scalar>(vertices[k])) + " of the front is dominated by the outcome y = " +
                           text(witness.y) + " of x = " + text(witness.x),
                       witness);
            }
        });
    }

    const Result<Scalar>& result_;
    const Audit<Scalar>& audit_;
    Scheduler& scheduler_;
    IntegerProgram program_;
    std::vector<Piece<Scalar>> none_;
};

} // namespace setopt::detail::verification

#pragma once

#include <setopt/verify/detail/integer/integer_audit.hpp>
#include <setopt/verify/detail/vector_audit.hpp>

#include <algorithm>
#include <functional>
#include <optional>
#include <vector>

namespace setopt::detail::verification {

template <Number Scalar>
class IntegerVectorAudit {
public:
    IntegerVectorAudit(const VectorProblem<Scalar>& problem, const VectorResult<Scalar>& result, Scheduler& scheduler)
        : problem_(problem), result_(result), scheduler_(scheduler), relaxation_(continuous_relaxation(problem)),
          relaxed_(relaxation_, result, scheduler), integers_(problem, result, relaxed_.audit()),
          columns_(first_indices(problem.P.cols())) {}

    void run() const {
        if (result_.status == Status::unbounded) {
            check_endless_front();
            return;
        }
        if (!relaxed_.check_status()) {
            return;
        }
        const Audit<Scalar>& audit = relaxed_.audit();
        audit.check_image(std::nullopt, result_.incidence);
        relaxed_.check_solution();
        audit.check_directions_reached();
        relaxed_.check_multipliers();
        for_each_item(result_.points.size(), Phase::image, [&](std::size_t i, int worker) {
            std::optional<SliceAudit<Scalar>> slice;
            check_point(result_.points[i], audit.image().generator(static_cast<Index>(i)), slice, worker);
        });
        if (result_.points.empty()) {
            integers_.check_vertices_reached();
        }

        const bool is_pure = integers_.model.is_pure();
        std::vector<ExactPiece> pieces(integers_.pieces().size());
        for_each_item(pieces.size(), Phase::front, [&](std::size_t k, int worker) {
            const Piece<Scalar>& piece = integers_.pieces()[k];
            pieces[k] = integers_.exact_piece(piece, common_slice(piece), worker);
            std::optional<SliceAudit<Scalar>> slice;
            for (std::size_t i = 0; i < piece.points.size(); ++i) {
                const Vector<Rational> y = check_point(piece.points[i], piece.vertices[i], slice, worker);
                if (is_pure) {
                    pieces[k].vertices.row(0) = y;
                }
            }
        });
        integers_.check_hull();
        if (result_.front && result_.status != Status::no_solution) {
            integers_.check_front(pieces, !is_pure);
        }
    }

private:
    /// Steps of the integers along a direction that leaves the cone give outcomes that no finite list of pieces holds.
    void check_endless_front() const {
        if (relaxed_.audit().check_feasibility(!result_.points.empty() || !result_.directions.empty())) {
            relaxed_.audit().check_witness();
        }
        if (std::ranges::none_of(columns_, [&](Index j) {
                return is_integer(problem_.constraints.kind(j)) && !is_zero(result_.witness->x(j));
            })) {
            refute(Claim::status, "the witness moves no integer, so it does not show that the front has no end",
                   *result_.witness);
        }
    }

    [[nodiscard]] Slice common_slice(const Piece<Scalar>& piece) const {
        const Vector<Scalar> first = piece.points.front().toDense();
        Slice slice = integers_.model.slice_of(first, columns_);
        for (std::size_t i = 1; i < piece.points.size(); ++i) {
            if (const Vector<Scalar> x = piece.points[i].toDense(); integers_.model.slice_of(x, columns_) != slice) {
                refute<Scalar>(Claim::front,
                               "a piece of the front joins x = " + text(first) + " to x = " + text(x) +
                                   ", which has other integers",
                               {x, piece.vertices[i]});
            }
        }
        return slice;
    }

    void for_each_item(std::size_t count, Phase phase, const std::function<void(std::size_t, int)>& check) const {
        scheduler_.share(phase, count, 4, [&](int worker, const Scheduler::Items& items) {
            items([&](std::size_t k) { check(k, worker); });
        });
    }

    /// Returns the point's outcome. Points with the same integers may share the `audit` of their slice.
    Vector<Rational> check_point(const SparseVector<Scalar>& point, const Vector<Scalar>& vertex,
                                 std::optional<SliceAudit<Scalar>>& audit, int worker) const {
        const IntegerModel<Scalar>& model = integers_.model;
        const auto& [accuracy, unit] = relaxed_.audit().image().allowance;
        scheduler_.heartbeat(worker)(100 * (problem_.constraints.B.nonZeros() + problem_.P.size()));
        const Vector<Scalar> x = point.toDense();
        const Slice slice = model.slice_of(x, columns_);
        bool is_proven = model.check_bounds(x, slice);
        Vector<Rational> y = model.outcome(in<Rational>(x));
        for (Index i = 0; i < y.size(); ++i) {
            const Rational excess =
                abs(y(i) - In<Rational>()(vertex(i))) - integers_.space.accuracy * integers_.space.unit(i);
            const Scalar terms = problem_.P.row(i).cwiseAbs().dot(x.cwiseAbs());
            if (excess > Rational(tolerance::of<Scalar>(tolerance::cancellation) * terms)) {
                refute<Scalar>(Claim::attainment,
                               "the point x = " + text(x) + " has the outcome " + text(in<Scalar>(y)) + ", not " +
                                   text(vertex),
                               {x, in<Scalar>(y)});
            }
            is_proven = is_proven && excess <= 0;
        }
        // A nearly feasible point is no proof that its outcome can be reached.
        if (!is_proven) {
            if (!audit) {
                audit.emplace(slice, x, problem_, result_, std::vector<Index>(), scheduler_, worker);
            }
            if (const auto nearest = audit->checker.miss(vertex, unit, accuracy)) {
                refute<Scalar>(Claim::feasibility,
                               "the integers of x = " + text(x) + " cannot reach " + text(vertex) +
                                   "; the nearest point that they can is " + text(*nearest),
                               {x, vertex});
            }
        }
        return y;
    }

    const VectorProblem<Scalar>& problem_;
    const VectorResult<Scalar>& result_;
    Scheduler& scheduler_;
    VectorProblem<Scalar> relaxation_;
    VectorAudit<Scalar> relaxed_;
    IntegerAudit<Scalar> integers_;
    std::vector<Index> columns_;
};

template <Number Scalar>
void audit_integers(const VectorProblem<Scalar>& problem, const VectorResult<Scalar>& result, Scheduler& scheduler) {
    IntegerVectorAudit<Scalar>(problem, result, scheduler).run();
}

} // namespace setopt::detail::verification

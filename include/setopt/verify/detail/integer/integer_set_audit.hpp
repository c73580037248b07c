#pragma once

#include <setopt/verify/detail/integer/integer_audit.hpp>
#include <setopt/verify/detail/integer/rivals.hpp>
#include <setopt/verify/detail/set_audit.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail::verification {

/// A decision is checked within its slice as that of a continuous problem, and then against all other slices.
template <Number Scalar>
class IntegerSetAudit {
public:
    IntegerSetAudit(const SetProblem<Scalar>& problem, const SetResult<Scalar>& result, Scheduler& scheduler)
        : problem_(problem.relaxation()), decisions_(problem.decisions()), result_(result), scheduler_(scheduler),
          relaxed_(relaxation_, result, scheduler), integers_(problem_, result, relaxed_.audit()) {}

    void run() const {
        if (!relaxed_.check_status()) {
            return;
        }
        const Audit<Scalar>& audit = relaxed_.audit();
        audit.check_image(std::nullopt);
        audit.check_directions_reached();
        relaxed_.check_form();
        std::vector<ExactPiece> pieces;
        for (const Piece<Scalar>& piece : integers_.pieces()) {
            pieces.push_back(integers_.exact_piece(piece, common_slice(piece), 0));
        }

        const std::vector<DecisionClaims> claims = all_claims();
        std::vector<Matrix<Scalar>> generated(claims.size());
        scheduler_.share(Phase::minimizers, claims.size(), 1, [&](int worker, const Scheduler::Items& items) {
            items([&](std::size_t k) { generated[k] = check_decision(claims[k], worker); });
        });
        generated.resize(result_.minimizers.size());
        if (!result_.directions.empty()) {
            scheduler_.leave_open("the directions of a solution with integer decisions cannot be checked");
        }
        if (result_.status == Status::solved && result_.directions.empty()) {
            AttainmentCheck<Scalar>(audit.image(), audit.map(), generated).run();
        } else {
            integers_.check_vertices_reached();
        }

        integers_.check_hull();
        if (result_.front && result_.status != Status::no_solution) {
            integers_.check_front(pieces, true);
        }
    }

private:
    struct DecisionClaims {
        Minimizer<Scalar> item;
        std::optional<double> gap; ///< to which it is minimal, if at all
        Vectors<Scalar> reached = {};
    };

    [[nodiscard]] SetProblem<Scalar> checked_relaxation() const {
        for (Index j = 0; j < problem_.P.cols(); ++j) {
            if (problem_.constraints.kind(j) != Kind::continuous && std::ranges::count(decisions_, j) == 0) {
                throw InputError("column " + label(problem_.constraints.column_names, j) +
                                 " is neither continuous nor a decision, so values would not be convex");
            }
        }
        return {continuous_relaxation(problem_), decisions_};
    }

    /// A slice that reaches all vertices. The minimizers of single vertices need not lie in it.
    [[nodiscard]] Slice common_slice(const Piece<Scalar>& piece) const {
        std::vector<Slice> slices;
        for (const SparseVector<Scalar>& x : piece.points) {
            slices.push_back(integers_.model.slice_of(x.toDense(), decisions_));
        }
        if (std::ranges::count(slices, slices.front()) == std::ssize(slices)) {
            return slices.front();
        }
        std::optional<Slice> found = slice_reaching(piece.vertices, integers_.model.exact);
        if (!found) {
            refute<Scalar>(Claim::front,
                           "no one choice of the integers reaches all of the piece with the vertex " +
                               text(piece.vertices.front()),
                           {{}, piece.vertices.front()});
        }
        return std::move(*found);
    }

    /// Each vertex gets a copy of the problem, and all share the integers. If they disagree on whether a
    /// semi-continuous column is 0, both cases are tried.
    [[nodiscard]] std::optional<Slice> slice_reaching(const Vectors<Scalar>& vertices,
                                                      VectorProblem<Rational> problem) const {
        const OutcomeSpace& space = integers_.space;
        const auto near = [&](std::size_t i) {
            const Matrix<Rational> sides = with_last_negated(space.below(in<Rational>(vertices[i])));
            return with_last_negated(space.widened(sides, space.accuracy));
        };
        std::vector<Index> shared;
        std::vector<Index> copied;
        for (Index j = 0; j < problem.P.cols(); ++j) {
            (is_integer(problem.constraints.kind(j)) ? shared : copied).push_back(j);
        }
        VectorProblem<Rational> stacked = problem;
        for (std::size_t i = 1; i < vertices.size(); ++i) {
            add_copy(problem, shared, near(i), stacked);
        }
        const IntegerProgram program(stacked, space.unit);
        const std::optional<Vector<Rational>> found = TreeSearch(program, scheduler_.heartbeat(0)).find({{}, near(0)});
        if (!found) {
            return std::nullopt;
        }
        Vector<Rational> u = found->head(problem.P.cols());
        const Slice slice = integers_.model.slice_at(u);
        for (Index first = u.size(); first < found->size(); first += std::ssize(copied)) {
            u(copied) = found->segment(first, std::ssize(copied));
            const Slice other = integers_.model.slice_at(u);
            if (const Index j = std::ranges::mismatch(slice, other).in1 - slice.begin(); j < u.size()) {
                problem.constraints.kinds[j] = Kind::continuous;
                problem.constraints.columns[j] = slice[j];
                std::optional<Slice> narrower = slice_reaching(vertices, problem);
                problem.constraints.columns[j] = other[j];
                return narrower ? narrower : slice_reaching(vertices, std::move(problem));
            }
        }
        return slice;
    }

    /// The solution's decisions come first.
    [[nodiscard]] std::vector<DecisionClaims> all_claims() const {
        std::vector<DecisionClaims> claims;
        for (std::size_t k = 0; k < result_.minimizers.size(); ++k) {
            claims.push_back({result_.minimizers[k], relaxed_.gap_of(k)});
        }
        for (const Piece<Scalar>& piece : integers_.pieces()) {
            for (std::size_t i = 0; i < piece.points.size(); ++i) {
                const Vector<Scalar> x = piece.points[i].toDense();
                auto own = std::ranges::find_if(claims, [&](const DecisionClaims& old) { return old.item.x == x; });
                if (own == claims.end()) {
                    own = claims.insert(own, {{x, {}}, relaxed_.gap_of(result_.minimizers.size())});
                }
                own->reached.push_back(piece.vertices[i]);
            }
        }
        return claims;
    }

    /// Returns generators (y, h) of the value, if the decision is claimed to be minimal.
    Matrix<Scalar> check_decision(const DecisionClaims& claims, int worker) const {
        const Vector<Scalar>& x = claims.item.x;
        const Slice slice = integers_.model.slice_of(x, decisions_);
        SliceAudit<Scalar> own(slice, x, problem_, result_, decisions_, scheduler_, worker);
        ClaimChecker<Scalar> common(own.audit.recession(), scheduler_, worker);
        common.fix(Vector<Scalar>::Zero(x.size()), own.audit.decision_tolerance());
        DecisionCheck<Scalar> check(own.audit, own.checker, common, worker);
        check.run(claims.item, 1, claims.gap);

        own.checker.fix(x, own.audit.decision_tolerance());
        const auto& [accuracy, unit] = own.audit.image().allowance;
        for (const Vector<Scalar>& y : claims.reached) {
            if (const auto nearest = own.checker.miss(y, unit, accuracy)) {
                refute<Scalar>(Claim::attainment,
                               "x = " + text(x) + " cannot reach the vertex " + text(y) +
                                   " of the front; the nearest point that it can is " + text(*nearest),
                               {x, y});
            }
        }
        const std::optional<Description<Rational>> value = claims.gap ? exact_value(x, slice, worker) : std::nullopt;
        if (!value) {
            return check.take_generators();
        }
        check_other_slices(x, *value, *claims.gap, worker);
        return rows::stack(check.take_generators(), in<Scalar>(generator_rows(*value)));
    }

    /// That of the nearest decision in the slice, since rounding may have put x just outside.
    [[nodiscard]] std::optional<Description<Rational>> exact_value(const Vector<Scalar>& x, const Slice& slice,
                                                                   int worker) const {
        const SetMap map = SetMapBuilder(restricted_to(slice, integers_.model.exact), decisions_).build();
        Outcomes<Rational> outcomes(map, scheduler_, worker);
        const auto nearest = outcomes.nearest_decision(map.exact.own_decision(in<Rational>(x)));
        if (!nearest) {
            scheduler_.leave_open("x = " + text(x) + " is feasible only up to the rounding of the problem's numbers");
            return std::nullopt;
        }
        outcomes.fix(*nearest);
        return find_outcomes(outcomes, integers_.space.unit, 0);
    }

    void check_other_slices(const Vector<Scalar>& x, const Description<Rational>& value, double gap, int worker) const {
        OutcomeSpace space = integers_.space;
        for (Index i = 0; i < space.q(); ++i) {
            space.unit(i) =
                std::max(space.unit(i), value.vertices.col(i).maxCoeff() - value.vertices.col(i).minCoeff());
        }
        RivalSearch search(integers_.model.exact, decisions_, space, scheduler_, worker);
        const auto rival_beyond = [&](double share) {
            return search.find(in<Rational>(x), value, Rational(gap) + Rational(share));
        };
        const auto finding = [](const Witness<Rational>& rival) {
            return ": the value of " + text(in<Scalar>(rival.x)) + " holds all of its value, and also " +
                   text(in<Scalar>(rival.y));
        };
        const double share = relaxed_.audit().allowed_gain();
        std::optional<Witness<Rational>> rival = rival_beyond(share);
        if constexpr (!is_exact<Scalar>) {
            if (rival && share < tolerance::clear_gain && !is_written(Matrix<double>(x))) {
                scheduler_.leave_open("x = " + text(x) + " may be the rounding of a minimizer, or none" +
                                      finding(*rival));
                rival = rival_beyond(tolerance::clear_gain);
            }
        }
        if (rival) {
            refute<Scalar>(Claim::minimality,
                           "x = " + text(x) + " is no minimizer" + (gap > 0 ? " to the gap " + text(gap) : "") +
                               finding(*rival),
                           {in<Scalar>(rival->x), in<Scalar>(rival->y)});
        }
    }

    const VectorProblem<Scalar>& problem_;
    const std::vector<Index>& decisions_;
    const SetResult<Scalar>& result_;
    Scheduler& scheduler_;
    SetProblem<Scalar> relaxation_ = checked_relaxation();
    SetAudit<Scalar> relaxed_;
    IntegerAudit<Scalar> integers_;
};

template <Number Scalar>
void audit_integers(const SetProblem<Scalar>& problem, const SetResult<Scalar>& result, Scheduler& scheduler) {
    IntegerSetAudit<Scalar>(problem, result, scheduler).run();
}

} // namespace setopt::detail::verification

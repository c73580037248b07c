#pragma once

// What the searches for the convex hull and for the front share, and their first step, the payoff table.

#include <setopt/vector/detail/integer/crew.hpp>
#include <setopt/vector/detail/relative_epsilon.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class IntegerSearch {
public:
    using Query = IntegerQuery<Scalar>;
    using Answer = IntegerAnswer<Scalar>;

    IntegerSearch(const VectorProblem<Scalar>& given, Context<Scalar>& shared, MilpFactory<Scalar> make_milp)
        : problem(given), context(shared), form(integer_form(given)),
          crew(form, shared, make_milp), slack{interior_direction(given),
                                               from_decimal<Scalar>(shared.options.epsilon)} {
        context.journal().restore("integers", findings);
    }

    const VectorProblem<Scalar>& problem;
    Context<Scalar>& context;
    const IntegerForm<Scalar> form;
    MilpCrew<Scalar> crew;
    Findings<Scalar> findings;
    Slack<Scalar> slack;
    /// If a criterion is unbounded: the solved recession cone of the relaxation, which is that of the convex hull too.
    std::optional<VectorResult<Scalar>> recession;

    /// How much each criterion grows along c.
    [[nodiscard]] Vector<Scalar> along_c() const {
        return form.Z * slack.c * Scalar(problem.sense == Sense::min ? 1 : -1);
    }

    /// `MilpCrew::share`, with the findings saved meanwhile.
    void share(const typename MilpCrew<Scalar>::Ask& ask, const typename MilpCrew<Scalar>::Take& take) {
        context.journal().track(
            "integers", [&] { crew.share(ask, take); }, findings);
    }

    /// Adds an answer to the findings. Returns whether it has a new point, which is then the last.
    bool keep(const Query& query, Answer answer) {
        findings.proofs.push_back({query.weights, query.limits, std::move(answer.bound)});
        const auto is_same = [&](const IntegerPoint<Scalar>& known) {
            return is_near(known.z, answer.point->z, tolerance::of<Scalar>(tolerance::cancellation));
        };
        const bool is_new = answer.point && (!query.limits.empty() || std::ranges::none_of(findings.points, is_same));
        if (is_new) {
            findings.points.push_back(std::move(*answer.point));
        }
        return is_new;
    }

    /// The least value of a criterion, once it is known.
    [[nodiscard]] std::optional<Scalar> ideal(Index i) const {
        const Vector<Scalar> alone = Vector<Scalar>::Unit(form.criterion_count(), i);
        const auto found = std::ranges::find_if(findings.proofs, [&](const Proof<Scalar>& proof) {
            return proof.limits.empty() && proof.weights == alone;
        });
        return found != findings.proofs.end() ? found->bound : std::nullopt;
    }

    /// Minimizes each criterion alone. Returns whether the problem is feasible.
    bool find_payoff_table() {
        const Index p = form.criterion_count();
        bool is_empty = form.is_empty;
        bool is_unbounded = false;
        Index next = 0;
        share(
            [&]() -> std::optional<Query> {
                while (next < p && ideal(next)) {
                    ++next;
                }
                return next < p && !is_empty ? std::optional(Query{Vector<Scalar>::Unit(p, next++)}) : std::nullopt;
            },
            [&](const Query& query, Answer answer) {
                is_unbounded = is_unbounded || answer.is_unbounded;
                is_empty = is_empty || (!answer.is_unbounded && !answer.point);
                if (answer.point) {
                    keep(query, std::move(answer));
                }
            });
        if (is_empty && !findings.points.empty()) {
            throw NumericalError("the MILP back end finds the same program both feasible and infeasible");
        }
        if (!is_empty && findings.points.empty()) {
            if (auto any = crew.answer({.weights = Vector<Scalar>::Zero(p), .breaks_ties = false}).point) {
                findings.points.push_back(std::move(*any));
            }
        }
        if (is_unbounded && !findings.points.empty()) {
            find_recession_cone();
        }
        if (context.options.relative_epsilon > 0 && !findings.points.empty()) {
            settle_relative_epsilon();
        }
        return !findings.points.empty();
    }

    /// The user's outcome of a point.
    [[nodiscard]] Vector<Scalar> outcome(const SparseVector<Scalar>& u) const {
        Vector<Scalar> y = Vector<Scalar>::Zero(problem.P.rows());
        for (typename SparseVector<Scalar>::InnerIterator entry(u); entry; ++entry) {
            y += entry.value() * problem.P.col(entry.index());
        }
        return y;
    }

    /// That of the relaxation; or without `integers_move`, that which all choices of the integers share.
    [[nodiscard]] VectorResult<Scalar> recession_cone(bool integers_move) const {
        VectorProblem<Scalar> cone = problem;
        cone.constraints.kinds.clear();
        for (Index j = 0; j < cone.P.cols() && !integers_move; ++j) {
            if (problem.constraints.kind(j) != Kind::continuous) {
                cone.constraints.columns[j] = Bounds<Scalar>::fixed(0);
            }
        }
        for (auto* list : {&cone.constraints.rows, &cone.constraints.columns}) {
            for_each_bound(*list, [](Index, Scalar& bound) { bound = 0; });
        }
        VectorResult<Scalar> solved = solve_vector(cone, context.monitor.limits_left(), context.backends);
        if (solved.status == Status::stopped) {
            throw Stopped{};
        }
        return solved;
    }

private:
    void find_recession_cone() {
        VectorResult<Scalar> solved = recession_cone(true);
        if (solved.status == Status::solved && solved.directions.empty()) {
            throw NumericalError("the MILP back end calls a bounded program unbounded");
        }
        recession = std::move(solved);
    }

    /// The table's points are nondominated, so their extents are at most the front's. An objective in which they agree
    /// gets next to nothing.
    void settle_relative_epsilon() {
        const Index count = std::min<Index>(form.criterion_count(), std::ssize(findings.points));
        Matrix<Scalar> table(problem.P.rows(), count);
        for (Index k = 0; k < count; ++k) {
            table.col(k) = outcome(user_point(form, findings.points[k].u));
        }
        Vector<Scalar> extents(table.rows());
        for (Index i = 0; i < extents.size(); ++i) {
            const Scalar least = from_decimal<Scalar>(tolerance::accuracy) * (1 + magnitude(table(i, 0)));
            extents(i) = std::max<Scalar>(least, table.row(i).maxCoeff() - table.row(i).minCoeff());
        }
        slack = relative_slack(from_decimal<Scalar>(context.options.relative_epsilon),
                               epsilon_generators(ordering_cone(problem)), extents);
    }
};

} // namespace setopt::detail

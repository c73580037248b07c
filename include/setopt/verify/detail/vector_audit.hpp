#pragma once

#include <setopt/verify/detail/attainment.hpp>
#include <setopt/verify/detail/audit.hpp>

#include <optional>
#include <string>

namespace setopt::detail::verification {

/// Checks the result of a vector problem, as a set problem in which every column is a decision. Points and multipliers
/// are checked by substitution, and again in rationals if they fail in doubles.
template <Number Scalar>
class VectorAudit {
public:
    VectorAudit(const VectorProblem<Scalar>& problem, const VectorResult<Scalar>& result, Scheduler& scheduler)
        : problem_(problem), result_(result), audit_(problem, result, first_indices(problem.P.cols()), scheduler),
          graph_(audit_.map().template graph<Scalar>()) {}

    void run() const {
        if (!check_status()) {
            return;
        }
        audit_.check_image_whole(result_.incidence);
        check_solution();
        if (!is_exact<Scalar> || result_.points.empty()) {
            audit_.check_vertices_reached();
        }
        audit_.check_directions_reached();
        check_multipliers();
    }

    // The steps of `run`, which also serve for the relaxation of a problem with integer variables.

    [[nodiscard]] Audit<Scalar>& audit() { return audit_; }
    [[nodiscard]] const Audit<Scalar>& audit() const { return audit_; }

    /// Returns whether anything is left to check.
    [[nodiscard]] bool check_status() const {
        if (result_.status == Status::unbounded) {
            refute<Scalar>(Claim::status, "a vector problem is never `unbounded`: it has a solution, or `no_solution`");
        }
        return audit_.check_feasibility(!result_.points.empty() || !result_.directions.empty());
    }

    void check_solution() const {
        if (result_.status == Status::no_solution) {
            audit_.check_witness();
        } else {
            check_points();
            check_directions();
        }
    }

    /// Checks that the multipliers of each facet prove it valid, by weak duality.
    void check_multipliers() const {
        if (result_.multipliers.empty()) {
            return;
        }
        const ClaimedSet<Scalar>& image = audit_.image();
        const Index rows = problem_.constraints.B.rows();
        expect_count<Scalar>("multipliers", "lists", std::ssize(result_.multipliers), image.own.facets.rows());
        const std::optional<StatedGap<Scalar>> stated_gap = audit_.stated_gap();
        for (Index f = 0; f < image.own.facets.rows(); ++f) {
            const Vector<Scalar> given = result_.multipliers[f].toDense();
            expect_vector("a list of multipliers", given, rows);
            if (!stated_gap || (!proves_facet(graph_, given, f, *stated_gap) &&
                                !proves_facet(audit_.map().exact, given, f, *stated_gap))) {
                refute<Scalar>(Claim::multipliers,
                               "the multipliers " + text(given) + " do not prove " + image.facet_text(f));
            }
        }
    }

private:
    void check_points() const {
        const ClaimedSet<Scalar>& image = audit_.image();
        if (std::ssize(result_.points) != (result_.has_points ? image.own.vertices.rows() : 0)) {
            refute<Scalar>(Claim::attainment, "the solution has " + std::to_string(result_.points.size()) +
                                                  " points for the image's " +
                                                  std::to_string(image.own.vertices.rows()) + " vertices");
        }
        constexpr std::size_t chunk = 256;
        audit_.scheduler().share(Phase::image, result_.points.size(), chunk,
                                 [&](int worker, const Scheduler::Items& items) {
                                     items([&](std::size_t i) {
                                         audit_.scheduler().heartbeat(worker)(graph_.program.A.nonZeros());
                                         check_point(static_cast<Index>(i));
                                     });
                                 });
    }

    void check_point(Index i) const {
        const ClaimedSet<Scalar>& image = audit_.image();
        const Vector<Scalar> x = checked("a point of the solution", result_.points[i]);
        const Vector<Scalar> y = feasible_outcome(audit_.map(), "the point x = ", x);
        const auto is_attained = [&]<Number Field>(const Graph<Field>& graph) {
            const Vector<Field> own = is_exact<Field> ? graph.outcome(graph.own_decision(in<Field>(x))) : in<Field>(y);
            for (Index k = 0; k < y.size(); ++k) {
                double tolerance = 0;
                if constexpr (!is_exact<Scalar>) {
                    const double terms = problem_.P.row(k).cwiseAbs().dot(x.cwiseAbs());
                    tolerance = image.allowance.accuracy * image.allowance.unit(k) + tolerance::cancellation * terms;
                }
                if (magnitude(own(k) - In<Field>()(image.user.vertices(i, k))) > Field(tolerance)) {
                    return false;
                }
            }
            return true;
        };
        if (!is_attained(graph_) && !is_attained(audit_.map().exact)) {
            refute<Scalar>(Claim::attainment,
                           "the point x = " + text(x) + " has the outcome " + text(y) + ", not " +
                               image.generator_text(i),
                           {x, y});
        }
    }

    void check_directions() const {
        const Matrix<Scalar> directions = direction_outcomes();
        if (result_.status == Status::stopped) {
            return;
        }
        if (const auto generator = improving_generator(Vector<Scalar>::Zero(graph_.q()))) {
            refute<Scalar>(Claim::status,
                           "the status is solved, but no point is minimal: the image holds the line along " +
                               text(*generator),
                           {{}, *generator});
        }
        for (Index i = 0; i < directions.rows(); ++i) {
            if (const auto generator = improving_generator(row_of(directions, i))) {
                const Vector<Scalar> x = result_.directions[i].toDense();
                refute<Scalar>(Claim::minimality,
                               "the direction x = " + text(x) +
                                   " is not minimal: its outcome can be improved against " + text(*generator),
                               {x, *generator});
            }
        }
        const ClaimedSet<Scalar>& image = audit_.image();
        AttainmentCheck<Scalar>(image, audit_.map(), {homogenized(image.user.vertices, 1), homogenized(directions, 0)})
            .run();
    }

    [[nodiscard]] Vector<Scalar> checked(const std::string& name, const SparseVector<Scalar>& sparse) const {
        Vector<Scalar> dense = sparse.toDense();
        expect_vector(name, dense, problem_.P.cols());
        return dense;
    }

    /// `x` is checked as if it were divided by `size`.
    [[nodiscard]] Vector<Scalar> feasible_outcome(const SetMap& map, const std::string& name, const Vector<Scalar>& x,
                                                  const Scalar& size = 1) const {
        const Graph<Scalar>& graph = map.graph<Scalar>();
        const Vector<Scalar> u = graph.own_decision(x) / size;
        std::optional<Index> broken = first_broken(graph.program, u, audit_.decision_tolerance());
        if (broken) {
            const Vector<Rational> exact = map.exact.own_decision(in<Rational>(x)) / Rational(size);
            broken = first_broken(map.exact.program, exact, audit_.decision_tolerance());
        }
        if (broken) {
            const bool is_column = *broken < u.size();
            const Index index = is_column ? *broken : *broken - graph.program.A.cols();
            const auto& names = is_column ? problem_.constraints.column_names : problem_.constraints.row_names;
            refute<Scalar>(Claim::feasibility,
                           name + text(x) + " breaks the bounds of " + (is_column ? "column " : "row ") +
                               (names.empty() ? std::to_string(index + 1) + " (counting from 1)" : names[index]),
                           {x, {}});
        }
        return graph.outcome(u);
    }

    [[nodiscard]] Matrix<Scalar> direction_outcomes() const {
        Matrix<Scalar> outcomes(std::ssize(result_.directions), problem_.P.rows());
        for (Index i = 0; i < outcomes.rows(); ++i) {
            const Vector<Scalar> x = checked("a direction of the solution", result_.directions[i]);
            const Vector<Scalar> u = graph_.own_decision(x);
            const auto size = largest_entry(graph_.outcome(u).cwiseQuotient(graph_.outcome_units()));
            if (size <= tolerance::of<Scalar>(machine_epsilon) * largest_entry(u)) {
                refute<Scalar>(Claim::minimality, "the direction x = " + text(x) + " has the outcome 0", {x, {}});
            }
            outcomes.row(i) = feasible_outcome(audit_.recession(), "the direction x = ", x, size);
        }
        return outcomes;
    }

    /// A generator of K that can be taken from the direction `y` without leaving the image's recession cone.
    [[nodiscard]] std::optional<Vector<Scalar>> improving_generator(const Vector<Scalar>& y) const {
        const ClaimedSet<Scalar>& image = audit_.image();
        const Matrix<Scalar> generators = in<Scalar>(audit_.map().generators);
        const Vector<Scalar> own = image.to_own(y, 0);
        for (Index k = 0; k < audit_.map().extreme_generators; ++k) {
            const Vector<Scalar> generator = image.to_own(row_of(generators, k), 0);
            bool is_blocked = false;
            for (Index f = 0; f < image.own.facets.rows() && !is_blocked; ++f) {
                const Vector<Scalar> w = row_of(image.own.facets, f).head(image.q());
                is_blocked = own.dot(w) <= tolerance::of<Scalar>(image.allowance.angle()) &&
                             generator.dot(w) > tolerance::of<Scalar>(tolerance::cancellation) *
                                                    generator.cwiseAbs().dot(w.cwiseAbs());
            }
            if (!is_blocked) {
                return normalized(row_of(generators, k));
            }
        }
        return std::nullopt;
    }

    template <Number Field>
    [[nodiscard]] bool proves_facet(const Graph<Field>& graph, const Vector<Scalar>& multipliers, Index f,
                                    const StatedGap<Scalar>& stated_gap) const {
        const ClaimedSet<Scalar>& image = audit_.image();
        const Vector<Field> facet = in<Field>(row_of(image.user.facets, f));
        const Vector<Field> w = facet.head(image.q());
        const Vector<Field> weights = w.cwiseProduct(graph.outcome_units());
        const Field size = largest_entry(weights);
        const Index rows = multipliers.size();
        Vector<Field> duals = Vector<Field>::Zero(rows + image.q());
        duals.head(rows) = in<Field>(multipliers).cwiseProduct(graph.row_units.head(rows)) / size;
        const Field least = stated_gap.offset(facet) - Field(image.allowance.accuracy) * image.allowance.along(w);
        return proves_bound(graph.program, Vector<Field>(graph.program.objectives.transpose() * weights / size), duals,
                            Field(least / size), audit_.decision_tolerance());
    }

    const VectorProblem<Scalar>& problem_;
    const VectorResult<Scalar>& result_;
    Audit<Scalar> audit_;
    const Graph<Scalar>& graph_;
};

} // namespace setopt::detail::verification

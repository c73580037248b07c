#pragma once

#include <setopt/verify/audit.hpp>

#include <optional>
#include <string>
#include <vector>

namespace setopt::detail::verification {

/// The result of a vector problem, which is a set problem with every column a decision.
template <Number Scalar>
class VectorAudit {
public:
    VectorAudit(const VectorProblem<Scalar>& problem, const VectorResult<Scalar>& result)
        : problem_(problem), result_(result), audit_(problem, result, first_indices(problem.P.cols())) {}

    void run() {
        if (result_.status == Status::unbounded) {
            refute<Scalar>(Claim::status, "a vector problem is never `unbounded`: it has a solution, or `no_solution`");
        }
        if (!audit_.check_feasibility(!result_.points.empty() || !result_.directions.empty())) {
            return;
        }
        if (audit_.has_image()) {
            audit_.check_lists(result_.incidence);
        }
        if (result_.status == Status::no_solution) {
            audit_.check_image_reached();
            audit_.check_witness();
        } else {
            check_solution();
        }
        audit_.check_image_whole();
        check_multipliers();
    }

private:
    void check_solution() const {
        const Model<Scalar>& model = audit_.model();
        const Shape<Scalar>& image = audit_.image();
        if (std::ssize(result_.points) != image.own.vertices.rows()) {
            refute<Scalar>(Claim::attainment, "the solution has " + std::to_string(result_.points.size()) +
                                                  " points for the image's " +
                                                  std::to_string(image.own.vertices.rows()) + " vertices");
        }
        for (Index i = 0; i < image.own.vertices.rows(); ++i) {
            const Vector<Scalar> x = checked("a point of the solution", result_.points[i]);
            const Vector<Scalar> y = feasible_outcome(model, "the point x = ", x);
            if (!Outcomes<Scalar>(model).is_near(y, row_of(image.own.vertices, i))) {
                const Vector<Scalar> user = model.outcomes.to_user(y);
                refute<Scalar>(Claim::attainment,
                               "the point x = " + text(x) + " has the outcome " + text(user) + ", not " +
                                   image.generator_text(i),
                               {x, user});
            }
        }
        const Matrix<Scalar> directions = direction_outcomes();
        if (result_.status == Status::stopped) {
            Outcomes<Scalar> recession(audit_.recession());
            check_directions_reached(image, recession);
            return;
        }
        if (const auto generator = improving_generator(Vector<Scalar>::Zero(model.q()))) {
            refute<Scalar>(Claim::status,
                           "the status is solved, but no point is minimal: the image holds the line along " +
                               text(*generator),
                           {{}, *generator});
        }
        for (Index i = 0; i < directions.rows(); ++i) {
            if (const auto generator = improving_generator(row_of(directions, i))) {
                const Vector<Scalar> x = to_dense(result_.directions[i]);
                refute<Scalar>(Claim::minimality,
                               "the direction x = " + text(x) +
                                   " is not minimal: its outcome can be improved against " + text(*generator),
                               {x, *generator});
            }
        }
        audit_.check_attained(rows::stack(homogenized(image.own.vertices, 1), homogenized(directions, 0)));
    }

    [[nodiscard]] Vector<Scalar> checked(const std::string& name, const SparseVector<Scalar>& sparse) const {
        Vector<Scalar> dense = to_dense(sparse);
        expect_vector(name, dense, problem_.P.cols());
        return dense;
    }

    [[nodiscard]] Vector<Scalar> feasible_outcome(const Model<Scalar>& model, const std::string& name,
                                                  const Vector<Scalar>& x) const {
        const Vector<Scalar> u = model.columns.to_own(x);
        if (const auto broken = first_broken(model.graph, u, model.precision.claim())) {
            const bool is_column = *broken < u.size();
            const Index index = is_column ? *broken : *broken - model.graph.A.cols();
            const auto& names = is_column ? problem_.constraints.column_names : problem_.constraints.row_names;
            refute<Scalar>(Claim::feasibility,
                           name + text(x) + " breaks the bounds of " + (is_column ? "column " : "row ") +
                               (names.empty() ? std::to_string(index + 1) + " (counting from 1)" : names[index]),
                           {x, {}});
        }
        return model.outcome(u);
    }

    [[nodiscard]] Matrix<Scalar> direction_outcomes() const {
        Matrix<Scalar> outcomes(std::ssize(result_.directions), problem_.P.rows());
        for (Index i = 0; i < outcomes.rows(); ++i) {
            const Vector<Scalar> x = checked("a direction of the solution", result_.directions[i]);
            const Vector<Scalar> u = audit_.recession().columns.to_own(x);
            const Scalar size = largest_entry(audit_.recession().outcome(u));
            if (size <= tolerance::of<Scalar>(tolerance::distinct) * largest_entry(u)) {
                refute<Scalar>(Claim::minimality, "the direction x = " + text(x) + " has the outcome 0", {x, {}});
            }
            outcomes.row(i) = feasible_outcome(audit_.model().recession(size), "the direction x = ", x);
        }
        return outcomes;
    }

    /// A generator of K that can be taken from the direction `y` without leaving the image's recession cone.
    [[nodiscard]] std::optional<Vector<Scalar>> improving_generator(const Vector<Scalar>& y) const {
        const Model<Scalar>& model = audit_.model();
        const Matrix<Scalar>& facets = audit_.image().own.facets;
        for (Index k = 0; k < model.generators.rows(); ++k) {
            const Vector<Scalar> generator = row_of(model.generators, k);
            bool is_blocked = false;
            for (Index f = 0; f < facets.rows() && !is_blocked; ++f) {
                const Vector<Scalar> w = row_of(facets, f);
                is_blocked =
                    dot(y, w) <= model.room() && dot(generator, w) > tolerance::of<Scalar>(tolerance::distinct);
            }
            if (!is_blocked) {
                return normalized(model.outcomes.to_user(generator, 0));
            }
        }
        return std::nullopt;
    }

    /// By weak duality, the multipliers of each facet prove it.
    void check_multipliers() const {
        if (result_.multipliers.empty()) {
            return;
        }
        const Model<Scalar>& model = audit_.model();
        const Shape<Scalar>& image = audit_.image();
        const Index q = model.q();
        expect_count<Scalar>("multipliers", "lists", std::ssize(result_.multipliers), image.own.facets.rows());
        const std::optional<Vector<Scalar>> allowance = audit_.allowance();
        for (Index f = 0; f < image.own.facets.rows(); ++f) {
            const Vector<Scalar> given = to_dense(result_.multipliers[f]);
            expect_vector("a list of multipliers", given, model.row_units.size());
            const auto size =
                largest_entry<Scalar>(row_of(image.user.facets, f).head(q).cwiseProduct(model.outcomes.unit));
            Vector<Scalar> duals = Vector<Scalar>::Zero(model.graph.A.rows());
            duals.head(given.size()) = scaled<Scalar>(given.cwiseProduct(model.row_units), 1 / size);
            const Vector<Scalar> w = row_of(image.own.facets, f).head(q);
            if (!allowance || !proves_bound(model.graph, model.cost(w, model.graph.A.cols()), duals,
                                            image.own.facets(f, q) - dot(w, *allowance), model.precision.claim())) {
                refute<Scalar>(Claim::multipliers,
                               "the multipliers " + text(given) + " do not prove " + image.facet_text(f));
            }
        }
    }

    const VectorProblem<Scalar>& problem_;
    const VectorResult<Scalar>& result_;
    Audit<Scalar> audit_;
};

} // namespace setopt::detail::verification

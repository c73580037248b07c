#pragma once

// The claims that results of vector and set problems have in common: the status, its witness, and the image.

#include <setopt/verify/lists.hpp>
#include <setopt/verify/model_builder.hpp>

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail::verification {

template <Number Scalar>
class Audit {
public:
    Audit(const VectorProblem<Scalar>& problem, const Result<Scalar>& result, std::vector<Index> decisions)
        : problem_(problem), result_(result) {
        const Index q = problem.P.rows();
        Description<Scalar> lists =
            result.image.is_defined() ? claimed_lists("the image", result.image, q) : no_lists<Scalar>(q);
        check_error_bounds();
        model_ = ModelBuilder<Scalar>(problem, std::move(decisions)).build(lists.vertices);
        has_image_ = lists.vertices.rows() + lists.directions.rows() + lists.lines.rows() > 0;
        if (model_) {
            image_.emplace(Claim::image, "the image", std::move(lists), *model_);
            recession_.emplace(model_->recession());
        }
    }

    [[nodiscard]] const Model<Scalar>& model() const { return *model_; }
    [[nodiscard]] const Model<Scalar>& recession() const { return *recession_; }
    [[nodiscard]] const Shape<Scalar>& image() const { return *image_; }
    [[nodiscard]] bool has_image() const { return has_image_; }

    /// Settles whether the problem is feasible, and returns whether anything is left to check.
    [[nodiscard]] bool check_feasibility(bool has_solution) const {
        const Status status = result_.status;
        if (!model_ && status != Status::infeasible && (status != Status::stopped || has_image_ || has_solution)) {
            refute<Scalar>(Claim::status, "the problem is infeasible, but the result does not say so");
        }
        if (model_ && status == Status::infeasible) {
            Outcomes<Scalar> outcomes(*model_);
            const Axes<Scalar> axes = model_->decision_axes();
            const Vector<Scalar> x = axes.to_user(outcomes.nearest_decision(Vector<Scalar>::Zero(axes.unit.size())));
            refute<Scalar>(Claim::status, "the status is infeasible, but x = " + text(x) + " is feasible", {x, {}});
        }
        if (has_image_ && (status == Status::infeasible || status == Status::unbounded)) {
            refute<Scalar>(Claim::status, "the result has an image, which its status rules out");
        }
        if (has_solution && status != Status::solved && status != Status::stopped) {
            refute<Scalar>(Claim::status, "the result has a solution, which its status rules out");
        }
        if (!has_image_ && (status == Status::solved || status == Status::no_solution)) {
            refute<Scalar>(Claim::image, "the problem is feasible, but the image is empty or missing");
        }
        return model_.has_value();
    }

    /// Both representations agree, and are irredundant. A stopped solve may leave out the facets.
    void check_lists(const std::vector<IndexSet>& incidence = {}) {
        if (result_.status == Status::stopped && image_->own.facets.rows() == 0 && image_->own.vertices.rows() > 0) {
            if (result_.gap) {
                const Description<Scalar>& user = image_->user;
                const auto hull = Polyhedron<Scalar>::from_generators(user.vertices, user.directions, user.lines);
                Description<Scalar> lists = user;
                lists.facets = hull.template converted<enumeration::Cdd>().facets();
                image_.emplace(Claim::image, "the image", std::move(lists), *model_);
            }
            return;
        }
        ListCheck<Scalar> check(*image_);
        check.run();
        if (!incidence.empty()) {
            check.check_incidence(incidence);
        }
    }

    /// The image is within the true one, shown by LPs where there is no solution to show it.
    void check_image_reached() const {
        Outcomes<Scalar> points(*model_);
        check_vertices_reached(*image_, points);
        Outcomes<Scalar> directions(*recession_);
        check_directions_reached(*image_, directions);
    }

    /// How far below the image the true one may reach, in our units; none if the result makes no such claim.
    [[nodiscard]] std::optional<Vector<Scalar>> allowance() const {
        const std::optional<Scalar> error = result_.status == Status::stopped ? result_.gap : result_.epsilon;
        if (!error || is_zero(*error)) {
            return error ? std::optional<Vector<Scalar>>(Vector<Scalar>::Zero(model_->q())) : std::nullopt;
        }
        return model_->outcomes.to_own(scaled(result_.c, problem_.sense == Sense::min ? *error : -*error), 0);
    }

    /// The true image is within the claimed one, up to the allowance.
    void check_image_whole() const {
        if (const auto below = allowance()) {
            if (!has_image_) {
                refute<Scalar>(Claim::image, "the result bounds the error of an image that has no point");
            }
            Outcomes<Scalar> outcomes(*model_);
            check_facets_hold(*image_, outcomes, *below);
        }
    }

    /// The witness's y is an outcome of G(x) + K. For `unbounded` it is not in K. For `no_solution` it is not in
    /// G(0) + K, while 0 is in G(x) + K, so that moving along x enlarges every value.
    void check_witness() const {
        if (!result_.witness) {
            refute<Scalar>(Claim::status, "the status needs a witness, and the result has none");
        }
        const Witness<Scalar>& witness = *result_.witness;
        expect_vector("the witness's x", witness.x, std::ssize(model_->decisions));
        expect_vector("the witness's y", witness.y, model_->q());
        const auto fail = [&](const std::string& reason) {
            refute(Claim::status, "the witness x = " + text(witness.x) + ", y = " + text(witness.y) + " " + reason,
                   witness);
        };
        const Scalar size = largest_entry(recession_->outcomes.to_own(witness.y));
        const Model<Scalar> cone = model_->recession(is_zero(size) ? Scalar(1) : size);
        const Vector<Scalar> x = cone.decision_axes().to_own(witness.x);
        const Vector<Scalar> y = cone.outcomes.to_own(witness.y);
        Outcomes<Scalar> outcomes(cone);
        const Vector<Scalar> nearest = outcomes.nearest_decision(x);
        outcomes.fix(nearest);
        if (!outcomes.is_near(nearest, x) || !outcomes.reaches(y)) {
            fail("is no direction of the graph");
        }
        if (result_.status == Status::unbounded) {
            if (ConeProgram<Scalar>(cone.generators).minimum(y) >= -cone.room()) {
                fail("stays within the cone, so it does not show that the problem is unbounded");
            }
            return;
        }
        const bool keeps_outcomes = outcomes.reaches(scaled(y, 0));
        outcomes.fix(scaled(x, 0));
        if (!keeps_outcomes || outcomes.reaches(y)) {
            fail("does not improve every decision, so it does not show that there is no solution");
        }
    }

    /// The rows generate the image's vertices, directions and lines.
    void check_attained(const Matrix<Scalar>& solution_rows) const {
        const Matrix<Scalar> pool = rows::normalized(rows::stack(solution_rows, homogenized(model_->generators, 0)));
        const Matrix<Scalar> targets = rows::normalized(generator_rows(image_->own));
        std::optional<ConeProgram<Scalar>> separating;
        for (Index i = 0; i < targets.rows(); ++i) {
            if (find_row(pool, row_of(targets, i), model_->room())) {
                continue;
            }
            if (!separating) {
                separating.emplace(pool);
            }
            if (separating->minimum(row_of(targets, i)) < -model_->room()) {
                refute<Scalar>(Claim::attainment, "the solution does not attain " + image_->generator_text(i),
                               {{}, image_->generator(i)});
            }
        }
    }

private:
    /// An error is measured along c, so a c of the result's own choosing must not be longer than agreed.
    void check_error_bounds() const {
        const Scalar gap = result_.gap.value_or(0);
        if (!is_finite(result_.epsilon) || result_.epsilon < 0 || !is_finite(gap) || gap < 0) {
            refute<Scalar>(Claim::form, "epsilon or the gap is negative, NaN or infinite");
        }
        if (result_.c.size() == 0 && is_zero(result_.epsilon) && is_zero(gap)) {
            return;
        }
        const Vector<Scalar>& c = result_.c;
        expect_vector("c", c, problem_.P.rows());
        const Cone<Scalar> cone = ordering_cone(problem_);
        const bool is_free = !problem_.c && problem_.cone;
        const Vector<Scalar> agreed = is_free ? normalized(c) : interior_direction(problem_);
        for (Index i = 0; i < c.size(); ++i) {
            if (magnitude(c(i) - agreed(i)) > tolerance::of<Scalar>(tolerance::claim) * magnitude(agreed(i))) {
                refute<Scalar>(Claim::form, "c is " + text(c) + " instead of " + text(agreed), {{}, c});
            }
        }
        for (Index k = 0; k < cone.normals().cols(); ++k) {
            if (cone.normals().col(k).dot(c) <= 0) {
                refute<Scalar>(Claim::form, "c = " + text(c) + " is not in the interior of the cone", {{}, c});
            }
        }
    }

    const VectorProblem<Scalar>& problem_;
    const Result<Scalar>& result_;
    std::optional<Model<Scalar>> model_;
    std::optional<Model<Scalar>> recession_;
    std::optional<Shape<Scalar>> image_;
    bool has_image_ = false;
};

} // namespace setopt::detail::verification

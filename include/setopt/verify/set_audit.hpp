#pragma once

#include <setopt/set/problem.hpp>
#include <setopt/set/result.hpp>
#include <setopt/verify/audit.hpp>
#include <setopt/verify/minimality.hpp>

#include <string>
#include <vector>

namespace setopt::detail::verification {

template <Number Scalar>
class SetAudit {
public:
    SetAudit(const SetProblem<Scalar>& problem, const SetResult<Scalar>& result)
        : result_(result), audit_(problem.relaxation(), result, problem.decisions()) {}

    void run() {
        if (!audit_.check_feasibility(!result_.minimizers.empty() || !result_.directions.empty())) {
            return;
        }
        if (result_.status == Status::unbounded || result_.status == Status::no_solution) {
            audit_.check_witness();
        }
        if (result_.status == Status::unbounded) {
            return;
        }
        if (audit_.has_image()) {
            audit_.check_lists();
            audit_.check_image_reached();
        }
        audit_.check_image_whole();
        if (result_.status != Status::no_solution) {
            check_solution();
        }
    }

private:
    void check_solution() {
        const bool is_stopped = result_.status == Status::stopped;
        if (is_stopped && !result_.proven.empty()) {
            expect_count<Scalar>("proven", "entries", std::ssize(result_.proven), std::ssize(result_.minimizers));
        }
        const Model<Scalar>& model = audit_.model();
        generated_.resize(0, model.q() + 1);
        // Every value has the recession cone G(0) + K.
        Outcomes<Scalar> common(audit_.recession());
        common.fix(Vector<Scalar>::Zero(std::ssize(model.decisions)));
        Outcomes<Scalar> outcomes(model);
        for (std::size_t k = 0; k < result_.minimizers.size(); ++k) {
            const bool is_claimed_minimal = !is_stopped || (!result_.proven.empty() && result_.proven[k]);
            check_item(result_.minimizers[k], 1, is_claimed_minimal, outcomes, common);
        }
        for (const Minimizer<Scalar>& direction : result_.directions) {
            expect_vector("a direction of the solution", direction.x, std::ssize(model.decisions));
            const Scalar size = largest_entry(audit_.recession().decision_axes().to_own(direction.x));
            if (is_zero(size)) {
                refute<Scalar>(Claim::feasibility, "a direction of the solution is 0", {direction.x, {}});
            }
            const Model<Scalar> cone = model.recession(size);
            Outcomes<Scalar> along(cone);
            check_item(direction, 0, true, along, common);
        }
        if (!is_stopped) {
            audit_.check_attained(generated_);
        }
    }

    /// `h` is 1 for a decision of F, and 0 for one of G.
    void check_item(const Minimizer<Scalar>& item, int h, bool is_claimed_minimal, Outcomes<Scalar>& outcomes,
                    Outcomes<Scalar>& common) {
        const Model<Scalar>& model = outcomes.model();
        const Axes<Scalar> axes = model.decision_axes();
        expect_vector("a decision of the solution", item.x, axes.unit.size());
        const std::string name = (h == 0 ? "the direction x = " : "x = ") + text(item.x);
        const Vector<Scalar> x = outcomes.nearest_decision(axes.to_own(item.x));
        if (!outcomes.is_near(x, axes.to_own(item.x))) {
            refute<Scalar>(Claim::feasibility,
                           name + " is infeasible; the nearest that is feasible is " + text(axes.to_user(x)),
                           {item.x, {}});
        }
        if (!is_claimed_minimal && !item.value.is_defined()) {
            return;
        }
        outcomes.fix(x);
        const Description<Scalar> value = item.value.is_defined()
                                              ? checked_value("the value of " + name, item.value, outcomes, common)
                                              : find_outcomes(outcomes);
        if (is_claimed_minimal) {
            if (const auto better =
                    Rivalry<Scalar>(outcomes, value, h == 0 ? 0 : nearest_to_a_corner(value.vertices)).find_better()) {
                const Witness<Scalar> witness{axes.to_user(better->u(model.decisions)),
                                              model.outcomes.to_user(better->y)};
                refute(Claim::minimality,
                       name + " is no minimizer: the value of " + text(witness.x) +
                           " holds all of its value, and also " + text(witness.y),
                       witness);
            }
        }
        Matrix<Scalar> rows = generator_rows(value);
        rows.col(model.q()) *= Scalar(h);
        keep_useful(rows, model);
    }

    static Description<Scalar> checked_value(const std::string& name, const Polyhedron<Scalar>& claimed,
                                             Outcomes<Scalar>& outcomes, Outcomes<Scalar>& common) {
        const Model<Scalar>& model = outcomes.model();
        Shape<Scalar> shape(Claim::value, name, claimed_lists(name, claimed, model.q()), model);
        ListCheck<Scalar>(shape).run();
        Matrix<Scalar> reached = check_vertices_reached(shape, outcomes);
        check_directions_reached(shape, common);
        check_facets_hold<Scalar>(shape, outcomes, Vector<Scalar>::Zero(model.q()));
        shape.own.vertices = std::move(reached);
        return std::move(shape.own);
    }

    /// The vertex of a value that is nearest to one of the image.
    [[nodiscard]] Index nearest_to_a_corner(const Matrix<Scalar>& vertices) const {
        const Matrix<double> corners = rows::cast<double>(audit_.image().own.vertices);
        const Matrix<double> points = rows::cast<double>(vertices);
        Vector<double> distances = Vector<double>::Zero(points.rows());
        for (Index i = 0; i < points.rows() && corners.rows() > 0; ++i) {
            distances(i) = (corners.rowwise() - points.row(i)).rowwise().squaredNorm().minCoeff();
        }
        return std::min_element(distances.begin(), distances.end()) - distances.begin();
    }

    /// A direction that is only rounding would be scaled up into any direction at all.
    void keep_useful(const Matrix<Scalar>& rows, const Model<Scalar>& model) {
        std::vector<Index> useful;
        for (Index i = 0; i < rows.rows(); ++i) {
            if (largest_entry(row_of(rows, i)) > model.room()) {
                useful.push_back(i);
            }
        }
        generated_ = rows::stack(generated_, rows::select(rows, useful));
    }

    const SetResult<Scalar>& result_;
    Audit<Scalar> audit_;
    Matrix<Scalar> generated_; ///< the generators of all values so far, as rows (y, h)
};

} // namespace setopt::detail::verification

#pragma once

// A decision that is better than x has no larger phi_w(x) = min {w * y : y in F(x)}, for any w. So among the decisions
// that reach a vertex, one that alone minimizes a sum of a few phi_w is a minimizer, and its value is never needed.
// The LP has one copy of the constraints for the vertex and one for each w, and serves all vertices from a warm start.
// That pays only if the copies are tall, so that most of their rows can be held back.

#include <setopt/set/detail/search/face_finder.hpp>
#include <setopt/vector/detail/form/program_builder.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class TieBreaker {
public:
    TieBreaker(const Workspace<Scalar>& space, const Structure<Scalar>& structure)
        : problem_(space.form), counts_(space.context.counts),
          form_(stack(problem_, copies_an_objective * problem_.objective_count())),
          scale_{{}, Vector<double>::Constant(1, space.scale.least_unit()), space.scale.noise},
          finder_(space.on(form_, scale_), structure) {}

    /// Moves x to an optimum, and returns which decisions are still open there; nothing if there is no sure optimum.
    std::optional<std::vector<Index>> narrow(Vector<Scalar>& x, const ReachedPoint<Scalar>& reached) {
        if (!minimize_at(reached)) {
            return std::nullopt;
        }
        // Large multipliers turn noise into a gain that the LP cannot see. A point that rounding has put just out of
        // reach is therefore moved within it, and x is found to its last digits. Each refinement can end in a basis
        // with far larger multipliers, so they are read after it.
        finder_.sharpen_face();
        if (gains_by(tolerance::cancellation) && !gains_by(machine_epsilon)) {
            const Scalar step = Scalar(tolerance::roundings * machine_epsilon) * (1 + largest_entry(reached.y));
            if (!minimize_at(reached, step)) {
                return std::nullopt;
            }
            finder_.lp.sharpen_point_and_duals();
        }
        if (gains_by(machine_epsilon)) {
            return std::nullopt;
        }
        x = form_.decision(finder_.lp.point());
        return finder_.of_last_optimum(x).movable;
    }

private:
    static constexpr Index copies_an_objective = 4;

    /// Weights spread over the inside of the dual cone; the first ones lean towards its edges.
    static Vector<Scalar> weight(const StandardForm<Scalar>& problem, Index copy) {
        const Index count = std::ssize(problem.cone.normals);
        Vector<Scalar> w = Vector<Scalar>::Zero(problem.objective_count());
        for (Index k = 0; k < count; ++k) {
            const Scalar share = generic_number<Scalar>(copy * count + k) - 1;
            w += (k == copy % count ? Scalar(1) : (copy < count ? (1 + share) / 8 : share)) * problem.cone.normals[k];
        }
        return w;
    }

    static StandardForm<Scalar> stack(const StandardForm<Scalar>& problem, Index count) {
        ProgramBuilder<Scalar> builder(problem);
        builder.add_reach(builder.first(), Vector<Scalar>::Zero(problem.objective_count()));
        StandardForm<Scalar> form;
        form.first_lazy_row = std::ssize(builder.rows());
        std::vector<typename ProgramBuilder<Scalar>::Copy> copies;
        while (std::ssize(copies) < count) {
            copies.push_back(builder.add_copy());
        }
        form.program = builder.build();
        form.program.objectives = Matrix<Scalar>::Zero(1, builder.column_count());
        for (Index copy = 0; copy < count; ++copy) {
            const Vector<Scalar> w = weight(problem, copy);
            for (Index j = 0; j < problem.column_count(); ++j) {
                form.program.objectives(0, copies[copy][j]) += weighted_column(problem, w, j);
            }
        }
        form.decisions = problem.decisions;
        form.conditioning = conditioning_of(form.program, problem.conditioning.noise);
        return form;
    }

    /// Whether this much noise in a bound can change the last minimum by what counts as a gain.
    bool gains_by(double noise) {
        return !is_exact<Scalar> && approximate(largest_entry(finder_.lp.duals())) * noise > tolerance::gain;
    }

    bool minimize_at(const ReachedPoint<Scalar>& reached, const Scalar& margin = 0) {
        std::vector<Bounds<Scalar>> rows = problem_.program.rows;
        std::vector<Bounds<Scalar>> columns = problem_.program.columns;
        reached.face.tighten(problem_, rows, columns);
        for (const Vector<Scalar>& z : problem_.cone.normals) {
            rows.push_back(Bounds<Scalar>::at_most(z.dot(reached.y) + margin * problem_.cone.unit_step(z)));
        }
        finder_.set_bounds(rows, columns);
        ++counts_.minimality_lps;
        return finder_.minimize(Vector<Scalar>::Ones(1));
    }

    const StandardForm<Scalar>& problem_;
    Counts& counts_;
    const StandardForm<Scalar> form_;
    const ImageScale<Scalar> scale_;
    FaceFinder<Scalar> finder_;
};

} // namespace setopt::detail

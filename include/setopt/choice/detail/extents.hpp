#pragma once

// How far each objective varies over the image's vertices. Two objectives show that at their lexicographic optima. For
// more it takes the whole image to be sure, so a coarse one stands in for it.

#include <setopt/choice/detail/descent.hpp>
#include <setopt/choice/detail/question.hpp>

#include <algorithm>
#include <cmath>
#include <optional>

namespace setopt::detail::choice {

/// As rows, of which an infeasible problem has none. Nothing if an objective is unbounded.
template <Number Scalar>
std::optional<Matrix<Scalar>> ends_of_front(const VectorProblem<Scalar>& problem, const Matrix<Scalar>& normals,
                                            Solvers<Scalar>& solvers) {
    Matrix<Scalar> ends(2, 2);
    for (const Index first : {0, 1}) {
        Descent<Scalar> descent(problem, solvers);
        const Status status = descent.narrow(descent.region.weighted(normals.col(first)));
        if (status == Status::infeasible) {
            return Matrix<Scalar>(0, 2);
        }
        if (status != Status::solved ||
            descent.minimize(descent.region.weighted(normals.col(1 - first))) != Status::solved) {
            return std::nullopt;
        }
        ends.row(first) = descent.region.outcome(*descent.point).transpose();
    }
    return ends;
}

/// An objective that does not vary counts in units of its size, and at least 1. Empty if the problem is infeasible.
template <Number Scalar>
Vector<Scalar> extents_of(const VectorProblem<Scalar>& problem, const Question<Scalar>& question,
                          Solvers<Scalar>& solvers) {
    const Index q = problem.P.rows();
    std::optional<Matrix<Scalar>> vertices;
    if (q == 2 && question.has_senses) {
        vertices = ends_of_front(problem, question.normals, solvers);
    }
    if (!vertices) {
        // A relative epsilon e takes up to about e^((1 - q) / 2) vertices.
        constexpr double most_vertices = 100;
        const double share = std::pow(most_vertices, -2 / static_cast<double>(std::max<Index>(q - 1, 1)));
        const VectorResult<Scalar> coarse = solvers.solve(problem, {.relative_epsilon = share});
        if (coarse.status == Status::stopped) {
            throw Interrupted();
        }
        vertices = coarse.image.vertices();
    }
    Vector<Scalar> extents(vertices->rows() > 0 ? q : 0);
    for (Index i = 0; i < extents.size(); ++i) {
        const Vector<Scalar> values = vertices->col(i);
        const Scalar size = largest_entry(values);
        Sum<Scalar> extent;
        extent.add(1, values.maxCoeff());
        extent.add(-1, values.minCoeff());
        const bool is_flat = extent.value() <= tolerance::of<Scalar>(tolerance::same) * size;
        extents(i) = is_flat ? std::max<Scalar>(size, 1) : extent.value();
    }
    return extents;
}

} // namespace setopt::detail::choice

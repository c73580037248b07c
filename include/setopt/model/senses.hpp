#pragma once

// Objectives that are partly minimized and partly maximized are ordered by an orthant with some axes reversed.

#include <setopt/vector/problem.hpp>

#include <algorithm>
#include <optional>
#include <vector>

namespace setopt {

/// Orders the problem so that each objective has its sense. Outcomes keep their signs.
template <Number Scalar>
void set_senses(VectorProblem<Scalar>& problem, const std::vector<Sense>& senses) {
    const Index q = problem.P.rows();
    detail::require_count("senses", std::ssize(senses), "entries", q, "one for each objective");
    const Index maximized = std::ranges::count(senses, Sense::max);
    problem.sense = maximized == q ? Sense::max : Sense::min;
    problem.cone.reset();
    problem.c.reset();
    if (maximized > 0 && maximized < q) {
        Matrix<Scalar> axes = Matrix<Scalar>::Zero(q, q);
        for (Index i = 0; i < q; ++i) {
            axes(i, i) = senses[i] == Sense::min ? 1 : -1;
        }
        problem.cone = Cone<Scalar>::from_generators(axes);
    }
}

/// The sense of each objective; nothing if the cone is no orthant, so that objectives have none of their own.
template <Number Scalar>
std::optional<std::vector<Sense>> senses_of(const VectorProblem<Scalar>& problem) {
    std::vector<Sense> senses(static_cast<std::size_t>(problem.P.rows()), problem.sense);
    if (!problem.cone) {
        return senses;
    }
    const Matrix<Scalar>& generators = problem.cone->generators();
    if (generators.cols() != problem.P.rows()) {
        return std::nullopt;
    }
    // Each generator must lie on an axis of its own.
    std::vector<bool> is_taken(senses.size());
    for (Index k = 0; k < generators.cols(); ++k) {
        Index axes = 0;
        for (Index i = 0; i < generators.rows(); ++i) {
            if (detail::is_zero(generators(i, k))) {
                continue;
            }
            if (++axes > 1 || is_taken[i]) {
                return std::nullopt;
            }
            is_taken[i] = true;
            if (generators(i, k) < 0) {
                senses[i] = problem.sense == Sense::min ? Sense::max : Sense::min;
            }
        }
    }
    return senses;
}

} // namespace setopt

#pragma once

// A route to images, values and minimality that shares no code with the solvers: cddlib eliminates all auxiliary
// variables in rationals, and each question is then one more conversion.

#include "comparison.hpp"

#include <setopt/enumeration/cdd.hpp>
#include <setopt/set/problem.hpp>

#include <vector>

namespace support {

using Exact = setopt::Rational;
using ExactMatrix = setopt::Matrix<Exact>;
using ExactVector = setopt::Vector<Exact>;
using ExactSet = setopt::Polyhedron<Exact>;

inline ExactMatrix stacked(const ExactMatrix& top, const ExactMatrix& bottom) {
    ExactMatrix both(top.rows() + bottom.rows(), top.cols());
    both.topRows(top.rows()) = top;
    both.bottomRows(bottom.rows()) = bottom;
    return both;
}

/// From the rows [w, t] of w * y >= t.
inline ExactSet cdd_solutions(const ExactMatrix& rows) {
    return ExactSet::from_inequalities(ExactMatrix(rows.leftCols(rows.cols() - 1)), ExactMatrix(rows.rightCols(1)))
        .converted<setopt::enumeration::Cdd>();
}

/// {M u : u in `set`} + cone(rows of `extra`)
inline ExactSet cdd_image(const ExactSet& set, const ExactMatrix& M, const ExactMatrix& extra) {
    const auto mapped = [&](const ExactMatrix& list) { return ExactMatrix(list.lazyProduct(M.transpose())); };
    return ExactSet::from_generators(mapped(set.vertices()), stacked(mapped(set.directions()), extra),
                                     mapped(set.lines()))
        .converted<setopt::enumeration::Cdd>();
}

/// With `homogeneous`, the recession cone.
inline ExactSet feasible_set(const setopt::Constraints<Exact>& constraints, bool homogeneous = false) {
    const Index n = constraints.B.cols();
    const ExactMatrix left = stacked(ExactMatrix(constraints.B), ExactMatrix::Identity(n, n));
    ExactMatrix rows = ExactMatrix::Zero(2 * left.rows(), n + 1);
    for (Index i = 0; i < rows.rows(); ++i) {
        const Index own = i / 2;
        const auto& bounds =
            own < constraints.B.rows() ? constraints.rows[own] : constraints.columns[own - left.rows() + n];
        const Exact sense = i % 2 == 0 ? 1 : -1;
        if (const auto& bound = i % 2 == 0 ? bounds.lower : bounds.upper) {
            rows.row(i).head(n) = left.row(own) * sense;
            rows(i, n) = homogeneous ? Exact(0) : *bound * sense;
        }
    }
    return cdd_solutions(rows);
}

/// The generators of C, or of -C for `max`, one a row.
inline ExactMatrix worsening(const setopt::VectorProblem<Exact>& problem) {
    const Exact sense = problem.sense == setopt::Sense::max ? -1 : 1;
    return setopt::detail::all_generators(setopt::detail::ordering_cone(problem)).transpose() * sense;
}

inline ExactSet eliminated_image(const setopt::VectorProblem<Exact>& problem) {
    return cdd_image(feasible_set(problem.constraints), problem.P, worsening(problem));
}

/// The graph of F + C, or of G + C, by its inequalities in (x, y).
class EliminatedGraph {
public:
    explicit EliminatedGraph(const setopt::SetProblem<Exact>& problem, bool homogeneous = false)
        : n_(std::ssize(problem.decisions())), q_(problem.relaxation().P.rows()) {
        const setopt::VectorProblem<Exact>& relaxation = problem.relaxation();
        ExactMatrix select = ExactMatrix::Zero(n_, relaxation.P.cols());
        for (Index k = 0; k < n_; ++k) {
            select(k, problem.decisions()[k]) = 1;
        }
        const ExactMatrix cone = worsening(relaxation);
        ExactMatrix lifted = ExactMatrix::Zero(cone.rows(), n_ + q_);
        lifted.rightCols(q_) = cone;
        const ExactSet graph =
            cdd_image(feasible_set(relaxation.constraints, homogeneous), stacked(select, relaxation.P), lifted);
        rows_ = stacked(graph.facets(), stacked(graph.equations(), -graph.equations()));
    }

    [[nodiscard]] Index inequality_count() const { return rows_.rows(); }

    [[nodiscard]] ExactSet value(const ExactVector& x) const {
        ExactMatrix rows = rows_.rightCols(q_ + 1);
        rows.col(q_) -= rows_.leftCols(n_).lazyProduct(x);
        return cdd_solutions(rows);
    }

    [[nodiscard]] bool is_minimizer(const ExactVector& x) const {
        const ExactSet own = value(x);
        return !own.is_empty() && !can_beat(own);
    }

    /// Whether the values that contain this one are together larger.
    [[nodiscard]] bool can_beat(const ExactSet& own) const {
        ExactMatrix contains = rows_;
        contains.middleCols(n_, q_).setZero();
        for (Index i = 0; i < rows_.rows(); ++i) {
            contains(i, n_ + q_) -= own.vertices().lazyProduct(rows_.row(i).segment(n_, q_).transpose()).minCoeff();
        }
        const ExactMatrix outcome = ExactMatrix::Identity(n_ + q_, n_ + q_).bottomRows(q_);
        const ExactSet rivals = cdd_image(cdd_solutions(stacked(rows_, contains)), outcome, ExactMatrix(0, q_));
        return !rivals.is_empty() && !same_set(rivals, own);
    }

    /// Only a set with an interior has unique facets.
    static bool same_set(const ExactSet& left, const ExactSet& right) {
        return left.equations().rows() == 0 ? counts(left) == counts(right) && equal(left.facets(), right.facets())
                                            : counts(left) == counts(right) && left == right;
    }

private:
    Index n_;
    Index q_;
    ExactMatrix rows_;
};

} // namespace support

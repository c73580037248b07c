#pragma once

// A problem in the verifier's own units. K is the cone C, or -C for `max`, so that the image is P[S] + K either way.

#include <setopt/polyhedron/certificate.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace setopt::detail::verification {

/// user's = origin + unit * own
template <Number Scalar>
struct Axes {
    Vector<Scalar> origin;
    Vector<Scalar> unit;

    /// `h` is 1 for a point and 0 for a direction.
    [[nodiscard]] Vector<Scalar> to_own(Vector<Scalar> user, int h = 1) const {
        for (Index i = 0; i < user.size(); ++i) {
            user(i) = (h == 0 ? user(i) : user(i) - origin(i)) / unit(i);
        }
        return user;
    }

    /// Entries beyond the axes are dropped.
    [[nodiscard]] Vector<Scalar> to_user(const Vector<Scalar>& own, int h = 1) const {
        Vector<Scalar> user(unit.size());
        for (Index i = 0; i < user.size(); ++i) {
            user(i) = own(i) * unit(i) + (h == 0 ? Scalar(0) : origin(i));
        }
        return user;
    }

    [[nodiscard]] Axes part(const std::vector<Index>& indices) const { return {origin(indices), unit(indices)}; }
};

/// Zero for rationals, when read through `tolerance::of`.
struct Precision {
    double rounding = 0; ///< the error with which the user's numbers reach our units

    [[nodiscard]] double claim() const { return tolerance::claim + tolerance::amplification * rounding; }
    [[nodiscard]] double incidence() const { return tolerance::incidence + rounding; }
    [[nodiscard]] double distinct() const { return tolerance::distinct + rounding; }
};

/// The graph of F + K. Its columns are u and then a factor for each generator of K, and its rows are those of B and
/// then, free, the q entries of the outcome y.
template <Number Scalar>
struct Model {
    lp::Program<Scalar> graph;
    Axes<Scalar> columns;
    Axes<Scalar> outcomes;
    Vector<Scalar> row_units;
    Matrix<Scalar> outcome_rows; ///< the last q rows once more, dense
    Matrix<Scalar> generators;   ///< of K, one a row
    std::vector<Index> decisions;
    Precision precision;

    [[nodiscard]] Index q() const { return outcome_rows.rows(); }
    [[nodiscard]] Index outcome_row(Index i) const { return graph.A.rows() - q() + i; }
    [[nodiscard]] Scalar room() const { return tolerance::of<Scalar>(precision.claim()); }
    [[nodiscard]] Axes<Scalar> decision_axes() const { return columns.part(decisions); }

    /// `point` may have fewer entries than the graph has columns, or more.
    [[nodiscard]] Vector<Scalar> outcome(const Vector<Scalar>& point) const {
        Vector<Scalar> y = Vector<Scalar>::Zero(q());
        for (Index j = 0; j < std::min(point.size(), outcome_rows.cols()); ++j) {
            if (!is_zero(point(j))) {
                y += outcome_rows.col(j) * point(j);
            }
        }
        return y;
    }

    /// The cost w * y, for a program of `size` columns that begins with the graph's.
    [[nodiscard]] Vector<Scalar> cost(const Vector<Scalar>& w, Index size) const {
        Vector<Scalar> result = Vector<Scalar>::Zero(size);
        for (Index j = 0; j < outcome_rows.cols(); ++j) {
            Sum<Scalar> sum;
            for (Index i = 0; i < q(); ++i) {
                sum.add(w(i), outcome_rows(i, j));
            }
            result(j) = std::move(sum.value);
        }
        return result;
    }

    /// The recession map G, in units that are `size` times ours.
    [[nodiscard]] Model recession(const Scalar& size = 1) const {
        Model cone = *this;
        cone.graph = homogeneous(graph);
        for (Axes<Scalar>* axes : {&cone.columns, &cone.outcomes}) {
            axes->origin.setZero();
            axes->unit *= size;
        }
        return cone;
    }
};

} // namespace setopt::detail::verification

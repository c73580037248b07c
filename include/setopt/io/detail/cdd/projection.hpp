#pragma once

#include <setopt/core/detail/vectors.hpp>
#include <setopt/io/detail/cdd/matrix.hpp>
#include <setopt/vector/problem.hpp>

#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A problem under the cone {0} whose image is the polyhedron, or the projection that the file asks for. Its first
/// columns are the coordinates. For generators, a weight for each follows.
template <Number Scalar>
VectorProblem<Scalar> as_projection(const CddMatrix<Scalar>& matrix) {
    const Index m = matrix.rows.rows();
    const Index q = matrix.rows.cols() - 1;
    Constraints<Scalar> constraints;
    constraints.columns.resize(static_cast<std::size_t>(q));
    const auto sign_of = [&](Index i, const Scalar& bound) {
        return Bounds<Scalar>{bound, matrix.linear[i] ? std::optional(bound) : std::nullopt};
    };
    if (matrix.has_generators) {
        Matrix<Scalar> B = Matrix<Scalar>::Zero(q + 1, q + m);
        B.bottomLeftCorner(q, q).diagonal().setConstant(-1);
        B.rightCols(m) = matrix.rows.transpose();
        constraints.B = B.sparseView();
        constraints.rows.assign(static_cast<std::size_t>(q + 1), Bounds<Scalar>::fixed(0));
        const bool is_cone = m > 0 && matrix.rows.col(0).isZero(0);
        constraints.rows.front() = Bounds<Scalar>::fixed(is_cone ? 0 : 1);
        for (Index i = 0; i < m; ++i) {
            constraints.columns.push_back(matrix.linear[i] ? Bounds<Scalar>::free() : Bounds<Scalar>::at_least(0));
        }
    } else {
        constraints.B = matrix.rows.rightCols(q).sparseView();
        for (Index i = 0; i < m; ++i) {
            constraints.rows.push_back(sign_of(i, -matrix.rows(i, 0)));
        }
    }
    const std::vector<Index> kept = matrix.coordinates.value_or(first_indices(q));
    Matrix<Scalar> P = Matrix<Scalar>::Zero(std::ssize(kept), constraints.B.cols());
    for (Index i = 0; i < P.rows(); ++i) {
        P(i, kept[i]) = 1;
    }
    return {std::move(constraints), std::move(P), Cone<Scalar>::zero(std::ssize(kept))};
}

} // namespace setopt::detail

#pragma once

#include <setopt/vector/problem.hpp>

#include <numeric>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace setopt {
namespace detail {

template <Number Scalar, class Derived>
SparseMatrix<Scalar> checked_sparse(const std::string& name, const Eigen::EigenBase<Derived>& matrix) {
    if constexpr (std::is_base_of_v<Eigen::SparseMatrixBase<Derived>, Derived>) {
        SparseMatrix<Scalar> sparse;
        sparse = matrix.derived();
        require_finite(name, sparse);
        return sparse;
    } else {
        const Matrix<Scalar>& dense = matrix.derived();
        require_finite(name, dense);
        return dense.sparseView();
    }
}

/// The vectorial relaxation of A x + B y >= b, in the variables u = (x, y).
template <Number Scalar>
VectorProblem<Scalar> relax(const SparseMatrix<Scalar>& A, const SparseMatrix<Scalar>& B, const Matrix<Scalar>& b) {
    const Index n = A.cols();
    const Index q = B.cols();
    require_count("B", B.rows(), "rows", A.rows(), "as many as A");
    require_count("b", b.cols(), "columns", 1, "it is a column vector");
    require_count("b", b.rows(), "entries", A.rows(), "one for each row of A");
    require_finite("b", b);
    if (q == 0) {
        throw InputError("B has no columns, but needs one for each objective");
    }
    VectorProblem<Scalar> relaxation;
    Constraints<Scalar>& graph = relaxation.constraints;
    graph.B.resize(A.rows(), n + q);
    for (Index j = 0; j < n + q; ++j) {
        graph.B.startVec(j);
        for (typename SparseMatrix<Scalar>::InnerIterator entry(j < n ? A : B, j < n ? j : j - n); entry; ++entry) {
            graph.B.insertBack(entry.row(), j) = entry.value();
        }
    }
    graph.B.finalize();
    for (Index i = 0; i < b.rows(); ++i) {
        graph.rows.push_back(Bounds<Scalar>::at_least(b(i, 0)));
    }
    graph.columns.resize(static_cast<std::size_t>(n + q));
    relaxation.P = Matrix<Scalar>::Zero(q, n + q);
    relaxation.P.rightCols(q).setIdentity();
    return relaxation;
}

} // namespace detail

/// Optimize the set-valued map F(x) = {P u : u is feasible, and its decision columns equal x}.
template <Number Scalar = double>
class SetProblem {
public:
    /// The form with auxiliary variables. `decisions` lists columns, from 0, in the order of x.
    SetProblem(VectorProblem<Scalar> relaxation, std::vector<Index> decisions)
        : relaxation_(std::move(relaxation)), decisions_(std::move(decisions)) {
        validate();
    }

    /// The paper's form: the graph of F is A x + B y >= b. A and B may be dense or sparse.
    template <class MatrixA, class MatrixB, class VectorB,
              class = std::enable_if_t<std::is_same_v<typename MatrixA::Scalar, Scalar>>>
    SetProblem(const Eigen::EigenBase<MatrixA>& A, const Eigen::EigenBase<MatrixB>& B,
               const Eigen::MatrixBase<VectorB>& b, std::optional<Cone<Scalar>> cone = std::nullopt,
               Sense sense = Sense::min)
        : relaxation_(
              detail::relax<Scalar>(detail::checked_sparse<Scalar>("A", A), detail::checked_sparse<Scalar>("B", B), b)),
          decisions_(static_cast<std::size_t>(A.cols())) {
        relaxation_.cone = std::move(cone);
        relaxation_.sense = sense;
        std::iota(decisions_.begin(), decisions_.end(), Index{0});
        validate();
    }

    [[nodiscard]] const VectorProblem<Scalar>& relaxation() const { return relaxation_; }
    [[nodiscard]] const std::vector<Index>& decisions() const { return decisions_; }

private:
    void validate() const {
        detail::validate(relaxation_);
        std::vector<bool> taken(relaxation_.constraints.columns.size());
        for (const Index column : decisions_) {
            if (column < 0 || column >= std::ssize(taken)) {
                detail::refuse("decisions lists column ", column, ", but there are only ", taken.size(),
                               " columns, numbered from 0");
            }
            if (taken[column]) {
                detail::refuse("decisions lists column ", column, " twice");
            }
            taken[column] = true;
        }
    }

    VectorProblem<Scalar> relaxation_;
    std::vector<Index> decisions_;
};

template <class MatrixA, class MatrixB, class VectorB, class... Rest>
SetProblem(const Eigen::EigenBase<MatrixA>&, const Eigen::EigenBase<MatrixB>&, const Eigen::MatrixBase<VectorB>&,
           Rest...) -> SetProblem<typename MatrixA::Scalar>;

} // namespace setopt

#pragma once

// The feasible set of a problem, with the rows and columns that a question adds.

#include <setopt/vector/detail/form/decimal_rounding.hpp>
#include <setopt/vector/problem.hpp>

#include <type_traits>
#include <utility>
#include <vector>

namespace setopt::detail::choice {

/// A linear function of the columns.
template <Number Scalar>
using Terms = std::vector<Indexed<Scalar>>;

/// A sum of products. In doubles 0.1 * 3 gives 0.3, and terms that cancel give 0, as they do in the model.
template <Number Scalar>
class Sum {
public:
    void add(const Scalar& left, const Scalar& right) {
        if constexpr (is_exact<Scalar>) {
            sum_ += left * right;
        } else {
            sum_.add_product({left}, {right});
            size_ += std::abs(left * right);
        }
    }

    [[nodiscard]] Scalar value() const {
        if constexpr (is_exact<Scalar>) {
            return sum_;
        } else {
            return DecimalRounding(size_)(sum_.value());
        }
    }

    /// That of the terms, which sets the rounding error. 0 in rationals.
    [[nodiscard]] double size() const { return size_; }

private:
    std::conditional_t<is_exact<Scalar>, Rational, Compensated> sum_;
    double size_ = 0;
};

template <Number Scalar>
Sum<Scalar> sum_at(const Terms<Scalar>& terms, const Vector<Scalar>& point) {
    Sum<Scalar> sum;
    for (const auto& [j, factor] : terms) {
        sum.add(factor, point(j));
    }
    return sum;
}

/// The problem's own columns come first.
template <Number Scalar>
class Region {
public:
    explicit Region(const VectorProblem<Scalar>& problem) : problem_(&problem) { add_copy({}); }

    std::vector<Bounds<Scalar>> rows;
    std::vector<Bounds<Scalar>> columns;

    [[nodiscard]] const std::vector<Eigen::Triplet<Scalar>>& entries() const { return entries_; }

    /// Adds the constraints once more, on new columns but for the `shared` ones. Returns the place of each column.
    std::vector<Index> add_copy(const std::vector<Index>& shared) {
        const Constraints<Scalar>& given = problem_->constraints;
        std::vector<Index> places(given.columns.size(), -1);
        for (const Index j : shared) {
            places[j] = j;
        }
        for (Index j = 0; j < given.B.cols(); ++j) {
            places[j] = places[j] < 0 ? add_column(given.columns[j]) : places[j];
            for (typename SparseMatrix<Scalar>::InnerIterator entry(given.B, j); entry; ++entry) {
                entries_.emplace_back(std::ssize(rows) + entry.row(), places[j], entry.value());
            }
        }
        rows.insert(rows.end(), given.rows.begin(), given.rows.end());
        return places;
    }

    Index add_column(const Bounds<Scalar>& bounds) {
        columns.push_back(bounds);
        return std::ssize(columns) - 1;
    }

    Index add_at_most(const Terms<Scalar>& terms, const Scalar& bound) {
        for (const auto& [j, factor] : terms) {
            entries_.emplace_back(std::ssize(rows), j, factor);
        }
        rows.push_back(Bounds<Scalar>::at_most(bound));
        return std::ssize(rows) - 1;
    }

    /// w * P u, on the problem's own columns or on the `places` of a copy.
    [[nodiscard]] Terms<Scalar> weighted(const Vector<Scalar>& w, const std::vector<Index>& places = {}) const {
        const Matrix<Scalar>& P = problem_->P;
        Terms<Scalar> terms;
        for (Index j = 0; j < P.cols(); ++j) {
            Sum<Scalar> sum;
            for (Index i = 0; i < P.rows(); ++i) {
                if (!is_zero(w(i))) {
                    sum.add(w(i), P(i, j));
                }
            }
            if (const Scalar factor = sum.value(); !is_zero(factor)) {
                terms.push_back({places.empty() ? j : places[j], factor});
            }
        }
        return terms;
    }

    /// P u, for a point or a direction.
    [[nodiscard]] Vector<Scalar> outcome(const Vector<Scalar>& u) const {
        Vector<Scalar> y(problem_->P.rows());
        for (Index i = 0; i < y.size(); ++i) {
            y(i) = sum_at(weighted(Vector<Scalar>::Unit(y.size(), i)), u).value();
        }
        return y;
    }

    /// With the problem's own objectives and cone.
    [[nodiscard]] VectorProblem<Scalar> restricted() const {
        Matrix<Scalar> P = Matrix<Scalar>::Zero(problem_->P.rows(), std::ssize(columns));
        P.leftCols(problem_->P.cols()) = problem_->P;
        return {constraints(), std::move(P), problem_->cone, problem_->sense, problem_->c};
    }

    [[nodiscard]] VectorProblem<Scalar> minimizing(const Terms<Scalar>& cost) const {
        Matrix<Scalar> P = Matrix<Scalar>::Zero(1, std::ssize(columns));
        for (const auto& [j, factor] : cost) {
            P(0, j) = factor;
        }
        return {constraints(), std::move(P)};
    }

private:
    /// Copies need no kinds, since in a set problem only the shared columns have any.
    [[nodiscard]] Constraints<Scalar> constraints() const {
        const Constraints<Scalar>& given = problem_->constraints;
        Constraints<Scalar> all{
            from_triplets(std::ssize(rows), std::ssize(columns), entries_), rows, columns, {}, given.column_names};
        all.column_names.resize(given.column_names.empty() ? 0 : columns.size());
        all.kinds = given.kinds;
        all.kinds.resize(given.kinds.empty() ? 0 : columns.size(), Kind::continuous);
        return all;
    }

    const VectorProblem<Scalar>* problem_;
    std::vector<Eigen::Triplet<Scalar>> entries_;
};

} // namespace setopt::detail::choice

#pragma once

// Visiting and converting all numbers of matrices and bounds.

#include <setopt/core/bounds.hpp>

#include <algorithm>
#include <optional>
#include <vector>

namespace setopt::detail {

/// Calls `visit` on each finite bound of a list, with its index.
template <class BoundsList, class Visit>
void for_each_bound(BoundsList& list, Visit visit) {
    for (Index i = 0; i < std::ssize(list); ++i) {
        for (auto* bound : {&list[i].lower, &list[i].upper}) {
            if (*bound) {
                visit(i, **bound);
            }
        }
    }
}

/// Calls `visit` on each number of a matrix with bounds and objectives.
template <class Visit>
void for_each_number(const SparseMatrix<double>& A, const std::vector<Bounds<double>>& rows,
                     const std::vector<Bounds<double>>& columns, const Matrix<double>& P, Visit visit) {
    for (Index j = 0; j < A.cols(); ++j) {
        for (SparseMatrix<double>::InnerIterator entry(A, j); entry; ++entry) {
            visit(entry.value());
        }
    }
    std::for_each(P.data(), P.data() + P.size(), visit);
    for (const auto* list : {&rows, &columns}) {
        for_each_bound(*list, [&](Index, double bound) { visit(bound); });
    }
}

/// Applies `convert` to each number of a dense or sparse matrix or vector, or of some bounds.
template <class Derived, class Convert>
auto converted(const Eigen::MatrixBase<Derived>& given, Convert convert) {
    using To = std::decay_t<decltype(convert(given.coeff(0, 0)))>;
    const auto& plain = given.eval();
    Eigen::Matrix<To, Derived::RowsAtCompileTime, Derived::ColsAtCompileTime> result;
    result.resize(plain.rows(), plain.cols());
    for (Index j = 0; j < plain.cols(); ++j) {
        for (Index i = 0; i < plain.rows(); ++i) {
            result.coeffRef(i, j) = convert(plain.coeff(i, j));
        }
    }
    return result;
}

template <class From, class Convert>
auto converted(const SparseMatrix<From>& given, Convert convert) {
    SparseMatrix<std::invoke_result_t<Convert, From>> result(given.rows(), given.cols());
    result.reserve(given.nonZeros());
    for (Index j = 0; j < given.cols(); ++j) {
        result.startVec(j);
        for (typename SparseMatrix<From>::InnerIterator entry(given, j); entry; ++entry) {
            result.insertBackByOuterInnerUnordered(j, entry.row()) = convert(entry.value());
        }
    }
    result.finalize();
    return result;
}

template <class From, class Convert>
auto converted(const SparseVector<From>& given, Convert convert) {
    SparseVector<std::invoke_result_t<Convert, From>> result(given.size());
    for (typename SparseVector<From>::InnerIterator entry(given); entry; ++entry) {
        result.insertBack(entry.index()) = convert(entry.value());
    }
    return result;
}

template <class From, class Convert>
auto converted(const Bounds<From>& given, Convert convert) {
    return Bounds<std::invoke_result_t<Convert, From>>{
        given.lower ? std::optional(convert(*given.lower)) : std::nullopt,
        given.upper ? std::optional(convert(*given.upper)) : std::nullopt};
}

template <class Item, class Convert>
auto converted(const std::vector<Item>& given, Convert convert) {
    std::vector<decltype(converted(given.front(), convert))> result;
    result.reserve(given.size());
    for (const Item& item : given) {
        result.push_back(converted(item, convert));
    }
    return result;
}

} // namespace setopt::detail

#pragma once

#include <setopt/core/list.hpp>
#include <setopt/core/scalar.hpp>

#include <numeric>

namespace setopt::detail {

template <Number Scalar>
struct Element {
    Index row;
    Index column;
    Scalar value;
};

/// The elements of each column must come in the order of their rows, none twice. That spares the two transpositions of
/// Eigen's setFromTriplets, at run time and at compile time.
template <Number Scalar>
SparseMatrix<Scalar> assemble(Index rows, Index columns, const List<Element<Scalar>>& elements) {
    SparseMatrix<Scalar> A(rows, columns);
    A.resizeNonZeros(std::ssize(elements));
    int* const starts = A.outerIndexPtr();
    for (const Element<Scalar>& element : elements) {
        ++starts[element.column + 1];
    }
    std::partial_sum(starts, starts + columns + 1, starts);
    List<int> next(starts, starts + columns);
    for (const Element<Scalar>& element : elements) {
        const int position = next[element.column]++;
        A.innerIndexPtr()[position] = static_cast<int>(element.row);
        A.valuePtr()[position] = element.value;
    }
    return A;
}

} // namespace setopt::detail

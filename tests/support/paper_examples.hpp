#pragma once

// The two examples of Löhne and Schrage, "An algorithm to solve polyhedral convex set optimization problems".

#include "comparison.hpp"

#include <setopt/set/problem.hpp>

namespace support {

/// From the rows [A, B, b].
template <class Scalar>
setopt::SetProblem<Scalar> paper_form(const setopt::Matrix<Scalar>& rows, Index objectives = 2) {
    const Index n = rows.cols() - objectives - 1;
    using Matrix = setopt::Matrix<Scalar>;
    return {Matrix(rows.leftCols(n)), Matrix(rows.middleCols(n, objectives)), Matrix(rows.rightCols(1))};
}

template <class Scalar>
setopt::SetProblem<Scalar> first_example() {
    return paper_form(rows_of<Scalar>({{1, 0, 0, 0, -1},
                                       {0, 1, 0, 0, 0},
                                       {-1, 0, 0, 0, -1},
                                       {0, -1, 0, 0, -1},
                                       {0, 0, -1, -1, -3},
                                       {0, 0, 2, 1, 2},
                                       {0, 0, 1, 2, 2},
                                       {0, 0, 1, 1, 2},
                                       {0, 1, 1, 0, 0},
                                       {0, -1, 0, 1, -1},
                                       {-2, 2, 1, 0, 0},
                                       {-1, 1, 1, 0, 0},
                                       {2, -2, 0, 1, -2},
                                       {1, -1, 0, 1, -1}}));
}

template <class Scalar>
setopt::SetProblem<Scalar> second_example() {
    return paper_form(rows_of<Scalar>(
        {{1, 0, 0, 0, 0}, {-1, -1, 0, 0, -1}, {-1, 1, 0, 0, -1}, {1, -1, 1, 0, 0}, {1, 1, 0, 1, 0}, {-1, 0, 1, 1, 0}}));
}

} // namespace support

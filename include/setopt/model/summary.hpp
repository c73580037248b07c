#pragma once

#include <setopt/core/detail/numbers.hpp>
#include <setopt/model/detail/constant_column.hpp>
#include <setopt/model/detail/kinds.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace setopt {

/// The least and the greatest magnitude of the numbers that are not 0. Both are 0 if there is none.
struct Magnitudes {
    double least = 0;
    double most = 0;
};

/// The sizes of a problem and the ranges of its numbers. The column that carries constants does not count.
struct Summary {
    Index rows = 0;
    Index equations = 0;
    Index free_rows = 0; ///< those without a bound
    Index variables = 0;
    Index integers = 0; ///< with the binary and the semi-integer ones
    Index binaries = 0;
    Index semis = 0; ///< semi-continuous or semi-integer
    Index nonzeros = 0;
    Magnitudes coefficients;
    Magnitudes right_sides;
    Magnitudes bounds;
    std::vector<Magnitudes> objectives;
};

template <Number Scalar>
Summary summarize(const VectorProblem<Scalar>& problem) {
    detail::validate(problem);
    const Constraints<Scalar>& constraints = problem.constraints;
    const auto widen = [](Magnitudes& range, const Scalar& number) {
        if (const double size = std::abs(static_cast<double>(number)); size > 0) {
            range = {range.most > 0 ? std::min(range.least, size) : size, std::max(range.most, size)};
        }
    };
    Summary summary;
    summary.rows = std::ssize(constraints.rows);
    summary.equations = std::ranges::count_if(constraints.rows, &Bounds<Scalar>::is_fixed);
    summary.free_rows = std::ranges::count_if(constraints.rows, &Bounds<Scalar>::is_free);
    summary.variables = detail::variable_count(constraints);
    summary.objectives.resize(problem.P.rows());
    detail::for_each_bound(constraints.rows, [&](Index, const Scalar& side) { widen(summary.right_sides, side); });
    for (Index j = 0; j < summary.variables; ++j) {
        summary.integers += detail::takes_integers(constraints.kind(j)) ? 1 : 0;
        summary.binaries += detail::is_binary(constraints, j) ? 1 : 0;
        summary.semis += detail::takes_zero_too(constraints.kind(j)) ? 1 : 0;
        widen(summary.bounds, constraints.columns[j].lower.value_or(0));
        widen(summary.bounds, constraints.columns[j].upper.value_or(0));
        for (typename SparseMatrix<Scalar>::InnerIterator entry(constraints.B, j); entry; ++entry) {
            summary.nonzeros += detail::is_zero(entry.value()) ? 0 : 1;
            widen(summary.coefficients, entry.value());
        }
        for (Index i = 0; i < problem.P.rows(); ++i) {
            widen(summary.objectives[i], problem.P(i, j));
        }
    }
    return summary;
}

} // namespace setopt

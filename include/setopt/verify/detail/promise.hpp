#pragma once

// What the status `solved` promises of a result's accuracy, whatever figure the result states.

#include <setopt/set/problem.hpp>
#include <setopt/vector/detail/precision/as_meant.hpp>

#include <algorithm>
#include <cmath>

namespace setopt::detail::verification {

/// 1e-9, or what the printing of a far image allows. With rounded data that depends on points which only the solver
/// has seen, so the limit is wider.
template <std::same_as<double> Real>
double promised_accuracy(const VectorProblem<Real>& problem, const Result<Real>& result) {
    constexpr double margin = 4; // a value can lie further out than the image
    double promised = has_unrounded_data(problem) ? tolerance::accuracy : tolerance::widest_excuse;
    const Matrix<Real> vertices = result.image.is_defined() ? result.image.vertices() : Matrix<Real>();
    for (Index i = 0; i < vertices.cols() && vertices.rows() > 0; ++i) {
        const auto column = vertices.col(i);
        const auto [low, high] = std::minmax_element(column.begin(), column.end());
        if (*high > *low) {
            const double rounding = machine_epsilon * std::max(std::abs(*low), std::abs(*high)) / (*high - *low);
            promised = std::max(promised, margin * tolerance::printing_roundings * rounding);
        }
    }
    return promised;
}

template <std::same_as<double> Real>
double promised_accuracy(const SetProblem<Real>& problem, const Result<Real>& result) {
    return promised_accuracy(problem.relaxation(), result);
}

} // namespace setopt::detail::verification

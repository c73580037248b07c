#pragma once

#include <setopt/vector/detail/form/decimal_rounding.hpp>
#include <setopt/vector/detail/form/standard_form.hpp>
#include <setopt/vector/detail/precision/as_meant.hpp>

#include <algorithm>
#include <vector>

namespace setopt::detail {

/// The largest ratio of two entries of one row.
inline double largest_lever(const SparseMatrix<double>& A) {
    const std::vector<double> levers = column_levers(A);
    return levers.empty() ? 1 : *std::max_element(levers.begin(), levers.end());
}

/// Whether a row magnifies the last digit of a variable beyond the accuracy.
inline bool has_big_m(const SparseMatrix<double>& A) { return largest_lever(A) * machine_epsilon > tolerance::gain; }

/// A big M can make a value depend on the last digit of its decision. That can happen on one side of a vertex only,
/// where no LP in doubles sees it, so such a problem needs rationals. Scaling spreads one big M over several rows, so
/// the user's own rows count too, unless their ratios are only a matter of units.
template <Number Scalar>
void require_no_big_m([[maybe_unused]] const VectorProblem<Scalar>& problem,
                      [[maybe_unused]] const StandardForm<Scalar>& form) {
    if constexpr (!is_exact<Scalar>) {
        const bool is_in_given_rows =
            has_big_m(problem.constraints.B) && largest_lever(form.program.A) > tolerance::far;
        if ((is_in_given_rows || has_big_m(form.program.A)) && has_unrounded_data(problem)) {
            throw NumericalError("next to a big M, a value can depend on the last digits of its decision");
        }
    }
}

} // namespace setopt::detail

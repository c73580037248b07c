#pragma once

#include <setopt/vector/detail/form/standard_form.hpp>
#include <setopt/vector/detail/phase_log.hpp>
#include <setopt/vector/problem.hpp>

#include <string>

namespace setopt::detail {

template <Number Scalar>
std::string size_text(const SparseMatrix<Scalar>& A) {
    return count_text(A.rows(), "row") + ", " + count_text(A.cols(), "column") + ", " +
           count_text(A.nonZeros(), "entry", "entries");
}

/// Logs the sizes before and after presolve, and what kind of problem is left.
template <Number Scalar>
void log_presolve(const Constraints<Scalar>& given, const StandardForm<Scalar>& form, Monitor& monitor) {
    if (!monitor.has_log()) {
        return;
    }
    monitor.log(Topic::presolve, "before presolve: " + size_text(given.B));
    monitor.log(Topic::presolve, "after presolve: " + size_text(form.program.A));
    std::string kind = "structure: " + count_text(form.objective_count(), "objective") + ", a cone with " +
                       count_text(std::ssize(form.cone.generators), "generator");
    kind += form.cone.has_interior ? "" : " and no interior";
    kind += form.conditioning.is_wide ? ", numbers of very different sizes" : "";
    monitor.log(Topic::structure, kind);
}

} // namespace setopt::detail

#pragma once

#include <setopt/model/detail/constant_column.hpp>
#include <setopt/model/senses.hpp>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace setopt {

/// The function coefficients * u + constant of a problem's variables, to serve as an objective or an axis.
template <Number Scalar = double>
struct LinearForm {
    std::string name;
    /// One for each variable, and perhaps one more for the column that carries constants.
    SparseVector<Scalar> coefficients;
    Scalar constant = 0;
};

/// Replaces the objectives and the cone. The column that carries constants is there afterwards only if it is needed.
/// Forms without a name are called y1, y2, ..., unless none has one.
template <Number Scalar>
void set_objectives(VectorProblem<Scalar>& problem, const std::vector<LinearForm<Scalar>>& forms,
                    const std::vector<Sense>& senses) {
    Constraints<Scalar>& constraints = problem.constraints;
    detail::require_count("columns", std::ssize(constraints.columns), "bounds", constraints.B.cols(),
                          "one for each column of B");
    const Index n = detail::variable_count(constraints);
    const Index q = std::ssize(forms);
    if (q == 0) {
        throw InputError("no objective is given");
    }
    detail::require_count("senses", std::ssize(senses), "entries", q, "one for each objective");
    const bool have_names = std::ranges::any_of(forms, [](const auto& form) { return !form.name.empty(); });
    Matrix<Scalar> P = Matrix<Scalar>::Zero(q, n + 1);
    std::vector<std::string> names;
    bool has_constant = false;
    for (Index i = 0; i < q; ++i) {
        const auto& [name, coefficients, constant] = forms[i];
        names.push_back(name.empty() ? "y" + std::to_string(i + 1) : name);
        if (coefficients.size() != std::ssize(constraints.columns)) {
            detail::require_count(names.back(), coefficients.size(), "coefficients", n, "one for each variable");
        }
        for (typename SparseVector<Scalar>::InnerIterator entry(coefficients); entry; ++entry) {
            P(i, entry.index()) = entry.value();
        }
        P(i, n) += constant;
        has_constant = has_constant || !detail::is_zero(P(i, n));
    }
    detail::require_finite("P", P);
    detail::fit_constant_column(constraints, has_constant);
    P.conservativeResize(q, constraints.B.cols());
    problem.P = std::move(P);
    problem.objective_names = have_names ? names : std::vector<std::string>();
    set_senses(problem, senses);
}

} // namespace setopt

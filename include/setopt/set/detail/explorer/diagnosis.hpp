#pragma once

// Why a decision lies outside the domain of F.

#include <setopt/set/detail/explorer/typed_decision.hpp>
#include <setopt/set/problem.hpp>
#include <setopt/vector/detail/phase_one.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

namespace setopt::detail {

inline std::string label(const std::string& kind, const std::vector<std::string>& names, Index index) {
    return names.empty() || names[index].empty() ? kind + " " + std::to_string(index + 1) + " (counting from 1)"
                                                 : kind + " '" + names[index] + "'";
}

template <Number Scalar>
std::optional<std::string> broken_bound(const SetProblem<Scalar>& problem, const Vector<Scalar>& x) {
    const Constraints<Scalar>& constraints = problem.relaxation().constraints;
    for (Index k = 0; k < x.size(); ++k) {
        const auto& [lower, upper] = constraints.columns[problem.decisions()[k]];
        const Scalar excess = std::max(lower.value_or(x(k)) - x(k), x(k) - upper.value_or(x(k)));
        if (excess > tolerance::of<Scalar>(tolerance::typed) *
                         std::max(magnitude(x(k)), largest_entry(x) / Scalar(tolerance::typed_range))) {
            return "the bound on " + label("column", constraints.column_names, problem.decisions()[k]) +
                   " cannot hold; it is missed by " + short_text(approximate(excess));
        }
    }
    return std::nullopt;
}

/// Names a constraint that cannot hold at x: the one that is missed most, when the sum of all misses is least.
template <Number Scalar>
std::string why_outside(const SetProblem<Scalar>& problem, const Vector<Scalar>& x, Context<Scalar>& context) {
    if (const std::optional<std::string> bound = broken_bound(problem, x)) {
        return *bound;
    }
    PhaseOne<Scalar> whole(problem.relaxation(),
                           {.decisions = problem.decisions(), .keep_rows = true, .follows_rays = false}, context);
    whole.find_payoff_table();

    const StandardForm<Scalar>& form = whole.form;
    if (form.contradictory) {
        return "the problem's bounds contradict each other, so that no decision is feasible";
    }
    lp::Program<Scalar> program = form.program;
    const Vector<Scalar> own = decision_from_user(form, x);
    for (Index k = 0; k < own.size(); ++k) {
        program.columns[form.decisions[k]] = Bounds<Scalar>::fixed(own(k));
    }
    const Vector<Scalar> cost = make_elastic(program, program.A.rows());
    ScalarLp<Scalar> lp(program, whole.space());
    lp.set_cost(cost);
    lp.solve_to_optimum();
    if (lp.value() <= 0) {
        return "a bound on a decision cannot hold";
    }
    const Scalar* misses = lp.point().data() + form.column_count();
    const Scalar* worst = std::max_element(misses, misses + 2 * form.program.A.rows());
    const Index row = (worst - misses) / 2;
    return label("row", problem.relaxation().constraints.row_names, form.postsolve.kept_rows[row]) +
           " cannot hold together with the others; it is missed by " +
           short_text(approximate(*worst / form.postsolve.row_scale(row)));
}

} // namespace setopt::detail

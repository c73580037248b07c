#pragma once

// Whether a decision that a user gave lies in the domain of F, and if not, why.

#include <setopt/set/margins.hpp>
#include <setopt/set/problem.hpp>
#include <setopt/set/value.hpp>
#include <setopt/vector/calibration.hpp>

#include <array>
#include <charconv>
#include <optional>
#include <string>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
Vector<Scalar> decision_from_user(const StandardForm<Scalar>& form, Vector<Scalar> x) {

    for (Index k = 0; k < x.size(); ++k) {
        x(k) = form.column_units.from_user(form.user_columns[form.decisions[k]], x(k));
    }
    return x;
}

/// The share of its size by which a decision or an outcome that a user typed may be off.
template <Number Scalar>
Scalar typed_room(const Oracle<Scalar>& oracle) {
    return oracle.context().is_rounded
               ? Scalar(tolerance::typed)
               : tolerance::of<Scalar>(std::max(tolerance::typed, tolerance::noise_margin * oracle.form().widened(0)));
}

/// The decision of the domain that differs from x by the least share of `sizes`, unless that share exceeds `limit`.
template <Number Scalar>
std::optional<Vector<Scalar>> nearest_in_domain(const Vector<Scalar>& x, const Vector<Scalar>& sizes,
                                                Oracle<Scalar>& oracle, std::optional<Scalar> limit = std::nullopt) {
    const StandardForm<Scalar>& form = oracle.form();
    ProgramBuilder<Scalar> builder(form);
    const Index error = builder.add_column(Bounds<Scalar>::at_least(0));
    for (Index k = 0; k < x.size(); ++k) {
        for (const int sense : {1, -1}) {
            const Index row = builder.add_row(Bounds<Scalar>::at_most(sense * x(k)));
            builder.add_entry(row, form.decisions[k], sense);
            builder.add_entry(row, error, -sizes(k));
        }
    }
    const LpPointer<Scalar> lp = oracle.make_lp(builder.build());
    lp->set_cost(unit_vector<Scalar>(builder.column_count(), error));
    if (oracle.decide(*lp) != lp::Status::optimal || (limit && lp->value() > *limit)) {
        return std::nullopt;
    }
    return form.decision(lp->point());
}

/// The user's x in our units, moved into the domain if only its rounding is outside. Nothing if it is really outside.
template <Number Scalar>
std::optional<Vector<Scalar>> admit(const Vector<Scalar>& given, Oracle<Scalar>& oracle) {
    const StandardForm<Scalar>& form = oracle.form();
    if (form.contradictory) {
        return std::nullopt;
    }
    Vector<Scalar> sizes(given.size());
    for (Index k = 0; k < given.size(); ++k) {
        sizes(k) = 1 + magnitude(given(k) / form.column_units.scale(form.user_columns[form.decisions[k]]));
    }
    return nearest_in_domain<Scalar>(decision_from_user(form, given), sizes, oracle, typed_room(oracle));
}

inline std::string short_text(double value) {
    std::array<char, 32> buffer{};
    return {buffer.data(), std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::general, 3).ptr};
}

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
        if (excess > tolerance::of<Scalar>(tolerance::typed) * std::max(magnitude(x(k)), largest_entry(x) / 100)) {
            return "the bound on " + label("column", constraints.column_names, problem.decisions()[k]) +
                   " cannot hold; it is missed by " + short_text(approximate(excess));
        }
    }
    return std::nullopt;
}

/// Names a constraint that cannot hold at x: the one that gives way most when all rows may, as little as possible.
template <Number Scalar>
std::string why_outside(const SetProblem<Scalar>& problem, const Vector<Scalar>& x, Context<Scalar>& context) {
    if (const std::optional<std::string> bound = broken_bound(problem, x)) {
        return *bound;
    }
    const Prepared<Scalar> whole(problem.relaxation(),
                                 {.decisions = problem.decisions(), .keep_rows = true, .follows_rays = false}, context);
    const StandardForm<Scalar>& form = whole.form;
    if (form.contradictory) {
        return "the problem's bounds contradict each other, so that no decision is feasible";
    }
    ProgramBuilder<Scalar> builder(form);
    const Vector<Scalar> own = decision_from_user(form, x);
    for (Index k = 0; k < own.size(); ++k) {
        builder.columns()[form.decisions[k]] = Bounds<Scalar>::fixed(own(k));
    }
    for (Index i = 0; i < 2 * form.program.A.rows(); ++i) {
        builder.add_entry(i / 2, builder.add_column(Bounds<Scalar>::at_least(0)), i % 2 == 0 ? 1 : -1);
    }
    Vector<Scalar> cost = filled<Scalar>(builder.column_count(), 1);
    std::fill_n(cost.data(), form.column_count(), Scalar(0));
    const LpPointer<Scalar> lp = whole.oracle->make_lp(builder.build());
    lp->set_cost(cost);
    whole.oracle->solve_to_optimum(*lp);
    if (lp->value() <= 0) {
        return "a bound on a decision cannot hold";
    }
    const Scalar* gives = lp->point().data() + form.column_count();
    const Scalar* worst = std::max_element(gives, gives + 2 * form.program.A.rows());
    const Index row = (worst - gives) / 2;
    return label("row", problem.relaxation().constraints.row_names, form.user_rows[row]) +
           " cannot hold together with the others; it is missed by " +
           short_text(approximate(*worst / form.row_scale(row)));
}

} // namespace setopt::detail

#pragma once

// A decision that a user gave, which may have lost its last digits.

#include <setopt/set/detail/domain.hpp>
#include <setopt/vector/detail/oracle/interface.hpp>

#include <algorithm>
#include <optional>

namespace setopt::detail {

template <Number Scalar>
Vector<Scalar> decision_from_user(const StandardForm<Scalar>& form, Vector<Scalar> x) {
    for (Index k = 0; k < x.size(); ++k) {
        x(k) = form.postsolve.columns.from_user(form.postsolve.kept_columns[form.decisions[k]], x(k));
    }
    return x;
}

/// The share of its size by which a decision or an outcome that a user typed may be off.
template <Number Scalar>
Scalar typed_tolerance(const Workspace<Scalar>& space) {
    return space.context.is_rounded
               ? Scalar(tolerance::typed)
               : tolerance::of<Scalar>(
                     std::max(tolerance::typed, tolerance::noise_margin * space.form.conditioning.widened(0)));
}

/// How far each entry of x may be from the decision that it was printed from, with ten digits.
template <Number Scalar>
Vector<Scalar> typed_errors(Vector<Scalar> x, const Workspace<Scalar>& space) {
    const Postsolve<Scalar>& postsolve = space.form.postsolve;
    for (Index k = 0; k < x.size(); ++k) {
        const Index user = postsolve.kept_columns[space.form.decisions[k]];
        x(k) =
            typed_tolerance(space) * magnitude(postsolve.columns.to_user(user, x(k)) / postsolve.columns.scale(user));
    }
    return x;
}

/// The user's x in our units, moved into the domain if only its rounding is outside. Nothing if it is really outside.
template <Number Scalar>
std::optional<Vector<Scalar>> admit(const Vector<Scalar>& given, Oracle<Scalar>& oracle, lp::Basis& basis) {
    const StandardForm<Scalar>& form = oracle.space.form;
    if (form.contradictory) {
        return std::nullopt;
    }
    const Vector<Scalar> scales = form.decision(form.postsolve.columns.scale(form.postsolve.kept_columns));
    const Vector<Scalar> sizes = given.cwiseQuotient(scales).cwiseAbs().array() + Scalar(1);
    return nearest_in_domain<Scalar>(decision_from_user(form, given), sizes, oracle.space, oracle.basis(), basis,
                                     typed_tolerance(oracle.space));
}

} // namespace setopt::detail

#pragma once

// A decision that a user gave, which may have lost its last digits.

#include <setopt/set/detail/domain.hpp>

#include <algorithm>
#include <optional>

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
Scalar typed_tolerance(const Oracle<Scalar>& oracle) {
    return oracle.context().is_rounded
               ? Scalar(tolerance::typed)
               : tolerance::of<Scalar>(std::max(tolerance::typed, tolerance::noise_margin * oracle.form().widened(0)));
}

/// The user's x in our units, moved into the domain if only its rounding is outside. Nothing if it is really outside.
template <Number Scalar>
std::optional<Vector<Scalar>> admit(const Vector<Scalar>& given, Oracle<Scalar>& oracle, lp::Basis& basis) {
    const StandardForm<Scalar>& form = oracle.form();
    if (form.contradictory) {
        return std::nullopt;
    }
    const Vector<Scalar> scales = form.decision(form.column_units.scale(form.user_columns));
    const Vector<Scalar> sizes = given.cwiseQuotient(scales).cwiseAbs().array() + Scalar(1);
    return nearest_in_domain<Scalar>(decision_from_user(form, given), sizes, oracle, basis, typed_tolerance(oracle));
}

} // namespace setopt::detail

#pragma once

#include <setopt/core/error.hpp>
#include <setopt/core/quantifiers.hpp>
#include <setopt/core/tolerance.hpp>
#include <setopt/core/vectors.hpp>
#include <setopt/lp/interface.hpp>
#include <setopt/vector/tidy.hpp>

#include <algorithm>

namespace setopt::detail {

/// The user's coordinates are shift + scale * ours, entry by entry.
template <Number Scalar>
struct Units {
    Vector<Scalar> scale;
    Vector<Scalar> shift;

    [[nodiscard]] Scalar to_user(Index i, const Scalar& value) const { return shift(i) + scale(i) * value; }
    [[nodiscard]] Scalar from_user(Index i, const Scalar& value) const { return (value - shift(i)) / scale(i); }
};

/// A problem as the algorithms see it: a minimization, presolved, and scaled so that typical numbers are near 1.
template <Number Scalar>
struct StandardForm {
    lp::Program<Scalar> program; ///< its objectives are P
    List<Index> decisions;
    bool contradictory = false; ///< some bounds alone show that it is infeasible

    /// The ordering cone. Both lists are empty for a projection.
    Vectors<Scalar> normals;
    Vectors<Scalar> generators;
    Vector<Scalar> c;            ///< well inside the cone, with a largest entry of magnitude 1
    Vector<Scalar> epsilon_step; ///< the user's c

    Units<Scalar> outcome_units; ///< the scales are negative for `max`
    Units<Scalar> column_units;  ///< for each of the user's columns
    List<Index> user_columns;
    List<Index> user_rows;
    Vector<Scalar> row_scale; ///< our row is this multiple of the user's
    /// The rounding error in the bounds. It is large only if the problem lay far from the origin.
    double noise = 0;
    /// Of the image, once it has been looked at: the units of accuracy, and the scale on which it is resolved, which is
    /// finer if some vertices are far out. Rationals need neither, unless their answers are rounded.
    Vector<double> extents;
    Vector<double> units;

    List<Tidy> column_tidy; ///< how each column is printed; empty in rationals

    Index first_lazy_row = -1; ///< of those that seldom bind, if there are any

    [[nodiscard]] Index objective_count() const { return program.objectives.rows(); }
    [[nodiscard]] Index column_count() const { return program.A.cols(); }

    /// `base`, or more if the data's own rounding calls for it.
    [[nodiscard]] double widened(double base) const { return std::max(base, tolerance::noise_margin * noise); }

    [[nodiscard]] double least_unit() const {
        return units.size() == 0 ? 1 : *std::min_element(units.data(), units.data() + units.size());
    }

    [[nodiscard]] Vector<Scalar> outcome(const Vector<Scalar>& u) const {
        Vector<Scalar> y = zeros<Scalar>(objective_count());
        for (Index j = 0; j < u.size(); ++j) {
            for (Index i = 0; !is_zero(u(j)) && i < y.size(); ++i) {
                y(i) += program.objectives(i, j) * u(j);
            }
        }
        return y;
    }

    [[nodiscard]] Vector<Scalar> decision(const Vector<Scalar>& u) const {
        Vector<Scalar> x(std::ssize(decisions));
        for (Index k = 0; k < x.size(); ++k) {
            x(k) = u(decisions[k]);
        }
        return x;
    }

    /// Entry j of a point, as the user gets it. An LP's point may miss a bound by its tolerance, but a capacity of
    /// -1e-12 would puzzle its user.
    [[nodiscard]] Scalar user_entry(Index j, const Scalar& value) const {
        const auto& [lower, upper] = program.columns[j];
        const Index user = user_columns[j];
        Scalar entry =
            column_units.to_user(user, lower && value < *lower ? *lower : (upper && value > *upper ? *upper : value));
        if constexpr (!is_exact<Scalar>) {
            if (std::abs(column_units.shift(user)) > tolerance::wide * (std::abs(entry) + column_units.scale(user))) {
                throw NumericalError("a point is so far from the others that it has lost its digits");
            }
            entry = column_tidy[j](entry);
        }
        return entry;
    }

    /// The decision that x will be printed as. Between nearly parallel rows its last digits change its value.
    [[nodiscard]] Vector<Scalar> as_printed(Vector<Scalar> x) const {
        if constexpr (!is_exact<Scalar>) {
            for (Index k = 0; k < x.size(); ++k) {
                const Index user = user_columns[decisions[k]];
                const Datum printed(user_entry(decisions[k], x(k)));
                x(k) = printed.number.above({column_units.shift(user)}) / column_units.scale(user);
            }
        }
        return x;
    }

    [[nodiscard]] bool cone_contains(const Vector<Scalar>& direction) const {
        const Scalar room = tolerance::of<Scalar>(tolerance::direction) * largest_entry(direction);
        return all_of(normals, [&](const auto& z) { return dot(z, direction) >= -room; });
    }
};

/// Entry j of w * P, with what is only a rounding residue set to zero.
template <Number Scalar>
Scalar weighted_column(const StandardForm<Scalar>& form, const Vector<Scalar>& w, Index j) {
    Scalar sum = 0;
    double size = 0;
    for (Index i = 0; i < w.size(); ++i) {
        if (const Scalar& entry = form.program.objectives(i, j); !is_zero(entry)) {
            sum += w(i) * entry;
            size += std::abs(approximate(w(i)) * approximate(entry));
        }
    }
    return !is_exact<Scalar> && std::abs(approximate(sum)) <= tolerance::cancellation * size ? Scalar(0) : sum;
}

/// Calls `visit` on each finite bound of a list, with its index.
template <class BoundsList, class Visit>
void for_each_bound(BoundsList& list, Visit visit) {
    for (Index i = 0; i < std::ssize(list); ++i) {
        for (auto* bound : {&list[i].lower, &list[i].upper}) {
            if (*bound) {
                visit(i, **bound);
            }
        }
    }
}

/// The same problem with each finite bound at 0. Its feasible set is the recession cone, and its map is G.
template <Number Scalar>
StandardForm<Scalar> recession_form(StandardForm<Scalar> form) {
    for (auto* list : {&form.program.rows, &form.program.columns}) {
        for_each_bound(*list, [](Index, Scalar& bound) { bound = 0; });
    }
    for (Vector<Scalar>* shift : {&form.outcome_units.shift, &form.column_units.shift}) {
        *shift = zeros<Scalar>(shift->size());
    }
    form.noise = 0;
    form.extents = form.units = filled<double>(form.objective_count(), 1);
    return form;
}

} // namespace setopt::detail

#pragma once

#include <setopt/polyhedron/polyhedron.hpp>
#include <setopt/verify/detail/set_map.hpp>
#include <setopt/verify/verdict.hpp>

#include <algorithm>
#include <string>
#include <tuple>

namespace setopt::detail::verification {

/// The lists of a claimed polyhedron, once their sizes and numbers are known to be usable.
template <Number Scalar>
Description<Scalar> claimed_lists(const std::string& name, const Polyhedron<Scalar>& polyhedron, Index q) {
    Description<Scalar> lists = no_lists<Scalar>(q);
    lists.vertices = polyhedron.vertices();
    lists.directions = polyhedron.directions();
    lists.lines = polyhedron.lines();
    if (!polyhedron.has_deferred_facets()) {
        lists.facets = polyhedron.facets();
        lists.equations = polyhedron.equations();
    }
    for (const auto& [list, item, width] :
         {std::tuple(&lists.vertices, "a vertex", q), std::tuple(&lists.directions, "a direction", q),
          std::tuple(&lists.lines, "a line", q), std::tuple(&lists.facets, "a facet", q + 1),
          std::tuple(&lists.equations, "an equation", q + 1)}) {
        if (list->rows() == 0) {
            list->resize(0, width);
        }
        expect_count<Scalar>(item + (" of " + name), "entries", list->cols(), width);
        expect_finite(item + (" of " + name), *list);
    }
    return lists;
}

/// The error that a claim may have: `accuracy` times each objective's unit. It is 0 for an exact result.
template <Number Scalar>
struct Allowance {
    double accuracy = 0;
    Vector<Scalar> unit;

    /// The tolerance for directions, which have no extent to measure against.
    [[nodiscard]] double angle() const { return is_exact<Scalar> ? 0 : std::max(accuracy, tolerance::claim); }

    template <class Derived, Number Field = typename Derived::Scalar>
    [[nodiscard]] Field along(const Eigen::MatrixBase<Derived>& w) const {
        return in<Field>(unit).dot(w.cwiseAbs());
    }
};

/// How far the true set may exceed a claimed one: it lies within the claimed set scaled about the origin, moved by
/// -shift, and widened by `box` in each objective.
template <Number Scalar>
struct StatedGap {
    Vector<Scalar> shift;
    Scalar stretch = 0; ///< the scaling factor minus 1
    Vector<Scalar> box = Vector<Scalar>::Zero(shift.size());

    static StatedGap none(Index q) { return {Vector<Scalar>::Zero(q)}; }
    [[nodiscard]] bool is_none() const {
        return is_zero(stretch) && is_zero(largest_entry(shift)) && is_zero(largest_entry(box));
    }

    /// The right-hand side t of the halfspace [w, t], relaxed by this gap.
    template <Number Field>
    [[nodiscard]] Field offset(const Vector<Field>& row) const {
        const Index q = shift.size();
        return row(q) + (In<Field>()(stretch) * row(q) - in<Field>(shift).dot(row.head(q)) -
                         in<Field>(box).dot(row.head(q).cwiseAbs()));
    }
};

/// A polyhedron that a result claims. Its `own` lists are normalized: the first vertex is the origin, each extent is 1,
/// and each normal has 1-norm 1. So slacks in them are relative to the extent.
template <Number Scalar>
struct ClaimedSet {
    /// `least` gives lower bounds for the units. The rounding of the coordinates may add to its accuracy.
    ClaimedSet(Claim kind, std::string title, Description<Scalar> lists, const Allowance<Scalar>& least)
        : claim(kind), name(std::move(title)), user(std::move(lists)), own(user), allowance(least),
          centre(user.vertices.rows() > 0 ? row_of(user.vertices, 0) : Vector<Scalar>::Zero(q())) {
        double size = 1;
        for (Index i = 0; i < q() && user.vertices.rows() > 0; ++i) {
            const auto column = user.vertices.col(i);
            allowance.unit(i) = std::max<Scalar>(allowance.unit(i), column.maxCoeff() - column.minCoeff());
            size = std::max(size, approximate(Scalar(column.cwiseAbs().maxCoeff() / allowance.unit(i))));
        }
        allowance.accuracy += is_exact<Scalar> ? 0 : tolerance::roundings * machine_epsilon * size;
        for (const auto& [list, h] : {std::pair(&own.vertices, 1), {&own.directions, 0}, {&own.lines, 0}}) {
            for (Index i = 0; i < list->rows(); ++i) {
                list->row(i) = to_own(row_of(*list, i), h);
            }
        }
        for (Index i = 0; i < own.facets.rows(); ++i) {
            own.facets.row(i) = own_halfspace(row_of(user.facets, i));
        }
    }

    [[nodiscard]] Index q() const { return user.vertices.cols(); }

    /// `h` is 1 for a point and 0 for a direction.
    [[nodiscard]] Vector<Scalar> to_own(const Vector<Scalar>& y, int h) const {
        const Vector<Scalar> item = (y - h * centre).cwiseQuotient(allowance.unit);
        return h == 0 ? normalized(item) : item;
    }

    [[nodiscard]] Vector<Scalar> to_user(const Vector<Scalar>& y, int h) const {
        return y.head(q()).cwiseProduct(allowance.unit) + h * centre;
    }

    /// Converts a halfspace [w, t] to the normalized coordinates.
    template <Number Field>
    [[nodiscard]] Vector<Field> own_halfspace(Vector<Field> row) const {
        const Field size = allowance.along(row.head(q()));
        row(q()) -= in<Field>(centre).dot(row.head(q()));
        row.head(q()) = row.head(q()).cwiseProduct(in<Field>(allowance.unit));
        return is_zero(size) ? row : row / size;
    }

    [[noreturn]] void refute(const std::string& message, Witness<Scalar> witness = {}) const {
        verification::refute(claim, message, std::move(witness));
    }

    /// Row `i` of `generator_rows`, in the user's units.
    [[nodiscard]] Vector<Scalar> generator(Index i) const {
        const Index points = user.vertices.rows();
        return i < points ? row_of(user.vertices, i)
                          : row_of(rows::with_both_senses(user.directions, user.lines), i - points);
    }

    [[nodiscard]] std::string generator_text(Index i) const {
        const Index points = user.vertices.rows();
        const char* kind = i < points ? "vertex " : i < points + user.directions.rows() ? "direction " : "line ";
        return std::string("the ") + kind + text(generator(i)) + " of " + name;
    }

    [[nodiscard]] std::string facet_text(Index i) const {
        return "the facet " + verification::facet_text(user.facets, i) + " of " + name;
    }

    Claim claim;
    std::string name;
    Description<Scalar> user;
    Description<Scalar> own;
    Allowance<Scalar> allowance;
    Vector<Scalar> centre;
};

} // namespace setopt::detail::verification

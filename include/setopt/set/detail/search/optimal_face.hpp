#pragma once

// If w supports the image at y alone, then the decisions that reach y lie on the optimal face of   minimize w * P u.
// By complementary slackness that face is the feasible set with each row and column whose dual is not zero held at its
// bound.

#include <setopt/set/detail/margins.hpp>

#include <algorithm>
#include <vector>

namespace setopt::detail {

/// On it some rows and columns stay at a bound, and some decisions do not move at all.
template <Number Scalar>
struct OptimalFace {
    std::vector<Index> movable; ///< positions in x, ascending; none if all its decisions have the same value
    lp::Basis held = {};        ///< for each column and then each row: its bound, or `basic` if it is not held
    lp::Basis basis = {};       ///< of a point on the face, if one is known

    void transfer(auto& archive) { archive(movable, held, basis); }

    /// The whole feasible set: all of x is movable, and no bound is held.
    static OptimalFace whole(const StandardForm<Scalar>& form) { return {first_indices(std::ssize(form.decisions))}; }

    /// Calls `visit(variable, bounds)` on each one that is held, with its bounds in these lists. Rows follow the
    /// columns.
    template <class Visit>
    void for_each_held(const std::vector<Bounds<Scalar>>& rows, const std::vector<Bounds<Scalar>>& columns,
                       Visit visit) const {
        for (Index k = 0; k < std::ssize(held); ++k) {
            if (held[k] != lp::Place::basic) {
                visit(k, k < std::ssize(columns) ? columns[k] : rows[k - std::ssize(columns)]);
            }
        }
    }

    [[nodiscard]] Bounds<Scalar> narrowed(Index variable, const Bounds<Scalar>& bounds) const {
        return Bounds<Scalar>::fixed(held[variable] == lp::Place::at_lower ? *bounds.lower : *bounds.upper);
    }

    /// Both lists begin with those of the form.
    void tighten(const StandardForm<Scalar>& form, std::vector<Bounds<Scalar>>& rows,
                 std::vector<Bounds<Scalar>>& columns) const {
        for_each_held(form.program.rows, form.program.columns, [&](Index k, const Bounds<Scalar>& bounds) {
            (k < form.column_count() ? columns[k] : rows[k - form.column_count()]) = narrowed(k, bounds);
        });
    }

    /// Whether `other` agrees with x, a decision in the face, wherever the face does not move.
    [[nodiscard]] bool admits(const Vector<Scalar>& x, const Vector<Scalar>& other, const Scalar& tolerance) const {
        auto next = movable.begin();
        for (Index k = 0; k < x.size(); ++k) {
            if (next != movable.end() && *next == k) {
                ++next;
            } else if (!is_near(x(k), other(k), tolerance)) {
                return false;
            }
        }
        return true;
    }
};

/// A point y of the image, and a face of the feasible set that holds all decisions that reach y.
template <Number Scalar>
struct ReachedPoint {
    Vector<Scalar> y;
    OptimalFace<Scalar> face;

    void transfer(auto& archive) { archive(y, face); }
};

} // namespace setopt::detail

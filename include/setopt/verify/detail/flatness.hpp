#pragma once

// A set without interior is the intersection of its equations with a cylinder. The cylinder has an interior, so the
// checks of lists.hpp apply to it.

#include <setopt/verify/detail/claim_checker.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace setopt::detail::verification {

/// The equations are independent, and the generators satisfy them.
template <Number Scalar>
void check_equations(const ClaimedSet<Scalar>& set) {
    const Index q = set.q();
    const Matrix<Scalar> generators = generator_rows(set.own);
    Matrix<Scalar> equations = set.user.equations;
    for (Index k = 0; k < equations.rows(); ++k) {
        equations.row(k) = set.own_halfspace(row_of(equations, k));
        for (Index g = 0; g < generators.rows(); ++g) {
            const Scalar miss =
                equations.row(k).head(q).dot(generators.row(g).head(q)) - equations(k, q) * generators(g, q);
            const double allowed = is_zero(generators(g, q)) ? set.allowance.angle() : set.allowance.accuracy;
            if (magnitude(miss) > tolerance::of<Scalar>(2 * allowed)) {
                set.refute(set.generator_text(g) + " misses the equation " + text(row_of(set.user.equations, k)),
                           {{}, set.generator(g)});
            }
        }
    }
    if (rows::Span<Scalar>(equations.leftCols(q), tolerance::cancellation).rank() < equations.rows()) {
        set.refute("the equations of " + set.name + " are not independent");
    }
}

/// Checks that all outcomes satisfy the equations, up to the stated gap.
template <Number Scalar>
void check_flat(const ClaimedSet<Scalar>& set, const StatedGap<Scalar>& stated_gap, ClaimChecker<Scalar>& checker) {
    for (Index k = 0; k < 2 * set.user.equations.rows(); ++k) {
        const Vector<Scalar> equation = row_of(set.user.equations, k / 2);
        checker.depth(Vector<Scalar>(equation * Scalar(k % 2 == 0 ? 1 : -1)), stated_gap, set,
                      [&] { return "the equation " + text(equation) + " of " + set.name; });
    }
}

/// Eliminates from the facets the coordinate with the largest entry in each equation, and makes its axis a line. The
/// errors of the equations then add to those of the facets.
template <Number Scalar>
ClaimedSet<Scalar> cylinder_over(const ClaimedSet<Scalar>& set) {
    check_equations(set);
    const Index q = set.q();
    const Index count = set.user.equations.rows();
    Description<Scalar> lists = set.user;
    Matrix<Scalar> all = rows::stack(lists.equations, lists.facets);
    Vector<double> errors = Vector<double>::NullaryExpr(
        all.rows(), [&](Index i) { return tame(set.allowance.along(row_of(all, i).head(q))); });
    for (Index k = 0; k < count; ++k) {
        Index axis = 0;
        row_of(all, k).head(q).cwiseProduct(set.allowance.unit).cwiseAbs().maxCoeff(&axis);
        for (Index i = k + 1; i < all.rows(); ++i) {
            const Scalar factor = all(i, axis) / all(k, axis);
            for (Index j = 0; j <= q; ++j) {
                const Scalar rest = all(i, j) - factor * all(k, j);
                const bool cancels =
                    magnitude(rest) <= tolerance::of<Scalar>(tolerance::cancellation) * magnitude(all(i, j));
                all(i, j) = j < q && cancels ? Scalar(0) : rest;
            }
            errors(i) += std::abs(tame(factor)) * errors(k);
        }
        lists.lines = rows::stack<Scalar>(lists.lines, Vector<Scalar>::Unit(q, axis).transpose());
    }
    lists.facets = all.bottomRows(lists.facets.rows());
    lists.equations.resize(0, q + 1);
    Allowance<Scalar> allowance = set.allowance;
    for (Index i = count; !is_exact<Scalar> && i < all.rows(); ++i) {
        const double size = tame(set.allowance.along(row_of(all, i).head(q)));
        allowance.accuracy = std::max(allowance.accuracy, size > 0 ? set.allowance.accuracy * errors(i) / size : 0);
    }
    return {set.claim, set.name, std::move(lists), allowance};
}

/// The set itself, or the cylinder over it if it is flat.
template <Number Scalar>
class SolidView {
public:
    explicit SolidView(const ClaimedSet<Scalar>& set)
        : set_(&set), cylinder_(set.user.equations.rows() > 0 ? std::optional(cylinder_over(set)) : std::nullopt) {}

    [[nodiscard]] const ClaimedSet<Scalar>& get() const { return cylinder_ ? *cylinder_ : *set_; }

private:
    const ClaimedSet<Scalar>* set_;
    std::optional<ClaimedSet<Scalar>> cylinder_;
};

} // namespace setopt::detail::verification

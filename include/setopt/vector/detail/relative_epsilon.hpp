#pragma once

// A relative epsilon becomes a direction c and an absolute epsilon. The payoff table's points are vertices of the
// image, so their extents are at most the image's, and the guarantee errs on the safe side. A table whose points are no
// vertices brings proven extents.

#include <setopt/vector/detail/accuracy.hpp>
#include <setopt/vector/problem.hpp>

#include <cmath>
#include <vector>

namespace setopt::detail {

/// The image may miss the true one by epsilon * c.
template <Number Scalar>
struct Slack {
    Vector<Scalar> c;
    Scalar epsilon = 0;
    Vector<Scalar> centre = {}; ///< as in `Result`

    /// c in the coordinates of a form.
    [[nodiscard]] Vector<Scalar> step_in(const StandardForm<Scalar>& form) const {
        return c.cwiseQuotient(form.postsolve.outcomes.scale.cwiseAbs());
    }
};

/// Three digits are easy to read, and cheap in rationals.
template <Number Scalar>
Scalar rounded_down(const Scalar& positive) {
    const double rough = approximate(positive);
    if (!std::isnormal(rough)) {
        return positive;
    }
    const int exponent = static_cast<int>(std::floor(std::log10(rough))) - 2;
    Rational step = 1;
    for (int k = 0; k < std::abs(exponent); ++k) {
        step = exponent < 0 ? step / 10 : step * 10;
    }
    const mpq_class steps = (as_written(rough) / step).gmp();
    return static_cast<Scalar>(Rational(mpq_class(steps.get_num() / steps.get_den())) * step);
}

/// In the user's units. An objective in which the points agree may still vary between them, so it gets next to nothing.
template <Number Scalar>
Vector<Scalar> least_extents(const StandardForm<Scalar>& form, const std::vector<ImagePoint<Scalar>>& points,
                             const Vector<double>& proven = {}) {
    const Extents measured(form, points, {});
    Vector<Scalar> extents(form.objective_count());
    for (Index i = 0; i < extents.size(); ++i) {
        const double own =
            proven.size() > 0 ? proven(i) : measured.unit(i) * (measured.is_flat[i] ? tolerance::accuracy : 1);
        if (!std::isnormal(own)) {
            throw InputError("a relative epsilon needs extents within the range of doubles; give an absolute one");
        }
        extents(i) = Scalar(own) * magnitude(form.postsolve.outcomes.scale(i));
    }
    return extents;
}

/// Each generator of the cone is made as long as the extents allow, and c is their sum.
template <Number Scalar>
Slack<Scalar> relative_slack(const Scalar& share, const Matrix<Scalar>& generators, const Vector<Scalar>& extents) {
    Vector<Scalar> lengths(generators.cols());
    for (Index k = 0; k < lengths.size(); ++k) {
        lengths(k) = 1 / largest_entry(generators.col(k).cwiseQuotient(extents));
    }
    lengths = converted(normalized(lengths), [](const Scalar& length) { return rounded_down(length); });
    Vector<Scalar> c = Vector<Scalar>::Zero(extents.size());
    for (Index k = 0; k < lengths.size(); ++k) {
        c += lengths(k) * generators.col(k);
    }
    c = normalized(c);
    return {c, rounded_down<Scalar>(share / largest_entry(c.cwiseQuotient(extents)))};
}

} // namespace setopt::detail

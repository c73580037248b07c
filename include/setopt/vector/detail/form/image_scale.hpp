#pragma once

#include <setopt/vector/detail/form/decimal_rounding.hpp>
#include <setopt/vector/detail/form/standard_form.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace setopt::detail {

/// How large the image is. Tolerances on outcomes, and the digits that are printed, follow from it. The payoff table
/// gives a first estimate, and the image the final one. Rationals need none, unless their answers are rounded.
template <Number Scalar>
struct ImageScale {
    Vector<double> extents = {};    ///< the units of accuracy
    Vector<double> resolution = {}; ///< the scale on which the image is resolved; finer if some vertices are far out
    double noise = 0;               ///< no tolerance is less; see `Conditioning::widened`
    std::vector<DecimalRounding> column_rounding = {}; ///< how each column is printed; empty in rationals

    void transfer(auto& archive) { archive(extents, resolution, noise, column_rounding); }

    [[nodiscard]] double least_unit() const { return resolution.size() == 0 ? 1 : resolution.minCoeff(); }

    /// For a summand of the image, whose errors add to those of the others.
    [[nodiscard]] ImageScale part(double share) const { return {extents * share, resolution * share, noise}; }

    /// For the recession form. A cone has no size, so 1 stands in.
    [[nodiscard]] ImageScale of_cone(Index objectives) const {
        return {Vector<double>::Ones(objectives), Vector<double>::Ones(objectives), 0, column_rounding};
    }
};

/// The digits to print of each column: enough that rounding shows neither in the image nor against the small bounds.
inline std::vector<DecimalRounding> column_rounding(const StandardForm<double>& form, double least_unit) {
    const std::vector<double> bounds = bound_sizes(form.program);
    const double size = std::min({1.0, least_unit, bounds.empty() ? 1 : tolerance::far * quantile(bounds, 0.25)});
    const std::vector<double> levers = column_levers(form.program.A);
    std::vector<DecimalRounding> rounding;
    for (std::size_t j = 0; j < levers.size(); ++j) {
        rounding.emplace_back(form.postsolve.columns.scale(form.postsolve.kept_columns[j]) * size / levers[j],
                              2 * machine_epsilon);
    }
    return rounding;
}

/// Entry j of a point, as the user gets it. An LP's point may miss a bound by its tolerance, but a capacity of -1e-12
/// would puzzle its user.
template <Number Scalar>
Scalar printed_entry(Index j, const Scalar& value, const StandardForm<Scalar>& form, const ImageScale<Scalar>& scale) {
    const auto& [lower, upper] = form.program.columns[j];
    const AffineMap<Scalar>& units = form.postsolve.columns;
    const Index user = form.postsolve.kept_columns[j];
    Scalar entry = units.to_user(user, lower && value < *lower ? *lower : (upper && value > *upper ? *upper : value));
    if constexpr (!is_exact<Scalar>) {
        if (std::abs(units.shift(user)) > tolerance::wide * (std::abs(entry) + units.scale(user))) {
            throw NumericalError("a point is so far from the others that it has lost its digits");
        }
        entry = scale.column_rounding[j](entry);
    }
    return entry;
}

/// The decision that x will be printed as. Between nearly parallel rows its last digits change its value.
template <Number Scalar>
Vector<Scalar> as_printed(Vector<Scalar> x, const StandardForm<Scalar>& form, const ImageScale<Scalar>& scale) {
    if constexpr (!is_exact<Scalar>) {
        const AffineMap<Scalar>& units = form.postsolve.columns;
        for (Index k = 0; k < x.size(); ++k) {
            const Index user = form.postsolve.kept_columns[form.decisions[k]];
            const Datum printed(printed_entry(form.decisions[k], x(k), form, scale));
            x(k) = printed.number.above({units.shift(user)}) / units.scale(user);
        }
    }
    return x;
}

} // namespace setopt::detail

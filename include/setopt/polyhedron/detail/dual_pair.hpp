#pragma once

// Every conversion reduces to this: from generators of a cone, find irredundant generators of it and of its dual.

#include <setopt/enumeration/cdd.hpp>
#include <setopt/enumeration/detail/cut_roles.hpp>
#include <setopt/enumeration/incremental.hpp>
#include <setopt/polyhedron/detail/data.hpp>

#include <concepts>
#include <span>
#include <utility>
#include <vector>

namespace setopt::detail {

using enumeration::Generators;

/// A ray of one cone is a facet of the other, and a line an equation.
template <Number Scalar>
struct DualPair {
    Generators<Scalar> given;
    Generators<Scalar> dual;
};

/// Answers for the cone that the rows of H generate, and its dual {r : H r >= 0}. Doubles come scaled.
template <Number Scalar>
using Dualizer = DualPair<Scalar> (*)(const Matrix<Scalar>& H, const enumeration::Settings& settings);

struct Dualizers {
    Dualizer<Rational> exact = nullptr;
    Dualizer<double> rounded = nullptr;
};

template <Number Scalar>
void drop_residue(Matrix<Scalar>& normalized) {
    if constexpr (!is_exact<Scalar>) {
        for (Scalar& entry : std::span(normalized.data(), normalized.size())) {
            entry = std::abs(entry) <= tolerance::rounding_residue ? 0 : entry;
        }
    }
}

/// Sets h to 0 for a point, and w to 0 for a facet, if it is within the tolerance of 0.
template <std::same_as<double> Real>
void snap_to_infinity(Matrix<Real>& normalized, double tolerance) {
    const Index last = normalized.cols() - 1;
    for (Index i = 0; i < normalized.rows() && last > 0; ++i) {
        if (std::abs(normalized(i, last)) <= tolerance) {
            normalized(i, last) = 0;
        } else if (largest_entry(normalized.row(i).head(last)) <= tolerance) {
            normalized.row(i).head(last).setZero();
        }
    }
}

/// The lines in echelon form, and the rays without a part along them: the same lists for the same cone.
template <Number Scalar>
Generators<Scalar> in_echelon_form(Matrix<Scalar> rays, const Matrix<Scalar>& lines, double tolerance) {
    const rows::Span<Scalar> span(lines, tolerance, 1);
    Generators<Scalar> result{rows::normalized(span.reduce(std::move(rays))), rows::normalized(span.basis())};
    drop_residue(result.rays);
    drop_residue(result.lines);
    if constexpr (!is_exact<Scalar>) {
        snap_to_infinity(result.rays, tolerance);
    }
    return result;
}

/// Given the dual of cone(H), the incidences tell which rows of H are extreme and which belong to lines.
template <Number Scalar>
DualPair<Scalar> pair_up(const Matrix<Scalar>& H, Generators<Scalar> dual, double tolerance) {
    const std::vector<rows::IndexSet> sets = is_exact<Scalar>
                                                 ? rows::incidence(H, dual.rays, 0)
                                                 : rows::incidence(H, rows::normalized(dual.rays), tolerance);
    std::vector<Index> on_all;
    for (Index i = 0; i < H.rows(); ++i) {
        if (std::ssize(sets[i]) == dual.rays.rows()) {
            on_all.push_back(i);
        }
    }
    const Matrix<Scalar> extreme = rows::select(H, rows::maximal_proper(sets, dual.rays.rows()));
    return {in_echelon_form(extreme, rows::select(H, on_all), tolerance),
            in_echelon_form(std::move(dual.rays), dual.lines, tolerance)};
}

/// The exact double description knows its incidences, so that they need not be found again.
template <std::same_as<Rational> Scalar>
DualPair<Scalar> dualize_by_own_incidences(const Matrix<Scalar>& H, const enumeration::Settings& settings) {
    DoubleDescription<Scalar> cone(H.cols(), settings);
    const std::vector<Index> row_of_cut = cut_by_rows(cone, H);
    const std::vector<CutRole> roles = cut_roles(cone);
    const auto rows_with = [&](CutRole role) {
        std::vector<Index> chosen;
        for (std::size_t cut = 0; cut < roles.size(); ++cut) {
            if (roles[cut] == role) {
                chosen.push_back(row_of_cut[cut]);
            }
        }
        return rows::select(H, chosen);
    };
    Generators<Scalar> dual = cone.take_generators();
    return {in_echelon_form(rows_with(CutRole::facet), rows_with(CutRole::equation), settings.tolerance),
            in_echelon_form(std::move(dual.rays), dual.lines, settings.tolerance)};
}

template <class Enumeration, Number Scalar>
DualPair<Scalar> dualize_by(const Matrix<Scalar>& H, const enumeration::Settings& settings) {
    if constexpr (std::same_as<Enumeration, enumeration::Incremental<Rational>>) {
        return dualize_by_own_incidences(H, settings);
    } else {
        return pair_up(H, Enumeration::enumerate(H, settings), settings.tolerance);
    }
}

template <std::same_as<double> Real>
DualPair<Real> dualize_rounded(const Matrix<Real>& H, Dualizer<double> dualizer,
                               const enumeration::Settings& settings) {
    const Vector<Real> factors = column_scales(H);
    DualPair<Real> pair = dualizer(rows::normalized<Real>(H * factors.asDiagonal()), settings);
    for (const auto& [cone, back] :
         {std::pair(&pair.given, Vector<Real>(factors.cwiseInverse())), {&pair.dual, factors}}) {
        cone->rays = rows::normalized<Real>(cone->rays * back.asDiagonal());
        cone->lines = rows::normalized<Real>(cone->lines * back.asDiagonal());
    }
    return pair;
}

/// Calls `finish` with the answer, which is exact unless the data are visibly rounded.
template <Number Scalar, class Finish>
auto with_dual_pair(const Matrix<Scalar>& H, const Dualizers& dualizers, const enumeration::Settings& settings,
                    Finish finish) {
    if constexpr (is_exact<Scalar>) {
        return finish(dualizers.exact(H, settings));
    } else {
        return is_written(H) ? finish(dualizers.exact(converted(H, as_written), settings))
                             : finish(dualize_rounded(H, dualizers.rounded, settings));
    }
}

} // namespace setopt::detail

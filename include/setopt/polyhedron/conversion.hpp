#pragma once

// From one representation to both. A polyhedron in R^q is the slice h = 1 of a cone of vectors (y, h), so everything
// here comes down to one question about cones, which is its own inverse.

#include <setopt/enumeration/cdd.hpp>
#include <setopt/polyhedron/balance.hpp>
#include <setopt/polyhedron/data.hpp>
#include <setopt/polyhedron/description.hpp>

#include <utility>
#include <vector>

namespace setopt::detail {

using enumeration::Generators;

/// Irredundant generators of a cone and of its dual: a ray of one is a facet of the other, and a line an equation.
template <Number Scalar>
struct DualPair {
    Generators<Scalar> given;
    Generators<Scalar> dual;
};

/// The back ends of a conversion. `rounded` is not needed for rationals.
struct Enumerators {
    Generators<Rational> (*exact)(const Matrix<Rational>&, const enumeration::Settings&) = nullptr;
    Generators<double> (*rounded)(const Matrix<double>&, const enumeration::Settings&) = nullptr;
};

inline Enumerators default_enumerators() {
    return {enumeration::Cdd::enumerate<Rational>, enumeration::Cdd::enumerate<double>};
}

template <Number Scalar>
void drop_residue(Matrix<Scalar>& normalized) {
    if constexpr (!is_exact<Scalar>) {
        normalized = (normalized.array().abs() <= tolerance::rounding_residue).select(0.0, normalized);
    }
}

/// The lines in echelon form, and the rays without a part along them: the same lists for the same cone.
template <Number Scalar>
Generators<Scalar> in_echelon_form(const Matrix<Scalar>& rays, const Matrix<Scalar>& lines, double tolerance) {
    const rows::Span<Scalar> span(lines, tolerance);
    Generators<Scalar> result{rows::normalized(span.reduce(rays)), rows::normalized(span.basis())};
    drop_residue(result.rays);
    drop_residue(result.lines);
    return result;
}

/// Given the dual of cone(H), the incidences tell which rows of H are extreme and which belong to lines.
template <Number Scalar>
DualPair<Scalar> pair_up(const Matrix<Scalar>& H, const Generators<Scalar>& dual, double tolerance) {
    const std::vector<rows::IndexSet> sets = rows::incidence(H, rows::normalized(dual.rays), tolerance);
    std::vector<Index> on_all;
    for (Index i = 0; i < H.rows(); ++i) {
        if (std::ssize(sets[i]) == dual.rays.rows()) {
            on_all.push_back(i);
        }
    }
    const Matrix<Scalar> extreme = rows::select(H, rows::maximal_proper(sets, dual.rays.rows()));
    return {in_echelon_form(extreme, rows::select(H, on_all), tolerance),
            in_echelon_form(dual.rays, dual.lines, tolerance)};
}

/// The cone that the rows of H generate, and its dual {r : H r >= 0}.
inline DualPair<Rational> dualize(const Matrix<Rational>& H, const Enumerators& enumerators,
                                  const enumeration::Settings& settings) {
    return pair_up(H, enumerators.exact(H, settings), 0);
}

inline DualPair<double> dualize_rounded(const Matrix<double>& H, const Enumerators& enumerators,
                                        const enumeration::Settings& settings) {
    const Vector<double> factors = balancing_factors(H);
    const Matrix<double> scaled = rows::normalized<double>(H * factors.asDiagonal());
    DualPair<double> pair = pair_up(scaled, enumerators.rounded(scaled, settings), settings.tolerance);
    for (Matrix<double>* list : {&pair.given.rays, &pair.given.lines}) {
        *list = rows::normalized<double>(*list * factors.cwiseInverse().asDiagonal());
    }
    for (Matrix<double>* list : {&pair.dual.rays, &pair.dual.lines}) {
        *list = rows::normalized<double>(*list * factors.asDiagonal());
    }
    return pair;
}

inline DualPair<double> dualize(const Matrix<double>& H, const Enumerators& enumerators,
                                const enumeration::Settings& settings) {
    if (!is_written(H)) {
        return dualize_rounded(H, enumerators, settings);
    }
    const auto [given, dual] = dualize(all_as_written(H), enumerators, settings);
    return {{rows::cast<double>(given.rays), rows::cast<double>(given.lines)},
            {rows::cast<double>(dual.rays), rows::cast<double>(dual.lines)}};
}

/// Appends a column of `last` to the rows.
template <Number Scalar>
Matrix<Scalar> homogenized(const Matrix<Scalar>& rows, int last) {
    Matrix<Scalar> result(rows.rows(), rows.cols() + 1);
    result.leftCols(rows.cols()) = rows;
    result.col(rows.cols()).setConstant(Scalar(last));
    return result;
}

/// The one row of h >= 0.
template <Number Scalar>
Matrix<Scalar> above_infinity(Index q) {
    return homogenized<Scalar>(Matrix<Scalar>::Zero(1, q), 1);
}

/// Turns [w, t] into the normal [w, -t] of the homogeneous cone, and back.
template <Number Scalar>
Matrix<Scalar> with_last_negated(Matrix<Scalar> rows) {
    for (Index i = 0; i < rows.rows(); ++i) {
        rows(i, rows.cols() - 1) = Scalar(0) - rows(i, rows.cols() - 1);
    }
    return rows;
}

/// The generators of a polyhedron as rows (y, h), with both senses of each line.
template <Number Scalar>
Matrix<Scalar> generator_rows(const Description<Scalar>& lists) {
    return rows::stack(homogenized(lists.vertices, 1),
                       homogenized(rows::with_both_senses(lists.directions, lists.lines), 0));
}

/// The inequalities of a polyhedron as rows (w, -t), with both sides of each equation.
template <Number Scalar>
Matrix<Scalar> inequality_rows(const Description<Scalar>& lists) {
    return with_last_negated(rows::with_both_senses(lists.facets, lists.equations));
}

template <Number Scalar>
Description<Scalar> no_lists(Index q) {
    const Matrix<Scalar> points(0, q);
    const Matrix<Scalar> halfspaces(0, q + 1);
    return {points, points, points, halfspaces, halfspaces};
}

/// No generator, and the one inequality 0 >= 1.
template <Number Scalar>
Description<Scalar> empty_lists(Index q) {
    Description<Scalar> lists = no_lists<Scalar>(q);
    lists.facets = homogenized<Scalar>(Matrix<Scalar>::Zero(1, q), 1);
    return lists;
}

template <Number Scalar>
Description<Scalar> sorted(Description<Scalar> lists) {
    for (Matrix<Scalar>* list : {&lists.vertices, &lists.directions, &lists.lines, &lists.facets, &lists.equations}) {
        sort_rows(*list);
    }
    return lists;
}

/// The slice h = 1 of the cone with these generators and these normals.
template <Number Scalar>
Description<Scalar> dehomogenized(const Generators<Scalar>& cone, const Generators<Scalar>& normals) {
    const Index q = cone.rays.cols() - 1;
    std::vector<Index> points;
    std::vector<Index> directions;
    for (Index i = 0; i < cone.rays.rows(); ++i) {
        (cone.rays(i, q) > 0 ? points : directions).push_back(i);
    }
    if (points.empty()) {
        return empty_lists<Scalar>(q);
    }
    Description<Scalar> lists;
    lists.vertices = rows::select(cone.rays, points).leftCols(q);
    for (Index i = 0; i < lists.vertices.rows(); ++i) {
        lists.vertices.row(i) /= cone.rays(points[i], q);
    }
    lists.directions = rows::normalized<Scalar>(rows::select(cone.rays, directions).leftCols(q));
    lists.lines = rows::normalized<Scalar>(cone.lines.leftCols(q));
    lists.equations = rows::normalized(with_last_negated(normals.lines), q);
    // The facet h >= 0 is the only one that can lack a w, once the equations are eliminated from it.
    std::vector<Index> facets;
    for (Index i = 0; i < normals.rays.rows(); ++i) {
        if ((normals.rays.row(i).head(q).array() != Scalar(0)).any()) {
            facets.push_back(i);
        }
    }
    lists.facets = rows::normalized(with_last_negated(rows::select(normals.rays, facets)), q);
    return lists;
}

enum class Given { inequalities, generators };

/// Both representations in canonical form, from the homogeneous rows of one.
template <Number Scalar>
Description<Scalar> convert_rows(const Matrix<Scalar>& H, Given given, const Enumerators& enumerators,
                                 const enumeration::Settings& settings) {
    DualPair<Scalar> pair;
    if constexpr (is_exact<Scalar>) {
        pair = dualize(H, enumerators, settings);
    } else if (is_written(H)) {
        const Description<Rational> exact = convert_rows(all_as_written(H), given, enumerators, settings);
        return sorted<double>({rows::cast<double>(exact.vertices), rows::cast<double>(exact.directions),
                               rows::cast<double>(exact.lines), rows::cast<double>(exact.facets),
                               rows::cast<double>(exact.equations)});
    } else {
        pair = dualize_rounded(H, enumerators, settings);
    }
    return sorted(given == Given::generators ? dehomogenized(pair.given, pair.dual)
                                             : dehomogenized(pair.dual, pair.given));
}

template <Number Scalar>
Description<Scalar> convert(const Description<Scalar>& lists, Given given, const Enumerators& enumerators,
                            const enumeration::Settings& settings) {
    const Index q = lists.vertices.cols();
    if (given == Given::generators) {
        return convert_rows(generator_rows(lists), given, enumerators, settings);
    }
    return convert_rows(rows::stack(above_infinity<Scalar>(q), inequality_rows(lists)), given, enumerators, settings);
}

} // namespace setopt::detail

#pragma once

#include <setopt/core/bounds.hpp>
#include <setopt/core/detail/check.hpp>
#include <setopt/core/detail/vectors.hpp>
#include <setopt/polyhedron/cone.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace setopt {

enum class Sense { min, max };

/// The values that a column may take within its bounds. A `semi` one may also be 0, whatever its bounds.
enum class Kind { continuous, integer, semi_continuous, semi_integer };

/// The set of all u with B u within `rows` and u within `columns`.
template <Number Scalar = double>
struct Constraints {
    SparseMatrix<Scalar> B;
    std::vector<Bounds<Scalar>> rows;
    std::vector<Bounds<Scalar>> columns;
    /// For messages only; either empty or one for each.
    std::vector<std::string> row_names = {};
    std::vector<std::string> column_names = {};
    /// Either empty, if all columns are continuous, or one for each.
    std::vector<Kind> kinds = {};

    [[nodiscard]] Kind kind(Index column) const { return kinds.empty() ? Kind::continuous : kinds[column]; }
    [[nodiscard]] bool is_continuous() const {
        return std::ssize(kinds) == std::ranges::count(kinds, Kind::continuous);
    }

    // A structured binding gives the five members before `kinds`.
    template <std::size_t member>
    [[nodiscard]] auto& get() {
        return std::get<member>(std::tie(B, rows, columns, row_names, column_names));
    }
    template <std::size_t member>
    [[nodiscard]] const auto& get() const {
        return std::get<member>(std::tie(B, rows, columns, row_names, column_names));
    }
};

/// A vector linear program: optimize P u over the constraints, in the order of a cone.
template <Number Scalar = double>
struct VectorProblem {
    Constraints<Scalar> constraints;
    Matrix<Scalar> P;
    std::optional<Cone<Scalar>> cone = std::nullopt; ///< the non-negative orthant if absent
    Sense sense = Sense::min;
    std::optional<Vector<Scalar>> c = std::nullopt; ///< a direction inside the cone, along which epsilon is measured
    std::vector<std::string> objective_names = {};  ///< for reports and plots; either empty or one for each
};

namespace detail {

template <Number Scalar>
Cone<Scalar> ordering_cone(const VectorProblem<Scalar>& problem) {
    return problem.cone ? *problem.cone : Cone<Scalar>::orthant(problem.P.rows());
}

/// The default c is the sum of these columns. Without an interior, c is no direction but the half widths of a box.
template <Number Scalar>
Matrix<Scalar> epsilon_generators(const Cone<Scalar>& cone) {
    const bool has_direction = cone.has_interior() && cone.generators().cols() > 0;
    return has_direction ? cone.generators() : Matrix<Scalar>::Identity(cone.dimension(), cone.dimension());
}

template <Number Scalar>
bool can_measure_epsilon(const Cone<Scalar>& cone, const Vector<Scalar>& c) {
    const Matrix<Scalar> Z = cone.has_interior() ? cone.normals() : Matrix<Scalar>::Identity(c.size(), c.size());
    return std::all_of(Z.colwise().begin(), Z.colwise().end(), [&](const auto& z) { return z.dot(c) > 0; });
}

/// The problem's own c with a last entry of magnitude 1; else one with a largest entry of magnitude 1.
template <Number Scalar>
Vector<Scalar> interior_direction(const VectorProblem<Scalar>& problem) {
    const Vector<Scalar> c = problem.c      ? *problem.c
                             : problem.cone ? Vector<Scalar>(epsilon_generators(*problem.cone).rowwise().sum())
                                            : Vector<Scalar>(Vector<Scalar>::Ones(problem.P.rows()));
    const Scalar last = magnitude(c(c.size() - 1));
    return problem.c && !is_zero(last) ? Vector<Scalar>(c / last) : normalized(c);
}

template <Number Scalar>
void validate_bounds(std::string_view name, const std::vector<Bounds<Scalar>>& bounds) {
    for (std::size_t i = 0; i < bounds.size(); ++i) {
        const auto& [lower, upper] = bounds[i];
        if ((lower && !is_finite(*lower)) || (upper && !is_finite(*upper))) {
            refuse(name, "[", i, "] has a bound that is NaN or infinite; leave out a side that has no limit");
        }
    }
}

inline void validate_names(std::string_view name, const std::vector<std::string>& names, Index count) {
    if (!names.empty()) {
        require_count(name, std::ssize(names), "names", count, "one for each, or none at all");
    }
}

template <Number Scalar>
void validate(const Constraints<Scalar>& constraints, const Matrix<Scalar>& P) {
    const SparseMatrix<Scalar>& B = constraints.B;
    require_count("rows", std::ssize(constraints.rows), "bounds", B.rows(), "one for each row of B");
    require_count("columns", std::ssize(constraints.columns), "bounds", B.cols(), "one for each column of B");
    require_count("P", P.cols(), "columns", B.cols(), "one for each column of B");
    if (P.rows() == 0) {
        throw InputError("P has no rows, but needs one for each objective");
    }
    validate_names("row_names", constraints.row_names, B.rows());
    validate_names("column_names", constraints.column_names, B.cols());
    if (!constraints.kinds.empty()) {
        require_count("kinds", std::ssize(constraints.kinds), "entries", B.cols(), "one for each column, or none");
    }
    require_finite("B", B);
    require_finite("P", P);
    validate_bounds("rows", constraints.rows);
    validate_bounds("columns", constraints.columns);
}

/// Throws `InputError`, naming the member that is wrong.
template <Number Scalar>
void validate(const VectorProblem<Scalar>& problem) {
    validate(problem.constraints, problem.P);
    const Index q = problem.P.rows();
    validate_names("objective_names", problem.objective_names, q);
    if (problem.cone) {
        require_count("cone", problem.cone->dimension(), "dimensions", q, "one for each objective");
    }
    if (problem.c) {
        require_count("c", problem.c->size(), "entries", q, "one for each objective");
        require_finite("c", *problem.c);
        if (const Cone<Scalar> cone = ordering_cone(problem); !can_measure_epsilon(cone, *problem.c)) {
            throw InputError(cone.has_interior() ? "c is not in the interior of the cone"
                                                 : "c must be positive, since the cone has no interior");
        }
    }
}

} // namespace detail
} // namespace setopt

template <setopt::Number Scalar>
struct std::tuple_size<setopt::Constraints<Scalar>> : std::integral_constant<std::size_t, 5> {};

template <std::size_t member, setopt::Number Scalar>
struct std::tuple_element<member, setopt::Constraints<Scalar>> {
    using type = std::remove_reference_t<decltype(std::declval<setopt::Constraints<Scalar>&>().template get<member>())>;
};

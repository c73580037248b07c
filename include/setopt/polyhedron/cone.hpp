#pragma once

#include <setopt/polyhedron/detail/description.hpp>
#include <setopt/polyhedron/detail/dual_pair.hpp>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace setopt {

/// An ordering cone: any polyhedral one. Its matrices have one item a column, as the paper's Z has, and each item has a
/// largest entry of magnitude 1.
template <Number Scalar = double>
class Cone {
public:
    static Cone orthant(Index q) {
        const auto axes = [&] { return Side{Matrix<Scalar>::Identity(checked(q), q), Matrix<Scalar>(q, 0)}; };
        return Cone(axes(), axes());
    }

    /// {0}, under which a set is better only by being larger.
    static Cone zero(Index q) {
        const Matrix<Scalar> none(checked(q), 0);
        return Cone({none, none}, {none, Matrix<Scalar>::Identity(q, q)});
    }

    /// {y : Z^T y >= 0}, for a dense or sparse q x p matrix.
    template <class Derived>
    static Cone from_inequalities(const Eigen::EigenBase<Derived>& Z) {
        Cone dual = generated_by("Z", detail::checked_dense<Scalar>("Z", Z));
        return Cone(std::move(dual.dual_), std::move(dual.own_));
    }

    /// The non-negative combinations of the columns of a dense or sparse q x k matrix.
    template <class Derived>
    static Cone from_generators(const Eigen::EigenBase<Derived>& G) {
        return generated_by("G", detail::checked_dense<Scalar>("G", G));
    }

    [[nodiscard]] Index dimension() const { return own_.rays.rows(); }
    /// The extreme directions; if there are lines, one for each extreme face.
    [[nodiscard]] const Matrix<Scalar>& generators() const { return own_.rays; }
    /// A basis of the largest subspace in the cone.
    [[nodiscard]] const Matrix<Scalar>& lines() const { return own_.lines; }
    /// The inner normals of the facets.
    [[nodiscard]] const Matrix<Scalar>& normals() const { return dual_.rays; }
    /// A basis of the normals that are orthogonal to the whole cone.
    [[nodiscard]] const Matrix<Scalar>& equations() const { return dual_.lines; }
    [[nodiscard]] bool has_interior() const { return equations().cols() == 0; }

    [[nodiscard]] bool contains(const Vector<Scalar>& y) const {
        detail::require_count("y", y.size(), "entries", dimension(), "one for each dimension of the cone");
        detail::require_finite("y", y);
        const auto sign = [&](const auto& z) { return detail::product_sign(z, y); };
        return std::all_of(normals().colwise().begin(), normals().colwise().end(),
                           [&](const auto& z) { return sign(z) >= 0; }) &&
               std::all_of(equations().colwise().begin(), equations().colwise().end(),
                           [&](const auto& z) { return sign(z) == 0; });
    }

private:
    /// What generates the cone, or its dual.
    struct Side {
        Matrix<Scalar> rays;
        Matrix<Scalar> lines;
    };

    Cone(Side own, Side dual) : own_(std::move(own)), dual_(std::move(dual)) {}

    static Index checked(Index q) {
        if (q < 1) {
            detail::refuse("q is ", q, ", but a cone needs at least one dimension");
        }
        return q;
    }

    static Cone generated_by(const std::string& name, const Matrix<Scalar>& columns);

    /// Descending order puts the orthant's columns in their usual places.
    static Matrix<Scalar> as_columns(const Matrix<Scalar>& rays) {
        std::vector<Index> order = detail::lexicographic_order(rays);
        std::ranges::reverse(order);
        return detail::rows::select(rays, order).transpose();
    }

    Side own_;
    Side dual_;
};

// Not inline, so that a file which uses the compiled solver need not compile it.
template <Number Scalar>
Cone<Scalar> Cone<Scalar>::generated_by(const std::string& name, const Matrix<Scalar>& columns) {
    if (columns.rows() == 0) {
        throw InputError(name + " has no rows, but needs one for each objective");
    }
    if (columns.isZero(0)) {
        return zero(columns.rows());
    }
    const detail::Dualizers on_cdd{detail::dualize_by<enumeration::Cdd>, detail::dualize_by<enumeration::Cdd>};
    return detail::with_dual_pair<Scalar>(columns.transpose(), on_cdd, {}, [&](const auto& pair) {
        const auto side = [](const auto& found) {
            return Side{as_columns(detail::rows::cast<Scalar>(found.rays)),
                        as_columns(detail::rows::cast<Scalar>(found.lines))};
        };
        return Cone(side(pair.given), side(pair.dual));
    });
}

namespace detail {

/// In one copy: with a thousand objectives in rationals, each further one would hold up a stop.
template <Number Scalar>
Matrix<Scalar> columns_with_both_senses(const Matrix<Scalar>& one_way, const Matrix<Scalar>& both_ways) {
    Matrix<Scalar> all(one_way.rows(), one_way.cols() + 2 * both_ways.cols());
    all.leftCols(one_way.cols()) = one_way;
    all.middleCols(one_way.cols(), both_ways.cols()) = both_ways;
    all.rightCols(both_ways.cols()) = -both_ways;
    return all;
}

/// Columns whose non-negative combinations are the cone: its generators, and then both senses of its lines.
template <Number Scalar>
Matrix<Scalar> all_generators(const Cone<Scalar>& cone) {
    return columns_with_both_senses(cone.generators(), cone.lines());
}

/// The same for the dual cone.
template <Number Scalar>
Matrix<Scalar> all_normals(const Cone<Scalar>& cone) {
    return columns_with_both_senses(cone.normals(), cone.equations());
}

} // namespace detail
} // namespace setopt

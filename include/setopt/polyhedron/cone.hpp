#pragma once

#include <setopt/polyhedron/detail/description.hpp>
#include <setopt/polyhedron/detail/dual_pair.hpp>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace setopt {

/// An ordering cone: polyhedral, without a line, and with an interior. Its matrices have one item a column, as the
/// paper's Z has.
template <Number Scalar = double>
class Cone {
public:
    static Cone orthant(Index q) {
        if (q < 1) {
            detail::refuse("q is ", q, ", but a cone needs at least one dimension");
        }
        return Cone(Matrix<Scalar>::Identity(q, q), Matrix<Scalar>::Identity(q, q));
    }

    /// {y : Z^T y >= 0}, for a dense or sparse q x p matrix.
    template <class Derived>
    static Cone from_inequalities(const Eigen::EigenBase<Derived>& Z) {
        auto [normals, generators] = pointed_pair("Z", detail::checked_dense<Scalar>("Z", Z), no_interior, has_line);
        return Cone(std::move(generators), std::move(normals));
    }

    /// The non-negative combinations of the columns of a dense or sparse q x k matrix.
    template <class Derived>
    static Cone from_generators(const Eigen::EigenBase<Derived>& G) {
        auto [generators, normals] = pointed_pair("G", detail::checked_dense<Scalar>("G", G), has_line, no_interior);
        return Cone(std::move(generators), std::move(normals));
    }

    [[nodiscard]] Index dimension() const { return generators_.rows(); }
    /// The extreme directions, with a largest entry of magnitude 1.
    [[nodiscard]] const Matrix<Scalar>& generators() const { return generators_; }
    /// The inner normals of the facets, with a largest entry of magnitude 1.
    [[nodiscard]] const Matrix<Scalar>& normals() const { return normals_; }

    [[nodiscard]] bool contains(const Vector<Scalar>& y) const {
        detail::require_count("y", y.size(), "entries", dimension(), "one for each dimension of the cone");
        detail::require_finite("y", y);
        for (Index k = 0; k < normals_.cols(); ++k) {
            if (detail::product_sign(normals_.col(k), y) < 0) {
                return false;
            }
        }
        return true;
    }

private:
    static constexpr const char* has_line = "contains a line, so it orders nothing along that line";
    static constexpr const char* no_interior = "has no interior";

    Cone(Matrix<Scalar> generators, Matrix<Scalar> normals)
        : generators_(std::move(generators)), normals_(std::move(normals)) {}

    /// The extreme columns, and those of the dual cone. A line in one of the two cones makes the other flat.
    static std::pair<Matrix<Scalar>, Matrix<Scalar>>
    pointed_pair(const std::string& name, const Matrix<Scalar>& columns, const char* if_line, const char* if_flat) {
        if (columns.rows() == 0) {
            throw InputError(name + " has no rows, but needs one for each objective");
        }
        const detail::Dualizers on_cdd{detail::dualize_by<enumeration::Cdd>, detail::dualize_by<enumeration::Cdd>};
        return detail::with_dual_pair<Scalar>(columns.transpose(), on_cdd, {}, [&](const auto& pair) {
            if (pair.given.lines.rows() > 0 || pair.dual.lines.rows() > 0) {
                throw InputError("the cone given by " + name + " " + (pair.given.lines.rows() > 0 ? if_line : if_flat));
            }
            return std::pair(as_columns(detail::rows::cast<Scalar>(pair.given.rays)),
                             as_columns(detail::rows::cast<Scalar>(pair.dual.rays)));
        });
    }

    /// Descending order puts the orthant's columns in their usual places.
    static Matrix<Scalar> as_columns(const Matrix<Scalar>& rays) {
        std::vector<Index> order = detail::lexicographic_order(rays);
        std::ranges::reverse(order);
        return detail::rows::select(rays, order).transpose();
    }

    Matrix<Scalar> generators_;
    Matrix<Scalar> normals_;
};

} // namespace setopt

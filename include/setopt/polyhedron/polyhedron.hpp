#pragma once

#include <setopt/polyhedron/detail/representations.hpp>

#include <memory>
#include <optional>
#include <string>
#include <utility>

namespace setopt {

template <Number Scalar>
class Polyhedron;

namespace detail {

struct PolyhedronAccess {
    template <Number Scalar, class... Arguments>
    static Polyhedron<Scalar> make(Description<Scalar> lists, Arguments... arguments) {
        Polyhedron<Scalar> polyhedron;
        polyhedron.shared_ = std::make_shared<const Representations<Scalar>>(std::move(lists), arguments...);
        return polyhedron;
    }

    template <Number Scalar>
    static const Representations<Scalar>& of(const Polyhedron<Scalar>& polyhedron) {
        if (!polyhedron.shared_) {
            throw InputError("the polyhedron is not defined: it is default-constructed, or the solve did not give it");
        }
        return *polyhedron.shared_;
    }
};

/// A polyhedron with exactly these lists: no conversion, check or sorting.
template <Number Scalar>
Polyhedron<Scalar> trusted(Description<Scalar> lists) {
    return PolyhedronAccess::make(std::move(lists));
}

/// Unless the lists have the facets, these are found if they are asked for. It keeps `remains` alive.
template <Number Scalar>
Polyhedron<Scalar> trusted(Description<Scalar> lists, bool has_facets, std::shared_ptr<const void> remains) {
    return PolyhedronAccess::make(std::move(lists), has_facets, std::move(remains));
}

template <Number Scalar>
const Representations<Scalar>& inside(const Polyhedron<Scalar>& polyhedron) {
    return PolyhedronAccess::of(polyhedron);
}

template <Number Scalar>
void require_same_space(const Polyhedron<Scalar>& first, const Polyhedron<Scalar>& second) {
    require_count("the second polyhedron", second.ambient_dimension(), "coordinates", first.ambient_dimension(),
                  "as many as the first");
}

/// The rows [A, b], after checking both.
template <Number Scalar, class MatrixA, class VectorB>
Matrix<Scalar> checked_system(const std::string& left, const MatrixA& A, const std::string& right, const VectorB& b) {
    require_count(right, b.cols(), "columns", 1, "it is a column vector");
    require_count(right, b.rows(), "entries", A.rows(), "one for each row of " + left);
    Matrix<Scalar> system = homogenized(checked_dense<Scalar>(left, A), 0);
    system.rightCols(1) = checked_dense<Scalar>(right, b);
    return system;
}

/// A list of points or directions in R^q, which may have any width if it has no rows.
template <Number Scalar, class Derived>
Matrix<Scalar> checked_list(const std::string& name, const Derived& list, Index q) {
    if (list.rows() == 0) {
        return Matrix<Scalar>(0, q);
    }
    require_count(name, list.cols(), "columns", q, "as many as points");
    return checked_dense<Scalar>(name, list);
}

inline Index checked_dimension(Index q) {
    if (q < 0) {
        refuse("the dimension is ", q, ", but cannot be negative");
    }
    return q;
}

} // namespace detail

/// A convex polyhedron in R^q. It is immutable, cheap to copy and safe to share between threads, and finds its other
/// representation when that is first needed. All lists have one item a row.
template <Number Scalar = double>
class Polyhedron {
public:
    /// Not defined: all but `is_defined` throws `InputError`.
    Polyhedron() = default;

    /// {y : A y >= b}. Matrices may be dense or sparse.
    template <class MatrixA, class VectorB>
    static Polyhedron from_inequalities(const Eigen::EigenBase<MatrixA>& A, const Eigen::EigenBase<VectorB>& b) {
        return from_inequalities(A, b, Matrix<Scalar>(0, A.cols()), Vector<Scalar>(0));
    }

    /// {y : A y >= b, E y = e}.
    template <class MatrixA, class VectorB, class MatrixE, class VectorE>
    static Polyhedron from_inequalities(const Eigen::EigenBase<MatrixA>& A, const Eigen::EigenBase<VectorB>& b,
                                        const Eigen::EigenBase<MatrixE>& E, const Eigen::EigenBase<VectorE>& e) {
        detail::require_count("E", E.cols(), "columns", A.cols(), "as many as A");
        detail::Description<Scalar> lists = detail::no_lists<Scalar>(A.cols());
        lists.facets = detail::checked_system<Scalar>("A", A, "b", b);
        lists.equations = detail::checked_system<Scalar>("E", E, "e", e);
        return detail::PolyhedronAccess::make(std::move(lists), detail::Given::inequalities);
    }

    /// conv(points) + cone(directions) + span(lines), which is empty if there is no point.
    template <class Points, class Directions = Matrix<Scalar>, class Lines = Matrix<Scalar>>
    static Polyhedron from_generators(const Eigen::EigenBase<Points>& points,
                                      const Eigen::EigenBase<Directions>& directions = Matrix<Scalar>(),
                                      const Eigen::EigenBase<Lines>& lines = Matrix<Scalar>()) {
        const Index q = points.cols();
        detail::Description<Scalar> lists = detail::no_lists<Scalar>(q);
        lists.vertices = detail::checked_dense<Scalar>("points", points);
        lists.directions = detail::checked_list<Scalar>("directions", directions, q);
        lists.lines = detail::checked_list<Scalar>("lines", lines, q);
        return points.rows() == 0 ? empty(q)
                                  : detail::PolyhedronAccess::make(std::move(lists), detail::Given::generators);
    }

    static Polyhedron empty(Index q) {
        return detail::trusted(detail::empty_lists<Scalar>(detail::checked_dimension(q)));
    }

    static Polyhedron whole_space(Index q) {
        detail::Description<Scalar> lists = detail::no_lists<Scalar>(detail::checked_dimension(q));
        lists.vertices.setZero(1, q);
        lists.lines.setIdentity(q, q);
        return detail::trusted(detail::sorted(std::move(lists)));
    }

    [[nodiscard]] bool is_defined() const { return shared_ != nullptr; }
    /// True only for the image of a stopped solve that had too many facets to hand over in time. Its vertices are then
    /// the points found, extreme or not, and `facets` has to find them all again.
    [[nodiscard]] bool has_deferred_facets() const { return shared().is_deferred(); }

    [[nodiscard]] Index ambient_dimension() const { return shared().ambient_dimension(); }
    [[nodiscard]] bool is_empty() const { return shared().is_empty(); }

    /// The dimension of the affine hull, and -1 for the empty set.
    [[nodiscard]] Index dimension() const {
        if (is_empty()) {
            return -1;
        }
        return shared().has(detail::Given::inequalities)
                   ? ambient_dimension() - equations().rows()
                   : detail::rank_of(shared().rows(detail::Given::generators)) - 1;
    }

    [[nodiscard]] bool contains(const Vector<Scalar>& y) const {
        const Matrix<Scalar> point = detail::homogenized<Scalar>(checked_vector("y", y).transpose(), 1);
        return !shared().is_known_empty() && shared().holds(point);
    }

    /// Whether `other` is a subset.
    [[nodiscard]] bool contains(const Polyhedron& other) const {
        detail::require_same_space(*this, other);
        return other.is_empty() || (!is_empty() && shared().holds(other.shared()));
    }

    /// Whether the sets are equal, however they were given.
    friend bool operator==(const Polyhedron& left, const Polyhedron& right) {
        return left.contains(right) && right.contains(left);
    }

    /// The largest w * y, and none if there is no largest. The set must not be empty.
    [[nodiscard]] std::optional<Scalar> support(const Vector<Scalar>& w) const {
        const Matrix<Scalar> weight = detail::homogenized<Scalar>(checked_vector("w", w).transpose(), 0);
        if (is_empty()) {
            throw InputError("the polyhedron is empty, so its support function is minus infinity");
        }
        return shared().has(detail::Given::generators)
                   ? detail::support_of_generators(shared().rows(detail::Given::generators), weight)
                   : detail::support_of_inequalities(shared().rows(detail::Given::inequalities), weight);
    }

    // The lists are irredundant and in lexicographic order. Directions, lines and each w have a largest entry of
    // magnitude 1. The references last as long as this polyhedron or a copy of it.

    /// One point of each minimal face.
    [[nodiscard]] const Matrix<Scalar>& vertices() const {
        return shared().canonical(detail::Given::generators).vertices;
    }
    [[nodiscard]] const Matrix<Scalar>& directions() const {
        return shared().canonical(detail::Given::generators).directions;
    }
    [[nodiscard]] const Matrix<Scalar>& lines() const { return shared().canonical(detail::Given::generators).lines; }
    /// Rows [w, t] for w * y >= t. The empty set has the one row 0 >= 1.
    [[nodiscard]] const Matrix<Scalar>& facets() const {
        return shared().canonical(detail::Given::inequalities).facets;
    }
    /// Rows [w, t] for w * y == t.
    [[nodiscard]] const Matrix<Scalar>& equations() const {
        return shared().canonical(detail::Given::inequalities).equations;
    }

    /// The same set, converted now by the given back end. If that is for doubles only, it gets the rounded data, and
    /// decimals as written still go to the default one.
    template <class Enumeration = enumeration::Incremental<Scalar>>
    requires EnumerationBackend<Enumeration, Scalar>
    [[nodiscard]] Polyhedron converted(const enumeration::Settings& settings = {}) const {
        detail::Dualizers dualizers;
        if constexpr (EnumerationBackend<Enumeration, Rational>) {
            dualizers.exact = detail::dualize_by<Enumeration, Rational>;
        } else {
            dualizers = detail::default_dualizers<Rational>();
        }
        if constexpr (std::same_as<Enumeration, enumeration::Incremental<double>>) {
            dualizers.rounded = detail::dualize_with_fallback;
        } else if constexpr (!detail::is_exact<Scalar>) {
            dualizers.rounded = detail::dualize_by<Enumeration, double>;
        }
        const detail::Given given =
            shared().has(detail::Given::generators) ? detail::Given::generators : detail::Given::inequalities;
        return detail::trusted(detail::convert(shared().lists(given), given, dualizers, settings));
    }

private:
    friend detail::PolyhedronAccess;

    [[nodiscard]] const detail::Representations<Scalar>& shared() const { return detail::PolyhedronAccess::of(*this); }

    [[nodiscard]] const Vector<Scalar>& checked_vector(const std::string& name, const Vector<Scalar>& vector) const {
        detail::require_count(name, vector.size(), "entries", ambient_dimension(), "one for each coordinate");
        detail::require_finite(name, vector);
        return vector;
    }

    std::shared_ptr<const detail::Representations<Scalar>> shared_;
};

} // namespace setopt

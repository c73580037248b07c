#pragma once

// The volume of a polytope, as the sum over a pulling triangulation: a face is the union of the cones from its first
// vertex over those of its facets that miss that vertex. The faces come from an exact hull, so they fit together even
// if the vertices are rounded.

#include <setopt/core/detail/short_fraction.hpp>
#include <setopt/polyhedron/detail/exact_hull.hpp>

#include <algorithm>
#include <iterator>
#include <map>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
Scalar absolute_determinant(Matrix<Scalar>& A) {
    Scalar product = 1;
    for (Index k = 0; k < A.cols() && !is_zero(product); ++k) {
        Index best = k;
        for (Index j = k + 1; j < A.cols() && (!is_exact<Scalar> || is_zero(A(k, best))); ++j) {
            best = magnitude(A(k, j)) > magnitude(A(k, best)) ? j : best;
        }
        A.col(k).swap(A.col(best));
        product *= magnitude(A(k, k));
        for (Index j = k + 1; j < A.cols(); ++j) {
            if (!is_zero(A(k, j))) {
                const Scalar factor = A(k, j) / A(k, k);
                A.col(j).tail(A.rows() - k) -= factor * A.col(k).tail(A.rows() - k);
            }
        }
    }
    return product;
}

template <Number Scalar>
class Triangulation {
public:
    /// `vertices` has one vertex a row.
    Triangulation(const Matrix<Scalar>& vertices, Heartbeat& heartbeat)
        : points_(vertices.transpose()), edges_(points_.rows(), points_.rows()), heartbeat_(&heartbeat) {}

    Scalar volume() && {
        const Index q = points_.rows();
        ExactHull hull(q, *heartbeat_);
        for (Index k = 0; k < points_.cols(); ++k) {
            Vector<Rational> row = Vector<Rational>::Ones(q + 1);
            for (Index i = 0; i < q; ++i) {
                if constexpr (is_exact<Scalar>) {
                    row(i) = points_(i, k);
                } else {
                    row(i) = as_fraction(points_(i, k));
                }
            }
            hull.add(std::move(row));
        }
        if (!hull.flat_sides().empty()) {
            return 0;
        }
        std::vector<Face> facets;
        for (const RayId id : hull.cone().rays()) {
            facets.push_back(hull.generators_on(id.slot));
        }
        add_cones(facets, 0, q);
        for (Index k = 2; k <= q; ++k) {
            sum_ /= Scalar(k);
        }
        return sum_;
    }

private:
    using Face = rows::IndexSet;

    /// Adds the volumes of the cones from `apex` over these facets of a face that contains it.
    void add_cones(const std::vector<Face>& facets, Index apex, Index dimension) {
        apexes_.push_back(apex);
        std::unordered_map<Index, std::vector<std::size_t>> facets_at;
        for (std::size_t f = 0; f < facets.size(); ++f) {
            for (const Index vertex : facets[f]) {
                facets_at[vertex].push_back(f);
            }
        }
        for (std::size_t f = 0; f < facets.size(); ++f) {
            if (std::ranges::binary_search(facets[f], apex)) {
                continue;
            }
            if (std::ssize(facets[f]) == dimension) {
                add_simplex(facets[f]);
            } else {
                add_cones(ridges(facets[f], f, facets_at, dimension), facets[f].front(), dimension - 1);
            }
        }
        apexes_.pop_back();
    }

    /// The facets of a facet are the largest parts that it shares with others.
    std::vector<Face> ridges(const Face& facet, std::size_t own,
                             const std::unordered_map<Index, std::vector<std::size_t>>& facets_at, Index dimension) {
        std::map<std::size_t, Face> shared; // by places in the facet
        for (Index k = 0; k < std::ssize(facet); ++k) {
            const std::vector<std::size_t>& others = facets_at.at(facet[k]);
            (*heartbeat_)(50 * std::ssize(others));
            for (const std::size_t other : others) {
                shared[other].push_back(k);
            }
        }
        std::vector<Face> parts;
        for (auto& [other, part] : shared) {
            if (other != own && std::ssize(part) >= dimension - 1) {
                parts.push_back(std::move(part));
            }
        }
        std::vector<Face> largest;
        for (const Index k : rows::maximal_proper(parts, std::ssize(facet))) {
            std::ranges::transform(parts[k], std::back_inserter(largest.emplace_back()),
                                   [&](Index place) { return facet[place]; });
        }
        return largest;
    }

    void add_simplex(const Face& base) {
        (*heartbeat_)((is_exact<Scalar> ? 100 : 1) * edges_.size() * edges_.rows());
        Index column = 0;
        for (const std::span<const Index> corners : {std::span<const Index>(apexes_).subspan(1), std::span(base)}) {
            for (const Index corner : corners) {
                edges_.col(column++) = points_.col(corner) - points_.col(apexes_.front());
            }
        }
        sum_ += absolute_determinant(edges_);
    }

    Matrix<Scalar> points_; ///< one a column
    Matrix<Scalar> edges_;
    Heartbeat* heartbeat_;
    std::vector<Index> apexes_;
    Scalar sum_ = 0;
};

} // namespace setopt::detail

#pragma once

#include <setopt/polyhedron/detail/elimination.hpp>
#include <setopt/vector/detail/image.hpp>
#include <setopt/vector/detail/workspace.hpp>

#include <concepts>
#include <utility>
#include <vector>

namespace setopt::detail {

/// The rows H for which the feasible set is {u : H (u, 1) >= 0}. The first is h >= 0.
template <std::same_as<Rational> Exact>
Matrix<Exact> homogeneous_rows(const lp::Program<Exact>& program, Heartbeat& heartbeat) {
    const Index m = program.A.rows();
    const Index n = program.A.cols();
    const auto bounds_of = [&](Index k) -> const Bounds<Exact>& {
        return k < m ? program.rows[k] : program.columns[k - m];
    };
    std::vector<Index> first_row{1}; // of each row, and then of each column
    for (Index k = 0; k < m + n; ++k) {
        first_row.push_back(first_row.back() + (bounds_of(k).lower ? 1 : 0) + (bounds_of(k).upper ? 1 : 0));
    }
    heartbeat(200 * (first_row.back() + n) * n);
    Matrix<Exact> H = Matrix<Exact>::Zero(first_row.back(), n + 1);
    const auto put = [&](Index k, Index j, const Exact& in_lower, const Exact& in_upper) {
        if (bounds_of(k).lower) {
            H(first_row[k], j) = in_lower;
        }
        if (bounds_of(k).upper) {
            H(first_row[k + 1] - 1, j) = -in_upper;
        }
    };
    H(0, n) = 1;
    for (Index k = 0; k < m + n; ++k) {
        put(k, n, -bounds_of(k).lower.value_or(0), -bounds_of(k).upper.value_or(0));
    }
    for (Index j = 0; j < n; ++j) {
        put(m + j, j, 1, 1);
        for (typename SparseMatrix<Exact>::InnerIterator entry(program.A, j); entry; ++entry) {
            put(entry.row(), j, entry.value(), entry.value());
        }
    }
    return H;
}

/// The image under the cone {0}, without an LP. The form must be feasible.
template <std::same_as<Rational> Exact>
Image<Exact> eliminated_image(const Workspace<Exact>& space) {
    const Index n = space.form.column_count();
    const Index q = space.form.objective_count();
    Matrix<Exact> T = Matrix<Exact>::Zero(q + 1, n + 1);
    T.topLeftCorner(q, n) = space.form.program.objectives;
    T(q, n) = 1;
    Elimination<Exact> cone(homogeneous_rows(space.form.program, space.heartbeat()), T, space.heartbeat());

    Image<Exact> image;
    image.unit = Vector<Exact>::Ones(q);
    const auto head = [q](const Vector<Exact>& whole) { return Vector<Exact>(whole.head(q)); };
    std::vector<int> place; // of each ray among the vertices, or -1
    for (auto& [y, z] : cone.rays) {
        place.push_back(is_zero(z(n)) ? -1 : static_cast<int>(image.vertices.size()));
        if (is_zero(z(n))) {
            image.directions.push_back(normalized(head(y)));
            continue;
        }
        y /= z(n);
        ImagePoint<Exact>& vertex = image.vertices.emplace_back(ImagePoint<Exact>{head(y), {}, {}});
        for (Index j = 0; j < n && space.context.options.pre_images; ++j) {
            if (!is_zero(z(j))) {
                vertex.u.push_back({j, z(j) / z(n)});
            }
        }
    }
    for (const Vector<Exact>& line : cone.lines) {
        image.lines.push_back(head(line));
    }
    for (const auto& [normal, rays] : cone.facets) {
        Facet<Exact> facet{head(normal), -normal(q), {}};
        for (const int ray : rays) {
            if (place[ray] >= 0) {
                facet.vertices.push_back(place[ray]);
            }
        }
        if (!facet.vertices.empty()) { // else it is h >= 0
            image.facets.push_back(std::move(facet));
        }
    }
    for (const Vector<Exact>& normal : cone.equations) {
        image.equations.push_back({head(normal), -normal(q), {0}});
    }
    return image;
}

} // namespace setopt::detail

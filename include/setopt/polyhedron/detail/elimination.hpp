#pragma once

// The image of a cone under a linear map, by Fourier-Motzkin elimination. The cone's rays are enumerated first. Their
// incidences then tell which two inequalities combine to a facet, so that no redundant one is ever formed: to eliminate
// a variable is to cut the dual cone by an equation, which is a step of the double description method.

#include <setopt/core/detail/basis.hpp>
#include <setopt/enumeration/detail/cut_roles.hpp>
#include <setopt/enumeration/incremental.hpp>

#include <algorithm>
#include <concepts>
#include <utility>
#include <vector>

namespace setopt::detail {

/// {T z : H z >= 0}, in irredundant lists.
template <std::same_as<Rational> Exact>
class Elimination {
public:
    struct Ray {
        Vector<Exact> image;
        Vector<Exact> z; ///< which T maps to it
    };

    struct Side {
        Vector<Exact> normal;
        std::vector<int> rays; ///< those on it, in ascending order
    };

    std::vector<Ray> rays;
    Vectors<Exact> lines;
    std::vector<Side> facets;
    Vectors<Exact> equations;

    Elimination(const Matrix<Exact>& H, const Matrix<Exact>& T, Heartbeat& heartbeat)
        : n_(H.cols()), q_(T.rows()), heartbeat_(&heartbeat) {
        DoubleDescription<Exact> dual(n_ + q_, {.heartbeat = heartbeat_});
        ConeLists<Exact> graph = dual_of_graph(H, T);
        dual.restore(graph, Vectors<Exact>(static_cast<std::size_t>(graph.cut_count)));
        for (Index j = 0; j < n_; ++j) {
            dual.cut(Vector<Exact>::Unit(n_ + q_, j), {});
            dual.cut(-Vector<Exact>::Unit(n_ + q_, j), {});
        }
        take_lists(dual, T);
    }

private:
    /// The inequalities of {(z, T z) : H z >= 0}, as the rays of a cone whose cuts are `generators_`.
    ConeLists<Exact> dual_of_graph(const Matrix<Exact>& H, const Matrix<Exact>& T) {
        DoubleDescription<Exact> cone(n_, {.heartbeat = heartbeat_});
        const std::vector<Index> row_of_cut = cut_by_rows(cone, H);
        const std::vector<CutRole> roles = cut_roles(cone, heartbeat_);
        std::vector<std::vector<int>> on_cut(roles.size());
        const auto add_generator = [&](Vector<Exact> z, const auto& cuts) {
            (*heartbeat_)(50 * n_);
            for (const auto cut : cuts) {
                on_cut[cut].push_back(static_cast<int>(generators_.size()));
            }
            generators_.push_back(std::move(z));
        };
        for (const RayId id : cone.rays()) {
            add_generator(Vector<Exact>::Map(cone.ray(id.slot).data(), n_), cone.incidence(id.slot));
        }
        for (const Vector<Exact>& line : cone.lines()) {
            add_generator(line, first_indices(std::ssize(roles)));
            add_generator(-line, first_indices(std::ssize(roles)));
        }

        ConeLists<Exact> dual{
            .cut_count = static_cast<int>(generators_.size()), .rays = {}, .lines = {}, .exact_lines = {}};
        const auto lifted = [&](const Matrix<Exact>& rows, Index i) {
            Vector<Exact> normal = Vector<Exact>::Zero(n_ + q_);
            normal.head(n_) = rows.row(i);
            return normal;
        };
        for (std::size_t cut = 0; cut < roles.size(); ++cut) {
            if (roles[cut] == CutRole::facet) {
                dual.rays.push_back({lifted(H, row_of_cut[cut]), {}, std::move(on_cut[cut]), {}, std::nullopt});
                make_primitive(entries(dual.rays.back().entries));
            } else if (roles[cut] == CutRole::equation) {
                dual.lines.push_back(lifted(H, row_of_cut[cut]));
            }
        }
        dual.lines = basis_of(std::move(dual.lines), Exact(0));
        for (Index i = 0; i < q_; ++i) {
            dual.lines.emplace_back(lifted(T, i))(n_ + i) = -1;
        }
        for (Vector<Exact>& line : dual.lines) {
            make_primitive(entries(line));
        }
        return dual;
    }

    void take_lists(const ShrinkingCone<Exact>& dual, const Matrix<Exact>& T) {
        const std::vector<CutRole> roles = cut_roles(dual, heartbeat_);
        std::vector<int> place(roles.size(), -1);
        for (std::size_t k = 0; k < generators_.size(); ++k) {
            if (roles[k] == CutRole::facet) {
                place[k] = static_cast<int>(rays.size());
                Vector<Exact> image = mapped(T, generators_[k]);
                rays.push_back({std::move(image), std::move(generators_[k])});
            } else if (roles[k] == CutRole::equation) {
                lines.push_back(mapped(T, generators_[k]));
            }
        }
        lines = basis_of(std::move(lines), Exact(0));
        for (const RayId id : dual.rays()) {
            Side& side = facets.emplace_back(Side{Vector<Exact>::Map(&dual.ray(id.slot)[n_], q_), {}});
            for (const int cut : dual.incidence(id.slot)) {
                if (place[cut] >= 0) {
                    side.rays.push_back(place[cut]);
                }
            }
        }
        for (const Vector<Exact>& line : dual.lines()) {
            equations.emplace_back(line.tail(q_));
        }
    }

    Vector<Exact> mapped(const Matrix<Exact>& T, const Vector<Exact>& z) const {
        (*heartbeat_)(5 * T.size());
        Vector<Exact> image = Vector<Exact>::Zero(q_);
        for (Index j = 0; j < n_; ++j) {
            for (Index i = 0; i < q_ && !is_zero(z(j)); ++i) {
                if (!is_zero(T(i, j))) {
                    image(i) += T(i, j) * z(j);
                }
            }
        }
        return image;
    }

    Index n_;
    Index q_;
    Vectors<Exact> generators_; ///< the rays of the cone, and both senses of its lines
    Heartbeat* heartbeat_;
};

} // namespace setopt::detail

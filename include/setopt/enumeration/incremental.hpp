#pragma once

#include <setopt/enumeration/detail/double_description.hpp>
#include <setopt/enumeration/interface.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace setopt {
namespace detail {

/// Lexicographic order keeps the intermediate cones small. It starts at the last column, which holds the right sides.
/// Rows that come with their negatives are equations, and go first since they lower the dimension.
template <Number Scalar>
std::vector<Index> insertion_order(const Matrix<Scalar>& H) {
    Vectors<Scalar> keys;
    for (Index i = 0; i < H.rows(); ++i) {
        Vector<Scalar>& key = keys.emplace_back(H.row(i).transpose());
        std::rotate(key.begin(), key.end() - std::min<Index>(key.size(), 1), key.end());
    }
    std::vector<Index> order = first_indices(H.rows());
    std::ranges::stable_sort(order, [&](Index i, Index k) { return is_lexicographically_less(keys[i], keys[k]); });
    const std::vector<Index> sorted = order;
    std::stable_partition(order.begin(), order.end(), [&](Index i) {
        return std::ranges::binary_search(sorted, Vector<Scalar>(-keys[i]), is_lexicographically_less<Scalar>,
                                          [&](Index k) -> const Vector<Scalar>& { return keys[k]; });
    });
    return order;
}

/// Moves to the front the inequality that leaves the cone's lines most steeply. Starting from such a well-conditioned
/// simplex keeps rounding errors small.
inline void choose_pivot(const std::vector<Vector<double>>& lines, std::span<Vector<double>> cuts) {
    auto steepest = cuts.begin();
    double rise = 0;
    for (auto h = cuts.begin(); h != cuts.end(); ++h) {
        for (const Vector<double>& line : lines) {
            if (const double own = std::abs(primitive_dot(entries(*h), entries(line))); own > 2 * rise) {
                rise = own;
                steepest = h;
            }
        }
    }
    std::rotate(cuts.begin(), steepest, steepest + 1);
}

} // namespace detail

namespace enumeration {

/// The tuned back end. Benson's algorithms keep its double description from cut to cut.
template <Number Scalar = double>
struct Incremental {
    static Generators<Scalar> enumerate(const Matrix<Scalar>& H, const Settings& settings = {}) {
        std::vector<Vector<Scalar>> cuts;
        for (const Index i : detail::insertion_order(H)) {
            detail::make_primitive(detail::entries(cuts.emplace_back(H.row(i).transpose())));
        }
        detail::DoubleDescription<Scalar> cone(H.cols(), settings);
        bool pivoting = true;
        for (auto h = cuts.begin(); h != cuts.end(); ++h) {
            const std::size_t lines = cone.lines().size();
            if constexpr (!detail::is_exact<Scalar>) {
                if (pivoting) {
                    detail::choose_pivot(cone.lines(), {h, cuts.end()});
                }
            }
            cone.cut(*h, {});
            pivoting = pivoting && cone.lines().size() < lines;
        }
        return generators(cone);
    }

private:
    static Generators<Scalar> generators(const detail::ShrinkingCone<Scalar>& cone) {
        const std::vector<detail::RayId> rays = cone.rays();
        Generators<Scalar> found{Matrix<Scalar>(std::ssize(rays), cone.dimension()),
                                 Matrix<Scalar>(std::ssize(cone.lines()), cone.dimension())};
        for (Index i = 0; i < found.rays.rows(); ++i) {
            found.rays.row(i) = Vector<Scalar>::Map(cone.ray(rays[i].slot).data(), cone.dimension());
        }
        for (Index i = 0; i < found.lines.rows(); ++i) {
            found.lines.row(i) = cone.lines()[i];
        }
        return found;
    }
};

} // namespace enumeration
} // namespace setopt

#pragma once

#include <setopt/enumeration/detail/double_description.hpp>
#include <setopt/enumeration/detail/random_order.hpp>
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
    const std::vector<Index> sorted =
        sorted_indices(H.rows(), [&](Index i, Index k) { return is_lexicographically_less(keys[i], keys[k]); });
    std::vector<Index> order;
    std::vector<Index> inequalities;
    for (const Index i : sorted) {
        const Vector<Scalar> negative = -keys[i];
        const auto place = std::partition_point(sorted.begin(), sorted.end(),
                                                [&](Index k) { return is_lexicographically_less(keys[k], negative); });
        (place != sorted.end() && keys[*place] == negative ? order : inequalities).push_back(i);
    }
    order.insert(order.end(), inequalities.begin(), inequalities.end());
    return order;
}

/// The inequality that leaves the cone's lines most steeply. Starting from such a well-conditioned simplex keeps
/// rounding errors small.
inline Index steepest_cut(const Vectors<double>& lines, std::span<const Vector<double>> cuts) {
    Index steepest = 0;
    double rise = 0;
    for (Index k = 0; k < std::ssize(cuts); ++k) {
        for (const Vector<double>& line : lines) {
            if (const double own = std::abs(primitive_dot(entries(cuts[k]), entries(line))); own > 2 * rise) {
                rise = own;
                steepest = k;
            }
        }
    }
    return steepest;
}

/// Cuts a new cone by all rows of H. Returns the row of each of its cuts; the other rows are implied by those.
template <Number Scalar>
std::vector<Index> cut_by_rows(DoubleDescription<Scalar>& cone, const Matrix<Scalar>& H) {
    if constexpr (is_exact<Scalar>) {
        if (H.cols() <= few_dimensions) {
            return cut_in_random_order(cone, H);
        }
    }
    std::vector<Index> order = insertion_order(H);
    Vectors<Scalar> cuts;
    for (const Index i : order) {
        make_primitive(entries(cuts.emplace_back(H.row(i).transpose())));
    }
    std::vector<Index> taken;
    bool pivoting = true;
    for (Index k = 0; k < H.rows(); ++k) {
        const std::size_t lines = cone.lines().size();
        if constexpr (!is_exact<Scalar>) {
            if (pivoting) {
                const Index pivot = k + steepest_cut(cone.lines(), std::span(cuts).subspan(k));
                std::rotate(cuts.begin() + k, cuts.begin() + pivot, cuts.begin() + pivot + 1);
                std::rotate(order.begin() + k, order.begin() + pivot, order.begin() + pivot + 1);
            }
        }
        if (cone.cut(std::move(cuts[k]), {})) {
            taken.push_back(order[k]);
        }
        pivoting = pivoting && cone.lines().size() < lines;
    }
    return taken;
}

} // namespace detail

namespace enumeration {

/// The tuned back end. Benson's algorithms keep its double description from cut to cut.
template <Number Scalar = double>
struct Incremental {
    static Generators<Scalar> enumerate(const Matrix<Scalar>& H, const Settings& settings = {}) {
        detail::DoubleDescription<Scalar> cone(H.cols(), settings);
        detail::cut_by_rows(cone, H);
        return cone.take_generators();
    }
};

} // namespace enumeration
} // namespace setopt

#pragma once

#include <setopt/core/bounds.hpp>
#include <setopt/core/detail/kd_order.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace setopt::detail {

/// Finds the rows that a point may break, among many rows of few columns. Rows of like direction share a node, whose
/// box bounds all their activities at once.
class RowTree {
public:
    RowTree(const Matrix<double>& A, const std::vector<Bounds<double>>& bounds)
        : lengths_(A.rowwise().norm()), places_(bounds.size()) {
        lengths_ = (lengths_.array() > 0).select(lengths_, 1.0);
        Vectors<double> directions;
        for (Index row = 0; row < A.rows(); ++row) {
            directions.emplace_back(A.row(row).transpose() / lengths_(row));
        }
        order_ = KdOrder(directions).order;
        while (order_.size() > leaves_ * leaf_size) {
            leaves_ *= 2;
        }
        nodes_.assign(2 * leaves_, {Vector<double>::Ones(A.cols()), -Vector<double>::Ones(A.cols())});
        for (std::size_t place = 0; place < order_.size(); ++place) {
            const auto row = static_cast<Index>(order_[place]);
            places_[row] = place;
            for_nodes_of(row, [&](Node& node) {
                node.least = node.least.cwiseMin(directions[row]);
                node.most = node.most.cwiseMax(directions[row]);
                node.length = std::max(node.length, lengths_(row));
            });
            admit(row, bounds[row]);
        }
    }

    /// From now on the row may have these bounds too.
    void admit(Index row, const Bounds<double>& bounds) {
        for_nodes_of(row, [&](Node& node) {
            node.lower = std::max(node.lower, bounds.lower.value_or(-HUGE_VAL) / lengths_(row));
            node.upper = std::min(node.upper, bounds.upper.value_or(HUGE_VAL) / lengths_(row));
        });
    }

    /// Calls `visit` on each row that the point or the ray u may break by more than `excess`, which `visit` may raise.
    /// Returns the number of nodes that it has opened.
    template <class Visit>
    Index search(const Vector<double>& u, bool is_ray, const double& excess, const Visit& visit,
                 std::size_t node = 1) const {
        Index opened = 1;
        if (node >= leaves_) {
            for (std::size_t place = first_place(node); place < first_place(node + 1); ++place) {
                visit(static_cast<Index>(order_[place]));
            }
            return opened;
        }
        const double left = nodes_[2 * node].most_excess(u, is_ray);
        const double right = nodes_[2 * node + 1].most_excess(u, is_ray);
        for (const bool is_left : {left >= right, !(left >= right)}) {
            if (!((is_left ? left : right) <= excess)) {
                opened += search(u, is_ray, excess, visit, is_left ? 2 * node : 2 * node + 1);
            }
        }
        return opened;
    }

private:
    static constexpr std::size_t leaf_size = 8;

    /// All but `length` is about its rows scaled to a length of 1.
    struct Node {
        Vector<double> least;
        Vector<double> most;
        double lower = -HUGE_VAL; ///< the highest
        double upper = HUGE_VAL;  ///< the lowest
        double length = 0;        ///< the largest

        [[nodiscard]] double most_excess(const Vector<double>& u, bool is_ray) const {
            double low = 0;
            double high = 0;
            for (Index j = 0; j < u.size(); ++j) {
                low += std::min(least(j) * u(j), most(j) * u(j));
                high += std::max(least(j) * u(j), most(j) * u(j));
            }
            const auto side = [&](double bound) { return is_ray && std::isfinite(bound) ? 0 : bound; };
            return length * std::max({side(lower) - low, high - side(upper), 0.0});
        }
    };

    [[nodiscard]] std::size_t first_place(std::size_t leaf) const {
        return ((leaf - leaves_) * order_.size() + leaves_ - 1) / leaves_;
    }

    template <class Edit>
    void for_nodes_of(Index row, Edit edit) {
        for (std::size_t node = leaves_ + places_[row] * leaves_ / order_.size(); node > 0; node /= 2) {
            edit(nodes_[node]);
        }
    }

    Vector<double> lengths_;
    std::vector<std::size_t> order_;  ///< the rows, of which each leaf has a stretch
    std::vector<std::size_t> places_; ///< of each row in that order
    std::size_t leaves_ = 1;
    std::vector<Node> nodes_; ///< the root is 1, and k has the children 2 k and 2 k + 1
};

} // namespace setopt::detail

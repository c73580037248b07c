#pragma once

// Curtis and Reid's scaling (1972): the exponents r_i of the rows and c_j of the columns that
//
//     minimize   the sum of (log2 |a_ij| + r_i + c_j)^2   over the entries that are not zero.
//
// The scaled matrix does not depend on the units that rows and columns came in.

#include <setopt/core/detail/vectors.hpp>
#include <setopt/core/error.hpp>
#include <setopt/core/scalar.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace setopt::detail {

/// Products of two powers of two up to this one stay within the range of doubles.
inline constexpr double widest_exponent = 450;

/// Scaling by powers of two rounds nothing.
inline double power_of_two(double exponent) {
    return std::ldexp(1.0, static_cast<int>(std::lround(std::clamp(exponent, -widest_exponent, widest_exponent))));
}

/// Rows and columns are the nodes of one graph, and each entry is an edge.
class CurtisReid {
public:
    explicit CurtisReid(Index nodes)
        : exponents_(Vector<double>::Zero(nodes)), parent_(static_cast<std::size_t>(nodes)) {
        std::iota(parent_.begin(), parent_.end(), 0);
    }

    void add_entry(Index row, Index column, double logarithm) {
        entries_.push_back({static_cast<int>(row), static_cast<int>(column), static_cast<float>(logarithm), 1});
        const Index joined = component(row);
        parent_[component(column)] = joined;
    }

    /// Entries that stay tiny, such as rounding residues, then lose their say.
    void solve() {
        fit();
        for (int round = 0; round < 2; ++round) {
            bool has_outlier = false;
            for (Entry& entry : entries_) {
                const double excess = -scaled_logarithm(entry) / outlier_bits;
                entry.weight = excess > 1 ? static_cast<float>(std::pow(excess, -4)) : 1;
                has_outlier = has_outlier || excess > 2;
            }
            if (has_outlier) {
                fit();
            }
        }
    }

    /// Shifts each row so that its largest entry among the nodes before `end` is 1.
    void equilibrate(Index end) {
        std::vector<double> largest(parent_.size(), -HUGE_VAL);
        for (const Entry& entry : entries_) {
            if (entry.column < end) {
                largest[entry.row] = std::max(largest[entry.row], scaled_logarithm(entry));
            }
        }
        for (Index node = 0; node < exponents_.size(); ++node) {
            exponents_(node) -= std::isfinite(largest[node]) ? largest[node] : 0;
        }
    }

    [[nodiscard]] double exponent(Index node) const { return exponents_(node); }

    /// Within a component the entries leave one degree of freedom: all rows up, all columns down.
    Index component(Index node) {
        while (parent_[node] != node) {
            node = parent_[node] = parent_[parent_[node]];
        }
        return node;
    }

private:
    struct Entry {
        int row;
        int column;
        float logarithm;
        float weight;
    };

    static constexpr double outlier_bits = 6;

    [[nodiscard]] double scaled_logarithm(const Entry& entry) const {
        return entry.logarithm + exponents_(entry.row) + exponents_(entry.column);
    }

    /// Conjugate gradients on the normal equations, preconditioned by their diagonal.
    void fit() {
        const Index nodes = exponents_.size();
        Vector<double> degree = Vector<double>::Constant(nodes, 1e-9);
        Vector<double> residual = Vector<double>::Zero(nodes);
        for (const Entry& entry : entries_) {
            for (const int node : {entry.row, entry.column}) {
                degree(node) += entry.weight;
                residual(node) -= entry.weight * scaled_logarithm(entry);
            }
        }
        Vector<double> step = Vector<double>::Zero(nodes);
        Vector<double> correction(nodes);
        double previous = 1;
        for (int iteration = 0; iteration < 200; ++iteration) {
            for (Index node = 0; node < nodes; ++node) {
                correction(node) = residual(node) / degree(node);
            }
            if (largest_entry(correction) < 0.02) {
                break;
            }
            const double size = residual.dot(correction);
            step = correction + size / previous * step;
            previous = size;
            Vector<double> image = Vector<double>::Zero(nodes);
            for (const Entry& entry : entries_) {
                const double change = entry.weight * (step(entry.row) + step(entry.column));
                image(entry.row) += change;
                image(entry.column) += change;
            }
            const double length = size / step.dot(image);
            exponents_ = exponents_ + length * step;
            residual = residual - length * image;
        }
    }

    std::vector<Entry> entries_;
    Vector<double> exponents_;
    std::vector<Index> parent_;
};

} // namespace setopt::detail

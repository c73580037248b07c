#pragma once

// The verifier's own scaling. Tolerances are relative to it, so a bug in the solver's scaling cannot hide an error.

#include <setopt/core/detail/scaling.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

namespace setopt::detail {

/// Rows and columns are the nodes of a graph, and each entry asks that log2(row unit / column unit) equal its own log2.
class UnitGraph {
public:
    UnitGraph(Index rows, Index columns)
        : rows_(rows), links_(static_cast<std::size_t>(rows + columns)), exponents_(links_.size()),
          components_(links_.size(), -1) {}

    /// Ignores entries that are zero, or beyond the range of doubles.
    void add(Index row, Index column, double entry) {
        if (std::isnormal(entry)) {
            const double exponent = std::log2(std::abs(entry));
            links_[row].push_back({rows_ + column, exponent});
            links_[rows_ + column].push_back({row, -exponent});
        }
    }

    /// Scales along a spanning forest, which undoes any change of units. Then balances by means, and by medians, which
    /// ignore outliers.
    void settle() {
        constexpr int mean_sweeps = 30;
        constexpr int median_sweeps = 2;
        for (Index node = 0; node < std::ssize(links_); ++node) {
            if (components_[node] < 0) {
                span_from(node);
            }
        }
        for (int count = 0; count < mean_sweeps + median_sweeps; ++count) {
            sweep(count >= mean_sweeps);
        }
    }

    /// Each connected part has one free factor. `sizes` has a typical size for each row and then each column, or 0,
    /// and the factors make the given percentile of them 1.
    void anchor(std::span<const double> sizes, std::size_t percentile) {
        std::vector<std::vector<double>> offsets(links_.size());
        for (std::size_t node = 0; node < sizes.size(); ++node) {
            if (std::isnormal(sizes[node])) {
                offsets[components_[node]].push_back(std::log2(sizes[node]) - exponents_[node]);
            }
        }
        for (std::vector<double>& wishes : offsets) {
            std::ranges::sort(wishes);
        }
        for (std::size_t node = 0; node < links_.size(); ++node) {
            const std::vector<double>& wishes = offsets[components_[node]];
            exponents_[node] += wishes.empty() ? 0 : wishes[(wishes.size() - 1) * percentile / 100];
        }
    }

    [[nodiscard]] double row_unit(Index row) const { return power_of_two(exponents_[row]); }
    [[nodiscard]] double column_unit(Index column) const { return power_of_two(exponents_[rows_ + column]); }

private:
    struct Link {
        Index node;
        double difference;
    };

    void span_from(Index root) {
        components_[root] = root;
        std::vector<Index> queue{root};
        for (std::size_t next = 0; next < queue.size(); ++next) {
            for (const auto& [node, difference] : links_[queue[next]]) {
                if (components_[node] < 0) {
                    components_[node] = root;
                    exponents_[node] = exponents_[queue[next]] - difference;
                    queue.push_back(node);
                }
            }
        }
    }

    void sweep(bool by_median) {
        std::vector<double> wishes;
        for (std::size_t node = 0; node < links_.size(); ++node) {
            wishes.clear();
            for (const auto& [other, difference] : links_[node]) {
                wishes.push_back(exponents_[other] + difference);
            }
            if (by_median && wishes.size() > 2) {
                std::ranges::sort(wishes);
                wishes = {wishes[(wishes.size() - 1) / 2], wishes[wishes.size() / 2]};
            }
            if (!wishes.empty()) {
                exponents_[node] =
                    std::accumulate(wishes.begin(), wishes.end(), 0.0) / static_cast<double>(wishes.size());
            }
        }
    }

    Index rows_;
    std::vector<std::vector<Link>> links_;
    std::vector<double> exponents_;
    std::vector<Index> components_;
};

} // namespace setopt::detail

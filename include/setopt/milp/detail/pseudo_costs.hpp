#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

namespace setopt::detail {

/// For each column, what branching down and up has added to the bound so far, for each unit that the column moved.
class PseudoCosts {
public:
    explicit PseudoCosts(std::size_t columns) : columns_(columns) {}

    void record(int column, bool is_up, double distance, double rise) {
        constexpr double least_distance = 1e-3;
        const double rate = std::max(rise, 0.0) / std::max(distance, least_distance);
        columns_[column][is_up].add(rate);
        all_.add(rate);
    }

    [[nodiscard]] bool is_known(int column, bool is_up) const { return columns_[column][is_up].count > 0; }

    [[nodiscard]] double rise(int column, bool is_up, double distance) const {
        return distance * (is_known(column, is_up) ? columns_[column][is_up] : all_).value;
    }

    /// The product rule: a branching is good if both children rise.
    static double score(double down, double up) {
        constexpr double least_rise = 1e-9;
        return std::max(down, least_rise) * std::max(up, least_rise);
    }

private:
    /// Old rates fade, since the cost changes between solves.
    struct Mean {
        double value = 1;
        int count = 0;

        void add(double rate) {
            constexpr int memory = 16;
            count = std::min(count + 1, memory);
            value += (rate - value) / count;
        }
    };

    std::vector<std::array<Mean, 2>> columns_;
    Mean all_;
};

} // namespace setopt::detail

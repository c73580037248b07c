#pragma once

// The minimum of w * y over a set is concave in w. So in the plane, the optima for two weights bound the minima for all
// weights between them, and exactly so if one point is optimal for both.

#include <setopt/vector/detail/image.hpp>

#include <cmath>
#include <iterator>
#include <optional>
#include <set>
#include <vector>

namespace setopt::detail {

/// Positive if `to` lies counterclockwise of `from`. Its sign is exact, so that it orders close weights too.
template <class From, class To>
typename From::Scalar turn(const From& from, const To& to) {
    if constexpr (is_exact<typename From::Scalar>) {
        return from(0) * to(1) - from(1) * to(0);
    } else {
        const double product = from(1) * to(0);
        return std::fma(from(0), to(1), -product) - std::fma(from(1), to(0), -product);
    }
}

/// Optima of a set in the plane, for weights in a pointed cone.
class Envelope {
public:
    /// How far the set passes a halfspace at most.
    struct Depth {
        double measured;
        double error; ///< that the LPs may add to it
    };

    [[nodiscard]] bool empty() const { return optima_.empty(); }

    /// The point is the optimum for its weight.
    void add(const ImagePoint<double>& point) {
        optima_.insert({point.weight, point.y, point.error * largest_entry(point.weight)});
    }

    /// Nothing unless the normal lies between two of the weights.
    [[nodiscard]] std::optional<Depth> depth(const Facet<double>& halfspace) const {
        const Eigen::Vector2d w = halfspace.w;
        const auto after = optima_.upper_bound({w, Eigen::Vector2d::Zero(), 0});
        if (after == optima_.begin() || after == optima_.end()) {
            return std::nullopt;
        }
        const Optimum& before = *std::prev(after);
        // w = early * before.weight + late * after->weight
        const double early = turn(w, after->weight) / turn(before.weight, after->weight);
        const double late = turn(before.weight, w) / turn(before.weight, after->weight);
        if (!(early >= 0 && late >= 0)) {
            return std::nullopt;
        }
        const double least = w.dot(before.y) + late * after->weight.dot(after->y - before.y);
        return Depth{halfspace.offset - least, early * before.error + late * after->error};
    }

    [[nodiscard]] std::vector<ImagePoint<double>> points() const {
        std::vector<ImagePoint<double>> all;
        all.reserve(optima_.size());
        for (const auto& [weight, y, error] : optima_) {
            all.push_back({y, {}, weight, error / largest_entry(weight)});
        }
        return all;
    }

private:
    struct Optimum {
        Eigen::Vector2d weight;
        Eigen::Vector2d y;
        double error;

        bool operator<(const Optimum& other) const { return turn(weight, other.weight) > 0; }
    };

    std::set<Optimum> optima_;
};

} // namespace setopt::detail

#pragma once

#include <setopt/core/vectors.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

namespace setopt::detail {

/// An order of points in which consecutive ones are mostly close: that of a k-d tree, nearer half first.
class Tour {
public:
    explicit Tour(Vectors<double> points) : order(points.size()), points_(std::move(points)) {
        std::iota(order.begin(), order.end(), std::size_t{0});
        if (!points_.empty()) {
            last_ = &*std::min_element(points_.begin(), points_.end(), is_lexicographically_less<double>);
            arrange(order.begin(), order.end());
        }
    }

    std::vector<std::size_t> order;

private:
    using Position = std::vector<std::size_t>::iterator;

    void arrange(Position first, Position last) {
        if (last - first == 1) {
            last_ = &points_[*first];
            return;
        }
        Index axis = 0;
        double widest = -1;
        double sense = 1;
        for (Index i = 0; i < last_->size(); ++i) {
            const auto [low, high] = std::minmax_element(
                first, last, [&](std::size_t left, std::size_t right) { return points_[left](i) < points_[right](i); });
            if (const double width = points_[*high](i) - points_[*low](i); width > widest) {
                axis = i;
                widest = width;
                sense = (*last_)(i) <= points_[*low](i) + width / 2 ? 1 : -1;
            }
        }
        const auto middle = first + (last - first) / 2;
        std::nth_element(first, middle, last, [&](std::size_t left, std::size_t right) {
            return sense * points_[left](axis) < sense * points_[right](axis);
        });
        arrange(first, middle);
        arrange(middle, last);
    }

    Vectors<double> points_;
    const Vector<double>* last_ = nullptr;
};

/// Reorders items so that the LPs about them have similar bases. `place(item)` is a vector.
template <class Item, class Place>
void arrange_as_tour(std::vector<Item>& items, Place place) {
    Vectors<double> points;
    for (const Item& item : items) {
        const auto& own = place(item);
        Vector<double>& point = points.emplace_back(own.size());
        std::transform(own.data(), own.data() + own.size(), point.data(),
                       [](const auto& entry) { return tame(entry); });
    }
    const Tour tour(std::move(points));
    std::vector<Item> arranged;
    arranged.reserve(items.size());
    for (const std::size_t index : tour.order) {
        arranged.push_back(std::move(items[index]));
    }
    items = std::move(arranged);
}

} // namespace setopt::detail

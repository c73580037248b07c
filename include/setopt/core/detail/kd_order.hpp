#pragma once

#include <setopt/core/detail/numbers.hpp>
#include <setopt/core/detail/vectors.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

namespace setopt::detail {

/// An order of points in which consecutive ones are mostly close: that of a k-d tree, nearer half first.
class KdOrder {
public:
    explicit KdOrder(Vectors<double> points) : order(points.size()), points_(std::move(points)) {
        std::iota(order.begin(), order.end(), std::size_t{0});
        if (!points_.empty()) {
            last_ = &*std::ranges::min_element(points_, is_lexicographically_less<double>);
            arrange(order.data(), order.data() + order.size());
        }
    }

    std::vector<std::size_t> order;

private:
    void arrange(std::size_t* first, std::size_t* last) {
        if (last - first == 1) {
            last_ = &points_[*first];
            return;
        }
        Index axis = 0;
        double widest = -1;
        double sense = 1;
        for (Index i = 0; i < last_->size(); ++i) {
            double low = HUGE_VAL;
            double high = -HUGE_VAL;
            for (const std::size_t* point = first; point != last; ++point) {
                low = std::min(low, points_[*point](i));
                high = std::max(high, points_[*point](i));
            }
            if (const double width = high - low; width > widest) {
                axis = i;
                widest = width;
                sense = (*last_)(i) <= low + width / 2 ? 1 : -1;
            }
        }
        std::size_t* const middle = first + (last - first) / 2;
        std::nth_element(first, middle, last, [&](std::size_t left, std::size_t right) {
            return sense * points_[left](axis) < sense * points_[right](axis);
        });
        arrange(first, middle);
        arrange(middle, last);
    }

    Vectors<double> points_;
    const Vector<double>* last_ = nullptr;
};

template <Number Scalar>
Vector<double> tamed(const Vector<Scalar>& vector) {
    return converted(vector, tame<Scalar>);
}

/// Reorders items so that the LPs about them have similar bases. `place(item)` is a vector.
template <class Item, class Place>
void sort_in_kd_order(std::vector<Item>& items, Place place) {
    Vectors<double> points;
    for (const Item& item : items) {
        points.push_back(tamed(place(item)));
    }
    const KdOrder kd(std::move(points));
    std::vector<Item> sorted;
    for (const std::size_t index : kd.order) {
        sorted.push_back(std::move(items[index]));
    }
    items.swap(sorted);
}

} // namespace setopt::detail

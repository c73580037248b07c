#pragma once

// The one sort that a solve needs, since each further comparison would compile std::sort again.

#include <setopt/core/callback.hpp>
#include <setopt/core/list.hpp>

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <utility>

namespace setopt::detail {

using Permutation = List<std::size_t>;

/// The numbers below `count`, sorted by `precedes`. Those that tie stay in their order.
inline Permutation sorted_order(std::size_t count, Callback<bool(std::size_t, std::size_t)> precedes) {
    Permutation order(count);
    std::iota(order.begin(), order.end(), std::size_t{0});
    std::sort(order.begin(), order.end(), [&precedes](std::size_t left, std::size_t right) {
        const bool is_earlier = left < right;
        return left != right && precedes(is_earlier ? right : left, is_earlier ? left : right) != is_earlier;
    });
    return order;
}

/// Item k becomes the former item `order[k]`.
template <class Item>
void rearrange(List<Item>& items, const Permutation& order) {
    List<Item> arranged;
    arranged.reserve(items.size());
    for (const std::size_t index : order) {
        arranged.push_back(std::move(items[index]));
    }
    items.swap(arranged);
}

} // namespace setopt::detail

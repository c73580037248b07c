#pragma once

#include <numeric>
#include <vector>

namespace setopt::detail::simplex {

/// Items filed under their counts, in doubly linked rings. The heads of the rings follow the items.
class Buckets {
public:
    void reset(int items) {
        items_ = items;
        next_.resize(2 * items + 1);
        std::iota(next_.begin(), next_.end(), 0);
        previous_ = next_;
    }

    void remove(int item) {
        next_[previous_[item]] = next_[item];
        previous_[next_[item]] = previous_[item];
    }

    void file(int item, int count) {
        remove(item);
        const int head = items_ + count;
        next_[item] = next_[head];
        previous_[item] = head;
        previous_[next_[head]] = item;
        next_[head] = item;
    }

    /// A ring ends at an index beyond the items.
    [[nodiscard]] int first(int count) const { return next_[items_ + count]; }
    [[nodiscard]] int next(int item) const { return next_[item]; }

private:
    int items_ = 0;
    std::vector<int> next_;
    std::vector<int> previous_;
};

} // namespace setopt::detail::simplex

#pragma once

// Unlike their namesakes in std, these inline their test once and not seven times, which shortens the build.

namespace setopt::detail {

template <class Items, class Test>
bool all_of(Items& items, Test test) {
    for (auto& item : items) {
        if (!test(item)) {
            return false;
        }
    }
    return true;
}

template <class Items, class Test>
bool any_of(Items& items, Test test) {
    for (auto& item : items) {
        if (test(item)) {
            return true;
        }
    }
    return false;
}

} // namespace setopt::detail

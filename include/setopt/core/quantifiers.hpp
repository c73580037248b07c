#pragma once

// Unlike their namesakes in std, these inline their test once and not seven times, which shortens the build. They are
// objects, so that argument-dependent lookup never finds them in a user's code.

namespace setopt::detail {

inline constexpr auto all_of = [](auto& items, auto test) {
    for (auto& item : items) {
        if (!test(item)) {
            return false;
        }
    }
    return true;
};

inline constexpr auto any_of = [](auto& items, auto test) {
    for (auto& item : items) {
        if (test(item)) {
            return true;
        }
    }
    return false;
};

} // namespace setopt::detail

#pragma once

// The front of integer variables has jumps. So a limit that is copied from a report, and misses its point by the digits
// that the report drops, could give a far worse answer.

#include <setopt/choice/preference.hpp>
#include <setopt/model/senses.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string_view>

namespace setopt::detail::choice {

/// The most that rounding to ten digits, or to as many as it has, can have changed the number. A short one is taken as
/// meant, and a whole one never gives way to the next.
inline double lost_digits(double value) {
    constexpr int printed = 10;
    constexpr int few = 6;
    std::array<char, 32> text{};
    const std::string_view shortest(
        text.data(),
        std::to_chars(text.data(), text.data() + text.size(), std::abs(value), std::chars_format::scientific).ptr);
    const int digits = static_cast<int>(shortest.find('e')) - 1;
    if (digits <= few) {
        return 0;
    }
    const double last_place = std::floor(std::log10(std::abs(value))) + 1 - std::max(digits, printed);
    return 0.4999 * std::pow(10, std::min(last_place, 0.0));
}

/// Loosens limits and points by that much. What does not fit the problem is left for `Question` to refuse.
template <Number Scalar>
Preference<Scalar> as_typed(const VectorProblem<Scalar>& problem, Preference<Scalar> preference) {
    if constexpr (!is_exact<Scalar>) {
        const auto senses = problem.constraints.is_continuous() ? std::nullopt : senses_of(problem);
        for (Index i = 0; senses && i < std::ssize(*senses); ++i) {
            const auto loosen = [&](double& value) {
                value += ((*senses)[i] == Sense::min ? 1 : -1) * lost_digits(value);
            };
            if (i < std::ssize(preference.limits) && preference.limits[i]) {
                loosen(*preference.limits[i]);
            }
            for (Index k = 0; i < preference.reach.cols() && k < preference.reach.rows(); ++k) {
                loosen(preference.reach(k, i));
            }
        }
    }
    return preference;
}

} // namespace setopt::detail::choice

#pragma once

// Error bounds and exact signs rest on IEEE arithmetic, as written and rounded to nearest.

#include <setopt/core/error.hpp>

#include <cfenv>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || defined(_M_FP_FAST) ||  \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__ > 0)
#error "setopt would give wrong answers under -ffast-math, -Ofast or their parts: add -fno-fast-math for this file"
#endif

namespace setopt::detail {

/// While it lives, this thread and those that it starts have the default arithmetic. The host may round otherwise, trap
/// on infinity, or flush tiny numbers to zero, as any library in the process that was linked with -ffast-math makes it.
class DefaultFloatEnvironment {
public:
    DefaultFloatEnvironment() {
        std::fegetenv(&hosts_);
        std::fesetenv(FE_DFL_ENV);
        if (!keeps_order_of_sums()) {
            std::fesetenv(&hosts_);
            throw InputError("setopt was compiled with a flag that reorders sums, such as -fassociative-math");
        }
    }

    DefaultFloatEnvironment(const DefaultFloatEnvironment&) = delete;
    DefaultFloatEnvironment& operator=(const DefaultFloatEnvironment&) = delete;
    ~DefaultFloatEnvironment() { std::fesetenv(&hosts_); }

private:
    /// Clang has no macro that tells.
    static bool keeps_order_of_sums() {
        const volatile double unknown = 1;
        const double one = unknown;
        const double tiny = unknown * 0x1p-100;
        return (one + tiny) - one == 0;
    }

    std::fenv_t hosts_{};
};

} // namespace setopt::detail

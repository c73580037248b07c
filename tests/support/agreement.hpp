#pragma once

#include "support/catch.hpp"
#include "support/comparison.hpp"
#include "support/fallbacks.hpp"
#include "support/random_problems.hpp"

#include <setopt/setopt.hpp>
#include <setopt/verify/verify.hpp>

#include <cstdint>

namespace support {

template <class Problem, class AnyResult>
void check_verified(const Problem& problem, const AnyResult& result) {
    try {
        const auto verdict = verify(problem, result);
        CAPTURE(verdict.message);
        CHECK(static_cast<bool>(verdict));
    } catch (const setopt::Undecided& question) {
        FAIL_CHECK(question.what());
    }
}

/// Solves the problem of this seed in both scalars, and returns its status. The seed also picks its kind.
inline setopt::Status check_scalars_agree(std::uint64_t seed, const Shape& shape, const setopt::Options& options,
                                          Fallbacks& fallbacks) {
    using setopt::Rational;
    CAPTURE(seed);
    const auto compare = [&](const auto& rounded_problem, const auto& exact_problem) {
        const auto exact = solve(exact_problem, options);
        decltype(solve(rounded_problem)) rounded;
        CHECK_NOTHROW(rounded = solve(rounded_problem, options));
        fallbacks.add(rounded.statistics);
        CHECK(rounded.status == exact.status);
        CHECK(agree(rounded.image, exact.image));
        CHECK(agree(rounded.natural_cone, exact.natural_cone));
        check_verified(rounded_problem, rounded);
        check_verified(exact_problem, exact);
        return exact.status;
    };
    return seed % 2 == 0
               ? compare(random_vector_problem<double>(seed, shape), random_vector_problem<Rational>(seed, shape))
               : compare(random_set_problem<double>(seed, shape), random_set_problem<Rational>(seed, shape));
}

} // namespace support

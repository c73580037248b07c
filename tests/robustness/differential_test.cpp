#include "support/case_count.hpp"
#include "support/catch.hpp"
#include "support/comparison.hpp"
#include "support/random_problems.hpp"

#include <setopt/setopt.hpp>
#include <setopt/verify/verify.hpp>

#include <set>

using namespace setopt;
using namespace support;

namespace {

/// Solves the problem of this seed in both scalars. The seed also picks its kind and the options.
Status compare_scalars(std::uint64_t seed) {
    CAPTURE(seed);
    const Options options{.algorithm = seed % 3 == 0 ? Algorithm::primal : Algorithm::dual, .unbounded = seed % 8 != 1};
    const auto compare = [&](const auto& rounded_problem, const auto& exact_problem) {
        const auto exact = solve(exact_problem, options);
        decltype(solve(rounded_problem)) rounded;
        CHECK_NOTHROW(rounded = solve(rounded_problem, options));
        CHECK(rounded.status == exact.status);
        CHECK(agree(rounded.image, exact.image));
        const auto verdict = verify(rounded_problem, rounded);
        CAPTURE(verdict.message);
        CHECK(static_cast<bool>(verdict));
        return exact.status;
    };
    return seed % 2 == 0 ? compare(random_vector_problem<double>(seed), random_vector_problem<Rational>(seed))
                         : compare(random_set_problem<double>(seed), random_set_problem<Rational>(seed));
}

} // namespace

TEST_CASE("doubles and rationals agree on small degenerate problems of every status") {
    std::set<Status> seen;
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_DIFFERENTIAL_CASES", 400); ++seed) {
        seen.insert(compare_scalars(seed));
    }
    CHECK(seen == std::set{Status::solved, Status::infeasible, Status::unbounded, Status::no_solution});
}

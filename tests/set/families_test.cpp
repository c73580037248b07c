#include "support/case_count.hpp"
#include "support/catch.hpp"
#include "support/fallbacks.hpp"
#include "support/families.hpp"

#include <setopt/setopt.hpp>
#include <setopt/verify/verify.hpp>

using namespace setopt;
using namespace support;

namespace {

/// These problems are large enough for what small ones never reach: lazy rows, and jumps between bases.
template <class Make>
void verify_family(Make make) {
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_FAMILY_CASES", 4); ++seed) {
        CAPTURE(seed);
        const SetProblem<> problem = make(seed);
        auto result = solve(problem);
        REQUIRE(result.status == Status::solved);
        check_no_fallback(result.statistics);
        // A search that starts far from a minimizer has no tie to a vertex, and takes the most steps.
        const Vector<> middle = (result.minimizers.front().x + result.minimizers.back().x) / 2;
        const Evaluation<> evaluation = Explorer(problem).evaluate(middle);
        check_no_fallback(evaluation.statistics);
        result.minimizers.push_back(evaluation.better.value_or(Minimizer<>{middle, evaluation.value}));
        result.proven.push_back(true);
        const auto verdict = verify(problem, result);
        CAPTURE(verdict.message);
        CHECK(static_cast<bool>(verdict));
    }
}

} // namespace

TEST_CASE("the verifier confirms solutions of problems with many decisions and many more rows") {
    verify_family([](std::uint64_t seed) { return monotone_problem(seed, seed % 2 == 0 ? 24 : 44, 60); });
}

TEST_CASE("the verifier confirms solutions of problems with many auxiliary variables and ties") {
    verify_family([](std::uint64_t seed) { return supply_problem(seed, 8, 12); });
}

#include "support/catch.hpp"
#include "support/paper_examples.hpp"

#include <setopt/setopt.hpp>

using namespace setopt;
using namespace support;

namespace {

/// Fails at the calls numbered `first` to `last`, counted over all instances.
struct FailingLp : lp::Glpk {
    using lp::Glpk::Glpk;

    lp::Status solve() {
        ++calls;
        return calls >= first && calls <= last ? lp::Status::failed : lp::Glpk::solve();
    }

    static inline int calls = 0;
    static inline int first = 0;
    static inline int last = 0;
};

} // namespace

TEST_CASE("an LP that fails at any call leads to the right answer or to a reported failure") {
    const Options options{.method = GENERATE(Method::fast, Method::textbook),
                          .algorithm = GENERATE(Algorithm::primal, Algorithm::dual)};
    const auto solve_failing = [&](int first, int last) {
        FailingLp::calls = 0;
        FailingLp::first = first;
        FailingLp::last = last;
        return SetOpt<FailingLp>(options).solve(first_example<double>());
    };
    const auto calls = static_cast<int>(solve_failing(0, 0).statistics.lps);
    REQUIRE(calls > 20);
    for (int k = 1; k <= calls; ++k) {
        CAPTURE(k);
        const SetResult<> recovered = solve_failing(k, k);
        CHECK(equal(recovered.image.vertices(), rows_of({{-1, 4}, {0, 2}, {2, 0}, {4, -1}})));
        CHECK(decisions_of(recovered) == std::vector{vector_of({0, 0}), vector_of({0, 1})});
        CHECK_THROWS_WITH(solve_failing(k, 1'000'000), mentions("--exact"));
    }
}

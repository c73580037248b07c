#include "support/agreement.hpp"
#include "support/case_count.hpp"
#include "support/catch.hpp"
#include "support/comparison.hpp"
#include "support/fallbacks.hpp"
#include "support/random_problems.hpp"

#include <setopt/setopt.hpp>
#include <setopt/verify/verify.hpp>

#include <set>

using namespace setopt;
using namespace support;

TEST_CASE("doubles and rationals agree on small degenerate problems of every status") {
    std::set<Status> seen;
    Fallbacks fallbacks;
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_DIFFERENTIAL_CASES", 400); ++seed) {
        const Options options{.algorithm = seed % 3 == 0 ? Algorithm::primal : Algorithm::dual,
                              .unbounded = seed % 8 != 1};
        seen.insert(check_scalars_agree(seed, {}, options, fallbacks));
    }
    CHECK(seen == std::set{Status::solved, Status::infeasible, Status::unbounded, Status::no_solution});
    CHECK(fallbacks.whole() <= 0.003); // the rare problem that is wide after scaling
    CHECK(fallbacks.in_part() == 0);
    CHECK(fallbacks.lps() <= 0.2); // rationals confirm each infeasible or unbounded LP
}

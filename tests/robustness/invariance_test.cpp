#include "support/case_count.hpp"
#include "support/catch.hpp"
#include "support/comparison.hpp"
#include "support/disguise.hpp"
#include "support/fallbacks.hpp"

#include <setopt/setopt.hpp>
#include <setopt/verify/verify.hpp>

using namespace setopt;
using namespace support;

namespace {

/// Solves each seed's problem in disguise, as a set problem and as a vector problem in turn.
template <class Rewrite>
Fallbacks check_invariance(double room, Rewrite rewrite) {
    Fallbacks fallbacks;
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_INVARIANCE_CASES", 80); ++seed) {
        const SetProblem<> original = random_set_problem<double>(seed);
        const Options options{.unbounded = true};
        const auto check = [&](const auto& plain, auto dress) {
            CAPTURE(seed);
            const auto expected = solve(plain, options);
            const Matrix<>& vertices = expected.image.vertices();
            const double size =
                vertices.rows() < 2 ? 1 : (vertices.colwise().maxCoeff() - vertices.colwise().minCoeff()).maxCoeff();
            Disguise disguise(original);
            Dice dice(seed + 1);
            rewrite(disguise, size, dice);
            const auto problem = dress(disguise);
            decltype(solve(problem)) result;
            CHECK_NOTHROW(result = solve(problem, options));

            fallbacks.add(result.statistics);
            CHECK(result.status == expected.status);
            CHECK(agree(disguise.mapped_back(result.image), expected.image, room * std::max(size, 1.0)));
            const auto verdict = verify(problem, result);
            CAPTURE(verdict.message);
            CHECK(static_cast<bool>(verdict));
        };
        if (seed % 2 == 0) {
            check(original.relaxation(), [](const Disguise& disguise) { return disguise.problem; });
        } else {
            check(original, [](const Disguise& disguise) { return SetProblem(disguise.problem, disguise.decisions); });
        }
    }
    return fallbacks;
}

} // namespace

TEST_CASE("the answer does not depend on the order or the units of rows, columns and objectives, nor on duplicates") {
    const bool rescale = GENERATE(false, true);
    CAPTURE(rescale);
    const Fallbacks fallbacks = check_invariance(1e-8, [&](Disguise& disguise, double /*size*/, Dice& dice) {
        disguise.rewrite_rows(rescale, dice);
        disguise.rewrite_columns(rescale, dice);
        disguise.rewrite_objectives(rescale, dice);
    });
    CHECK(fallbacks.whole() + fallbacks.in_part() <= (rescale ? 0.025 : 0));
}

TEST_CASE("the answer does not depend on a shift by a million times the image's size") {
    const bool by_constant = GENERATE(false, true);
    CAPTURE(by_constant);
    // Out there the data are rounded to 1e-10 of the size.
    const Fallbacks fallbacks = check_invariance(
        1e-6, [&](Disguise& disguise, double size, Dice& dice) { disguise.shift_objectives(size, by_constant, dice); });
    // With shifted variables, half of the set problems miss the accuracy in doubles, and go to rationals.
    CHECK(fallbacks.whole() + fallbacks.in_part() <= (by_constant ? 0 : 0.3));
}

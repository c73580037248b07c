// A shortcut that is never taken passes every other test.

#include "support/catch.hpp"
#include "support/families.hpp"

#include <setopt/setopt.hpp>
#include <setopt/verify/verify.hpp>

#include <cstdint>
#include <stop_token>

namespace shortcut_tests {

using namespace setopt;
using namespace support;
using detail::Shortcut;

/// Solves `make(seed)` for the first seed on which the shortcut is taken, and has the verifier confirm the result.
template <class Make>
void check_taken_and_right(Shortcut shortcut, Make make, const Options& options = {}) {
    constexpr std::uint64_t most_seeds = 200;
    for (std::uint64_t seed = 0; seed < most_seeds; ++seed) {
        const SetProblem<> problem = make(seed);
        detail::Context<double> context(options, detail::built_in_backends<double>());
        const SetResult<> result = detail::solve_set_in(problem, context);
        if (context.counts[shortcut] > 0) {
            const Verdict<> verdict = verify(problem, result);
            CAPTURE(seed, verdict.message);
            CHECK(result.status == Status::solved);
            CHECK(context.counts.exact_decisions + context.counts.exact_solves == 0); // nothing has mended it
            CHECK(static_cast<bool>(verdict));
            return;
        }
    }
    FAIL("no seed takes the shortcut");
}

SetProblem<> few_rows(std::uint64_t seed) { return monotone_problem(seed, 6, 12); }
SetProblem<> many_rows(std::uint64_t seed) { return monotone_problem(seed, 24, 60); }
SetProblem<> small_supply(std::uint64_t seed) { return supply_problem(seed, 4, 5); }
SetProblem<> large_supply(std::uint64_t seed) { return supply_problem(seed, 8, 12, 3); }
SetProblem<> three_objectives(std::uint64_t seed) { return supply_problem(seed, 4, 5, 3); }

TEST_CASE("the only decision that reaches a vertex is a minimizer") {
    check_taken_and_right(Shortcut::unique_decision, few_rows);
}

TEST_CASE("a vertex that an earlier minimizer reaches is skipped") {
    check_taken_and_right(Shortcut::skipped_vertex, few_rows);
}

TEST_CASE("a tangent turns a decision away from a vertex") {
    check_taken_and_right(Shortcut::tangent, few_rows, {.values = false});
}

TEST_CASE("a decision that alone minimizes a few weighted sums is a minimizer") {
    check_taken_and_right(Shortcut::tie_break, many_rows);
}

TEST_CASE("a search starts from the minimizer of a neighbouring vertex") {
    check_taken_and_right(Shortcut::borrowed_start, small_supply);
}

TEST_CASE("a value's facet is confirmed by the weighted sum of a similar decision's normal") {
    check_taken_and_right(Shortcut::cached_sum, three_objectives);
}

TEST_CASE("a large LP jumps to the basis of a similar one") {
    check_taken_and_right(Shortcut::basis_jump, large_supply);
}

TEST_CASE("a minimizer that the others make unnecessary is dropped") {
    check_taken_and_right(Shortcut::spare_minimizer, few_rows);
}

TEST_CASE("a stop is noticed while a hull takes the points of a warm start") {
    Model model;
    model.objective("first", model.decision("x", {0, 1}));
    model.objective("second", model.decision("y", {0, 1}));
    std::stop_source source;
    const Options options{.stop = source.get_token()};
    detail::Context<double> context(options, detail::built_in_backends<double>());
    const auto form = detail::Standardizer<double>(model.set_problem().relaxation(), {}).build();
    const detail::ImageScale<double> scale;
    detail::LpOracle<double> oracle({form, scale, context}, {});
    detail::PayoffTable<double> start = detail::payoff_table(oracle, form.cone.normals);

    constexpr int count = 2000;
    for (int k = 0; k < count; ++k) {
        const double t = 1 + static_cast<double>(k) / count;
        start.points.push_back(start.points.front());
        start.points.back().y -= Eigen::Vector2d(t, 4 - t * t);
    }
    using Inner = detail::InnerApproximation<double>;
    source.request_stop();
    CHECK_THROWS_AS(Inner(oracle.space, start, {}).start(start, oracle), detail::Stopped);
    Heartbeat patient;
    Inner winding_up(oracle.space, start, {.winding_up = &patient});
    winding_up.start(start, oracle);
    CHECK(winding_up.cone().ray_count() > count);
}

} // namespace shortcut_tests

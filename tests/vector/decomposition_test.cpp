// Benders' method in phase 1 and after it, against whole LPs and the verifier.

#include "support/agreement.hpp"
#include "support/case_count.hpp"
#include "support/families.hpp"
#include "support/long_solves.hpp"

#include <setopt/vector/detail/decomposition/choice.hpp>
#include <setopt/vector/detail/form/standardize.hpp>
#include <setopt/vector/near_optimal.hpp>

#include <algorithm>
#include <cstdint>
#include <string>

namespace decomposition_tests {

using namespace setopt;
using namespace support;

/// The options with a log, which must show that Benders' method has done all the work.
struct Decomposed {
    Options operator()(Options options) {
        options.decomposition = Decomposition::always;
        options.log = [this](const LogEntry& entry) { log += entry.message + '\n'; };
        return options;
    }

    void check_never_gave_up() const {
        CHECK_THAT(log, mentions(" linking column") && !mentions("whole LPs") && !mentions("goes to rationals"));
    }

    std::string log;
};

detail::Split split_of(const VectorProblem<>& problem) {
    const auto form = detail::Standardizer<double>(problem, {.keep_rows = true}).build();
    return detail::Splitter(form).find();
}

Vector<double> extents_of(const Polyhedron<>& image) {
    return image.vertices().colwise().maxCoeff() - image.vertices().colwise().minCoeff();
}

TEST_CASE("the long columns and rows are found in the matrix") {
    const detail::Split scenarios = split_of(two_stage_problem(1, 40, 12).relaxation());
    CHECK(scenarios.linking_columns == 40);
    CHECK(scenarios.master.rows.size() == 1);
    CHECK(scenarios.blocks.size() == 12);

    const detail::Split hours = split_of(expansion_problem(1, 64, 30).relaxation());
    CHECK(hours.linking_columns == 5);
    CHECK(hours.linking_rows.size() == 1);
    CHECK(hours.blocks.size() == 1);
}

TEST_CASE("a decomposed front is feasible, and within the share of the true extents that was asked for") {
    const int kind = GENERATE(0, 1, 2, 3, 4);
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_DECOMPOSITION_CASES", 2); ++seed) {
        CAPTURE(kind, seed);
        VectorProblem<> problem = (kind < 2   ? two_stage_problem(seed, 6, 20, 2 + kind)
                                   : kind < 4 ? expansion_problem(seed, 64)
                                              : expansion_problem(seed, 64, 20))
                                      .relaxation();
        if (kind == 3) {
            problem.P *= -1;
            problem.sense = Sense::max;
        }
        const double share = kind == 1 ? 0.05 : 0.01;
        Decomposed decomposed;
        const VectorResult<> result = solve(problem, decomposed({.relative_epsilon = share}));
        decomposed.check_never_gave_up();
        check_verified(problem, result);
        // These vertices are some of the true ones, so their extents are a lower bound. In the plane they are exact.
        const Vector<double> extents =
            extents_of(solve(problem, {.relative_epsilon = 0.002, .decomposition = Decomposition::never}).image);
        const Vector<double> shares = (result.epsilon * result.c).cwiseQuotient(extents);
        CHECK(shares.maxCoeff() <= share);
        CHECK(shares.maxCoeff() > share / 4);
    }
}

TEST_CASE("a near-optimal space is decomposed, with its budget as a linking row") {
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_DECOMPOSITION_CASES", 2); ++seed) {
        CAPTURE(seed);
        VectorProblem<> problem = near_optimal(expansion_problem(seed, 64).relaxation(), Sense::min, 0.1);
        problem.P = Matrix<double>::Identity(3, problem.P.cols());
        problem.objective_names.clear();
        problem.cone = Cone<>::zero(3);
        Decomposed decomposed;
        check_verified(problem, solve(problem, decomposed({.relative_epsilon = 0.05})));
        decomposed.check_never_gave_up();
        CHECK_THAT(decomposed.log, mentions("1 linking row"));
    }
}

TEST_CASE("cuts bring each decision within the minimality gap") {
    const int kind = GENERATE(0, 1, 2);
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_DECOMPOSITION_CASES", 2); ++seed) {
        CAPTURE(kind, seed);
        const SetProblem<> problem = kind < 2 ? two_stage_problem(seed, 6, 16, 2 + kind) : expansion_problem(seed, 32);
        const double share = kind == 1 ? 0.1 : 0.02;
        Decomposed decomposed;
        const SetResult<> result = solve(problem, decomposed({.relative_epsilon = share, .minimality_gap = share}));
        decomposed.check_never_gave_up();
        CHECK(result.minimality_gap.value_or(1) <= share);
        check_verified(problem, result);
    }
}

TEST_CASE("whatever Benders' method cannot do, whole LPs take over") {
    constexpr Shape shape{.most_objectives = 3};
    int given_up = 0;
    int kept = 0;
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_DECOMPOSITION_FUZZ", 80); ++seed) {
        CAPTURE(seed);
        Decomposed decomposed;
        const auto check = [&](const auto& problem) {
            const auto result = solve(problem, decomposed({.epsilon = 0.25, .minimality_gap = 0.05}));
            CHECK(result.status == solve(problem).status);
            check_verified(problem, result);
        };
        seed % 2 == 0 ? check(random_vector_problem<double>(seed, shape))
                      : check(random_set_problem<double>(seed, shape));
        const auto says = [&](const char* text) { return decomposed.log.find(text) != std::string::npos; };
        given_up += says("whole LPs") ? 1 : 0;
        kept += says(" linking column") && !says("whole LPs") ? 1 : 0;
    }
    CHECK(given_up > 3);
    CHECK(kept > 3);
}

TEST_CASE("decomposition is chosen for a large model under an epsilon, and the log says why not") {
    const auto log_of = [](const VectorProblem<>& problem, Options options) {
        Decomposed recorder;
        options.log = recorder({}).log;
        options.time_limit = 0;
        static_cast<void>(solve(problem, options));
        return recorder.log;
    };
    const VectorProblem<> large = expansion_problem(1, 800).relaxation();
    CHECK_THAT(log_of(large, {.epsilon = 1}), mentions("decomposition: 5 linking columns"));
    CHECK_THAT(log_of(large, {}), mentions("decomposition: none, since there is no epsilon"));
    CHECK_THAT(log_of(large, {.epsilon = 1, .decomposition = Decomposition::never}), !mentions("decomposition"));
    CHECK_THAT(log_of(expansion_problem(1, 64).relaxation(), {.epsilon = 1}), !mentions("decomposition"));
}

/// Counts each LP as so long that the whole image is made rough first.
struct LongLp : Slow<lp::Auto<double>> {
    using Slow::Slow;

    lp::Status solve() {
        (*heartbeat)(50'000'000);
        return Slow::solve();
    }
};

TEST_CASE("where LPs are long, a stop finds the whole image rough, and states a gap that holds") {
    VectorProblem<> problem = two_stage_problem(1, 6, 6, 3).relaxation();
    if (GENERATE(false, true)) {
        problem.cone = Cone<>::zero(3);
        problem.constraints.columns.assign(problem.constraints.columns.size(), Bounds<>::between(0, 6));
    }
    const VectorResult<> whole = Benson<LongLp>(LongLp::stopping_at(-1, {})).solve(problem);
    CHECK(agree(whole.image, solve(problem).image));
    const int third = static_cast<int>(whole.statistics.lps / 3);
    const VectorResult<> part = Benson<LongLp>(LongLp::stopping_at(third, {})).solve(problem);
    const VectorResult<> lopsided = Benson<LongLp::Slow>(LongLp::stopping_at(third, {})).solve(problem);
    REQUIRE(part.status == Status::stopped);
    REQUIRE(part.gap);
    CHECK(*part.gap < lopsided.gap.value_or(HUGE_VAL) / 2);
    check_verified(problem, part);
}

} // namespace decomposition_tests

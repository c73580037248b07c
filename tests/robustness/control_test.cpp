#include "support/catch.hpp"
#include "support/comparison.hpp"
#include "support/long_solves.hpp"

#include <setopt/setopt.hpp>

#include <future>

using namespace setopt;
using namespace support;

namespace {

using SlowLp = Slow<lp::Glpk>;

bool are_identical(const SetResult<>& left, const SetResult<>& right) {
    const auto same = [](const Minimizer<>& one, const Minimizer<>& other) {
        return one.x == other.x && equal(one.value.vertices(), other.value.vertices());
    };
    return equal(left.image.vertices(), right.image.vertices()) && equal(left.image.facets(), right.image.facets()) &&
           std::equal(left.minimizers.begin(), left.minimizers.end(), right.minimizers.begin(), right.minimizers.end(),
                      same);
}

} // namespace

TEST_CASE("several threads give the answer of one, and the very same bits on every run", "[threads]") {
    const SetProblem<> problem = packing_problem(3, 4, 10);
    const Options options{.algorithm = GENERATE(Algorithm::primal, Algorithm::dual), .threads = GENERATE(2U, 3U)};
    SlowLp::helped = false;
    const SetResult<> first = SetOpt<SlowLp>(SlowLp::stopping_at(-1, options)).solve(problem);
    CHECK(SlowLp::helped);
    CHECK(agree(first.image, solve(problem).image));
    CHECK(is_minimizer(problem, first.minimizers.back().x));
    for (int run = 0; run < 2; ++run) {
        CHECK(are_identical(first, SetOpt<SlowLp>(options).solve(problem)));
    }
}

TEST_CASE("threads share out large enumeration steps without changing the image", "[threads]") {
    const VectorProblem<> problem = packing_problem(9, 2, 12).relaxation();
    const Polyhedron<> image = solve(problem).image;
    REQUIRE(image.facets().rows() > 1000);
    CHECK(counts(solve(problem, {.threads = 2}).image) == counts(image));
}

TEST_CASE("separate solves run on separate threads, with GLPK and cddlib too", "[threads]") {
    const auto solve_some = [] {
        std::vector<Polyhedron<>> images;
        for (std::uint64_t seed = 0; seed < 12; ++seed) {
            images.push_back(SetOpt<lp::Glpk, enumeration::Cdd>({.threads = 2})
                                 .solve(random_set_problem<double>(seed, {.boxed = true}))
                                 .image);
        }
        return images;
    };
    auto first = std::async(std::launch::async, solve_some);
    auto second = std::async(std::launch::async, solve_some);
    const std::vector<Polyhedron<>> own = solve_some();
    for (const auto& images : {first.get(), second.get()}) {
        CHECK(std::equal(own.begin(), own.end(), images.begin(),
                         [](const auto& left, const auto& right) { return agree(left, right); }));
    }
}

TEST_CASE("a solve stopped at any point claims only what is true", "[threads]") {
    const SetProblem<> problem = packing_problem(2, 4, 12);
    const Options options{.algorithm = GENERATE(Algorithm::primal, Algorithm::dual), .threads = GENERATE(1U, 2U)};
    const SetResult<> whole = SetOpt<SlowLp>(SlowLp::stopping_at(-1, options)).solve(problem);
    const Explorer explorer(problem);
    int with_gap = 0;
    int with_proof = 0;
    for (int call = 1; call < whole.statistics.lps; call += 1 + call / 6) {
        CAPTURE(call);
        const SetResult<> part = SetOpt<SlowLp>(SlowLp::stopping_at(call, options)).solve(problem);
        REQUIRE(part.status == Status::stopped);
        CHECK(lies_in(part.image, whole.image, 1e-8));
        if (part.gap) {
            const Matrix<> eased = whole.image.vertices().array() + *part.gap;
            CHECK(lies_in(Polyhedron<>::from_generators(eased), part.image, 1e-8));
            with_gap += *part.gap > 0 ? 1 : 0;
        }
        for (std::size_t k = 0; k < part.minimizers.size(); ++k) {
            CHECK((explorer.evaluate(part.minimizers[k].x).is_minimizer || !part.proven.at(k)));
            with_proof += part.proven.at(k) ? 1 : 0;
        }
    }
    CHECK(with_gap > 0);
    CHECK(with_proof > 0);
}

TEST_CASE("listing a finished hull can be stopped, and leaves the hull whole") {
    const VectorProblem<> problem = packing_problem(5, 4, 12).relaxation();
    const Options options;
    detail::Context<double> context(options, detail::built_in_backends<double>());
    detail::PhaseOne<double> phase(problem, {.keep_u = true}, context);
    phase.find_payoff_table();
    detail::InnerApproximation<double> inner(phase.space(), phase.payoff, {.keep_u = true});
    detail::complete(inner, phase.payoff, *phase.oracle);

    for (const int last_poll : {1, 4, 8}) {
        Heartbeat heartbeat([left = last_poll]() mutable {
            if (--left == 0) {
                throw detail::Stopped();
            }
        });
        CHECK_THROWS_AS(take_image(inner.hull, true, &heartbeat), detail::Stopped);
    }
    const detail::Image<double> image = take_partial_image(inner.hull);
    const detail::UserUnits<double> units(phase.space());
    const auto sorted = units.polyhedron(image);
    CHECK(agree(sorted.polyhedron, solve(problem).image));
    for (Index k = 0; k < std::ssize(sorted.vertices); ++k) {
        const Vector<> outcome = problem.P * units.point(image.vertices[sorted.vertices[k]].u);
        CHECK(outcome.isApprox(sorted.polyhedron.vertices().row(k).transpose(), 1e-9));
    }
}

TEST_CASE("a time limit stops a solve, and a question that has no partial answer throws") {
    const SetProblem<> problem = packing_problem(2, 4, 12);
    CHECK(solve(problem.relaxation(), {.time_limit = 0}).status == Status::stopped);
    CHECK_THROWS_AS(project(problem.relaxation().constraints, problem.relaxation().P, {.time_limit = 0}), Interrupted);
    CHECK_THROWS_AS(Explorer(problem, Options{.time_limit = 0}), Interrupted);
}

TEST_CASE("progress names each phase in order, and an exception from it passes through") {
    const SetProblem<> problem = packing_problem(2, 4, 12);
    std::vector<Progress> reports;
    const auto result = solve(problem, {.progress = [&](const Progress& progress) { reports.push_back(progress); }});
    CHECK(reports.front().phase == Phase::image);
    CHECK(reports.back().phase == Phase::values);
    CHECK(static_cast<Index>(reports.back().vertices) == result.image.vertices().rows());
    CHECK_THROWS_WITH(solve(problem, {.progress = [](const Progress&) { throw std::runtime_error("mine"); }}), "mine");
}

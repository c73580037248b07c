#include "support/catch.hpp"
#include "support/distance.hpp"
#include "support/fallbacks.hpp"
#include "support/random_problems.hpp"

#include <setopt/setopt.hpp>
#include <setopt/verify/verify.hpp>

#include <cstdint>
#include <vector>

namespace options_tests {

using namespace setopt;
using namespace support;

TEMPLATE_TEST_CASE("a conflict cannot hold, and each of its restrictions is needed", "", double, Rational) {
    int found = 0;
    for (std::uint64_t seed = 0; seed < 600; ++seed) {
        CAPTURE(seed);
        const VectorProblem<TestType> problem = random_vector_problem<TestType>(seed);
        const VectorResult<TestType> result = solve(problem, {.conflict = true});
        CHECK(result.conflict.empty() == (result.status != Status::infeasible));
        found += result.conflict.empty() ? 0 : 1;
        const VectorProblem<Rational> exact = random_vector_problem<Rational>(seed);
        const auto is_infeasible = [&](const std::vector<Restriction>& part) {
            return solve(detail::verification::restricted_to(part, exact)).status == Status::infeasible;
        };
        for (const Restriction& needed : result.conflict) {
            VectorResult<TestType> fewer = result;
            std::erase(fewer.conflict, needed);
            CHECK(is_infeasible(result.conflict));
            CHECK_FALSE(is_infeasible(fewer.conflict));
            CHECK(static_cast<bool>(verify(problem, fewer)) == fewer.conflict.empty());
        }
        CHECK((result.conflict.empty() || verify(problem, result)));
    }
    CHECK(found > 10);
}

TEST_CASE("bounds that cross are a conflict by themselves, in a set problem too") {
    Model model;
    model.decision("fine", {0, 1});
    model.objective("cost", model.auxiliary("crossed", {2, 1}));
    CHECK(solve(model.set_problem()).conflict.empty());
    CHECK(solve(model.set_problem(), {.conflict = true}).conflict ==
          std::vector<Restriction>{{false, 1, false}, {false, 1, true}});
}

TEST_CASE("a relative epsilon holds for each objective, whatever its unit") {
    int shortened = 0;
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
        CAPTURE(seed);
        const Shape shape{.boxed = true, .most_columns = 10};
        VectorProblem<double> problem = random_vector_problem<double>(seed, shape);
        VectorProblem<Rational> exact = random_vector_problem<Rational>(seed, shape);
        if (!problem.cone) {
            problem.P.row(0) *= 1 << 20;
            exact.P.row(0) *= 1 << 20;
        }
        const Options options{.algorithm = seed % 3 == 0 ? Algorithm::primal : Algorithm::dual,
                              .relative_epsilon = 0.2};
        const VectorResult<double> result = solve(problem, options);
        check_no_fallback(result.statistics);
        const Polyhedron<Rational> truth = solve(exact).image;
        const Vector<Rational> slack = exactly(result.c) * Rational(result.epsilon);
        const Vector<Rational> extents = extents_of(truth);
        CHECK(static_cast<double>(slack.cwiseAbs().cwiseQuotient(extents).maxCoeff()) <= 0.2 + 1e-12);
        CHECK(distance(result.image, truth, extents, slack * Rational(problem.sense == Sense::min ? 1 : -1)) <= 1e-9);
        CHECK(verify(problem, result));
        CHECK(verify(exact, solve(exact, options)));
        shortened += result.image.vertices().rows() < truth.vertices().rows() ? 1 : 0;
    }
    CHECK(shortened > 30);
}

TEST_CASE("a relative epsilon tells what it came to") {
    Model model;
    const auto share = model.decision("share", {0, 1});
    model.minimize("euros", 4'000'000 * share);
    model.maximize("tonnes", 50 * share);
    const SetResult<> result = solve(model.set_problem(), {.relative_epsilon = 0.01});
    CHECK(result.epsilon == Approx(40'000).epsilon(0.01));
    CHECK(result.c(0) == 1);
    CHECK(result.c(1) * result.epsilon == Approx(-0.5).epsilon(0.02));
    CHECK_THROWS_WITH(solve(model.set_problem(), {.epsilon = 1, .relative_epsilon = 0.01}), mentions("both are given"));
    CHECK_THROWS_WITH(solve(model.set_problem(), {.relative_epsilon = -1}), mentions("relative_epsilon"));
}

TEMPLATE_TEST_CASE("without pre-images the image is the same, and is still verified", "", double, Rational) {
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        CAPTURE(seed);
        const VectorProblem<TestType> problem = random_vector_problem<TestType>(seed);
        const Algorithm algorithm = seed % 2 == 0 ? Algorithm::primal : Algorithm::dual;
        const VectorResult<TestType> result = solve(problem, {.algorithm = algorithm, .pre_images = false});
        CHECK(result.points.empty());
        CHECK(result.image.vertices() == solve(problem, {.algorithm = algorithm}).image.vertices());
        CHECK(verify(problem, result));
    }
    Model<TestType> model;
    model.objective("cost", model.auxiliary("x", {1, 2}));
    VectorResult<TestType> result = solve(model.vector_problem(), {.pre_images = false});
    result.image = Polyhedron<TestType>::from_generators(Matrix<TestType>{{0}}, Matrix<TestType>{{1}});
    CHECK_FALSE(verify(model.vector_problem(), result));
}

TEST_CASE("each vertex is reached by the minimizer that the result names") {
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        CAPTURE(seed);
        const SetResult<Rational> result = solve(random_set_problem<Rational>(seed, {.boxed = true}));
        REQUIRE(std::ssize(result.reached_by) == result.image.vertices().rows());
        for (Index k = 0; k < result.image.vertices().rows(); ++k) {
            CHECK(result.minimizers.at(result.reached_by[k])
                      .value.contains(Vector<Rational>(result.image.vertices().row(k))));
        }
    }
}

} // namespace options_tests

#include "support/catch.hpp"
#include "support/elimination.hpp"
#include "support/fallbacks.hpp"
#include "support/paper_examples.hpp"
#include "support/random_problems.hpp"

#include <setopt/setopt.hpp>

using namespace setopt;
using namespace support;

TEST_CASE("evaluate tells minimizers from the rest as elimination does, and improves on the rest") {
    std::array<int, 2> seen{};
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        CAPTURE(seed);
        const Shape shape{.most_objectives = 3, .most_columns = 5};
        const auto problem = random_set_problem<Exact>(seed, shape);
        const ExactMatrix corners = feasible_set(problem.relaxation().constraints).vertices();
        if (corners.rows() == 0) {
            continue;
        }
        const ExactVector x = corners(corners.rows() / 2, problem.decisions()).transpose();
        const EliminatedGraph graph(problem);
        const auto exact = Explorer(problem).evaluate(x);
        ++seen.at(exact.is_minimizer ? 1 : 0);
        CHECK(EliminatedGraph::same_set(exact.value, graph.value(x)));
        CHECK(exact.is_minimizer == graph.is_minimizer(x));
        CHECK(exact.is_minimizer == (!exact.better && !exact.witness));
        if (exact.better) {
            CHECK(graph.is_minimizer(exact.better->x));
            CHECK(lies_in(exact.value, graph.value(exact.better->x), 1e-12));
        }
        const auto rounded = Explorer(random_set_problem<double>(seed, shape)).evaluate(x.cast<double>());
        check_only_lps_fell_back(rounded.statistics);
        CHECK(rounded.is_minimizer == exact.is_minimizer);
        CHECK(agree(rounded.value, exact.value));
    }
    CHECK(std::min(seen[0], seen[1]) > 10);
}

TEST_CASE("a decision typed to 12 digits is accepted, and one outside is refused by a constraint's name") {
    // 3 x1 + 3 x2 = 2, y >= x
    VectorProblem<> relaxation =
        paper_form(rows_of({{3, 3, 0, 0, 2}, {-1, 0, 1, 0, 0}, {0, -1, 0, 1, 0}})).relaxation();
    relaxation.constraints.rows[0] = Bounds<>::fixed(2);
    relaxation.constraints.columns[0] = relaxation.constraints.columns[1] = Bounds<>::at_least(0);
    relaxation.constraints.row_names = {"budget", "first", "second"};
    const SetProblem problem(relaxation, {0, 1});
    const Explorer explorer(problem);

    const auto typed = explorer.evaluate(vector_of({0.666666666667, 0}));
    CHECK(typed.is_minimizer);
    CHECK(typed.x(0) == Approx(2.0 / 3).epsilon(1e-11));
    CHECK_THROWS_WITH(explorer.value(vector_of({0.666667, 0})), mentions("row 'budget' cannot hold"));
    CHECK_THROWS_WITH(explorer.value(vector_of({1, -1.0 / 3})), mentions("column 2"));
    CHECK_THROWS_WITH(explorer.value(vector_of({1})), mentions("x has 1 entries"));
    CHECK_FALSE(is_minimizer(problem, vector_of({1, 1})));
}

TEMPLATE_TEST_CASE("choose keeps the named outcomes reachable, and tells what else still is", "", double, Rational) {
    using S = TestType;
    const Explorer explorer(first_example<S>());
    CHECK(explorer.choose(Matrix<S>(0, 2)).image.vertices().rows() == 4);

    const auto left = explorer.choose(rows_of<S>({{-1, 4}}));
    REQUIRE(left.status == Status::solved);
    CHECK(left.minimizers.at(0).x == vector_of<S>({0, 1}));
    CHECK(equal(left.image.vertices(), rows_of<S>({{-1, 4}, {0, 2}, {2, 0}})));

    const auto middle = explorer.choose(rows_of<S>({{0, 2}, {2, 0}}));
    CHECK(middle.image.vertices().rows() == 4);
    CHECK(is_minimizer(first_example<S>(), middle.minimizers.at(0).x));

    CHECK(explorer.choose(rows_of<S>({{-1, 4}, {4, -1}})).status == Status::infeasible);
    CHECK_THROWS_WITH(explorer.choose(rows_of<S>({{1, 2, 3}})), mentions("points has 3 columns"));
}

TEST_CASE("without any minimizer, questions get the direction along which all values grow") {
    const Explorer explorer(paper_form(rows_of({{1, 0, 0, 0}, {1, 1, 0, 0}, {0, 1, 1, 0}, {0, 0, 1, 0}})));
    const auto evaluation = explorer.evaluate(vector_of({2}));
    CHECK(equal(evaluation.value.vertices(), rows_of({{-2, 2}, {0, 0}})));
    CHECK_FALSE(evaluation.is_minimizer);
    CHECK(evaluation.witness.value().x(0) > 0);
    CHECK(explorer.choose(rows_of({{0, 0}})).status == Status::no_solution);
}

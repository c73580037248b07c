#include "support/catch.hpp"
#include "support/elimination.hpp"
#include "support/fallbacks.hpp"
#include "support/families.hpp"
#include "support/random_problems.hpp"

#include <setopt/lp/tableau.hpp>
#include <setopt/setopt.hpp>

#include <tuple>

using namespace setopt;
using namespace support;

namespace {

/// conv of the minimizers' values + cone of the directions' values, all from the eliminated graphs.
ExactSet generated_set(const SetResult<Exact>& result, const EliminatedGraph& F, const EliminatedGraph& G) {
    ExactMatrix points(0, result.c.size());
    ExactMatrix directions = points;
    for (const auto* list : {&result.minimizers, &result.directions}) {
        const bool are_points = list == &result.minimizers;
        for (const Minimizer<Exact>& item : *list) {
            const ExactSet value = (are_points ? F : G).value(item.x);
            CHECK(EliminatedGraph::same_set(value, item.value));
            CHECK((are_points ? F : G).is_minimizer(item.x));
            CHECK((are_points || detail::largest_entry(item.x) > 0));
            (are_points ? points : directions) = stacked(are_points ? points : directions, value.vertices());
            directions = stacked(stacked(directions, value.directions()), stacked(value.lines(), -value.lines()));
        }
    }
    return ExactSet::from_generators(points, directions).converted<enumeration::Cdd>();
}

using BackendPairs =
    std::tuple<SetOpt<lp::Glpk, enumeration::Cdd>, SetOpt<lp::Glpk>, SetOpt<lp::Tableau<double>, enumeration::Cdd>,
               SetOpt<lp::Tableau<double>>, SetOpt<lp::Auto<double>, enumeration::Cdd>, SetOpt<>>;

using ExactBackendPairs = std::tuple<SetOpt<lp::Exact<lp::Glpk>, enumeration::Cdd>, SetOpt<lp::Exact<lp::Glpk>>,
                                     SetOpt<lp::Exact<lp::Tableau<double>>, enumeration::Cdd>>;

template <class Solver>
void check_against_textbook(std::uint64_t seeds) {
    for (std::uint64_t seed = 0; seed < seeds; ++seed) {
        CAPTURE(seed);
        const auto problem = random_set_problem<typename Solver::Scalar>(seed, {.boxed = true});
        const auto result = Solver().solve(problem);
        check_no_fallback(result.statistics);
        CHECK(agree(result.image, solve(random_set_problem<Exact>(seed, {.boxed = true}).relaxation()).image));
        CHECK(is_solution(problem, decisions_of(result), {.method = Method::textbook}));
    }
}

} // namespace

TEST_CASE("solutions generate the image and are minimal, by elimination in rationals") {
    const Method method = GENERATE(Method::fast, Method::textbook);
    int with_directions = 0;
    int without_solution = 0;
    for (std::uint64_t seed = 0; seed < 120; ++seed) {
        CAPTURE(seed);
        const auto problem = random_set_problem<Exact>(seed, {.most_objectives = 3, .most_columns = 5});
        const auto result = solve(problem, {.method = method, .unbounded = true});
        const ExactSet image = eliminated_image(problem.relaxation());
        REQUIRE(EliminatedGraph::same_set(result.image, image));
        if (result.status == Status::infeasible) {
            continue;
        }
        const EliminatedGraph G(problem, true);
        const ExactVector origin = ExactVector::Zero(std::ssize(problem.decisions()));
        REQUIRE((result.status == Status::solved) == G.is_minimizer(origin));
        if (result.status == Status::solved) {
            CHECK(EliminatedGraph::same_set(generated_set(result, EliminatedGraph(problem), G), image));
            with_directions += result.directions.empty() ? 0 : 1;
        } else {
            CHECK(G.value(result.witness->x).contains(ExactVector(ExactVector::Zero(result.c.size()))));
            CHECK(G.value(result.witness->x).contains(result.witness->y));
            CHECK_FALSE(G.value(origin).contains(result.witness->y));
            ++without_solution;
        }
    }
    CHECK(with_directions > 3);
    CHECK(without_solution > 3);
}

TEMPLATE_LIST_TEST_CASE("each pair of back ends finds what the textbook test calls a solution", "", BackendPairs) {
    check_against_textbook<TestType>(30);
}

TEMPLATE_LIST_TEST_CASE("each exact pair finds what the textbook test calls a solution", "", ExactBackendPairs) {
    check_against_textbook<TestType>(10);
}

TEST_CASE("many decisions: the fast method and the small textbook LP agree, and no minimizer is spare") {
    const SetProblem<> problem = monotone_problem(1, 10, 30);
    const bool is_fast = GENERATE(true, false);
    const auto result = solve(problem, {.method = is_fast ? Method::fast : Method::textbook, .values = false});
    CHECK_FALSE(result.minimizers.at(0).value.is_defined());
    const std::vector<Vector<>> decisions = decisions_of(result);
    CHECK(is_solution(problem, decisions, {.method = is_fast ? Method::textbook : Method::fast}));
    for (std::size_t k = 0; k < decisions.size(); ++k) {
        std::vector<Vector<>> fewer = decisions;
        fewer.erase(fewer.begin() + static_cast<Index>(k));
        CHECK_FALSE(is_finite_infimizer(problem, fewer));
    }
}

TEST_CASE("epsilon loosens only the attainment of the infimum") {
    const SetProblem<> problem = monotone_problem(4, 5, 40);
    const auto rough = solve(problem, {.algorithm = GENERATE(Algorithm::primal, Algorithm::dual), .epsilon = 0.2});
    CHECK(rough.image.vertices().rows() < solve(problem).image.vertices().rows());
    for (const Vector<>& x : decisions_of(rough)) {
        CHECK(is_minimizer(problem, x, {.method = Method::textbook}));
    }
    for (Index k = 0; k < rough.image.vertices().rows(); ++k) {
        const auto vertex = Polyhedron<>::from_generators(rough.image.vertices().row(k));
        CHECK(std::any_of(rough.minimizers.begin(), rough.minimizers.end(),
                          [&](const Minimizer<>& item) { return lies_in(vertex, item.value, 1e-8); }));
    }
}

TEST_CASE("with every column a decision, a set problem has the vector problem's image, and a solution if that has") {
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
        CAPTURE(seed);
        const auto vector = random_vector_problem<double>(seed);
        std::vector<Index> all(vector.constraints.columns.size());
        std::iota(all.begin(), all.end(), 0);
        const auto as_set = solve(SetProblem(vector, all), {.unbounded = true});
        const auto as_vector = solve(vector);
        CHECK(as_set.status == as_vector.status);
        CHECK(agree(as_set.image, as_vector.image));
    }
}

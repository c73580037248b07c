// Cones without interior or with lines: against the definitions, in rationals, and then doubles against rationals.

#include "support/agreement.hpp"
#include "support/case_count.hpp"
#include "support/catch.hpp"
#include "support/distance.hpp"
#include "support/elimination.hpp"
#include "support/fallbacks.hpp"
#include "support/random_problems.hpp"

#include <setopt/setopt.hpp>
#include <setopt/verify/verify.hpp>

#include <cstdint>
#include <set>
#include <vector>

namespace any_cone_tests {

using namespace setopt;
using namespace support;

constexpr Shape small{.most_objectives = 3, .most_columns = 5, .any_cone = true};

Options options_for(std::uint64_t seed) {
    return {.method = seed % 3 == 0 ? Method::textbook : Method::fast,
            .algorithm = seed % 7 == 0 ? Algorithm::primal : Algorithm::dual,
            .values = seed % 5 != 0,
            .unbounded = true};
}

TEST_CASE("under any cone the image, the values and the minimizers are those of the definition") {
    std::set<std::pair<bool, bool>> kinds;
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_CONE_CASES", 200); ++seed) {
        CAPTURE(seed);
        const SetProblem<Rational> problem = random_set_problem<Rational>(seed, small);
        const SetResult<Rational> result = solve(problem, options_for(seed));
        const ExactSet image = eliminated_image(problem.relaxation());
        REQUIRE(EliminatedGraph::same_set(result.image, image));
        check_verified(problem, result);
        const EliminatedGraph graph(problem);
        const ExactVector origin = ExactVector::Zero(std::ssize(problem.decisions()));
        if (result.status != Status::infeasible) {
            CHECK((result.status == Status::solved) == EliminatedGraph(problem, true).is_minimizer(origin));
        }
        for (const auto& [x, value] : result.minimizers) {
            CHECK(graph.is_minimizer(x));
            CHECK((!value.is_defined() || EliminatedGraph::same_set(value, graph.value(x))));
        }
        for (Index k = 0; k < std::ssize(result.reached_by); ++k) {
            CHECK(graph.value(result.minimizers[result.reached_by[k]].x)
                      .contains(ExactVector(result.image.vertices().row(k))));
        }
        kinds.emplace(problem.relaxation().cone->has_interior(), problem.relaxation().cone->lines().cols() > 0);
    }
    CHECK(kinds.size() == 4);
}

/// With Z^T y as its outcomes, a problem has the same order under the orthant.
SetProblem<Rational> lifted(const SetProblem<Rational>& problem) {
    VectorProblem<Rational> relaxation = problem.relaxation();
    const ExactMatrix Z =
        stacked(detail::all_normals(*relaxation.cone).transpose(), ExactMatrix::Zero(1, relaxation.P.rows()));
    relaxation.P = ExactMatrix(Z.lazyProduct(relaxation.P));
    relaxation.cone.reset();
    return {std::move(relaxation), problem.decisions()};
}

TEST_CASE("under any cone a solution is one of the lifted problem, and the other way round") {
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_CONE_CASES", 200) / 2; ++seed) {
        CAPTURE(seed);
        const auto problem = random_set_problem<Rational>(seed, {true, 3, 6, true});
        const SetProblem<Rational> twin = lifted(problem);
        CHECK(is_solution(twin, decisions_of(solve(problem))));
        CHECK(is_solution(problem, decisions_of(solve(twin))));
    }
}

TEST_CASE("under any cone doubles agree with rationals, and are confirmed") {
    const std::uint64_t first = case_count("SETOPT_FIRST_SEED", 0);
    std::set<Status> seen;
    Fallbacks fallbacks;
    for (std::uint64_t seed = first; seed < first + 3 * case_count("SETOPT_CONE_CASES", 200); ++seed) {
        Options options = options_for(seed);
        options.unbounded = seed % 8 != 1;
        options.multipliers = options.incidence = seed % 4 == 0;
        seen.insert(check_scalars_agree(seed, {.any_cone = true}, options, fallbacks));
    }
    CHECK(seen.size() == 4);
    CHECK(fallbacks.whole() == 0);
    CHECK(fallbacks.in_part() == 0);
    CHECK(fallbacks.lps() <= 0.2); // rationals confirm each infeasible or unbounded LP
}

TEMPLATE_TEST_CASE("without an interior, the true image is within a box of epsilon around the reported one", "", double,
                   Rational) {
    int shortened = 0;
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_CONE_CASES", 200) / 2; ++seed) {
        CAPTURE(seed);
        const Shape shape{seed % 4 != 0, 3, 10, true};
        const auto problem = random_vector_problem<TestType>(seed, shape);
        const VectorResult<TestType> result =
            solve(problem, seed % 2 == 0 ? Options{.epsilon = 0.5} : Options{.relative_epsilon = 0.2});
        check_verified(problem, result);
        check_only_lps_fell_back(result.statistics);
        if (problem.cone->has_interior() || result.status == Status::infeasible) {
            continue;
        }
        const ExactSet truth = solve(random_vector_problem<Rational>(seed, shape)).image;
        const Index q = truth.ambient_dimension();
        const ExactMatrix axes = ExactMatrix::Identity(q, q);
        const ExactVector widths = exactly(result.c) * Rational(result.epsilon);
        const ExactSet box = ExactSet::from_inequalities(stacked(axes, -axes), -widths.replicate(2, 1).eval());
        const ExactSet reported =
            ExactSet::from_generators(exactly(result.image.vertices()), truth.directions(), truth.lines());
        CHECK(lies_in(truth, minkowski_sum(reported, box), 1e-9));
        CHECK(lies_in(result.image, truth, 1e-9));
        shortened += result.image.vertices().rows() < truth.vertices().rows() ? 1 : 0;
    }
    CHECK(shortened > 10);
}

TEST_CASE("under its natural cone a problem has a solution") {
    int found = 0;
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        CAPTURE(seed);
        const auto problem = random_set_problem<Rational>(seed, {.most_objectives = 3, .any_cone = seed % 2 == 0});
        const SetResult<Rational> result = solve(problem, {.unbounded = true});
        REQUIRE(result.natural_cone.is_defined() == (result.status == Status::no_solution));
        if (result.natural_cone.is_defined()) {
            ++found;
            VectorProblem<Rational> relaxation = problem.relaxation();
            const Cone<Rational> cone = *(relaxation.cone = natural_cone(problem));
            CHECK(minkowski_sum(ExactSet::from_generators(ExactMatrix::Zero(1, cone.dimension())), cone) ==
                  result.natural_cone);
            CHECK(solve(SetProblem<Rational>(relaxation, problem.decisions()), {.unbounded = true}).status ==
                  Status::solved);
            SetResult<Rational> wrong = result;
            wrong.natural_cone = ExactSet::from_generators(ExactMatrix::Zero(1, cone.dimension()));
            CHECK_THAT(verify(problem, wrong).message, mentions("the natural cone is wrong"));
        }
    }
    CHECK(found > 10);
}

TEST_CASE("the verdict on a natural cone does not depend on the objectives' units") {
    const double unit = GENERATE(1e-8, 1.0, 1e8);
    Model model;
    const auto x = model.auxiliary("x");
    model.objective("endless", (1 / unit) * x);
    model.objective("bounded", unit * model.auxiliary("y", {0, 1}));
    VectorResult<> result = solve(model.vector_problem());
    check_verified(model.vector_problem(), result);
    for (const Matrix<>& lines : {Matrix<>(0, 2), Matrix<>(Matrix<>::Identity(2, 2))}) {
        result.natural_cone = Polyhedron<>::from_generators(Matrix<>::Zero(1, 2), Matrix<>::Identity(2, 2), lines);
        CHECK_THAT(verify(model.vector_problem(), result).message, mentions("the natural cone is wrong"));
    }
}

/// A store of some size can be charged or discharged by that much, and both ways the level changes with the flow.
template <class Scalar>
SetProblem<Scalar> store() {
    Model<Scalar> model;
    const auto size = model.decision("size", {0, 2});
    const auto flow = model.auxiliary("flow");
    model.require("in", flow <= size);
    model.require("out", -flow <= size);
    model.objective("flow", flow);
    model.objective("level", 3 - flow);
    model.set_cone(Cone<Scalar>::zero(2));
    return model.set_problem();
}

TEMPLATE_TEST_CASE("under {0} the decision with more outcomes is the better one", "", double, Rational) {
    const Explorer explorer(store<TestType>());
    const Evaluation<TestType> poor = explorer.evaluate(vector_of<TestType>({0}));
    CHECK(counts(poor.value) == std::array<Index, 5>{1, 0, 0, 0, 2});
    CHECK(poor.better.value().x(0) == 2);
    CHECK(explorer.evaluate(vector_of<TestType>({2})).is_minimizer);
    CHECK(explorer.choose(rows_of<TestType>({{1, 2}})).minimizers.at(0).x(0) == 2);
    CHECK(explorer.choose(rows_of<TestType>({{1, 3}})).status == Status::infeasible);
}

TEMPLATE_TEST_CASE("false claims about flat sets are refuted", "", double, Rational) {
    using Lists = detail::Description<TestType>;
    const SetProblem<TestType> problem = store<TestType>();
    const SetResult<TestType> result = solve(problem);
    REQUIRE(verify(problem, result));
    const auto damage = GENERATE(
        as<void (*)(Lists&)>{}, [](Lists& lists) { lists.equations.resize(0, 3); },
        [](Lists& lists) { lists.equations(0, 2) += 1; },
        [](Lists& lists) { lists.equations = detail::rows::stack(lists.equations, lists.equations); },
        [](Lists& lists) { lists.facets = lists.facets.topRows(1).eval(); },
        [](Lists& lists) { lists.facets = detail::rows::stack(lists.facets, lists.equations); },
        [](Lists& lists) { lists.vertices = lists.vertices.topRows(1).eval(); },
        [](Lists& lists) {
            lists.vertices.row(1) = rows_of<TestType>({{1, 2}});
        },
        [](Lists& lists) {
            lists.vertices = detail::rows::stack(lists.vertices, rows_of<TestType>({{0, 3}}));
        },
        [](Lists& lists) {
            lists = detail::generators_of(
                Polyhedron<TestType>::from_generators(rows_of<TestType>({{-2, 5}, {1, 2}})).converted());
        });
    for (const bool in_value : {false, true}) {
        SetResult<TestType> wrong = result;
        Polyhedron<TestType>& set = in_value ? wrong.minimizers.at(0).value : wrong.image;
        Lists lists = detail::generators_of(set);
        damage(lists);
        set = detail::trusted(std::move(lists));
        CHECK(verify(problem, wrong).refuted == (in_value ? Claim::value : Claim::image));
    }
    SetResult<TestType> spare = result;
    spare.minimizers.push_back({vector_of<TestType>({0}), {}});
    CHECK(verify(problem, spare).refuted == Claim::minimality);
}

} // namespace any_cone_tests

#include "verify/damage.hpp"

#include <limits>

namespace verify_tests {

/// The paper's second example, in which (0, 1) and (0, -1) form a solution and (1/2, 0) is a spare minimizer.
template <class S>
SetProblem<S> heyde_problem() {
    return {rows_of<S>({{1, 0}, {-1, -1}, {-1, 1}, {1, -1}, {1, 1}, {-1, 0}}),
            rows_of<S>({{0, 0}, {0, 0}, {0, 0}, {1, 0}, {0, 1}, {1, 1}}), vector_of<S>({0, -1, -1, 0, 0, 0})};
}

/// Minimize u over u >= 0, u1 + 2 u2 >= 2 and 2 u1 + u2 >= 2. The vertices are (0, 2), (2/3, 2/3) and (2, 0).
template <class S>
VectorProblem<S> diet_problem() {
    return {{rows_of<S>({{1, 2}, {2, 1}}).sparseView(), std::vector(2, Bounds<S>::at_least(2)),
             std::vector(2, Bounds<S>::at_least(0))},
            Matrix<S>::Identity(2, 2)};
}

/// The two outer vertices of `diet_problem` alone, which miss the image by 1/3.
template <class S>
VectorResult<S> rough_diet_result() {
    VectorResult<S> result;
    result.status = Status::solved;
    result.c = Vector<S>::Ones(2);
    result.image = Polyhedron<S>::from_generators(rows_of<S>({{0, 2}, {2, 0}}), Matrix<S>::Identity(2, 2));
    result.points = {vector_of<S>({0, 2}).sparseView(), vector_of<S>({2, 0}).sparseView()};
    return result;
}

TEMPLATE_TEST_CASE("A solution may have spare minimizers and lack values, but needs the right decisions", "", double,
                   Rational) {
    using S = TestType;
    const SetProblem<S> problem = heyde_problem<S>();
    SetResult<S> result = solve(problem);
    result.minimizers = {{vector_of<S>({0, 1}), {}}, {vector_of<S>({S(1) / 2, 0}), {}}, {vector_of<S>({0, -1}), {}}};
    CHECK(verify(problem, result));
    result.minimizers.back().x = vector_of<S>({1, 1});
    CHECK(verify(problem, result).refuted == Claim::feasibility);
    result.minimizers.pop_back();
    const Verdict<S> verdict = verify(problem, result);
    CHECK(verdict.refuted == Claim::attainment);
    CHECK_THAT(verdict.message, mentions("does not attain the vertex (-1, 1)"));
}

TEMPLATE_TEST_CASE("A decision that reaches a vertex but is no minimizer is refuted with a better one", "", double,
                   Rational) {
    using S = TestType;
    // F(x) has the vertices (0, 4), (x, 4 - 3 x), (4 - 3 x, x) and (4, 0), and grows with x in [0, 1].
    const SetProblem<S> problem(rows_of<S>({{1}, {-1}, {0}, {0}, {2}, {0}, {0}}),
                                rows_of<S>({{0, 0}, {0, 0}, {1, 0}, {0, 1}, {1, 1}, {3, 1}, {1, 3}}),
                                vector_of<S>({0, -1, 0, 0, 4, 4, 4}));
    SetResult<S> result = solve(problem);
    REQUIRE(verify(problem, result));
    result.minimizers.push_back({vector_of<S>({S(1) - S(1) / 10'000}), {}});
    const Verdict<S> verdict = verify(problem, result);
    CHECK(verdict.refuted == Claim::minimality);
    CHECK(verdict.witness.x(0) > result.minimizers.back().x(0));
    result.status = Status::stopped;
    result.proven = {true, false};
    CHECK(verify(problem, result));
    result.proven = {true, true};
    CHECK(verify(problem, result).refuted == Claim::minimality);
}

TEMPLATE_TEST_CASE("An approximate image is held to its epsilon, and a stopped one to its gap", "", double, Rational) {
    using S = TestType;
    VectorProblem<S> problem = diet_problem<S>();
    VectorResult<S> result = rough_diet_result<S>();
    const Verdict<S> verdict = verify(problem, result);
    CHECK(verdict.refuted == Claim::image);
    CHECK(detail::approximate(verdict.witness.y(0)) == Approx(2.0 / 3));
    const S enough = S(1) / 3;
    const S too_little = enough - S(1) / 1'000'000;
    result.epsilon = enough;
    CHECK(verify(problem, result));
    result.epsilon = too_little;
    CHECK(verify(problem, result).refuted == Claim::image);
    result.c *= S(2);
    CHECK(verify(problem, result).refuted == Claim::form);
    result.c /= S(2);
    result.status = Status::stopped;
    CHECK(verify(problem, result));
    result.gap = too_little;
    CHECK(verify(problem, result).refuted == Claim::image);
    result.gap = enough;
    CHECK(verify(problem, result));

    problem.sense = Sense::max;
    problem.P = -problem.P;
    result.image = affine_image(result.image, problem.P);
    std::swap(result.points[0], result.points[1]);
    CHECK(verify(problem, result));
    result.gap = too_little;
    CHECK(verify(problem, result).refuted == Claim::image);
}

TEMPLATE_TEST_CASE("Points, multipliers and incidence are each checked", "", double, Rational) {
    using S = TestType;
    VectorProblem<S> problem = diet_problem<S>();
    Options options;
    options.multipliers = options.incidence = true;
    const VectorResult<S> right = solve(problem, options);
    REQUIRE(verify(problem, right));
    VectorResult<S> wrong = right;
    SECTION("an infeasible point names its row") {
        problem.constraints.row_names = {"protein", "iron"};
        wrong.points[0].coeffRef(1) = S(3) / 2;
        CHECK_THAT(verify(problem, wrong).message, mentions("breaks the bounds of row iron"));
    }
    SECTION("multipliers of another facet") {
        std::swap(wrong.multipliers[1], wrong.multipliers[3]);
        CHECK(verify(problem, wrong).refuted == Claim::multipliers);
    }
    SECTION("multipliers that are too large or too small") {
        wrong.multipliers[1] *= S(GENERATE(999, 1001)) / 1000;
        CHECK(verify(problem, wrong).refuted == Claim::multipliers);
    }
    SECTION("incidence of another facet") {
        std::swap(wrong.incidence[0], wrong.incidence[1]);
        CHECK(verify(problem, wrong).refuted == Claim::incidence);
    }
    SECTION("incidence out of range") {
        wrong.incidence[0].push_back(99);
        CHECK(verify(problem, wrong).refuted == Claim::form);
    }
}

TEST_CASE("An exact result is refuted for an error of any size") {
    const auto problem = diet_problem<Rational>();
    VectorResult<Rational> result = solve(problem);
    Exact vertices = result.image.vertices();
    vertices(1, 0) += Rational(1e-300);
    result.image = Polyhedron<Rational>::from_generators(vertices, result.image.directions());
    result.points[1].coeffRef(0) = vertices(1, 0);
    CHECK(verify(problem, result).refuted == Claim::image);
}

TEST_CASE("Bounds that stand for infinity do not blunt the verifier") {
    VectorProblem<double> problem = diet_problem<double>();
    const VectorResult<double> right = solve(problem);
    for (Bounds<double>& bounds : problem.constraints.columns) {
        bounds.upper = 1e30;
    }
    CHECK(verify(problem, right));
    problem.constraints.rows[0].lower = 2 - 1e-6;
    CHECK_FALSE(verify(problem, right));
}

TEST_CASE("Wrong sizes and NaN in a result are refuted, and a bad problem is refused") {
    VectorProblem<double> problem = diet_problem<double>();
    VectorResult<double> wrong = solve(problem);
    Description<double> lists = lists_of(wrong.image);
    switch (GENERATE(0, 1, 2, 3, 4)) {
    case 0:
        lists.vertices(1, 1) = std::numeric_limits<double>::quiet_NaN();
        break;
    case 1:
        lists.facets.conservativeResize(4, 2);
        break;
    case 2:
        wrong.points[1].resize(7);
        break;
    case 3:
        wrong.multipliers.resize(1);
        break;
    default:
        wrong.epsilon = -1;
    }
    wrong.image = detail::trusted(lists);
    CHECK(verify(problem, wrong).refuted == Claim::form);
    problem.constraints.rows.pop_back();
    CHECK_THROWS_AS(verify(problem, wrong), InputError);
}

} // namespace verify_tests

#include "support/catch.hpp"
#include "support/elimination.hpp"
#include "support/paper_examples.hpp"
#include "support/random_problems.hpp"

#include <setopt/setopt.hpp>

using namespace setopt;
using namespace support;

namespace {

/// F(x) itself, without the cone.
template <class Scalar>
Matrix<Scalar> bare_vertices(const SetProblem<Scalar>& problem, const Vector<Scalar>& x) {
    Constraints<Scalar> fixed = problem.relaxation().constraints;
    for (Index k = 0; k < x.size(); ++k) {
        fixed.columns[k] = Bounds<Scalar>::fixed(x(k));
    }
    return project(fixed, problem.relaxation().P).vertices();
}

/// Whether x reaches y, and y is minimal in the relaxation's image.
template <class Scalar>
bool minimizes_relaxation(const SetProblem<Scalar>& problem, const Vector<Scalar>& x, const Vector<Scalar>& y) {
    VectorProblem<Scalar> below = problem.relaxation();
    below.constraints.columns[2] = Bounds<Scalar>::at_most(y(0));
    below.constraints.columns[3] = Bounds<Scalar>::at_most(y(1));
    return Explorer(problem).value(x).contains(y) && equal<Scalar>(solve(below).image.vertices(), y.transpose());
}

} // namespace

TEMPLATE_TEST_CASE("the paper's first example: a pre-solution need not be a solution", "", double, Rational) {
    using S = TestType;
    const SetProblem<S> problem = first_example<S>();
    const std::array x{vector_of<S>({-1, 0}), vector_of<S>({-1, 1}), vector_of<S>({0, 0}), vector_of<S>({0, 1})};
    CHECK(equal(bare_vertices(problem, x[0]), rows_of<S>({{0, 2}, {0, 3}, {2, 0}, {3, 0}})));
    CHECK(equal(bare_vertices(problem, x[1]), rows_of<S>({{-1, 4}, {0, 2}, {1, 2}})));
    CHECK(equal(bare_vertices(problem, x[2]), rows_of<S>({{0, 2}, {0, 3}, {2, 0}, {4, -1}})));
    CHECK(equal(bare_vertices(problem, x[3]), rows_of<S>({{-1, 4}, {0, 2}, {2, 0}, {3, 0}})));

    const Matrix<S> infimum = rows_of<S>({{-1, 4}, {0, 2}, {2, 0}, {4, -1}});
    CHECK(equal(solve(problem.relaxation()).image.vertices(), infimum));
    CHECK(minimizes_relaxation(problem, x[0], vector_of<S>({0, 2})));
    CHECK(minimizes_relaxation(problem, x[0], vector_of<S>({2, 0})));
    CHECK(minimizes_relaxation(problem, x[1], vector_of<S>({-1, 4})));
    CHECK(minimizes_relaxation(problem, x[2], vector_of<S>({4, -1})));
    CHECK(is_pre_solution(problem, {x[0], x[1], x[2]}));
    CHECK_FALSE(is_solution(problem, {x[0], x[1], x[2]}));

    const Explorer explorer(problem);
    const auto cone = Cone<S>::orthant(2);
    CHECK(strictly_precedes(explorer.value(x[2]), explorer.value(x[0]), cone));
    CHECK(strictly_precedes(explorer.value(x[3]), explorer.value(x[1]), cone));
    CHECK_FALSE(is_minimizer(problem, x[0]));
    CHECK_FALSE(is_minimizer(problem, x[1]));
    CHECK(is_solution(problem, {x[2], x[3]}));
    CHECK_FALSE(is_finite_infimizer(problem, {x[2]}));

    const auto result = solve(problem, {.method = GENERATE(Method::fast, Method::textbook)});
    CHECK(equal(result.image.vertices(), infimum));
    CHECK(decisions_of(result) == std::vector{x[2], x[3]});
}

TEMPLATE_TEST_CASE("the paper's second example: a solution need not be a pre-solution", "", double, Rational) {
    using S = TestType;
    const SetProblem<S> problem = second_example<S>();
    const std::vector x{vector_of<S>({0, -1}), vector_of<S>({0, 1}), vector_of<S>({S(1) / 2, 0})};
    CHECK(is_solution(problem, x));
    CHECK_FALSE(is_pre_solution(problem, x));
    CHECK(is_minimizer(problem, x[2]));
    const Matrix<S> corners = Explorer(problem).value(x[2]).vertices();
    for (Index k = 0; k < corners.rows(); ++k) {
        CHECK_FALSE(minimizes_relaxation<S>(problem, x[2], corners.row(k).transpose()));
    }
    const auto result = solve(problem, {.method = GENERATE(Method::fast, Method::textbook)});
    CHECK(decisions_of(result) == std::vector{x[0], x[1]});
}

TEST_CASE("the paper's first proposition: each finite infimizer contains a pre-solution") {
    int proper_subsets = 0;
    for (std::uint64_t seed = 0; seed < 25; ++seed) {
        CAPTURE(seed);
        const auto problem = random_set_problem<Exact>(seed, {.boxed = true, .most_objectives = 3, .most_columns = 5});
        std::vector<ExactVector> infimizer = decisions_of(solve(problem));
        const ExactMatrix corners = feasible_set(problem.relaxation().constraints).vertices();
        infimizer.emplace_back(corners(0, problem.decisions()).transpose());
        REQUIRE(is_finite_infimizer(problem, infimizer));
        proper_subsets += is_pre_solution(problem, infimizer) ? 0 : 1;
        // The proof's subset: for each vertex of the image, a decision that reaches it.
        const Explorer explorer(problem);
        const ExactMatrix vertices = solve(problem.relaxation()).image.vertices();
        std::vector<ExactVector> subset;
        for (Index k = 0; k < vertices.rows(); ++k) {
            const auto reacher = std::find_if(infimizer.rbegin(), infimizer.rend(), [&](const ExactVector& x) {
                return explorer.value(x).contains(ExactVector(vertices.row(k).transpose()));
            });
            REQUIRE(reacher != infimizer.rend());
            subset.push_back(*reacher);
        }
        CHECK(is_pre_solution(problem, subset));
    }
    CHECK(proper_subsets > 0);
}

TEST_CASE("the paper's theorem and second proposition: at most l k LPs give a solution that is a pre-solution") {
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        CAPTURE(seed);
        const auto problem = random_set_problem<Exact>(seed, {.boxed = true, .most_objectives = 3, .most_columns = 5});
        const auto result = solve(problem, {.method = Method::textbook});
        const Index l = EliminatedGraph(problem).inequality_count();
        const Index k = result.image.vertices().rows();
        CHECK(result.statistics.minimality_lps > 0);
        CHECK(result.statistics.minimality_lps <= l * k);
        CHECK(is_solution(problem, decisions_of(result)));
        CHECK(is_pre_solution(problem, decisions_of(result)));
    }
}

TEST_CASE("the paper's statuses: infeasible, and unbounded with a witness") {
    const auto infeasible = solve(paper_form(rows_of({{1, 0, 0, 1}, {-1, 0, 0, 0}, {0, 1, 1, 0}})));
    CHECK(infeasible.status == Status::infeasible);
    CHECK(infeasible.image.is_empty());

    const auto unbounded = solve(paper_form(rows_of({{-1, 1, 0, 0}, {1, 0, 1, 0}})));
    REQUIRE(unbounded.status == Status::unbounded);
    const auto& [x, y] = unbounded.witness.value();
    CHECK(y.minCoeff() < 0);
    CHECK(y(0) >= x(0));
    CHECK(y(1) >= -x(0));
}

static_assert(std::is_same_v<decltype(SetProblem(Matrix<Rational>(), Matrix<Rational>(), Vector<Rational>())),
                             SetProblem<Rational>>);

TEST_CASE("the paper's form takes sparse matrices, and refuses bad ones by name") {
    const Matrix<> A = rows_of({{1}, {-1}, {-1}, {1}});
    const Matrix<> B = rows_of({{0}, {0}, {1}, {1}});
    Vector<> b = vector_of({-2, -2, -1, 0});
    const auto result = solve(SetProblem(SparseMatrix<>(A.sparseView()), SparseMatrix<>(B.sparseView()), b));
    CHECK(equal(result.image.vertices(), rows_of({{-0.5}})));
    CHECK(decisions_of(result) == std::vector<Vector<>>{vector_of({0.5})});

    CHECK_THROWS_WITH(SetProblem(A, B.topRows(3), b), mentions("B has 3 rows"));
    CHECK_THROWS_WITH(SetProblem(A, B, b, Cone<>::orthant(2)), mentions("cone"));
    CHECK_THROWS_WITH(SetProblem<>(SetProblem(A, B, b).relaxation(), {0, 0}), mentions("twice"));
    b(2) = std::nan("");
    CHECK_THROWS_WITH(SetProblem(A, B, b), mentions("b(2, 0)"));
}

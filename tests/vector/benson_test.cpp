#include "support/catch.hpp"
#include "support/elimination.hpp"
#include "support/fallbacks.hpp"
#include "support/random_problems.hpp"

#include <setopt/setopt.hpp>

#include <cmath>
#include <limits>

using namespace setopt;
using namespace support;

namespace {

/// Minimize u subject to rows [B, lower], with free columns.
VectorProblem<> free_problem(const Matrix<>& rows) {
    const Index n = rows.cols() - 1;
    VectorProblem<> problem{{Matrix<>(rows.leftCols(n)).sparseView(), {}, std::vector<Bounds<>>(n)},
                            Matrix<>::Identity(n, n)};
    for (Index i = 0; i < rows.rows(); ++i) {
        problem.constraints.rows.push_back(Bounds<>::at_least(rows(i, n)));
    }
    return problem;
}

/// Minimize P u over the unit box.
VectorProblem<> box_problem(const Matrix<>& P) {
    return {{SparseMatrix<>(0, P.cols()), {}, std::vector(P.cols(), Bounds<>::between(0, 1))}, P};
}

Matrix<> random_objectives(Index q, Index n, std::uint64_t seed) {
    Dice dice(seed);
    Matrix<> P(q, n);
    std::generate_n(P.data(), P.size(), [&] { return dice.between(-30, 30); });
    return P;
}

bool respects(const Exact& value, const Bounds<Exact>& bounds, bool homogeneous) {
    return (!bounds.lower || value >= (homogeneous ? 0 : *bounds.lower)) &&
           (!bounds.upper || value <= (homogeneous ? 0 : *bounds.upper));
}

bool respects(const Constraints<Exact>& constraints, const ExactVector& u, bool homogeneous) {
    const ExactVector activity = ExactMatrix(constraints.B).lazyProduct(u);
    bool feasible = true;
    for (Index i = 0; i < activity.size(); ++i) {
        feasible = feasible && respects(activity(i), constraints.rows[i], homogeneous);
    }
    for (Index j = 0; j < u.size(); ++j) {
        feasible = feasible && respects(u(j), constraints.columns[j], homogeneous);
    }
    return feasible;
}

/// The least value of factor * v for v within the bounds, which must be finite.
Exact least_product(const Exact& factor, const Bounds<Exact>& bounds) {
    return factor == 0 ? Exact(0) : factor * (factor > 0 ? bounds.lower : bounds.upper).value();
}

} // namespace

TEST_CASE("both algorithms give a bounded image in canonical form, with a pre-image for each vertex") {
    const Options options{.algorithm = GENERATE(Algorithm::primal, Algorithm::dual), .incidence = true};
    const auto result = solve(free_problem(rows_of({{1, 0, 0}, {0, 1, 0}, {2, 1, 6}, {1, 2, 6}})), options);
    REQUIRE(result.status == Status::solved);
    CHECK(equal(result.image.vertices(), rows_of({{0, 6}, {2, 2}, {6, 0}})));
    CHECK(equal(result.image.directions(), rows_of({{0, 1}, {1, 0}})));
    CHECK(equal(result.image.facets(), rows_of({{0, 1, 0}, {0.5, 1, 3}, {1, 0, 0}, {1, 0.5, 3}})));
    CHECK(result.c == vector_of({1, 1}));
    CHECK(Vector<>(result.points.at(1)) == vector_of({2, 2}));
    CHECK(result.incidence == std::vector<std::vector<Index>>{{2, 4}, {1, 2}, {0, 3}, {0, 1}});
}

TEST_CASE("a line in the image is solved unless it runs along the cone") {
    const Options options{.algorithm = GENERATE(Algorithm::primal, Algorithm::dual)};
    const auto across = solve(free_problem(rows_of({{1, 1, 1}})), options);
    CHECK(across.status == Status::solved);
    CHECK(counts(across.image) == std::array<Index, 5>{1, 1, 1, 1, 0});
    REQUIRE(across.directions.size() == 2);
    CHECK(Vector<>(across.directions[0]) == -Vector<>(across.directions[1]));

    const auto along = solve(free_problem(rows_of({{1, 0, 1}})), options);
    CHECK(along.status == Status::no_solution);
    CHECK(equal(along.image.facets(), rows_of({{1, 0, 1}})));
    CHECK(along.witness.value().y == vector_of({0, -1}));
    CHECK(along.points.empty());
}

TEST_CASE("exact images equal cddlib's elimination, and their pre-images are feasible") {
    std::array<int, 5> seen{};
    for (std::uint64_t seed = 0; seed < 120; ++seed) {
        CAPTURE(seed);
        const auto problem = random_vector_problem<Exact>(seed, {.most_columns = 5});
        const auto result = solve(problem, {.algorithm = seed % 2 == 0 ? Algorithm::primal : Algorithm::dual});
        const ExactSet expected = eliminated_image(problem);
        ++seen.at(static_cast<std::size_t>(result.status));
        CHECK(counts(result.image) == counts(expected));
        CHECK(equal(result.image.facets(), expected.facets()));
        for (Index k = 0; k < std::ssize(result.points); ++k) {
            const ExactVector u = result.points[k];
            CHECK(respects(problem.constraints, u, false));
            CHECK(problem.P.lazyProduct(u) == result.image.vertices().row(k).transpose());
        }
        for (const SparseVector<Exact>& d : result.directions) {
            CHECK(respects(problem.constraints, ExactVector(d), true));
        }
    }
    CHECK(std::min({seen[0], seen[1], seen[3]}) > 0);
}

TEST_CASE("the multipliers of each facet prove its offset, which is strong duality") {
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        CAPTURE(seed);
        const auto problem = random_vector_problem<Exact>(seed);
        const auto result = solve(problem, {.multipliers = true});
        const Index q = problem.P.rows();
        for (Index f = 0; result.status != Status::infeasible && f < result.image.facets().rows(); ++f) {
            const ExactVector multipliers = result.multipliers.at(f);
            const ExactVector w = result.image.facets().row(f).head(q).transpose();
            const ExactVector reduced =
                problem.P.transpose() * w - ExactMatrix(problem.constraints.B).transpose() * multipliers;
            Exact bound = 0;
            for (Index i = 0; i < multipliers.size(); ++i) {
                bound += least_product(multipliers(i), problem.constraints.rows[i]);
            }
            for (Index j = 0; j < reduced.size(); ++j) {
                bound += least_product(reduced(j), problem.constraints.columns[j]);
            }
            CHECK(bound == result.image.facets()(f, q));
        }
    }
}

TEST_CASE("an approximate image lies inside the true one, and within epsilon c of it") {
    const Algorithm algorithm = GENERATE(Algorithm::primal, Algorithm::dual);
    VectorProblem<> problem = box_problem(random_objectives(3, 24, 7));
    problem.sense = GENERATE(Sense::min, Sense::max);
    problem.c = vector_of({1, 4, 2});
    const auto whole = solve(problem);
    const auto rough = solve(problem, {.algorithm = algorithm, .epsilon = 1.5});
    CHECK(rough.c == vector_of({0.5, 2, 1}));
    CHECK(rough.image.vertices().rows() < whole.image.vertices().rows() * 3 / 4);
    CHECK(lies_in(rough.image, whole.image, 1e-9));
    const Vector<> step = (problem.sense == Sense::min ? 1.5 : -1.5) * rough.c;
    const Matrix<> eased = whole.image.vertices().rowwise() + step.transpose();
    CHECK(lies_in(Polyhedron<>::from_generators(eased), rough.image, 1e-9));
    CHECK(agree(rough.image, Polyhedron<>::from_generators(rough.image.vertices(), rough.image.directions())));
}

TEST_CASE("thirty objectives are no obstacle") {
    constexpr Index q = 30;
    VectorProblem<> simplex = box_problem(Matrix<>::Identity(q, q));
    simplex.constraints.B = Matrix<>::Ones(1, q).sparseView();
    simplex.constraints.rows = {Bounds<>::at_least(1)};
    const auto result = solve(simplex, {.algorithm = GENERATE(Algorithm::primal, Algorithm::dual)});
    CHECK(counts(result.image) == std::array<Index, 5>{q, q, 0, q + 1, 0});
}

TEST_CASE("huge bounds that stand for infinity change nothing") {
    VectorProblem<> problem = free_problem(rows_of({{2, 1, 6}, {1, 2, 6}}));
    const double huge = GENERATE(1e9, 1e15, 1e30);
    problem.constraints.columns.assign(2, Bounds<>::between(0, huge));
    for (Bounds<>& row : problem.constraints.rows) {
        row.upper = 3 * huge;
    }
    CHECK(equal(solve(problem).image.vertices(), rows_of({{0, 6}, {2, 2}, {6, 0}})));
}

TEST_CASE("a vertex a billion times farther out than the others does not hide them") {
    const Algorithm algorithm = GENERATE(Algorithm::primal, Algorithm::dual);
    // The points (k, -log k) for k = 1 to 30, and (0, far), as convex combinations.
    constexpr Index count = 31;
    const double far = GENERATE(1e6, 1e9);
    Matrix<> corners(2, count);
    for (Index k = 0; k < count; ++k) {
        corners.col(k) = vector_of({static_cast<double>(k), k == 0 ? far : -std::log(static_cast<double>(k))});
    }
    VectorProblem<> problem = box_problem(corners);
    problem.constraints.B = Matrix<>::Ones(1, count).sparseView();
    problem.constraints.rows = {Bounds<>::fixed(1)};
    CHECK(solve(problem, {.algorithm = algorithm}).image.vertices().rows() == count);
}

TEST_CASE("a bound of a billion that is reached does not hide the rest") {
    // Tangents of a parabola, which meet near the origin; the steepest runs on until y1 = -1e9.
    Matrix<> rows(20, 3);
    for (Index k = 0; k < rows.rows(); ++k) {
        const double slope = 1 + static_cast<double>(k) / 100;
        rows.row(k) = vector_of({slope, 1, -slope * slope}).transpose();
    }
    VectorProblem<> problem = free_problem(rows);
    problem.constraints.columns = {Bounds<>::at_least(-1e9), Bounds<>::at_least(-10)};
    const auto result = solve(problem, {.algorithm = GENERATE(Algorithm::primal, Algorithm::dual)});
    CHECK(result.image.vertices().rows() == 21);
}

TEST_CASE("a projection equals cddlib's, also where it is flat, unbounded or empty") {
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        CAPTURE(seed);
        const auto exact = random_vector_problem<Exact>(seed, {.most_columns = 5});
        const auto rounded = random_vector_problem<double>(seed, {.most_columns = 5});
        const ExactSet expected = cdd_image(feasible_set(exact.constraints), exact.P, ExactMatrix(0, exact.P.rows()));
        CHECK(agree(project(exact.constraints, exact.P), expected));
        CHECK(agree(project(rounded.constraints, rounded.P, {.log = fail_on_fallback}), expected));
    }
}

TEST_CASE("a box of thousands of variables projects to a polygon") {
    Matrix<> P(2, 3000);
    for (Index j = 0; j < P.cols(); ++j) {
        P.col(j) = vector_of({static_cast<double>(j % 3), 1});
    }
    CHECK(equal(project(box_problem(P).constraints, P).vertices(),
                rows_of({{0, 0}, {0, 1000}, {1000, 2000}, {2000, 1000}, {3000, 2000}, {3000, 3000}})));
}

TEST_CASE("a bad vector problem is refused by the name of what is wrong") {
    VectorProblem<> problem = box_problem(Matrix<>::Identity(2, 2));
    SECTION("NaN") {
        problem.P(1, 0) = std::numeric_limits<double>::quiet_NaN();
        CHECK_THROWS_WITH(solve(problem), mentions("P(1, 0)"));
    }
    SECTION("an infinite bound") {
        problem.constraints.columns[1].upper = std::numeric_limits<double>::infinity();
        CHECK_THROWS_WITH(solve(problem), mentions("columns[1]"));
    }
    SECTION("sizes") {
        problem.cone = Cone<>::orthant(3);
        CHECK_THROWS_WITH(solve(problem), mentions("cone has 3"));
    }
    SECTION("c on the boundary") {
        problem.c = vector_of({1, 0});
        CHECK_THROWS_WITH(solve(problem), mentions("c is not in the interior"));
    }
    SECTION("epsilon") { CHECK_THROWS_WITH(solve(problem, {.epsilon = -1}), mentions("epsilon")); }
}

#include "support/catch.hpp"
#include "support/elimination.hpp"
#include "support/fallbacks.hpp"
#include "support/random_problems.hpp"

#include <setopt/setopt.hpp>
#include <setopt/vector/measures.hpp>

#include <cmath>
#include <cstdint>

namespace measures_tests {

using namespace setopt;
using namespace support;

TEMPLATE_TEST_CASE("cubes, cross-polytopes and simplices have their known volumes", "", double, Rational) {
    using Set = Polyhedron<TestType>;
    int factorial = 1;
    for (int q = 1; q <= 5; ++q) {
        factorial *= q;
        const Matrix<TestType> axes = Matrix<TestType>::Identity(q, q);
        const Set cross = Set::from_generators(detail::rows::stack<TestType>(axes, -axes));
        CHECK(static_cast<double>(volume(cross).value()) == Approx(std::pow(2.0, q) / factorial));
        CHECK(static_cast<double>(volume(polar(cross)).value()) == Approx(std::pow(2.0, q)));
        CHECK(volume(Set::from_generators(axes)) == TestType(0));
        CHECK(volume(Set::whole_space(q)) == std::nullopt);
        CHECK(volume(Set::empty(q)) == TestType(0));
    }
}

TEST_CASE("the volumes of two halves add up, and doubles agree") {
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        CAPTURE(seed);
        const auto exact = random_vector_problem<Rational>(seed, {.boxed = true});
        const auto rounded = random_vector_problem<double>(seed, {.boxed = true});
        const ExactSet whole = project(exact.constraints, exact.P);
        CHECK(EliminatedGraph::same_set(
            whole, cdd_image(feasible_set(exact.constraints), exact.P, ExactMatrix(0, exact.P.rows()))));
        const ExactMatrix w = ExactMatrix::Ones(1, exact.P.rows());
        const ExactVector t = ExactVector::Constant(1, whole.vertices().sum() / whole.vertices().rows());
        const Rational size = volume(whole).value();
        CHECK(volume(intersection(whole, ExactSet::from_inequalities(w, t))).value() +
                  volume(intersection(whole, ExactSet::from_inequalities(-w, -t))).value() ==
              size);
        Heartbeat heartbeat;
        CHECK(detail::volume_by_hull(whole.vertices(), heartbeat) == size);
        CHECK(volume(project(rounded.constraints, rounded.P, {.log = fail_on_fallback})).value() ==
              Approx(static_cast<double>(size)).epsilon(1e-10));
    }
}

TEMPLATE_TEST_CASE("a simple polytope with 11! simplices has its volume at once", "", double, Rational) {
    // A sheared box, whose vertices are no short fractions.
    constexpr int q = 11;
    Matrix<Rational> A = Matrix<Rational>::Identity(q, q);
    Rational expected = 1;
    for (int i = 0; i < q; ++i) {
        A(i, i) = 3 + 2 * i;
        A.row(i).tail(q - i - 1).setConstant(1);
        expected *= Rational(2, 3 + 2 * i);
    }
    const ExactSet box = ExactSet::from_inequalities(detail::rows::stack<Rational>(A, -A), -ExactVector::Ones(2 * q));
    if constexpr (detail::is_exact<TestType>) {
        CHECK(volume(box) == expected);
    } else {
        CHECK(volume(detail::rounded(box.converted())).value() == Approx(static_cast<double>(expected)).epsilon(1e-12));
    }
}

TEST_CASE("rounded lists that leave doubt, or do not fit together, are not believed") {
    Heartbeat heartbeat;
    const auto by_lists = [&](const Matrix<>& vertices, const Matrix<>& facets) {
        return detail::volume_by_lists(vertices, facets, heartbeat);
    };
    const Matrix<> square = rows_of({{0., 0.}, {0., 1.}, {1., 0.}, {1., 1.}});
    Matrix<> sides = rows_of({{1., 0., 0.}, {0., 1., 0.}, {-1., 0., -1.}, {0., -1., -1.}});
    CHECK(by_lists(square, sides).value() == Approx(1));
    CHECK_FALSE(by_lists(square, sides.topRows(3)));
    CHECK_FALSE(by_lists(square.topRows(3), sides));
    sides(0, 1) = 1e-10;
    CHECK_FALSE(by_lists(square, sides));
    const Matrix<> spare = rows_of({{0.5, 0.}, {0.5, 0.5}});
    CHECK(detail::volume_by_hull(detail::rows::stack(spare, square), heartbeat) == Approx(1));
}

TEST_CASE("the largest ball of a triangle is its incircle, in space too") {
    const Ball plane = largest_ball(Polyhedron<>::from_generators(rows_of({{0., 0.}, {4., 0.}, {0., 3.}}))).value();
    CHECK(plane.radius == Approx(1));
    CHECK(plane.centre.isApprox(vector_of({1., 1.})));
    const Ball space = largest_ball(ExactSet::from_generators(ExactMatrix::Identity(3, 3))).value();
    CHECK(space.radius == Approx(1 / std::sqrt(6.0)));
    CHECK(space.centre.isApprox(Vector<>::Constant(3, 1.0 / 3)));
    CHECK(largest_ball(Polyhedron<>::from_generators(rows_of({{2., 7.}}))).value().radius == 0);
    CHECK(largest_ball(Polyhedron<>::from_generators(rows_of({{0., 0.}, {0., 2.}}), rows_of({{1., 0.}})))
              .value()
              .radius == Approx(1));
    CHECK_FALSE(largest_ball(Polyhedron<>::whole_space(2)).has_value());
    CHECK_FALSE(largest_ball(Polyhedron<>::empty(2)).has_value());
}

TEST_CASE("a volume can be stopped") {
    const auto cube = Polyhedron<>::from_inequalities(
        detail::rows::stack<double>(Matrix<>::Identity(8, 8), -Matrix<>::Identity(8, 8)), -Vector<>::Ones(16));
    CHECK_THROWS_AS(volume(cube, {.time_limit = 0}), Interrupted);
}

TEMPLATE_TEST_CASE("near the optimum lies what is within a fraction of its magnitude", "", double, Rational) {
    Model<TestType> model;
    const auto x = model.auxiliary("x", Bounds<TestType>::at_most(10));
    model.require("thirds", 3 * x >= 1);
    model.objective("first", x - 1);
    const auto range = [&](Sense sense, const TestType& fraction) {
        const VectorProblem<TestType> near = near_optimal(model.vector_problem(), sense, fraction);
        return project(near.constraints, near.P).vertices().template cast<double>().eval();
    };
    CHECK(range(Sense::min, TestType(1) / 2).isApprox(rows_of({{-2.0 / 3}, {-1.0 / 3}})));
    CHECK(range(Sense::max, TestType(1) / 10).isApprox(rows_of({{8.1}, {9.}})));
    CHECK(range(Sense::min, 0).rows() == 1);
    Model<TestType> open;
    open.objective("free", open.auxiliary("x"));
    CHECK_THROWS_WITH(near_optimal(open.vector_problem(), Sense::min, 1), mentions("unbounded"));
}

} // namespace measures_tests

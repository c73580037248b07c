#include "polyhedron/samples.hpp"

#include <array>
#include <limits>

#include <setopt/polyhedron/order.hpp>

namespace polyhedron_tests {

TEMPLATE_TEST_CASE("A cone has irredundant generators and normals, one a column", "", double, Rational) {
    using S = TestType;
    const Matrix<S> G = rows_of<S>({{2, 1, -1}, {-1, 1, 2}});
    const auto cone = Cone<S>::from_generators(G.sparseView());
    const S half = S(1) / 2;
    CHECK(support::equal(cone.generators(), rows_of<S>({{1, -half}, {-half, 1}})));
    CHECK(support::equal(cone.normals(), rows_of<S>({{1, half}, {half, 1}})));
    CHECK(support::equal(Cone<S>::from_inequalities(cone.normals()).generators(), cone.generators()));
    CHECK(cone.contains(vector_of<S>({-2, 4})));
    CHECK_FALSE(cone.contains(vector_of<S>({-3, 4})));
    CHECK(support::equal(Cone<S>::from_inequalities(Matrix<S>::Identity(30, 30)).generators(),
                         Cone<S>::orthant(30).generators()));
}

TEST_CASE("A cone does not depend on the units of its coordinates") {
    for (int seed = 0; seed < 100; ++seed) {
        CAPTURE(seed);
        Dice dice(seed);
        const int q = 2 + seed % 4;
        const Cone<> cone = support::random_cone<double>(q, dice);
        const Vector<double> units = wild_units(q, dice);
        for (const Cone<>& rescaled : {Cone<>::from_generators(units.asDiagonal() * cone.generators()),
                                       Cone<>::from_inequalities(units.cwiseInverse().asDiagonal() * cone.normals())}) {
            REQUIRE(rescaled.generators().cols() == cone.generators().cols());
            REQUIRE(rescaled.normals().cols() == cone.normals().cols());
            for (Index k = 0; k < cone.generators().cols(); ++k) {
                const Vector<double> edge = cone.generators().col(k);
                REQUIRE(rescaled.contains(units.cwiseProduct(edge)));
                REQUIRE_FALSE(rescaled.contains(units.cwiseProduct(edge - 1e-7 * cone.generators().rowwise().sum())));
            }
        }
    }
}

TEST_CASE("A cone may have lines, and may lack an interior") {
    const Matrix<double> wide = rows_of({{1., -1., 0.}, {0., 0., 1.}});
    const auto shape = [](const Cone<>& cone) {
        return std::array{cone.generators().cols(), cone.lines().cols(), cone.normals().cols(),
                          cone.equations().cols()};
    };
    using Sizes = std::array<Index, 4>;
    Dice dice(1);
    CHECK(shape(Cone<>::from_generators(wide)) == Sizes{1, 1, 1, 0});
    CHECK(shape(Cone<>::from_generators(rotation(2, dice) * wide * std::sqrt(2.0))) == Sizes{1, 1, 1, 0});
    CHECK(shape(Cone<>::from_inequalities(wide)) == Sizes{1, 0, 1, 1});
    CHECK(shape(Cone<>::from_inequalities(Matrix<double>(2, 0))) == Sizes{0, 2, 0, 0});
    CHECK(shape(Cone<>::from_generators(Matrix<double>::Zero(2, 3))) == shape(Cone<>::zero(2)));
    CHECK(Cone<>::from_inequalities(wide).contains(vector_of({0., 1.})));
    CHECK_FALSE(Cone<>::from_inequalities(wide).contains(vector_of({1., 1.})));
    const auto segment = Polyhedron<>::from_generators(rows_of({{0., 0.}, {1., 1.}}));
    const auto point = Polyhedron<>::from_generators(rows_of({{5., 0.}}));
    CHECK(equivalent(segment, point, Cone<>::from_generators(wide)));
    CHECK(strictly_precedes(convex_hull(segment, point), segment, Cone<>::zero(2)));
    CHECK_FALSE(precedes(segment, point, Cone<>::zero(2)));
}

TEST_CASE("A cone without dimensions or with NaN is refused by name") {
    const Matrix<double> flat = rows_of({{1.}, {0.}});
    CHECK_THROWS_WITH(Cone<>::from_inequalities(Matrix<double>(0, 0)), mentions("Z has no rows"));
    CHECK_THROWS_WITH(Cone<>::from_generators(flat * std::numeric_limits<double>::infinity()),
                      mentions("G(0, 0) is NaN or infinite"));
    CHECK_THROWS_AS(Cone<>::orthant(0), InputError);
    CHECK_THROWS_WITH(Cone<>::orthant(3).contains(flat), mentions("y has 2 entries"));
}

} // namespace polyhedron_tests

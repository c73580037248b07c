#include "polyhedron/samples.hpp"

#include <limits>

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

TEST_CASE("A cone with a line, no interior or NaN is refused by name") {
    const Matrix<double> flat = rows_of({{1.}, {0.}});
    const Matrix<double> wide = rows_of({{1., -1., 0.}, {0., 0., 1.}});
    CHECK_THROWS_WITH(Cone<>::from_inequalities(flat), mentions("Z contains a line"));
    CHECK_THROWS_WITH(Cone<>::from_inequalities(wide), mentions("Z has no interior"));
    CHECK_THROWS_WITH(Cone<>::from_generators(flat), mentions("G has no interior"));
    CHECK_THROWS_WITH(Cone<>::from_generators(wide), mentions("G contains a line"));
    Dice dice(1);
    CHECK_THROWS_WITH(Cone<>::from_generators(rotation(2, dice) * wide * std::sqrt(2.0)),
                      mentions("G contains a line"));
    CHECK_THROWS_WITH(Cone<>::from_inequalities(Matrix<double>(2, 0)), mentions("Z contains a line"));
    CHECK_THROWS_WITH(Cone<>::from_inequalities(Matrix<double>(0, 0)), mentions("Z has no rows"));
    CHECK_THROWS_WITH(Cone<>::from_generators(flat * std::numeric_limits<double>::infinity()),
                      mentions("G(0, 0) is NaN or infinite"));
    CHECK_THROWS_AS(Cone<>::orthant(0), InputError);
    CHECK_THROWS_WITH(Cone<>::orthant(3).contains(flat), mentions("y has 2 entries"));
}

} // namespace polyhedron_tests

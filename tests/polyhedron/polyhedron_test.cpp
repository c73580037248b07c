#include "polyhedron/samples.hpp"

#include <limits>
#include <thread>
#include <vector>

namespace polyhedron_tests {

template <class Scalar>
bool have_equal_lists(const Polyhedron<Scalar>& left, const Polyhedron<Scalar>& right) {
    using support::equal;
    return equal(left.vertices(), right.vertices()) && equal(left.directions(), right.directions()) &&
           equal(left.lines(), right.lines()) && equal(left.facets(), right.facets()) &&
           equal(left.equations(), right.equations());
}

TEMPLATE_TEST_CASE("A polyhedron's lists are irredundant, scaled and sorted", "", double, Rational) {
    using S = TestType;
    const auto set = Polyhedron<S>::from_inequalities(rows_of<S>({{4, 2}, {3, 0}, {0, 1}, {1, 1}, {2, 1}, {0, 0}}),
                                                      vector_of<S>({4, 0, 0, 1, 2, -1}));
    CHECK(support::equal(set.vertices(), rows_of<S>({{0, 2}, {1, 0}})));
    CHECK(support::equal(set.directions(), rows_of<S>({{0, 1}, {1, 0}})));
    CHECK(support::equal(set.facets(), rows_of<S>({{0, 1, 0}, {1, 0, 0}, {1, S(1) / 2, 1}})));
    CHECK(counts(set) == Counts{2, 2, 0, 3, 0});
}

TEMPLATE_TEST_CASE("Empty sets, points, cones, flats and sets with lines convert", "", double, Rational) {
    using S = TestType;
    const auto none = Polyhedron<S>::from_inequalities(rows_of<S>({{1, 0}, {-1, 0}}), vector_of<S>({1, 0}));
    CHECK(none.is_empty());
    CHECK(none.dimension() == -1);
    CHECK(have_equal_lists(none, Polyhedron<S>::empty(2)));
    CHECK(Polyhedron<S>::from_generators(Matrix<S>(0, 2), rows_of<S>({{1, 0}})).is_empty());
    CHECK(have_equal_lists(Polyhedron<S>::from_inequalities(Matrix<S>(0, 3), Vector<S>(0)),
                           Polyhedron<S>::whole_space(3)));
    CHECK(counts(Polyhedron<S>::from_generators(rows_of<S>({{1, 2}, {1, 2}}))) == Counts{1, 0, 0, 0, 2});
    CHECK(counts(Polyhedron<S>::from_generators(Matrix<S>(1, 0))) == Counts{1, 0, 0, 0, 0});
    const auto half =
        Polyhedron<S>::from_generators(rows_of<S>({{5, 1, 7}}), rows_of<S>({{1, 0, 0}, {-1, 0, 0}, {3, 1, 0}}));
    CHECK(counts(half) == Counts{1, 1, 1, 1, 1});
    CHECK(half.dimension() == 2);
    CHECK(support::equal(half.facets(), rows_of<S>({{0, 1, 0, 1}})));
    CHECK(support::equal(half.equations(), rows_of<S>({{0, 0, 1, 7}})));
}

TEST_CASE("Going from either representation to the other and back gives the same exact lists") {
    for (int seed = 0; seed < 120; ++seed) {
        CAPTURE(seed);
        Dice dice(seed);
        const auto set = any_polyhedron<Rational>(1 + seed % 4, dice);
        REQUIRE(have_equal_lists(set, by_facets(set)));
        REQUIRE(have_equal_lists(set, by_vertices(set)));
        REQUIRE(have_equal_lists(set, set.converted<enumeration::Cdd>()));
        REQUIRE(set.is_empty() == (set.vertices().rows() == 0));
    }
}

TEST_CASE("Rounded data keep their faces under rotation, rescaling and a far shift") {
    for (int seed = 0; seed < 150; ++seed) {
        CAPTURE(seed);
        Dice dice(seed);
        const Index q = 2 + seed % 3;
        const auto set = any_polyhedron<double>(q, dice);
        const Matrix<double> turn = rotation(q, dice);
        const Vector<double> units = wild_units(q, dice);
        const Vector<double> shift = units * (seed % 5 == 0 ? 1e4 / 3 : 0);
        const auto mapped = affine_image(set, units.asDiagonal() * turn, shift);
        const auto pulled = affine_preimage(set, turn * units.asDiagonal());
        for (const auto& moved : {mapped, pulled}) {
            REQUIRE(counts(moved) == counts(set));
            REQUIRE(counts(moved.converted<enumeration::Cdd>()) == counts(set));
            REQUIRE(counts(by_facets(moved)) == counts(set));
            REQUIRE(counts(by_vertices(moved)) == counts(set));
            REQUIRE(moved.dimension() == set.dimension());
            REQUIRE(by_facets(moved) == by_vertices(moved));
        }
    }
}

TEST_CASE("Decimals are taken as written, however thin the features that they describe") {
    // 0.1 + 0.2 is 0.3 only as written, so that the four points make a flat square.
    const auto square =
        Polyhedron<>::from_generators(rows_of({{0., 0., 0.}, {1., 0., 0.1}, {0., 1., 0.2}, {1., 1., 0.3}}));
    CHECK(counts(square) == Counts{4, 0, 0, 4, 1});
    const auto sliver =
        Polyhedron<>::from_generators(rows_of({{0., 0., 0.}, {1., 0., 0.1}, {0., 1., 0.2}, {1., 1., 0.3000000000001}}));
    CHECK(counts(sliver) == Counts{4, 0, 0, 4, 0});
    CHECK_FALSE(square.contains(sliver));
    const auto slab = Polyhedron<>::from_inequalities(rows_of({{1.}, {-1.}}), vector_of({1e15, -1e15 - 1}));
    CHECK(slab.vertices().rows() == 2);
}

TEMPLATE_TEST_CASE("Questions about a cube of 30 dimensions list none of its vertices", "", double, Rational) {
    using S = TestType;
    const Vector<S> ones = Vector<S>::Ones(30);
    const auto big = cube<S>(30);
    const auto small = intersection(big, affine_preimage(big, Matrix<S>::Identity(30, 30), ones));
    CHECK(small.facets().rows() == 60);
    CHECK(small.dimension() == 30);
    CHECK(small.contains(-ones));
    CHECK_FALSE(small.contains(ones));
    CHECK(big.contains(small));
    CHECK_FALSE(small.contains(big));
    CHECK(big.support(ones) == S(30));
    CHECK(recession_cone(big).dimension() == 0);
    CHECK(polar(big).vertices().rows() == 60);
    CHECK(polar(big).contains(ones / S(32)));
    CHECK_FALSE(polar(big).contains(ones / S(16)));
    CHECK(intersection(big, affine_preimage(big, Matrix<S>::Identity(30, 30), ones * S(3))).is_empty());
}

TEST_CASE("Removing redundancy by LPs gives the lists that a conversion gives") {
    for (int seed = 0; seed < 12; ++seed) {
        CAPTURE(seed);
        Dice dice(seed);
        const Matrix<Rational> embedding = small_integers<Rational>(11, 3, dice);
        const auto set = any_polyhedron<Rational>(3, dice);
        for (const auto& high : {affine_image(set, embedding), affine_preimage(set, embedding.transpose())}) {
            REQUIRE(have_equal_lists(high, high.converted()));
        }
    }
}

TEST_CASE("A polyhedron names the argument that is wrong") {
    const Matrix<double> A = Matrix<double>::Identity(2, 2);
    const Vector<double> nan = vector_of({0., std::numeric_limits<double>::quiet_NaN()});
    CHECK_THROWS_WITH(Polyhedron<>::from_inequalities(A, Vector<double>::Zero(3)), mentions("b has 3 entries"));
    CHECK_THROWS_WITH(Polyhedron<>::from_inequalities(A.sparseView(), nan), mentions("b(1, 0) is NaN"));
    CHECK_THROWS_WITH(Polyhedron<>::from_generators(A, Matrix<double>::Ones(1, 3)),
                      mentions("directions has 3 columns"));
    CHECK_THROWS_WITH(cube<double>(2).contains(nan), mentions("y(1, 0) is NaN"));
    CHECK_THROWS_WITH(cube<double>(3).support(nan), mentions("w has 2 entries"));
    CHECK_THROWS_WITH(Polyhedron<>::empty(2).support(A.col(0)), mentions("empty"));
    CHECK_THROWS_WITH(intersection(cube<double>(2), cube<double>(3)), mentions("second polyhedron has 3"));
    CHECK_THROWS_WITH(affine_image(cube<double>(3), A), mentions("M has 2 columns"));
    CHECK_THROWS_AS(Polyhedron<>::whole_space(-1), InputError);
    CHECK_FALSE(Polyhedron<>().is_defined());
    CHECK_THROWS_WITH(Polyhedron<>().vertices(), mentions("not defined"));
}

TEST_CASE("Copies of a polyhedron on several threads share one conversion", "[threads]") {
    const auto set = cube<double>(5);
    std::vector<const Matrix<double>*> seen(4);
    {
        std::vector<std::jthread> threads;
        threads.reserve(seen.size());
        for (const Matrix<double>*& place : seen) {
            threads.emplace_back([set, &place] { place = set.is_empty() ? nullptr : &set.vertices(); });
        }
    }
    CHECK(seen == std::vector(4, &set.vertices()));
    CHECK(set.vertices().rows() == 32);
}

} // namespace polyhedron_tests

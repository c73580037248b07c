#include "polyhedron/samples.hpp"

namespace polyhedron_tests {

/// Three random sets, which for doubles and odd seeds have rounded data.
template <class Scalar>
struct Trio {
    explicit Trio(int seed) : dice(seed), q(1 + seed % 3), P(next()), Q(next()), R(next()) {
        if constexpr (std::same_as<Scalar, double>) {
            const Matrix<double> map = wild_units(q, dice).asDiagonal() * rotation(q, dice);
            for (Polyhedron<double>* set : {&P, &Q, &R}) {
                *set = seed % 2 == 0 ? *set : affine_image(*set, map);
            }
        }
    }

    Polyhedron<Scalar> next() { return any_polyhedron<Scalar>(q, dice); }

    Dice dice;
    Index q;
    Polyhedron<Scalar> P, Q, R;
};

TEMPLATE_TEST_CASE("Sums, hulls, intersections and polars obey their laws", "", double, Rational) {
    using Set = Polyhedron<TestType>;
    for (int seed = 0; seed < 30; ++seed) {
        CAPTURE(seed);
        const auto [dice, q, P, Q, R] = Trio<TestType>(seed);
        const Set origin = Set::from_generators(Matrix<TestType>::Zero(1, q));
        REQUIRE(minkowski_sum(convex_hull(P, Q), R) == convex_hull(minkowski_sum(R, P), minkowski_sum(R, Q)));
        REQUIRE(minkowski_sum(P, recession_cone(P)) == P);
        REQUIRE(polar(convex_hull(P, Q)) == intersection(polar(P), polar(Q)));
        REQUIRE(polar(polar(P)) == convex_hull(P, origin));
        REQUIRE(intersection(P, convex_hull(P, Q)) == P);
        REQUIRE((intersection(P, Q) == Q) == P.contains(Q));
        const Set backward = affine_image(recession_cone(P), -Matrix<TestType>::Identity(q, q));
        REQUIRE(lineality_space(P) == intersection(recession_cone(P), backward));
    }
}

TEMPLATE_TEST_CASE("Products, images and support functions obey their laws", "", double, Rational) {
    using S = TestType;
    for (int seed = 0; seed < 30; ++seed) {
        CAPTURE(seed);
        Dice dice(seed);
        const Index q = 1 + seed % 3;
        const auto P = any_polyhedron<S>(q, dice);
        const auto Q = any_polyhedron<S>(q, dice);
        const auto plane = any_polyhedron<S>(2, dice);
        const Matrix<S> M = small_integers<S>(2, q, dice) / S(3);
        const Vector<S> shift = small_integers<S>(2, 1, dice);
        REQUIRE(affine_image(intersection(P, affine_preimage(plane, M, shift)), M, shift) ==
                intersection(affine_image(P, M, shift), plane));
        const Matrix<S> identity = Matrix<S>::Identity(q, q);
        REQUIRE(affine_image(product(P, Q), detail::rows::stack(identity, identity).transpose()) ==
                minkowski_sum(P, Q));
        if (!P.is_empty() && !Q.is_empty()) {
            REQUIRE(product(P, Q).dimension() == P.dimension() + Q.dimension());
            const Vector<S> w = small_integers<S>(q, 1, dice);
            const auto first = by_facets(P).support(w);
            const auto second = by_vertices(Q).support(w);
            const auto both = minkowski_sum(P, Q).support(w);
            REQUIRE(both.has_value() == (first && second));
            REQUIRE((!both || detail::approximate(*both - *first - *second) == Approx(0).margin(1e-12)));
        }
    }
}

TEMPLATE_TEST_CASE("Inclusion has one answer for all pairs of representations", "", double, Rational) {
    int included = 0;
    for (int seed = 0; seed < 40; ++seed) {
        CAPTURE(seed);
        Dice dice(seed);
        const auto inner = any_polyhedron<TestType>(2, dice);
        const auto outer = any_polyhedron<TestType>(2, dice);
        const bool expected = support::lies_in(inner, outer, 1e-12);
        included += expected ? 1 : 0;
        for (const auto& set : {by_facets(outer), by_vertices(outer), outer.converted()}) {
            REQUIRE(set.contains(by_facets(inner)) == expected);
            REQUIRE(set.contains(by_vertices(inner)) == expected);
        }
    }
    CHECK((included > 3 && included < 37));
}

TEST_CASE("A direction that a rounded map sends to zero does not come back as noise") {
    const auto ray = Polyhedron<>::from_generators(rows_of({{0., 0., 0.}}), rows_of({{1., 1., -1.}}));
    CHECK(affine_image(ray, rows_of({{0.1, 0.2, 0.3}})).dimension() == 0);
}

TEMPLATE_TEST_CASE("Values of the paper's first example compare as it says", "", double, Rational) {
    using S = TestType;
    const auto C = Cone<S>::orthant(2);
    const auto F1 = Polyhedron<S>::from_generators(rows_of<S>({{0, 2}, {2, 0}, {0, 3}, {3, 0}}));
    const auto F3 = Polyhedron<S>::from_generators(rows_of<S>({{0, 2}, {2, 0}, {0, 3}, {4, -1}}));
    const auto F4 = Polyhedron<S>::from_generators(rows_of<S>({{0, 2}, {2, 0}, {-1, 4}, {3, 0}}));
    CHECK(strictly_precedes(F3, F1, C));
    CHECK_FALSE(precedes(F3, F4, C));
    CHECK_FALSE(precedes(F4, F3, C));
    CHECK_FALSE(strictly_precedes(F1, F1, C));
    CHECK(equivalent(F1, Polyhedron<S>::from_generators(rows_of<S>({{0, 2}, {2, 0}})), C));
    CHECK_FALSE(equivalent(F1, F3, C));
    CHECK(support::equal(infimum({F1, F3, F4}, C).vertices(), rows_of<S>({{-1, 4}, {0, 2}, {2, 0}, {4, -1}})));
    CHECK(supremum({F3, F4}, C) == minkowski_sum(F1, C));
    CHECK(infimum({}, C).is_empty());
    CHECK(supremum({}, C) == Polyhedron<S>::whole_space(2));
    CHECK_THROWS_WITH(precedes(F1, F3, Cone<S>::orthant(3)), mentions("the cone has 3 dimensions"));
}

TEMPLATE_TEST_CASE("The infimum is the greatest lower bound, and the supremum the least upper one", "", double,
                   Rational) {
    for (int seed = 0; seed < 30; seed += 2) {
        CAPTURE(seed);
        auto [dice, q, P, Q, R] = Trio<TestType>(seed);
        const auto C = q == 1 ? Cone<TestType>::orthant(1) : support::random_cone<TestType>(static_cast<int>(q), dice);
        REQUIRE(precedes(R, infimum({P, Q}, C), C) == (precedes(R, P, C) && precedes(R, Q, C)));
        REQUIRE(precedes(supremum({P, Q}, C), R, C) == (precedes(P, R, C) && precedes(Q, R, C)));
        REQUIRE(precedes(infimum({P, Q}, C), P, C));
        REQUIRE(precedes(P, supremum({P, Q}, C), C));
    }
}

} // namespace polyhedron_tests

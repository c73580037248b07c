#include "support/catch.hpp"

#include <setopt/vector/benson.hpp>
#include <setopt/vector/duality.hpp>

#include <algorithm>
#include <random>
#include <vector>

namespace duality_test {

using setopt::Index;
using setopt::Rational;
using Rows = setopt::Matrix<Rational>;

/// Small and degenerate; often unbounded, and sometimes with lines or a cone whose c has a last entry of 0 or -1.
setopt::VectorProblem<Rational> random_problem(unsigned seed) {
    std::mt19937 random(seed);
    const auto entries = [&](Index rows, Index columns) {
        Rows matrix(rows, columns);
        std::generate_n(matrix.data(), matrix.size(), [&] { return static_cast<int>(random() % 5) - 2; });
        return matrix;
    };
    const Index q = 1 + seed % 4;
    setopt::VectorProblem<Rational> problem;
    problem.constraints.B = entries(3, 5).sparseView();
    problem.constraints.rows.assign(3, setopt::Bounds<Rational>::at_most(1));
    problem.constraints.columns.assign(5, setopt::Bounds<Rational>::between(0, 1));
    std::fill_n(problem.constraints.columns.begin(), random() % 4, setopt::Bounds<Rational>::free());
    problem.P = entries(q, 5);
    problem.sense = random() % 2 == 0 ? setopt::Sense::min : setopt::Sense::max;
    Rows generators = Rows::Identity(q, q);
    generators(q - 1, q - 1) = random() % 2 == 0 ? 1 : -1;
    generators(q - 1, 0) -= q > 1 ? random() % 2 : 0;
    problem.cone = setopt::Cone<Rational>::from_generators(generators);
    return problem;
}

setopt::VectorResult<Rational> solved(const setopt::VectorProblem<Rational>& problem) {
    setopt::Options options;
    options.incidence = true;
    return setopt::solve(problem, options);
}

/// By definition: no third generator lies on all the facets that hold both.
bool span_an_edge(const std::vector<std::vector<Index>>& incidence, Index generators, Index first, Index second) {
    const auto holds = [](const std::vector<Index>& facet, Index generator) {
        return std::binary_search(facet.begin(), facet.end(), generator);
    };
    Index on_face = 0;
    for (Index third = 0; third < generators; ++third) {
        const auto keeps = [&](const auto& facet) {
            return !holds(facet, first) || !holds(facet, second) || holds(facet, third);
        };
        on_face += std::all_of(incidence.begin(), incidence.end(), keeps) ? 1 : 0;
    }
    return first != second && on_face == 2;
}

} // namespace duality_test

TEST_CASE("the geometric dual's facets bound the hull of its vertices, irredundantly") {
    for (unsigned seed = 0; seed < 80; ++seed) {
        CAPTURE(seed);
        const auto problem = duality_test::random_problem(seed);
        const auto result = duality_test::solved(problem);
        const auto [c, image, facet_of_vertex] = setopt::geometric_dual(problem, result);
        REQUIRE(abs(c(c.size() - 1)) == 1);
        REQUIRE(image.vertices().rows() == result.image.facets().rows());
        if (image.is_empty()) {
            continue;
        }
        const auto hull = setopt::Polyhedron<setopt::Rational>::from_generators(image.vertices(), image.directions());
        REQUIRE(hull.vertices().rows() == image.vertices().rows());
        REQUIRE(hull.facets().rows() == image.facets().rows());
        REQUIRE(hull.equations().rows() == image.equations().rows());
        const setopt::Index q = c.size();
        const auto bounded = setopt::Polyhedron<setopt::Rational>::from_inequalities(
            image.facets().leftCols(q), image.facets().col(q), image.equations().leftCols(q), image.equations().col(q));
        REQUIRE(bounded.vertices().rows() == image.vertices().rows());
        REQUIRE(bounded.vertices() == image.vertices());
        REQUIRE(bounded.directions() == image.directions());
        const auto facet = result.image.facets().row(facet_of_vertex.back());
        REQUIRE(image.vertices()(image.vertices().rows() - 1, q - 1) == facet(q) / facet.head(q).dot(c));
    }
}

TEST_CASE("adjacency lists exactly the edges of the image") {
    for (unsigned seed = 0; seed < 80; ++seed) {
        const auto result = duality_test::solved(duality_test::random_problem(seed));
        const auto neighbours = setopt::adjacency(result);
        const auto incidence = setopt::detail::homogeneous_incidence(result);
        const setopt::Index count = result.image.vertices().rows() + result.image.directions().rows();
        REQUIRE(std::ssize(neighbours) == count);
        for (setopt::Index i = 0; i < count; ++i) {
            std::vector<setopt::Index> expected;
            for (setopt::Index j = 0; j < count; ++j) {
                if (duality_test::span_an_edge(incidence, count, i, j)) {
                    expected.push_back(j);
                }
            }
            CAPTURE(seed, i);
            REQUIRE(neighbours[i] == expected);
        }
    }
}

TEST_CASE("adjacency asks for the incidence lists that it needs") {
    auto result = duality_test::solved(duality_test::random_problem(1));
    result.image = setopt::Polyhedron<setopt::Rational>::from_generators(duality_test::Rows::Identity(2, 2));
    result.incidence.clear();
    CHECK_THROWS_WITH(setopt::adjacency(result), mentions("Options::incidence"));
}

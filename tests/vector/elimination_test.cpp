// Projection by elimination, and its race with Benson's algorithm.

#include "support/agreement.hpp"
#include "support/long_solves.hpp"

#include <cstdint>
#include <string>
#include <vector>

namespace elimination_tests {

using namespace setopt;
using namespace support;

/// Its first LP counts as so long that elimination wins any small race.
template <class Scalar>
struct Sluggish : lp::Auto<Scalar> {
    Sluggish(const lp::Program<Scalar>& program, const lp::Settings& settings)
        : lp::Auto<Scalar>(program, settings), heartbeat(settings.heartbeat) {}

    lp::Status solve() {
        (*heartbeat)(1'000'000'000);
        return lp::Auto<Scalar>::solve();
    }

    Heartbeat* heartbeat;
};

/// Options whose log sets the flag if elimination wins.
Options noting(bool& is_eliminated) {
    return {.log = [&](const LogEntry& entry) {
        is_eliminated = is_eliminated || entry.message.find("elimination") != std::string::npos;
    }};
}

/// Four sources and three sinks, with all flows but the last `dropped` as the coordinates.
template <class Scalar>
VectorProblem<Scalar> transport(Index dropped) {
    Matrix<Scalar> B = Matrix<Scalar>::Zero(7, 12);
    for (Index j = 0; j < 12; ++j) {
        B(j / 3, j) = B(4 + j % 3, j) = 1;
    }
    std::vector<Bounds<Scalar>> limits;
    for (const int limit : {3, 2, 1, 3, 2, 4, 2}) {
        limits.push_back(Bounds<Scalar>::at_most(limit));
    }
    return {{B.sparseView(), limits, std::vector(12, Bounds<Scalar>::at_least(0))},
            Matrix<Scalar>::Identity(12 - dropped, 12),
            Cone<Scalar>::zero(12 - dropped)};
}

TEMPLATE_TEST_CASE("elimination finds what Benson's algorithm finds: bounded or not, flat or empty", "", double,
                   Rational) {
    int eliminated = 0;
    int with_lines = 0;
    int flat = 0;
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        CAPTURE(seed);
        VectorProblem<TestType> problem = random_vector_problem<TestType>(seed, {.most_objectives = 5});
        problem.cone = Cone<TestType>::zero(problem.P.rows());
        bool is_eliminated = false;
        Options options = noting(is_eliminated);
        options.incidence = true;
        const auto result = Benson<Sluggish<TestType>>(options).solve(problem);
        const auto expected = solve(problem, {.algorithm = Algorithm::dual, .incidence = true});
        REQUIRE(result.status == expected.status);
        CHECK(agree(result.image, expected.image));
        CHECK(result.image.vertices().rows() == expected.image.vertices().rows());
        CHECK(result.image.facets().rows() == expected.image.facets().rows());
        CHECK(result.incidence.size() == expected.incidence.size());
        check_verified(problem, result);
        eliminated += is_eliminated ? 1 : 0;
        with_lines += is_eliminated && result.image.lines().rows() > 0 ? 1 : 0;
        flat += is_eliminated && result.image.equations().rows() > 0 ? 1 : 0;
    }
    CHECK(eliminated > 150);
    CHECK(with_lines > 0);
    CHECK(flat > 0);
}

TEMPLATE_TEST_CASE("a projection that drops little takes few LPs", "", double, Rational) {
    const auto [dropped, vertices, facets] = GENERATE(table<Index, Index, Index>({{0, 600, 19}, {1, 404, 18}}));
    bool is_eliminated = false;
    Options options = noting(is_eliminated);
    options.threads = GENERATE(1U, 2U);
    const auto result = solve(transport<TestType>(dropped), options);
    CHECK(is_eliminated);
    CHECK(result.image.vertices().rows() == vertices);
    CHECK(result.image.facets().rows() == facets);
    CHECK(std::ssize(result.points) == vertices);
    CHECK(result.statistics.lps < 2 * vertices);
}

TEST_CASE("elimination gives up on a feasible set with far more vertices than its image") {
    // The product of a simplex and a cube, onto the simplex.
    constexpr Index q = 20;
    Matrix<> B = Matrix<>::Zero(1, 2 * q);
    B.leftCols(q).setOnes();
    const VectorProblem<> problem{{B.sparseView(), {Bounds<>::at_most(1)}, std::vector(2 * q, Bounds<>::between(0, 1))},
                                  Matrix<>::Identity(q, 2 * q),
                                  Cone<>::zero(q)};
    bool is_eliminated = false;
    Options options = noting(is_eliminated);
    options.presolve = false;
    const auto result = Benson<Slow<lp::Auto<double>>>(options).solve(problem);
    CHECK_FALSE(is_eliminated);
    CHECK(result.image.vertices().rows() == q + 1);
}

} // namespace elimination_tests

// How the work grows with a problem's size, and how much of it follows a stop. It is counted, and never timed.

#include "support/agreement.hpp"

#include <setopt/polyhedron/detail/row_reduction.hpp>

#include <algorithm>
#include <cstdint>
#include <stop_token>
#include <utility>
#include <vector>

namespace growth_tests {

using namespace setopt;
using namespace support;
using detail::RowFate;

detail::RowReduction reduction_of(const Matrix<Rational>& H, Heartbeat* heartbeat = nullptr) {
    detail::RowReduction reduction(H, std::vector(static_cast<std::size_t>(H.rows()), RowFate::inequality),
                                   detail::built_in_backends<Rational>().make_lp, heartbeat);
    reduction.find_equations();
    reduction.drop_dependent_equations();
    return reduction;
}

TEST_CASE("listing the rays finds the same redundant rows as LPs do") {
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        CAPTURE(seed);
        Dice dice(seed);
        Matrix<Rational> H(dice.between(2, 14), dice.between(1, 5));
        std::generate_n(H.data(), H.size(), [&] { return dice.between(-1, 1); });
        std::generate_n(H.data(), H.rows(), [&] { return dice.between(0, 2); });
        detail::RowReduction by_rays = reduction_of(H);
        detail::RowReduction by_lps = by_rays;
        by_rays.drop_all_redundant(H.rows() - 1);
        by_lps.drop_redundant(detail::first_indices(H.rows() - 1));
        CHECK(by_rays.fates() == by_lps.fates());
    }
}

TEST_CASE("ten times the rows in the plane take about ten times the work to reduce") {
    const auto work_for = [](int count) {
        // Tangents of a parabola, of which every other one is moved away from it.
        Matrix<Rational> H(count, 3);
        for (int i = 0; i < count; ++i) {
            H.row(i) << i * i + (i % 2 == 1 ? 5 : 0), -2 * i, 1;
        }
        Heartbeat heartbeat;
        detail::RowReduction reduction = reduction_of(H, &heartbeat);
        reduction.drop_all_redundant(count);
        CHECK(std::ranges::count(reduction.fates(), RowFate::redundant) == count / 2);
        return heartbeat.work();
    };
    CHECK(work_for(2001) < 20 * work_for(201));
}

/// Its rows are tangents of the curve (t^2, (1 - t)^2), and each pair of neighbours gives a vertex.
VectorProblem<> curved_front(int rows, bool is_bounded) {
    Matrix<> B(rows, 2);
    std::vector<Bounds<>> sides;
    for (int i = 0; i < rows; ++i) {
        const double t = (i + 1.0) / (rows + 1);
        B.row(i) << 1 - t, t;
        sides.push_back(Bounds<>::at_least(t * (1 - t)));
    }
    return {{B.sparseView(), sides, std::vector(2, is_bounded ? Bounds<>::at_least(0) : Bounds<>())},
            Matrix<>::Identity(2, 2)};
}

TEST_CASE("a front of two columns takes far less work than the square of its rows") {
    const bool is_bounded = GENERATE(true, false);
    const auto work_for = [&](int rows) {
        const VectorProblem<> problem = curved_front(rows, is_bounded);
        const Options options{.threads = 1};
        detail::Context<double> context(options, detail::built_in_backends<double>());
        const VectorResult<> result = detail::solve_vector_in(problem, context);
        CHECK(result.image.vertices().rows() == rows + (is_bounded ? 1 : -1));
        // The vertex between the tangents at s and t is (s t, (1 - s) (1 - t)).
        double worst = 0;
        for (Index k = 0; k < result.image.vertices().rows(); ++k) {
            const double s = static_cast<double>(k + (is_bounded ? 0 : 1)) / (rows + 1);
            const double t = s + 1.0 / (rows + 1);
            const Eigen::RowVector2d vertex(s * t, (1 - s) * (1 - t));
            worst = std::max(worst, (result.image.vertices().row(k) - vertex).norm());
        }
        CHECK(worst < 1e-9);
        return context.pool.heartbeat(0).work();
    };
    CHECK(work_for(4000) < 12 * work_for(1000));
}

TEST_CASE("decisions that can each replace the others take no LP each") {
    const auto lps_for = [](Index count) {
        Matrix<> P = Matrix<>::Zero(2, 2 * count);
        for (Index j = 0; j < P.cols(); ++j) {
            P(j % 2, j) = 1;
        }
        const Constraints<> constraints{Matrix<>::Ones(1, P.cols()).sparseView(),
                                        {Bounds<>::at_least(1)},
                                        std::vector(static_cast<std::size_t>(P.cols()), Bounds<>::between(0, 1))};
        const SetProblem<> problem(VectorProblem<>{constraints, P}, detail::first_indices(count));
        const SetResult<> result = solve(problem, {.threads = 1});
        CHECK(result.minimizers.size() == 1);
        if (count < 1000) {
            check_verified(problem, result);
        }
        return result.statistics.lps;
    };
    CHECK(lps_for(2000) < 2 * lps_for(200));
}

TEST_CASE("with hundreds of objectives, a stop neither waits for the first hull nor builds it afterwards") {
    const Index q = GENERATE(5, 500);
    const VectorProblem<> problem{{SparseMatrix<>(0, 1), {}, {Bounds<>::between(1, 2)}}, Matrix<>::Ones(q, 1)};
    std::stop_source source;
    const Options options{.algorithm = GENERATE(Algorithm::primal, Algorithm::dual), .stop = source.get_token()};
    detail::Context<double> context(options, detail::built_in_backends<double>());
    detail::PhaseOne<double> phase(problem, {}, context);
    phase.find_payoff_table();
    source.request_stop();
    if (q > 100) {
        const std::int64_t before = phase.space().heartbeat().work();
        CHECK_THROWS_AS(phase.find_image(), detail::Stopped);
        CHECK(phase.space().heartbeat().work() - before < 10'000'000);
    }
    phase.take_partial_result();
    const detail::Image<double> image = phase.image.value_or(detail::Image<double>());
    CHECK(image.has_facets == (q < 100));
    const Polyhedron<> part = detail::UserUnits<double>(phase.space()).polyhedron(image).polyhedron;
    REQUIRE(part.vertices().rows() > 0);
    CHECK(part.vertices().isOnes());
    CHECK(part.directions().rowwise().reverse().isIdentity());
}

} // namespace growth_tests

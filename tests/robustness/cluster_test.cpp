// The work of other ranks, with every message written and read, but in one process.

#include "support/agreement.hpp"
#include "support/families.hpp"
#include "support/long_solves.hpp"

#include <setopt/set/detail/remote_worker.hpp>

#include <atomic>
#include <deque>
#include <memory>
#include <string>

namespace cluster_tests {

using namespace setopt;
using namespace support;

struct NearCluster : detail::Cluster {
    NearCluster(int workers, bool does_all) : is_alone(does_all) {
        for (int worker = 0; worker < workers; ++worker) {
            remote_workers.emplace_back("rank " + std::to_string(worker + 1), detail::built_in_backends<double>(),
                                        detail::built_in_backends<Rational>());
        }
    }

    [[nodiscard]] int size() const override { return static_cast<int>(remote_workers.size()); }
    [[nodiscard]] bool takes_all() const override { return is_alone; }

    std::string exchange(int worker, std::string request, const std::function<void()>& /*poll*/) override {
        if (++requests == garbled) {
            request.resize(2);
        }
        return remote_workers[worker].answer(request, {});
    }

    std::deque<detail::RemoteWorker<>> remote_workers;
    bool is_alone;
    std::atomic<int> requests = 0;
    int garbled = -1;
};

template <class Scalar>
void check_shared(Index objectives, bool does_all) {
    using Lp = Slow<lp::Auto<Scalar>>;
    const SetProblem<Scalar> problem = packing_problem<Scalar>(objectives, 4, 10);
    const auto cluster = std::make_shared<NearCluster>(3, does_all);
    const SetResult<Scalar> result = SetOpt<Lp>(Lp::stopping_at(-1, {.threads = 2, .ranks = cluster})).solve(problem);
    CHECK((!does_all || cluster->requests >= 2 * result.image.vertices().rows()));
    CHECK(result.statistics.exact_solves == 0);
    CHECK(agree(result.image, solve(problem).image));
    for (const Minimizer<Scalar>& minimizer : result.minimizers) {
        const Evaluation<Scalar> evaluation = Explorer(problem).evaluate(minimizer.x);
        CHECK(evaluation.is_minimizer);
        CHECK(agree(evaluation.value, minimizer.value));
    }
}

TEST_CASE("ranks give the answer of one thread, alone or beside threads", "[threads]") {
    check_shared<double>(GENERATE(2, 3), GENERATE(true, false));
}

TEST_CASE("ranks work in rationals") { check_shared<Rational>(2, true); }

TEST_CASE("ranks find the blocks themselves, and keep a minimality gap", "[threads]") {
    using Lp = Slow<lp::Auto<double>>;
    const SetProblem<> problem = two_stage_problem(1, 6, 12);
    const auto cluster = std::make_shared<NearCluster>(2, true);
    const Options options{.relative_epsilon = 0.02, .ranks = cluster, .minimality_gap = GENERATE(0.0, 0.05)};
    const SetResult<> result = SetOpt<Lp>(Lp::stopping_at(-1, options)).solve(problem);
    CHECK(cluster->requests >= std::ssize(result.minimizers));
    CHECK(result.minimality_gap.value_or(0) <= options.minimality_gap);
    check_verified(problem, result);
}

TEST_CASE("ranks and threads share the blocks of a decomposition from the first query on", "[threads]") {
    const SetProblem<> problem = two_stage_problem(1, 6, 30);
    const auto cluster = std::make_shared<NearCluster>(2, GENERATE(true, false));
    const SetResult<> result = solve(problem, {.threads = 2,
                                               .relative_epsilon = 0.02,
                                               .ranks = cluster,
                                               .minimality_gap = 0.02,
                                               .log = fail_on_fallback,
                                               .decomposition = Decomposition::always});
    CHECK(cluster->requests > 20);
    CHECK(cluster->requests % 2 == 0); // each query goes to both
    check_verified(problem, result);
}

TEST_CASE("a failure on a rank ends the solve with that rank's name", "[threads]") {
    using Lp = Slow<lp::Auto<double>>;
    const auto cluster = std::make_shared<NearCluster>(2, true);
    cluster->garbled = GENERATE(1, 9);
    CHECK_THROWS_WITH(SetOpt<Lp>(Lp::stopping_at(-1, {.ranks = cluster})).solve(packing_problem(3, 4, 10)),
                      mentions("rank "));
}

} // namespace cluster_tests

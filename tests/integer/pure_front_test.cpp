// Fronts of points that are too large to enumerate, and all that surrounds a long solve.

#include "support/catch.hpp"
#include "support/random_problems.hpp"

#include <setopt/setopt.hpp>
#include <setopt/vector/detail/integer/remote_worker.hpp>

#include <algorithm>
#include <atomic>
#include <deque>
#include <filesystem>
#include <memory>
#include <random>
#include <string>
#include <vector>

namespace pure_front_tests {

using namespace setopt;
using Points = std::vector<std::vector<double>>;

template <class Milp>
using With = Benson<lp::Auto<>, enumeration::Incremental<double>, Milp>;

/// Maximizes over `n` integers up to `most`, under two rows.
VectorProblem<> knapsack(Index q, Index n, int most = 1) {
    support::Dice dice(static_cast<std::uint64_t>(100 * q + n));
    Matrix<> B(2, n);
    Matrix<> P(q, n);
    std::generate_n(B.data(), B.size(), [&] { return dice.between(1, 60); });
    std::generate_n(P.data(), P.size(), [&] { return dice.between(1, 40); });
    return {{.B = B.sparseView(),
             .rows = std::vector(2, Bounds<>::at_most(14.5 * static_cast<double>(n))),
             .columns = std::vector(n, Bounds<>::between(0, most)),
             .kinds = std::vector(n, Kind::integer)},
            P,
            std::nullopt,
            Sense::max};
}

template <class Scalar>
Points points_of(const VectorResult<Scalar>& result) {
    Points points;
    for (const Piece<Scalar>& piece : result.front.value()) {
        points.emplace_back();
        for (const Scalar& entry : piece.vertices.at(0)) {
            points.back().push_back(static_cast<double>(entry));
        }
    }
    return points;
}

/// The least epsilon by which `found` covers `all`, when maximizing.
double coverage(const Points& found, const Points& all, const Vector<>& c) {
    double epsilon = 0;
    for (const std::vector<double>& y : all) {
        double least = HUGE_VAL;
        for (const std::vector<double>& z : found) {
            least = std::min(
                least,
                (Vector<>::Map(y.data(), c.size()) - Vector<>::Map(z.data(), c.size())).cwiseQuotient(c).maxCoeff());
        }
        epsilon = std::max(epsilon, least);
    }
    return epsilon;
}

/// Counts each MILP as long, and can ask for a stop at a given one.
struct Slow : milp::BuiltIn<> {
    Slow(const milp::Program<double>& program, const milp::Settings& settings)
        : BuiltIn(program, settings), heartbeat(settings.heartbeat) {}

    milp::Status solve(const milp::Goal<double>& goal) {
        if (--calls_left == 0) {
            source.request_stop();
        }
        (*heartbeat)(500'000);
        return BuiltIn::solve(goal);
    }

    Heartbeat* heartbeat;
    static inline std::atomic<int> calls_left = 0;
    static inline std::stop_source source;
};

With<Slow> stopping_at(int call, Options options = {}) {
    Slow::calls_left = call;
    Slow::source = {};
    options.stop = Slow::source.get_token();
    return With<Slow>(options);
}

TEST_CASE("all MILP back ends find the same front") {
    const auto [q, n, most] = GENERATE(table<Index, Index, int>({{2, 30, 1}, {3, 14, 1}, {3, 7, 3}, {5, 9, 1}}));
    const VectorProblem<> problem = knapsack(q, n, most);
    const VectorResult<> result = solve(problem);
    CHECK(result.front->size() > 5);
    CHECK(result.statistics.exact_solves == 0);
    CHECK(points_of(With<milp::Glpk>().solve(problem)) == points_of(result));
    CHECK(points_of(With<milp::BranchAndBound<>>().solve(problem)) == points_of(result));
    CHECK(solve(problem, {.supported = true}).image.vertices() == result.image.vertices());
}

TEST_CASE("objectives need not have integer values") {
    VectorProblem<> problem = knapsack(3, 14);
    const std::size_t count = solve(problem).front->size();
    problem.P *= GENERATE(0.1, 1e-7, 3.141592653589793);
    const VectorResult<> result = solve(problem);
    CHECK(result.front->size() == count);
    CHECK(result.statistics.exact_solves == 0);
}

TEST_CASE("a step of 1 is told apart beside a coefficient of 1e12") {
    VectorProblem<> problem = knapsack(2, 8);
    problem.P(0, 0) = 1000;
    const std::size_t count = solve(problem).front->size();
    problem.P(0, 0) = 1e12;
    CHECK(solve(problem).front->size() == count);
}

TEST_CASE("an epsilon gives a few nondominated points that cover the front") {
    const VectorProblem<> problem = GENERATE(knapsack(2, 40), knapsack(3, 20));
    const Points all = points_of(solve(problem));
    const VectorResult<> result = solve(problem, GENERATE(Options{.epsilon = 20}, Options{.relative_epsilon = 0.2}));
    const Points few = points_of(result);
    CHECK(std::ranges::includes(all, few));
    CHECK(coverage(few, all, result.c) <= result.epsilon);
    CHECK(2 * few.size() < all.size());
}

TEST_CASE("a stopped solve gives nondominated points, and a gap that holds") {
    const VectorProblem<> problem = knapsack(3, 20);
    const VectorResult<> whole = solve(problem);
    const int call = GENERATE(1, 2, 4) * static_cast<int>(whole.statistics.milps) / 5;
    const VectorResult<> part = stopping_at(call).solve(problem);
    REQUIRE(part.status == Status::stopped);
    CHECK(std::ranges::includes(points_of(whole), points_of(part)));
    CHECK(coverage(points_of(part), points_of(whole), part.c) <= part.gap.value());

    const VectorResult<> hull = stopping_at(8, {.supported = true}).solve(problem);
    REQUIRE(hull.status == Status::stopped);
    for (Index k = 0; k < whole.image.vertices().rows(); ++k) {
        CHECK(hull.image.contains(Vector<>(whole.image.vertices().row(k).transpose() - hull.gap.value() * hull.c)));
    }
}

TEST_CASE("a resumed integer solve repeats no MILP but the one that was stopped") {
    const auto file =
        std::filesystem::temp_directory_path() / ("setopt-front-" + std::to_string(std::random_device()()));
    VectorProblem<> problem = knapsack(3, 20);
    const VectorResult<> whole = solve(problem);
    VectorResult<> result;
    std::int64_t milps = 0;
    int runs = 0;
    for (result.status = Status::stopped; result.status == Status::stopped; ++runs) {
        result = stopping_at(25, {.checkpoint = file.string()}).solve(problem);
        milps += std::max<std::int64_t>(result.statistics.milps, 1);
        REQUIRE(milps < 2 * whole.statistics.milps);
    }
    CHECK(runs > 2);
    CHECK(points_of(result) == points_of(whole));
    CHECK(solve(problem, {.checkpoint = file.string()}).statistics.milps == 0);
    problem.constraints.kinds[0] = Kind::semi_integer;
    CHECK_THROWS_WITH(solve(problem, {.checkpoint = file.string()}), mentions("problem"));
    std::filesystem::remove(file);
}

TEST_CASE("threads give the same front, and the same points on every run", "[threads]") {
    const VectorProblem<> problem = knapsack(3, 20);
    const VectorResult<> result = stopping_at(-1, {.threads = 3}).solve(problem);
    CHECK(points_of(result) == points_of(solve(problem)));
    CHECK(stopping_at(-1, {.threads = 3}).solve(problem).statistics.milps == result.statistics.milps);
}

struct NearCluster : detail::Cluster {
    NearCluster() {
        for (const char* name : {"rank 1", "rank 2"}) {
            ranks.emplace_back(name, detail::built_in_backends<double>(), &detail::make_milp<milp::Auto<>>);
        }
    }

    [[nodiscard]] int size() const override { return 2; }
    [[nodiscard]] bool takes_all() const override { return true; }

    std::string exchange(int worker, std::string request, const std::function<void()>& /*poll*/) override {
        requests += ranks[worker].is_addressed(request) ? 1 : 0;
        request.resize(is_garbled ? 2 : request.size());
        return ranks[worker].answer(request, {});
    }

    std::deque<detail::RemoteMilps<double>> ranks;
    std::atomic<std::size_t> requests = 0;
    bool is_garbled = false;
};

TEST_CASE("ranks give the same front", "[threads]") {
    const VectorProblem<> problem = knapsack(3, 14);
    const auto cluster = std::make_shared<NearCluster>();
    const Points points = points_of(solve(problem, {.ranks = cluster}));
    CHECK(points == points_of(solve(problem)));
    CHECK(cluster->requests > points.size());
    cluster->is_garbled = true;
    CHECK_THROWS_WITH(solve(problem, {.ranks = cluster}), mentions("rank "));
}

/// The loosest tolerance of all: every value counts as an integer.
struct Leaky : milp::BranchAndBound<> {
    Leaky(const milp::Program<double>& program, const milp::Settings& settings)
        : BranchAndBound({program.relaxation, std::vector(program.is_integer.size(), false)}, settings) {}
};

TEST_CASE("nothing leaks through a back end's integrality tolerance") {
    // A site costs 10 to open, and only then serves up to 3 units.
    const Matrix<> B{{-GENERATE(1e3, 1e9, 1e15), 1}};
    const VectorProblem<> site{{.B = B.sparseView(),
                                .rows = {Bounds<>::at_most(0)},
                                .columns = {Bounds<>::between(0, 1), Bounds<>::between(0, 3)},
                                .kinds = {Kind::integer, Kind::continuous}},
                               Matrix<>{{10, 0}, {0, -1}}};
    const Matrix<> vertices{{0, 0}, {10, -3}};
    CHECK(With<Leaky>({.supported = true}).solve(site).image.vertices() == vertices);
    CHECK(With<milp::Glpk>({.supported = true}).solve(site).image.vertices() == vertices);
    CHECK(solve(site, {.supported = true}).image.vertices() == vertices);
    CHECK(points_of(With<Leaky>().solve(knapsack(2, 8))) == points_of(solve(knapsack(2, 8))));
}

/// Two integers from 0 up, and one row.
VectorProblem<> plane(double first, double second, const Bounds<>& row, const Matrix<>& P) {
    return {{.B = Matrix<>{{first, second}}.sparseView(),
             .rows = {row},
             .columns = std::vector(2, Bounds<>::at_least(0)),
             .kinds = {Kind::integer, Kind::integer}},
            P};
}

TEST_CASE("integer problems without a finite front get their status") {
    const Matrix<> trade{{1, 0}, {0, -1}};
    CHECK(solve(plane(2, -2, Bounds<>::fixed(1), trade)).status == Status::infeasible);
    CHECK(solve(plane(3, 5, Bounds<>::fixed(7), trade)).status == Status::infeasible);
    CHECK(solve(plane(1, -1, Bounds<>::at_most(1), trade)).status == Status::no_solution);

    const VectorProblem<> stairs = plane(2, -3, Bounds<>::at_least(1), trade);
    const VectorResult<> result = solve(stairs);
    CHECK(result.status == Status::unbounded);
    CHECK(result.witness.value().y(1) < 0);
    const VectorResult<> hull = solve(stairs, {.supported = true});
    CHECK(hull.status == Status::solved);
    CHECK(hull.image.vertices() == Matrix<>{{1, 0}, {2, -1}});
    CHECK(hull.directions.size() == 1);
}

TEST_CASE("a semi-integer variable needs no upper bound") {
    VectorProblem<> problem = plane(1, 1, Bounds<>::at_least(5), Matrix<>::Identity(2, 2));
    problem.constraints.kinds[0] = Kind::semi_integer;
    problem.constraints.columns[0].lower = 4;
    CHECK(points_of(solve(problem)) == Points{{0, 5}, {4, 1}, {5, 0}});
}

TEST_CASE("what needs convex outcomes refuses integer variables") {
    VectorProblem<> problem = knapsack(2, 4);
    CHECK_THROWS_WITH(project(problem.constraints, problem.P), mentions("continuous"));
    CHECK_THROWS_WITH(near_optimal(problem, Sense::max, 0.1), mentions("continuous"));
    CHECK_THROWS_WITH(solve(problem, {.multipliers = true}), mentions("multipliers"));
    problem.cone = Cone<>::zero(2);
    CHECK_THROWS_WITH(solve(problem), mentions("no interior"));
    problem.cone = Cone<>::from_inequalities(Matrix<>{{1}, {1}});
    CHECK_THROWS_WITH(solve(problem), mentions("holds a line"));
}

} // namespace pure_front_tests

// Sizes and amounts of work choose between ways to the same answer. Small problems are made to take the ways of large
// ones here.

#include "support/agreement.hpp"
#include "support/long_solves.hpp"
#include "support/wide_problems.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>

namespace cut_off_tests {

using namespace setopt;
using namespace support;

/// Each LP counts as a second of work. So threads share everything, a walk has many segments and pauses in each, and
/// phase 2 goes from rough to fine.
template <class Lp>
struct Laborious : Lp {
    Laborious(const lp::Program<double>& program, const lp::Settings& settings)
        : Lp(program, settings), heartbeat(settings.heartbeat) {}

    lp::Status solve() {
        (*heartbeat)(1'000'000'000);
        return Lp::solve();
    }

    Heartbeat* heartbeat;
};

TEMPLATE_TEST_CASE("a solve that counts as long gives the answer of a short one, on either engine", "[threads]",
                   lp::Tableau<double>, lp::Revised<double>) {
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        CAPTURE(seed);
        const SetProblem<> problem = random_set_problem<double>(seed, {.boxed = seed % 4 != 0});
        const Options options{.algorithm = seed % 3 == 0 ? Algorithm::primal : Algorithm::dual,
                              .unbounded = true,
                              .threads = seed % 2 == 0 ? 1U : 2U};
        const SetResult<> slow = SetOpt<Laborious<TestType>>(options).solve(problem);
        const SetResult<> quick = solve(problem, {.unbounded = true});
        CHECK(slow.status == quick.status);
        CHECK(agree(slow.image, quick.image));
        CHECK(slow.statistics.exact_solves == quick.statistics.exact_solves);
        check_verified(problem, slow);
    }
}

TEST_CASE("the work that a solve takes does not decide whether it goes to rationals") {
    std::int64_t exact_solves = 0;
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        CAPTURE(seed);
        WideProblem<double> wide(seed, static_cast<Strain>(seed % strain_count));
        wide.flatten_cone();
        const VectorProblem<> problem = wide.vector_problem();
        const Options options{.algorithm = Algorithm::dual}; // else elimination, which is exact anyway, may overtake it
        const Statistics quick = solve(problem, options).statistics;
        const Statistics slow = Benson<Laborious<lp::Auto<double>>>(options).solve(problem).statistics;
        CHECK(slow.exact_solves == quick.exact_solves);
        exact_solves += quick.exact_solves;
    }
    CHECK(exact_solves > 0);
}

TEST_CASE("rows that have nothing to do with the rest do not decide the care that its LPs get") {
    int sensitive = 0;
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        CAPTURE(seed);
        VectorProblem<> problem = WideProblem<double>(seed, static_cast<Strain>(seed % strain_count)).vector_problem();
        const auto is_sensitive = [&] {
            return detail::Standardizer<double>(problem, {}).build().conditioning.is_sensitive;
        };
        const bool when_small = is_sensitive();
        add_ballast(problem);
        CHECK(is_sensitive() == when_small);
        sensitive += when_small ? 1 : 0;
    }
    CHECK(sensitive > 0);
    CHECK(sensitive < 100);
}

TEST_CASE("thinning drops a vertex's twin from a facet of few vertices, and from one of hundreds") {
    const Index corners = GENERATE(12, 300);
    Matrix<> pyramid = Matrix<>::Zero(3, corners + 1);
    for (Index k = 0; k < corners; ++k) {
        const double angle = 2 * std::numbers::pi * static_cast<double>(k) / static_cast<double>(corners);
        pyramid.col(k) << std::cos(angle), std::sin(angle), 1;
    }
    const Constraints<> mixtures{Matrix<>::Ones(1, pyramid.cols()).sparseView(),
                                 {Bounds<>::fixed(1)},
                                 std::vector(pyramid.cols(), Bounds<>::at_least(0))};
    const VectorProblem<> problem{mixtures, pyramid, Cone<>::zero(3)};
    const Options options;
    detail::Context<double> context(options, detail::built_in_backends<double>());
    detail::PhaseOne<double> phase(problem, {}, context);
    phase.find_payoff_table();
    detail::Image<double> image = phase.find_image();
    REQUIRE(std::ssize(image.vertices) == corners + 1);

    // The twin takes over one side from a corner, and the two span a sliver with the apex.
    const auto size_of = [](const detail::Facet<double>& facet) { return facet.vertices.size(); };
    std::vector<int>& base = std::ranges::max_element(image.facets, {}, size_of)->vertices;
    const int corner = base.front();
    const auto twin = static_cast<int>(image.vertices.size());
    image.vertices.push_back(image.vertices[corner]);
    const auto is_side = [&](const auto& facet) {
        return size_of(facet) == 3 && std::ranges::count(facet.vertices, corner);
    };
    detail::Facet<double>& side = *std::ranges::find_if(image.facets, is_side);
    const int apex = *std::ranges::find_if(side.vertices, [&](int k) { return std::ranges::count(base, k) == 0; });
    std::ranges::replace(side.vertices, corner, twin);
    base.push_back(twin);
    image.facets.push_back({side.w, side.offset, {corner, twin, apex}});

    detail::Thinning<double>(image, phase.form, Vector<>::Constant(3, 1e-11)).run();
    CHECK(std::ssize(image.vertices) == corners + 1);
    CHECK(std::ssize(image.facets) == corners + 1);
    CHECK(std::ranges::count(image.facets, 3U, size_of) == corners);
}

} // namespace cut_off_tests

#include "support/case_count.hpp"
#include "support/catch.hpp"
#include "support/elimination.hpp"
#include "support/mixed_problems.hpp"

#include <setopt/setopt.hpp>

#include <filesystem>
#include <stop_token>

#include <unistd.h>

using namespace setopt;
using namespace support;

namespace {

/// The integers are decisions, and for an odd seed one continuous column too. Most cost nothing, so that many tie.
template <class Scalar>
SetProblem<Scalar> random_integer_decisions(std::uint64_t seed) {
    VectorProblem<Scalar> relaxation = random_mixed_problem<Scalar>(seed, seed % 5 == 4 ? 3 : 2, 3);
    const std::vector<Index> decisions = detail::first_indices(mixed_integers + static_cast<Index>(seed % 2));
    Dice dice(~seed);
    for (const Index j : decisions) {
        if (!dice.one_in(3)) {
            relaxation.P.col(j).setZero();
        }
    }
    return {std::move(relaxation), decisions};
}

/// Minimality by elimination, within each slice.
class AllGraphs {
public:
    explicit AllGraphs(const SetProblem<Exact>& problem) {
        for (const VectorProblem<Exact>& slice : all_slices(problem.relaxation())) {
            if (!feasible_set(slice.constraints).is_empty()) {
                graphs_.emplace_back(SetProblem(slice, problem.decisions()));
            }
        }
    }

    [[nodiscard]] ExactSet value(const ExactVector& x) const {
        ExactSet own;
        CHECK(std::ranges::any_of(graphs_, [&](const auto& graph) { return !(own = graph.value(x)).is_empty(); }));
        return own;
    }

    [[nodiscard]] bool is_minimizer(const ExactVector& x) const {
        const ExactSet own = value(x);
        return std::ranges::none_of(graphs_, [&](const EliminatedGraph& graph) { return graph.can_beat(own); });
    }

private:
    std::vector<EliminatedGraph> graphs_;
};

/// Each of two binary options opens one end of a segment: F(x) is the hull of (2, 2), x1 * (0, 3) and x2 * (3, 0).
template <class Scalar>
SetProblem<Scalar> two_options(int budget) {
    const auto unit = Bounds<Scalar>::between(0, 1);
    const auto at_most = Bounds<Scalar>::at_most;
    VectorProblem<Scalar> relaxation{
        {rows_of<Scalar>({{-1, 0, 1, 0, 0}, {0, -1, 0, 1, 0}, {0, 0, 1, 1, 0}, {2, 2, 0, 0, 0}}).sparseView(),
         {at_most(0), at_most(0), at_most(1), at_most(budget)},
         {unit, unit, unit, unit, Bounds<Scalar>::fixed(1)}},
        rows_of<Scalar>({{0, 0, -2, 1, 2}, {0, 0, 1, -2, 2}})};
    relaxation.constraints.kinds = {Kind::integer, Kind::integer, Kind::continuous, Kind::continuous, Kind::continuous};
    relaxation.constraints.column_names = {"left", "right", "go_left", "go_right", "one"};
    return {std::move(relaxation), {0, 1}};
}

} // namespace

TEST_CASE("the decisions of a solution and of its front are minimizers among all integers") {
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_MIXED_CASES", 10); ++seed) {
        CAPTURE(seed);
        const auto exact = random_integer_decisions<Exact>(seed);
        const AllGraphs graphs(exact);
        const SetResult<Exact> proven = solve(exact, {.method = seed % 3 == 2 ? Method::textbook : Method::fast});
        for (const auto& [x, value] : proven.minimizers) {
            CHECK(graphs.is_minimizer(x));
            CHECK(EliminatedGraph::same_set(value, graphs.value(x)));
        }
        for (Index k = 0; k < proven.image.vertices().rows(); ++k) {
            CHECK(proven.minimizers.at(proven.reached_by.at(k))
                      .value.contains(proven.image.vertices().row(k).transpose()));
        }
        for (const Piece<Exact>& piece : proven.front.value()) {
            CHECK(graphs.is_minimizer(piece.points.back()));
            CHECK(graphs.value(piece.points.back()).contains(piece.vertices.back()));
        }
        const auto rounded = random_integer_decisions<double>(seed);
        const SetResult<> found = solve(rounded);
        CHECK(agree(found.image, proven.image));
        check_verified(rounded, found);

        const SetResult<> near = solve(rounded, {.minimality_gap = 0.2});
        CHECK(near.minimality_gap.value() <= 0.2);
        check_verified(rounded, near);
    }
}

TEST_CASE("evaluate tells integer minimizers from the rest as enumeration does") {
    std::array<int, 2> seen{};
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_MIXED_CASES", 20); ++seed) {
        CAPTURE(seed);
        const auto problem = random_integer_decisions<Exact>(seed);
        const AllGraphs graphs(problem);
        const ExactVector x = ExactVector::Zero(std::ssize(problem.decisions()));
        const Evaluation<Exact> exact = Explorer(problem).evaluate(x);
        ++seen.at(exact.is_minimizer ? 1 : 0);
        CHECK(exact.is_minimizer == graphs.is_minimizer(x));
        if (exact.better) {
            CHECK(graphs.is_minimizer(exact.better->x));
            CHECK(graphs.value(exact.better->x).contains(exact.value));
        }
        const Evaluation<> rounded = Explorer(random_integer_decisions<double>(seed)).evaluate(x.cast<double>());
        CHECK(rounded.is_minimizer == exact.is_minimizer);
        CHECK(agree(rounded.value, exact.value));
    }
    CHECK(std::min(seen[0], seen[1]) > 2);
}

TEMPLATE_TEST_CASE("half an option cannot be bought", "", double, Rational) {
    using S = TestType;
    const std::vector<Vector<S>> either{vector_of<S>({0, 1}), vector_of<S>({1, 0})};
    const SetProblem<S> problem = two_options<S>(3);
    CHECK(decisions_of(solve(problem)) == either);
    CHECK(decisions_of(solve(two_options<S>(4))) == std::vector{vector_of<S>({1, 1})});
    CHECK(is_solution(problem, either));
    CHECK(is_pre_solution(problem, either));
    CHECK_FALSE(is_finite_infimizer(problem, {either[0]}));
    CHECK_FALSE(is_minimizer(problem, vector_of<S>({0, 0})));
    CHECK_FALSE(is_minimizer(problem, vector_of<S>({1, S(1) / 2})));

    const Explorer explorer(problem);
    CHECK_THROWS_WITH(explorer.value(vector_of<S>({1, S(1) / 2})), mentions("column 'right' must be an integer"));
    CHECK_THROWS_WITH(explorer.value(vector_of<S>({1, 1})), mentions("outside the domain"));
    const SetResult<S> left = explorer.choose(rows_of<S>({{1, 3}}));
    CHECK(decisions_of(left) == std::vector{either[1]});
    CHECK(equal(left.image.vertices(), rows_of<S>({{0, 3}, {2, 2}})));
    CHECK(explorer.choose(rows_of<S>({{1, 3}, {3, 1}})).status == Status::infeasible);
    CHECK(explorer.choose(Matrix<S>(0, 2)).minimizers.size() == 1);
}

TEST_CASE("a better decision does not gain from the slack that its search allows") {
    VectorProblem<> relaxation{{rows_of({{3, 0, 4}, {4, 0, -2}}).sparseView(),
                                {Bounds<>::at_least(6), Bounds<>::at_most(2)},
                                {Bounds<>::between(0, 2), Bounds<>::between(1, 5), Bounds<>::between(0, 3)}},
                               rows_of({{0, 0.3, 0.5}, {0, -3, -7}, {0, -5, -2}})};
    relaxation.constraints.kinds = {Kind::integer, Kind::continuous, Kind::continuous};
    const SetResult<> result = solve(SetProblem(relaxation, {0, 1}), {.minimality_gap = 0.05, .supported = true});
    REQUIRE(result.minimizers.size() == 2);
    CHECK(result.minimizers[0].x.isApprox(vector_of({1, 1}), 1e-13));
    CHECK(result.minimizers[1].x.isApprox(vector_of({1, 5}), 1e-13));
}

TEST_CASE("a column that can only be about 0 hides no better decision") {
    // The last column is held by its bounds, or by the row.
    const auto [upper, entry] = GENERATE(std::pair(1e-30, 0.0), std::pair(1e-100, 0.0), std::pair(6.0, 1.0));
    const std::vector columns{Bounds<>::between(-2, -1), Bounds<>::between(-4, -2), Bounds<>::between(-3, -2),
                              Bounds<>::between(-upper, upper)};
    VectorProblem<> relaxation{{rows_of({{0, 0, 0, entry}}).sparseView(), {Bounds<>::fixed(0)}, columns},
                               rows_of({{0, 2, -1, 0}, {-2, -1, 1, -1}})};
    relaxation.constraints.kinds = {Kind::integer, Kind::continuous, Kind::integer, Kind::continuous};
    const Evaluation<> found = Explorer(SetProblem(relaxation, {0, 1, 2})).evaluate(vector_of({-1, -3.5, -2}));
    REQUIRE(found.better);
    CHECK(found.better->x.isApprox(vector_of({-1, -4, -3})));
}

TEST_CASE("where not even fractions gain the gap, no facet needs a MILP") {
    // The decision adds at most a hundredth to what can be used.
    const Kind kind = GENERATE(Kind::integer, Kind::semi_continuous, Kind::semi_integer);
    VectorProblem<> relaxation{{rows_of({{-0.01, 1}}).sparseView(),
                                {Bounds<>::at_most(10)},
                                {Bounds<>::between(kind == Kind::integer ? 0 : 8, 10), Bounds<>::at_least(0)}},
                               rows_of({{0, 1}, {0, -1}})};
    relaxation.constraints.kinds = {kind, Kind::continuous};
    const SetProblem problem(relaxation, {0});

    const Evaluation<> rough = Explorer(problem, {.minimality_gap = 0.1}).evaluate(vector_of({0}));
    CHECK(rough.is_minimizer);
    CHECK(rough.minimality_gap.value() >= 0.1 / 10.1);
    CHECK(rough.minimality_gap.value() < 0.1);
    CHECK(rough.statistics.milps == 1);

    const Evaluation<> fine = Explorer(problem, {.minimality_gap = 0.0005}).evaluate(vector_of({0}));
    CHECK(fine.better.value().x(0) == Approx(10));
}

TEST_CASE("a set problem with integers gets its status, or a refusal with the cause") {
    CHECK(solve(two_options<double>(-1)).status == Status::infeasible);

    VectorProblem<> relaxation = two_options<double>(3).relaxation();
    const SetProblem hidden(relaxation, {0});
    CHECK_THROWS_WITH(solve(hidden), mentions("'right' is integer but no decision, so the values would not be convex"));
    CHECK_THROWS_WITH(Explorer(hidden), mentions("would not be convex"));
    CHECK_THROWS_WITH(is_minimizer(hidden, vector_of({0})), mentions("would not be convex"));
    CHECK_THROWS_WITH(natural_cone(two_options<double>(3)), mentions("needs continuous variables"));

    relaxation.constraints.columns[2] = Bounds<>::at_most(1);
    const SetProblem endless(relaxation, {0, 1});
    const SetResult<> result = solve(endless);
    CHECK(result.status == Status::unbounded);
    CHECK(result.witness->y(1) < 0);
    CHECK_THROWS_WITH(solve(endless, {.unbounded = true}), mentions("only with continuous decisions"));
}

TEST_CASE("a stop among the integer minimizers keeps the image, and a checkpoint those that were found") {
    const SetProblem<> problem = two_options<double>(3);
    const SetResult<> whole = solve(problem);
    const std::filesystem::path file =
        std::filesystem::temp_directory_path() / ("decisions-" + std::to_string(getpid()));
    std::stop_source source;
    StoppingMilp::source = &source;
    StoppingMilp::solves_left = whole.statistics.milps - 1;
    const SetResult<> part = SetOpt<lp::Auto<>, enumeration::Incremental<>, StoppingMilp>(
                                 {.stop = source.get_token(), .checkpoint = file.string()})
                                 .solve(problem);
    const SetResult<> rest = solve(problem, {.checkpoint = file.string()});
    std::filesystem::remove(file);

    CHECK(part.status == Status::stopped);
    CHECK(part.gap == 0);
    CHECK(part.proven == std::vector{true, false});
    CHECK(decisions_of(rest) == decisions_of(whole));
    CHECK(agree(rest.minimizers[0].value, whole.minimizers[0].value));
    CHECK(rest.statistics.milps == 1);
}

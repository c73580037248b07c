#include "lp_model.hpp"
#include "support/catch.hpp"

#include <setopt/lp/auto.hpp>
#ifdef SETOPT_WITH_HIGHS
#include <setopt/lp/highs.hpp>
#endif

#include <limits>
#include <map>

namespace lp_test {

namespace lp = setopt::lp;

using Backends = std::tuple<lp::Glpk, lp::Tableau<double>, lp::Revised<double>, lp::Auto<double>, lp::Tableau<Rational>,
                            lp::Revised<Rational>, lp::Exact<lp::Glpk>, lp::Auto<Rational>
#ifdef SETOPT_WITH_HIGHS
                            ,
                            lp::Highs, lp::Exact<lp::Highs>
#endif
                            >;

template <class Lp>
concept HasAllOptions = lp::EstimatesErrors<Lp> && lp::Tightens<Lp> && lp::SolvesWithBasis<Lp> && lp::Parametric<Lp>;
static_assert(HasAllOptions<lp::Auto<double>> && HasAllOptions<lp::Tableau<double>> &&
              HasAllOptions<lp::Revised<double>> && !lp::Parametric<lp::Glpk>);

template <class Lp>
void require_optimum(const Model& model, Lp& solver, const Rational& value) {
    REQUIRE(solver.solve() == Status::optimal);
    REQUIRE(fault(model, solver, Status::optimal) == none);
    REQUIRE(static_cast<double>(solver.value()) == Approx(static_cast<double>(value)).margin(1e-12));
}

TEMPLATE_LIST_TEST_CASE("A back end proves its answers to degenerate programs, through any edits", "[lp]", Backends) {
    static_assert(setopt::LpBackend<TestType> && lp::SharesBasis<TestType>);
    std::map<Status, int> seen;
    for (unsigned seed = 0; seed < 60; ++seed) {
        Generator random(seed);
        const int rows = random.between(0, 8);
        Model model = random.model(rows, random.between(0, 8), 60);
        auto solver = load<TestType>(model);
        auto reference = load<lp::Tableau<Rational>>(model);
        for (int step = 0; step < 10; ++step) {
            CAPTURE(seed, step);
            const Status status = solver.solve();
            REQUIRE(status == reference.solve());
            REQUIRE(fault(model, solver, status) == none);
            ++seen[status];
            for (int edits = random.between(1, 3); edits > 0; --edits) {
                edit(random, model, solver, reference);
            }
        }
    }
    CHECK(seen[Status::optimal] > 100);
    CHECK(seen[Status::infeasible] > 30);
    CHECK(seen[Status::unbounded] > 30);
}

TEMPLATE_LIST_TEST_CASE("A back end solves programs without rows, columns or entries", "[lp]", Backends) {
    Model model;
    auto nothing = load<TestType>(model);
    require_optimum(model, nothing, 0);

    model = {{{}}, {Range::at_least(1)}, {}, {}};
    CHECK(load<TestType>(model).solve() == Status::infeasible);

    model = {{}, {}, {Range::between(-1, 2), Range::at_most(3), Range::free()}, {1, -2, 0}};
    auto box = load<TestType>(model);
    require_optimum(model, box, -7);

    model = {{{0, 0}}, {Range::at_most(1)}, {Range::at_least(0), Range::free()}, {1, 1}};
    auto open = load<TestType>(model);
    REQUIRE(open.solve() == Status::unbounded);
    CHECK(fault(model, open, Status::unbounded) == none);
}

TEMPLATE_LIST_TEST_CASE("A back end does not cycle on Beale's example or its dual", "[lp]", Backends) {
    const Model primal = {{{{1, 4}, -8, -1, 9}, {{1, 2}, -12, {-1, 2}, 3}, {0, 0, 1, 0}},
                          {Range::at_most(0), Range::at_most(0), Range::at_most(1)},
                          std::vector(4, Range::at_least(0)),
                          {{-3, 4}, 20, {-1, 2}, 6}};
    auto solver = load<TestType>(primal);
    require_optimum(primal, solver, {-5, 4});

    Model dual = {{}, {}, std::vector(3, Range::at_least(0)), {0, 0, 1}};
    for (int j = 0; j < 4; ++j) {
        dual.A.push_back({primal.A[0][j], primal.A[1][j], primal.A[2][j]});
        dual.rows.push_back(Range::at_least(-primal.cost[j]));
    }
    solver = load<TestType>(dual);
    require_optimum(dual, solver, {5, 4});
}

TEMPLATE_LIST_TEST_CASE("A back end that is short of feasible by a little says infeasible", "[lp]", Backends) {
    const Model model = {{{1, 1}, {1, -1}},
                         {Range::at_least(2 + Rational(1, 10'000'000)), Range::fixed(0)},
                         {Range::between(0, 1), Range::free()},
                         {1, 0}};
    CHECK(load<TestType>(model).solve() == Status::infeasible);
}

TEMPLATE_LIST_TEST_CASE("A back end starts from another's basis, or from a singular one", "[lp]", Backends) {
    Generator random(1);
    const Model model = assignment(5, random);
    auto first = load<TestType>(model);
    REQUIRE(first.solve() == Status::optimal);
    auto second = load<TestType>(model);
    second.set_basis(first.basis());
    require_optimum(model, second, Rational(first.value()));
    CHECK(second.basis() == first.basis());

    lp::Basis singular(35, lp::Place::at_upper);
    std::fill_n(singular.begin(), 10, lp::Place::basic);
    second.set_basis(singular);
    require_optimum(model, second, Rational(first.value()));
}

TEMPLATE_LIST_TEST_CASE("A back end lets the heartbeat's exception through, and can go on", "[lp]", Backends) {
    Generator random(2);
    Model model = assignment(8, random);
    model.cost[3] = -5;
    bool stop = true;
    setopt::Heartbeat heartbeat([&] {
        if (stop) {
            throw setopt::detail::Stopped();
        }
    });
    auto solver = load<TestType>(model, {.heartbeat = &heartbeat});
    REQUIRE_THROWS_AS(solver.solve(), setopt::detail::Stopped);
    stop = false;
    const auto work = heartbeat.work();
    REQUIRE(solver.solve() == Status::optimal);
    CHECK(fault(model, solver, Status::optimal) == none);
    CHECK(heartbeat.work() > work);
}

TEMPLATE_LIST_TEST_CASE("A back end names a bad argument, and keeps its program", "[lp]", Backends) {
    using Scalar = typename TestType::Scalar;
    Model model = {{{1, 1}}, {Range::at_least(1)}, {Range::at_least(0), Range::at_least(0)}, {2, 3}};
    auto solver = load<TestType>(model);
    CHECK_THROWS_WITH(solver.set_cost(convert<Scalar>(Row{1, 2, 3})), mentions("cost has 3 entries"));
    CHECK_THROWS_WITH(solver.set_row_bounds(1, {}), mentions("no row 1"));
    CHECK_THROWS_WITH(solver.set_column_bounds(-1, {}), mentions("no column -1"));
    CHECK_THROWS_WITH(solver.set_column_bounds(0, {2, 1}), mentions("exceeds"));
    CHECK_THROWS_WITH(solver.add_row(sparse<Scalar>({0, 0, 1}), {}), mentions("no column 2"));
    CHECK_THROWS_WITH(solver.set_basis(lp::Basis(3, lp::Place::basic)), mentions("basis"));
    if constexpr (!setopt::detail::is_exact<Scalar>) {
        constexpr double nan = std::numeric_limits<double>::quiet_NaN();
        CHECK_THROWS_WITH(solver.set_cost(setopt::Vector<>::Constant(2, nan)), mentions("NaN"));
        CHECK_THROWS_WITH(solver.set_row_bounds(0, {nan, 1}), mentions("NaN"));
    }
    require_optimum(model, solver, 2);

    auto program = convert<Scalar>(model);
    program.rows.clear();
    CHECK_THROWS_WITH(TestType(program, {}), mentions("A has 1 rows"));
}

TEMPLATE_TEST_CASE("Weights give the cost that they combine", "[lp]", lp::Auto<double>, lp::Auto<Rational>) {
    using Scalar = typename TestType::Scalar;
    static_assert(lp::TakesWeights<TestType>);
    Generator random(3);
    Model model = assignment(4, random);
    const std::vector<Row> objectives = {random.row(16, 80), random.row(16, 80)};
    auto program = convert<Scalar>(model);
    program.objectives.resize(2, 16);
    for (int k = 0; k < 32; ++k) {
        program.objectives(k / 16, k % 16) = Scalar(objectives[k / 16][k % 16]);
    }
    TestType solver(program, {});
    for (int share = 0; share <= 7; ++share) {
        const Row weights = {{share, 7}, {7 - share, 7}};
        for (int j = 0; j < 16; ++j) {
            model.cost[j] = inner(weights, {objectives[0][j], objectives[1][j]});
        }
        solver.set_weights(convert<Scalar>(weights));
        REQUIRE(solver.solve() == Status::optimal);
        CHECK(fault(model, solver, Status::optimal) == none);
    }
    CHECK_THROWS_WITH(solver.set_weights(convert<Scalar>(Row{1})), mentions("weights"));
}

} // namespace lp_test

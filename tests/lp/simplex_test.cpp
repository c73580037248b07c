#include "lp_model.hpp"
#include "support/catch.hpp"

#include <setopt/lp/auto.hpp>

#include <thread>

namespace lp_test {

namespace lp = setopt::lp;

TEST_CASE("The engines agree on programs that outlast many factorizations", "[lp]") {
    const auto [rows, columns, percent_filled] =
        GENERATE(table<int, int, int>({{120, 150, 2}, {70, 100, 11}, {60, 30, 90}}));
    Generator random(rows);
    Model model = random.model(rows, columns, percent_filled);
    for (int j = 0; j < columns; ++j) {
        model.columns[j] = Range::between(random.hidden[j] - j % 3, random.hidden[j] + 5);
    }
    auto tableau = load<lp::Tableau<double>>(model);
    auto revised = load<lp::Revised<double>>(model);
    int optima = 0;
    for (int step = 0; step < 12; ++step) {
        CAPTURE(rows, step);
        const Status status = tableau.solve();
        REQUIRE(revised.solve() == status);
        REQUIRE(fault(model, tableau, status) == none);
        REQUIRE(fault(model, revised, status) == none);
        optima += status == Status::optimal ? 1 : 0;
        edit(random, model, tableau, revised);
    }
    CHECK(optima > 2);
}

TEMPLATE_TEST_CASE("Points and duals of integer data are right to the last digits", "[lp]", lp::Tableau<double>,
                   lp::Revised<double>) {
    // Pascal's matrix of order 8 has a condition number of 2e7.
    constexpr int order = 8;
    Model model = {std::vector(order, Row(order, 1)), {}, std::vector(order, Range::free()), {}};
    for (int i = 0; i < order; ++i) {
        for (int j = 1; j < order && i > 0; ++j) {
            model.A[i][j] = model.A[i - 1][j] + model.A[i][j - 1];
        }
    }
    model.A[0][0] = 3;
    for (int i = 0; i < order; ++i) {
        model.rows.push_back(Range::fixed(i * i % 5));
        model.cost.emplace_back(i % 3);
    }
    auto solver = load<TestType>(model);
    auto exact = load<lp::Tableau<Rational>>(model);
    REQUIRE(solver.solve() == Status::optimal);
    REQUIRE(exact.solve() == Status::optimal);
    for (int k = 0; k < order; ++k) {
        CHECK(solver.point()[k] == Approx(static_cast<double>(exact.point()[k])).epsilon(1e-15));
        CHECK(solver.duals()[k] == Approx(static_cast<double>(exact.duals()[k])).epsilon(1e-15));
    }
}

/// `Auto`, with an engine that never gets an equation right.
struct Sabotaged : lp::Auto<double> {
    template <class Scalar>
    struct BrokenEngine : setopt::detail::simplex::Engine<Scalar> {
        using Work = setopt::detail::simplex::WorkVector<Scalar>;
        explicit BrokenEngine(setopt::detail::simplex::System<Scalar>& /*system*/) {}
        std::vector<setopt::detail::simplex::Repair> factor() override { return {}; }
        bool extend() override { return false; }
        [[nodiscard]] bool is_worn() const override { return false; }
        void column(int /*slot*/, Work& /*result*/) override {}
        void row(int /*position*/, Work& /*result*/) override {}
        void pivot(int /*position*/, int /*slot*/, const Work& /*column*/) override {}
        void combine_columns(const Work& /*weights*/, Work& /*result*/) override {}
        void combine_rows(Work& /*weights*/, const Work& /*wanted*/, Work& /*result*/) override {}
        void solve(Work& /*vector*/) override {}
        void solve_transposed(Work& /*vector*/) override {}
    };

    explicit Sabotaged(const lp::Program<double>& program) : Auto(program) { solver().use<BrokenEngine>(); }
};

TEST_CASE("When its engine fails, Auto turns to the other one, or to GLPK if a tableau is too large", "[lp]") {
    const int size = GENERATE(3, 1500);
    lp::Program<double> program;
    program.A.resize(size, size);
    program.A.setIdentity();
    program.rows.assign(size, {2, 5});
    program.columns.assign(size, {1, 9});
    Sabotaged solver(program);
    solver.set_cost(setopt::Vector<>::Ones(size));
    REQUIRE(solver.solve() == Status::optimal);
    CHECK(solver.value() == 2 * size);
    CHECK(solver.point() == setopt::Vector<>::Constant(size, 2));
    CHECK(solver.duals() == setopt::Vector<>::Ones(size));
}

TEST_CASE("A variable stays where it was fixed when its bounds widen again", "[lp]") {
    const Model model = {{}, {}, {Range::between(0, 1)}, {0}};
    auto solver = load<lp::Auto<double>>(model);
    for (const double end : {1.0, 0.0}) {
        solver.set_column_bounds(0, {end, end});
        solver.set_column_bounds(0, {0, 1});
        REQUIRE(solver.solve() == Status::optimal);
        CHECK(solver.point()[0] == end);
    }
}

TEST_CASE("Back ends on separate threads do the same work and give the same answer", "[lp][threads]") {
    Generator random(4);
    const Model model = assignment(12, random);
    struct Run {
        setopt::Heartbeat heartbeat;
        std::vector<setopt::Vector<>> points;
    };
    const auto run = [&](Run& own) {
        auto tuned = load<lp::Auto<double>>(model, {.heartbeat = &own.heartbeat});
        auto glpk = load<lp::Glpk>(model, {.heartbeat = &own.heartbeat});
        if (tuned.solve() == Status::optimal && glpk.solve() == Status::optimal) {
            own.points = {tuned.point(), glpk.point()};
        }
    };
    Run first;
    Run second;
    std::thread other([&] { run(second); });
    run(first);
    other.join();
    REQUIRE(first.points.size() == 2);
    CHECK(first.points == second.points);
    CHECK(first.heartbeat.work() == second.heartbeat.work());
}

} // namespace lp_test

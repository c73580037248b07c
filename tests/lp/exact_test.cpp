#include "lp_model.hpp"
#include "support/catch.hpp"

#include <setopt/lp/auto.hpp>

namespace lp_test {

namespace lp = setopt::lp;

/// A guide that gives a verdict without looking, or after minimizing the wrong cost.
template <Status Verdict>
struct WrongGuide : lp::Tableau<double> {
    using Tableau::Tableau;
    void set_cost(const setopt::Vector<>& cost) { Tableau::set_cost(cost.reverse()); }
    Status solve() {
        if (Verdict == Status::optimal) {
            Tableau::solve();
        }
        return Verdict;
    }
};

TEMPLATE_TEST_CASE("A wrong guide does not change an exact answer", "[lp]", WrongGuide<Status::optimal>,
                   WrongGuide<Status::failed>) {
    for (unsigned seed = 0; seed < 40; ++seed) {
        Generator random(seed);
        Model model = random.model(4, 4, 70);
        auto solver = load<lp::Exact<TestType>>(model);
        auto reference = load<lp::Tableau<Rational>>(model);
        for (int step = 0; step < 8; ++step) {
            CAPTURE(seed, step);
            const Status status = solver.solve();
            REQUIRE(status == reference.solve());
            REQUIRE(fault(model, solver, status) == none);
            edit(random, model, solver, reference);
        }
    }
}

TEMPLATE_TEST_CASE("An exact solve can be stopped at any heartbeat and taken up again", "[lp]", lp::Auto<Rational>,
                   lp::Revised<Rational>, lp::Tableau<Rational>) {
    Generator random(6);
    Model model = random.model(8, 10, 90);
    for (int j = 0; j < 10; ++j) {
        model.columns[j] = Range::between(random.hidden[j] - 7, random.hidden[j] + 5);
    }
    int stops = 0;
    for (int work = 1; work < 50'000; work += 100 + work / 4) {
        bool armed = false;
        setopt::Heartbeat heartbeat([&] {
            if (std::exchange(armed, false)) {
                throw setopt::detail::Stopped();
            }
        });
        // The first poll comes at once, and the second after 50,000 units of work.
        heartbeat(0);
        heartbeat(50'000 - work);
        armed = true;
        auto solver = load<TestType>(model, {.heartbeat = &heartbeat});
        try {
            solver.solve();
        } catch (const setopt::detail::Stopped&) {
            ++stops;
        }
        armed = false;
        REQUIRE(solver.solve() == Status::optimal);
        REQUIRE(fault(model, solver, Status::optimal) == none);
    }
    CHECK(stops > 5);
}

TEST_CASE("Differences that doubles cannot see decide an exact answer", "[lp]") {
    const Rational tiny(mpq_class(1, mpz_class(1) << GENERATE(60, 400, 5000)));
    const std::vector positive(2, Range::at_least(0));

    for (const int cheaper : {0, 1}) {
        Model model = {{{1, 1}}, {Range::fixed(1)}, positive, {1, 1}};
        model.cost[cheaper] -= tiny;
        auto solver = load<lp::Auto<Rational>>(model);
        REQUIRE(solver.solve() == Status::optimal);
        CHECK(solver.point()[cheaper] == 1);
        CHECK(solver.basis()[cheaper] == lp::Place::basic);
    }

    const Model apart = {{{1, 1}, {1, 1}}, {Range::at_most(1), Range::at_least(1 + tiny)}, positive, {1, 0}};
    CHECK(load<lp::Auto<Rational>>(apart).solve() == Status::infeasible);

    const Model sloping = {{{1, -1}}, {Range::fixed(0)}, positive, {1, -1 - tiny}};
    CHECK(load<lp::Auto<Rational>>(sloping).solve() == Status::unbounded);

    const Model far = {{{tiny, 1 / tiny}}, {Range::at_most(1 / tiny)}, positive, {-tiny, -1}};
    auto solver = load<lp::Exact<lp::Glpk>>(far);
    REQUIRE(solver.solve() == Status::optimal);
    CHECK(solver.value() == -1 / tiny);
}

} // namespace lp_test

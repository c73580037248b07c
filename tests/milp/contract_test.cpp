#include "lp/lp_model.hpp"
#include "support/catch.hpp"

#include <setopt/milp/auto.hpp>
#include <setopt/milp/detail/contest.hpp>

#include <cstdint>
#include <map>
#include <optional>
#include <thread>
#include <tuple>

namespace milp_test {

namespace lp = setopt::lp;
namespace milp = setopt::milp;
using namespace lp_test;
using lp::Status;
using lp_test::Model;

/// Never ends a search, and so leaves each to the rival in a contest.
struct Endless : milp::BranchAndBound<> {
    Endless(const milp::Program<double>& program, const milp::Settings& settings)
        : BranchAndBound(program, settings), heartbeat(settings.heartbeat) {}

    [[nodiscard]] Status solve(const milp::Goal<double>& /*goal*/) const {
        while (true) {
            (*heartbeat)(1'000'000);
        }
    }

    setopt::Heartbeat* heartbeat;
};

/// Needs a second of work.
struct Dear : milp::BranchAndBound<> {
    using BranchAndBound::BranchAndBound;

    Status solve_within(std::optional<std::int64_t> budget, const milp::Goal<double>& goal) {
        return budget && *budget < 1'000'000'000 ? Status::failed : solve(goal);
    }
};

using Backends = std::tuple<setopt::detail::Contest<Endless, Dear>, milp::Glpk, milp::BranchAndBound<>,
                            milp::BuiltIn<double>, milp::Auto<Rational>
#ifdef SETOPT_WITH_HIGHS
                            ,
                            milp::Highs, milp::Auto<double>
#endif
                            >;

/// The first `integers` columns are integers.
template <class Milp>
Milp load_milp(const Model& model, int integers, const milp::Settings& settings = {}) {
    std::vector<bool> is_integer(model.columns.size());
    std::fill_n(is_integer.begin(), integers, true);
    Milp solver({convert<typename Milp::Scalar>(model), is_integer}, settings);
    solver.set_cost(convert<typename Milp::Scalar>(model.cost));
    return solver;
}

/// The least value, by an exact LP for each choice of the integers from `first` on. All columns must be bounded.
std::optional<Rational> enumerated(const Model& model, int integers, lp::Auto<Rational>& rest, int first = 0) {
    if (first == integers) {
        return rest.solve() == Status::optimal ? std::optional(rest.value()) : std::nullopt;
    }
    std::optional<Rational> least;
    for (Rational value = *model.columns[first].lower; value <= *model.columns[first].upper; value += 1) {
        rest.set_column_bounds(first, Range::fixed(value));
        const std::optional<Rational> own = enumerated(model, integers, rest, first + 1);
        least = own && (!least || *own < *least) ? own : least;
    }
    return least;
}

template <class Milp>
void require_answer(const Model& model, int integers, Milp& solver, const milp::Goal<Rational>& goal,
                    const std::optional<Rational>& least) {
    using Scalar = typename Milp::Scalar;
    const Rational slack = setopt::detail::is_exact<Scalar> ? Rational(0) : Rational(1, 10'000'000);
    const Status status =
        solver.solve({goal.cutoff ? std::optional(Scalar(*goal.cutoff)) : std::nullopt, Scalar(goal.gap)});
    const bool matters = least && (!goal.cutoff || *least < *goal.cutoff);
    if (status == Status::infeasible) {
        REQUIRE_FALSE(matters);
        return;
    }
    REQUIRE(status == Status::optimal);
    REQUIRE(least.has_value());
    const Row point(solver.point().data(), solver.point().data() + solver.point().size());
    const Rational value(solver.value());
    REQUIRE(point.size() == model.columns.size());
    for (int j = 0; j < std::ssize(point); ++j) {
        CHECK(is_complementary(model.columns[j], point[j], 0, slack));
        CHECK((j >= integers || abs(point[j] - setopt::detail::nearest_integer(point[j])) <= slack));
    }
    for (std::size_t i = 0; i < model.rows.size(); ++i) {
        CHECK(is_complementary(model.rows[i], inner(model.A[i], point), 0, slack));
    }
    CHECK(abs(inner(model.cost, point) - value) <= slack);
    CHECK(Rational(solver.bound()) <= *least + slack);
    // The bound proves what the goal asks for.
    CHECK(Rational(solver.bound()) >= std::min(value - goal.gap, goal.cutoff.value_or(value)) - slack);
}

Range small_range(Generator& random) {
    const int lower = random.between(-2, 1);
    return Range::between(lower, lower + random.between(0, 3));
}

/// Its bounds are odd halves, so that the relaxation is seldom integral.
Range row_range(Generator& random) {
    const Rational lower = Rational(2 * random.between(-5, 1) + 1, 2);
    const Rational upper = lower + random.between(1, 6);
    const int kind = random.between(0, 3);
    return kind == 0 ? Range::between(lower, upper) : kind == 1 ? Range::at_least(lower) : Range::at_most(upper + 2);
}

TEMPLATE_LIST_TEST_CASE("A MILP back end agrees with enumeration, through any edits and goals", "[milp]", Backends) {
    using Scalar = typename TestType::Scalar;
    static_assert(setopt::MilpBackend<TestType>);
    std::map<bool, int> feasible;
    for (unsigned seed = 0; seed < 30; ++seed) {
        Generator random(seed);
        const int columns = random.between(1, 6);
        const int integers = std::min(columns, random.between(0, 4));
        Model model{{}, {}, {}, random.row(columns, 80)};
        for (int j = 0; j < columns; ++j) {
            model.columns.push_back(small_range(random));
        }
        for (int i = random.between(1, 3); i > 0; --i) {
            model.A.push_back(random.row(columns, 80));
            model.rows.push_back(row_range(random));
        }
        auto solver = load_milp<TestType>(model, integers);
        for (int step = 0; step < 8; ++step) {
            CAPTURE(seed, step);
            auto rest = load<lp::Auto<Rational>>(model);
            const std::optional<Rational> least = enumerated(model, integers, rest);
            const Rational cutoff = least.value_or(0) + Rational(2 * random.between(-2, 2) + 1, 4);
            require_answer(model, integers, solver, {step % 2 == 0 ? std::nullopt : std::optional(cutoff), step % 3},
                           least);
            ++feasible[least.has_value()];
            if (const int kind = random.between(0, 5); kind == 0) {
                model.A.push_back(random.row(columns, 70));
                model.rows.push_back(row_range(random));
                solver.add_row(sparse<Scalar>(model.A.back()), convert<Scalar>(model.rows.back()));
            } else if (kind == 1) {
                const int j = random.between(0, columns - 1);
                solver.set_column_bounds(j, convert<Scalar>(model.columns[j] = small_range(random)));
            } else if (kind <= 3) {
                const int i = random.between(0, static_cast<int>(model.rows.size()) - 1);
                solver.set_row_bounds(i, convert<Scalar>(model.rows[i] = row_range(random)));
            } else {
                solver.set_cost(convert<Scalar>(model.cost = random.row(columns, 80)));
            }
        }
    }
    CHECK(feasible[true] > 100);
    CHECK(feasible[false] > 20);
}

TEMPLATE_LIST_TEST_CASE("A MILP back end tells unbounded, infeasible and empty programs apart", "[milp]", Backends) {
    const auto check = [](const Model& model, int integers, const std::optional<Rational>& least) {
        auto solver = load_milp<TestType>(model, integers);
        require_answer(model, integers, solver, {}, least);
    };
    check({}, 0, 0);
    check({{{}}, {Range::at_least(1)}, {}, {}}, 0, std::nullopt);
    check({{}, {}, {Range::between(-1, 2), Range::at_most(3)}, {1, -2}}, 2, -7);
    check({{{2, 2}}, {Range::fixed(3)}, {Range::between(0, 5), Range::between(0, 5)}, {1, 1}}, 2, std::nullopt);
    check({{{2, -3}}, {Range::at_least(1)}, {Range::free(), Range::at_least(0)}, {1, 1}}, 2, 1);
    const Model open{{{2, -2}}, {Range::at_most(1)}, {Range::at_least(0), Range::at_least(0)}, {-1, 0}};
    CHECK(load_milp<TestType>(open, 2).solve({}) == Status::unbounded);
}

/// The subset sum of weights that are nearly equal, which bounds prune late.
Model subset_sum(int items) {
    Generator random(4);
    Model model{{{}}, {}, std::vector(items, Range::between(0, 1)), {}};
    for (int j = 0; j < items; ++j) {
        model.A[0].emplace_back(random.between(100, 120));
        model.cost.push_back(-model.A[0][j] - random.between(0, 2));
    }
    model.rows.push_back(Range::at_most(55 * items));
    return model;
}

TEMPLATE_LIST_TEST_CASE("A MILP back end beats on the caller's thread, lets a stop through, and can go on", "[milp]",
                        Backends) {
    const Model model = subset_sum(9);
    auto rest = load<lp::Auto<Rational>>(model);
    bool stop = true;
    setopt::Heartbeat heartbeat([&, caller = std::this_thread::get_id()] {
        REQUIRE(std::this_thread::get_id() == caller);
        if (stop) {
            throw setopt::detail::Stopped();
        }
    });
    auto solver = load_milp<TestType>(model, 9, {&heartbeat});
    REQUIRE_THROWS_AS(solver.solve({}), setopt::detail::Stopped);
    stop = false;
    const auto work = heartbeat.work();
    require_answer(model, 9, solver, {}, enumerated(model, 9, rest));
    CHECK(heartbeat.work() > work);
}

TEMPLATE_LIST_TEST_CASE("A MILP back end names a bad argument, and keeps its program", "[milp]", Backends) {
    using Scalar = typename TestType::Scalar;
    const Model model = {{{2, 2}}, {Range::at_least(1)}, {Range::at_least(0), Range::at_least(0)}, {2, 3}};
    auto solver = load_milp<TestType>(model, 2);
    CHECK_THROWS_WITH(solver.set_cost(convert<Scalar>(Row{1, 2, 3})), mentions("cost has 3 entries"));
    CHECK_THROWS_WITH(solver.set_row_bounds(1, {}), mentions("no row 1"));
    CHECK_THROWS_WITH(solver.set_column_bounds(-1, {}), mentions("no column -1"));
    CHECK_THROWS_WITH(solver.set_column_bounds(0, {2, 1}), mentions("exceeds"));
    CHECK_THROWS_WITH(solver.add_row(sparse<Scalar>({0, 0, 1}), {}), mentions("no column 2"));
    require_answer(model, 2, solver, {}, 2);
    CHECK_THROWS_WITH(TestType({convert<Scalar>(model), {true}}, {}), mentions("is_integer"));
}

#ifdef SETOPT_WITH_HIGHS
TEST_CASE("The default hands a MILP whose tree never ends to HiGHS", "[milp]") {
    // A triangle holds only one of its corners, but the relaxation half of each. Branching sees that one by one.
    constexpr int triangles = 60;
    Model model{{}, {}, std::vector(3 * triangles, Range::between(0, 1)), Row(3 * triangles, -1)};
    for (int j = 0; j < 3 * triangles; ++j) {
        Row& edge = model.A.emplace_back(3 * triangles);
        edge[j] = edge[j - j % 3 + (j + 1) % 3] = 1;
        model.rows.push_back(Range::at_most(1));
    }
    auto solver = load_milp<milp::Auto<double>>(model, 3 * triangles);
    require_answer(model, 3 * triangles, solver, {}, -triangles);
}

TEST_CASE("HiGHS keeps to a budget, and leaves its host the choice of threads", "[milp]") {
    auto solver = load_milp<milp::Highs>(subset_sum(40), 40);
    CHECK(solver.solve_within(0) == Status::failed);
    const std::unique_ptr<void, void (*)(void*)> host(Highs_create(), Highs_destroy);
    Highs_setBoolOptionValue(host.get(), "output_flag", 0);
    Highs_setIntOptionValue(host.get(), "threads", 2);
    CHECK(Highs_run(host.get()) == kHighsStatusOk);
    CHECK(solver.solve({.gap = 100}) == Status::optimal);
    Highs_resetGlobalScheduler(1);
}
#endif

} // namespace milp_test

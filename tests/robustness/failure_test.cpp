#include "support/catch.hpp"
#include "support/families.hpp"

#include <setopt/setopt.hpp>

using namespace setopt;
using namespace support;

namespace {

/// Fails at the calls numbered `first` to `last`, counted over all instances.
struct FailingLp : lp::Glpk {
    using lp::Glpk::Glpk;

    lp::Status solve() {
        ++calls;
        return calls >= first && calls <= last ? lp::Status::failed : lp::Glpk::solve();
    }

    static inline int calls = 0;
    static inline int first = 0;
    static inline int last = 0;
};

/// Misses each upper bound of a row by a little, in the LPs that search for better decisions.
struct LenientLp : lp::Auto<double> {
    LenientLp(const lp::Program<double>& program, const lp::Settings& settings) : Auto(eased(program), settings) {}

    void add_row(const SparseVector<double>& row, const Bounds<>& bounds) { Auto::add_row(row, eased(bounds)); }

    static Bounds<> eased(const Bounds<>& bounds) {
        return bounds.lower || !bounds.upper ? bounds : Bounds<>::at_most(*bounds.upper + 1.5e-10);
    }

    static lp::Program<double> eased(lp::Program<double> program) {
        for (Bounds<>& row : program.rows) {
            row = program.objectives.rows() == 0 ? eased(row) : row;
        }
        return program;
    }
};

} // namespace

TEST_CASE("an LP that fails at any call leads to the right answer, in rationals for just that LP") {
    const Options options{.method = GENERATE(Method::fast, Method::textbook),
                          .algorithm = GENERATE(Algorithm::primal, Algorithm::dual)};
    const auto solve_failing = [&](int first, int last) {
        FailingLp::calls = 0;
        FailingLp::first = first;
        FailingLp::last = last;
        return SetOpt<FailingLp>(options).solve(first_example<double>());
    };
    const auto calls = static_cast<int>(solve_failing(0, 0).statistics.lps);
    REQUIRE(calls > 20);
    for (int k = 1; k <= calls; ++k) {
        CAPTURE(k);
        for (const int last : {k, 1'000'000}) {
            const SetResult<> recovered = solve_failing(k, last);
            CHECK(equal(recovered.image.vertices(), rows_of({{-1, 4}, {0, 2}, {2, 0}, {4, -1}})));
            CHECK(decisions_of(recovered) == std::vector{vector_of({0, 0}), vector_of({0, 1})});
            CHECK(recovered.statistics.exact_lps == std::min(last, FailingLp::calls) - k + 1);
            CHECK(recovered.statistics.exact_solves == 0);
        }
    }
}

TEST_CASE("cuts that are too shallow for the LP do not keep a search going") {
    const SetProblem<> problem = monotone_problem(GENERATE(1, 2, 3), 8, 30);
    const Vector<> start = Vector<>::Ones(8);
    const Evaluation<> evaluation = Explorer<LenientLp>(problem).evaluate(start);
    REQUIRE(evaluation.better);
    CHECK(lies_in(evaluation.value, evaluation.better->value, 1e-7));
    CHECK(is_minimizer(problem, evaluation.better->x, {.method = Method::textbook}));
}

// Small models of each kind that strains doubles, with answers worked out from their structure.

#include "support/catch.hpp"
#include "support/comparison.hpp"
#include "support/distance.hpp"
#include "support/families.hpp"

#include <setopt/setopt.hpp>
#include <setopt/verify/verify.hpp>

#include <cmath>
#include <stop_token>

namespace accuracy_tests {

using namespace setopt;
using namespace support;

/// Its points pass each upper bound of a row by 1e-8, and it says nothing of that.
struct SloppyLp : lp::Glpk {
    SloppyLp(const lp::Program<double>& program, const lp::Settings& settings) : Glpk(eased(program), settings) {}

    static lp::Program<double> eased(lp::Program<double> program) {
        for (Bounds<>& row : program.rows) {
            row = row.upper && !row.lower ? Bounds<>::at_most(*row.upper + 1e-8) : row;
        }
        return program;
    }
};

/// min -u over 2 u1 + u2 <= 4, u1 + 2 u2 <= 4 and u >= 0.
VectorProblem<> kite() {
    const Matrix<> B{{2, 1}, {1, 2}};
    return {{B.sparseView(), std::vector(2, Bounds<>::at_most(4)), std::vector(2, Bounds<>::at_least(0))},
            -Matrix<>::Identity(2, 2)};
}

void check_vertices(const Result<double>& result, const Matrix<Rational>& expected) {
    REQUIRE(result.status == Status::solved);
    REQUIRE(result.image.vertices().rows() == expected.rows());
    CHECK(*result.accuracy <= 1e-9);
    for (Index i = 0; i < expected.cols(); ++i) {
        const Rational extent = expected.col(i).maxCoeff() - expected.col(i).minCoeff();
        for (Index k = 0; k < expected.rows(); ++k) {
            CHECK(abs(Rational(result.image.vertices()(k, i)) - expected(k, i)) <= Rational(*result.accuracy) * extent);
        }
    }
}

TEST_CASE("a back end's wrong digits are found and corrected") {
    const Options options{.algorithm = GENERATE(Algorithm::primal, Algorithm::dual)};
    const VectorResult<> result = Benson<SloppyLp>(options).solve(kite());
    check_vertices(result, Matrix<Rational>{{-2, 0}, {Rational(-4, 3), Rational(-4, 3)}, {0, -2}});
    CHECK(result.statistics.refined_lps > 0);
    CHECK(result.statistics.exact_solves == 0);
}

TEST_CASE("a trace nutrient limits growth beside an idle loop at wide bounds") {
    const double wide = GENERATE(1e3, 999'999.0, 1e10);
    Model model;
    const auto growth = model.auxiliary("growth", {0, wide});
    const auto product = model.auxiliary("product", {0, wide});
    const auto forth = model.auxiliary("forth", {-wide, wide});
    const auto back = model.auxiliary("back", {-wide, wide});
    const auto trace = model.auxiliary("trace", {0, 0.000003});
    model.require("carbon", 2 * growth + product <= 10);
    model.require("supply", trace + back - forth == 0);
    model.require("demand", forth - back - 0.000001 * growth == 0);
    model.objective("growth", -1 * growth);
    model.objective("product", -1 * product);
    const VectorProblem<> problem = model.vector_problem();
    const VectorResult<> result = solve(problem, {.algorithm = GENERATE(Algorithm::primal, Algorithm::dual)});
    check_vertices(result, Matrix<Rational>{{-3, -4}, {0, -10}});
    CHECK(static_cast<bool>(verify(problem, result)));
}

TEST_CASE("a penalty hides no vertex of the ordinary size") {
    const double penalty = GENERATE(1e4, 1e6, 1e8);
    Model model;
    const auto cheap = model.auxiliary("cheap", {0, 1});
    const auto dear = model.auxiliary("dear", {0, 1});
    const auto last = model.auxiliary("last", {0, 1});
    model.objective("cost", cheap + penalty / 10 * dear + penalty * last);
    model.objective("shortage", 3 - cheap - dear - last);
    const VectorProblem<> problem = model.vector_problem();
    const VectorResult<> result = solve(problem);
    const Rational tenth(penalty / 10);
    check_vertices(result, Matrix<Rational>{{0, 3}, {1, 2}, {1 + tenth, 1}, {1 + 11 * tenth, 0}});
    CHECK(static_cast<bool>(verify(problem, result)));
}

TEST_CASE("a value that is tiny in some direction keeps a side on either hand") {
    const double width = GENERATE(1e-9, 2e-10, 5e-11, 1e-11, 1e-13, 1e-15, 1e-17);
    const double length = GENERATE_COPY(1.0, width);
    const bool has_line = GENERATE(false, true);
    CAPTURE(width, length, has_line);
    // F(x) = x + [0, length] x [0, width], for x in a square.
    const Constraints<> box{SparseMatrix<>(0, 4), {}, std::vector(4, Bounds<>::between(1, 2))};
    const Cone<> cone = has_line ? Cone<>::from_generators(Matrix<>{{1, -1}, {0, 0}}) : Cone<>::zero(2);
    const SetProblem<> problem{VectorProblem<>{box, Matrix<>{{1, 0, length, 0}, {0, 1, 0, width}}, cone}, {0, 1}};
    const SetResult<> result = solve(problem);
    REQUIRE(result.status == Status::solved);
    CHECK(*result.accuracy <= 1e-9);
    for (const auto& [x, value] : result.minimizers) {
        for (const double step : {-1e-8, 1e-8}) {
            const Matrix<> beside{{value.vertices()(0, 0), x(1) + step}};
            CHECK(excess(exactly(beside), halfspaces_of(value), Vector<Rational>::Ones(2), Vector<Rational>::Zero(2)) >
                  5e-9);
        }
    }
}

TEST_CASE("a result is held to the accuracy that it states, and to the 1e-9 that its status promises") {
    VectorProblem<> nearby = kite();
    const double change = GENERATE(1e-7, 1e-10);
    nearby.constraints.rows[0] = Bounds<>::at_most(4 - change);
    VectorResult<> result = solve(nearby);
    result.accuracy = change / 100;
    CHECK(verify(kite(), result).refuted == Claim::image);
    result.accuracy = change * 10;
    CHECK(static_cast<bool>(verify(kite(), result)) == (change < 1e-9));
    result.accuracy = 0.3;
    CHECK_THAT(verify(kite(), result).message, mentions("its status promises 1e-09"));
    CHECK(verify(kite(), result).refuted == (change < 1e-9 ? Claim::form : Claim::image));
    result.accuracy.reset();
    CHECK(static_cast<bool>(verify(kite(), result)) == (change < 1e-9));
    result.accuracy = -1;
    CHECK(verify(kite(), result).refuted == Claim::form);
}

TEST_CASE("verification names the same false claim on any number of threads, shows progress, and stops") {
    const SetProblem<> problem = monotone_problem(1, 8, 30);
    SetResult<> result = solve(problem);
    REQUIRE(result.minimizers.size() > 2);
    bool has_reported = false;
    CHECK(static_cast<bool>(verify(problem, result, {.progress = [&](const Progress&) { has_reported = true; }})));
    CHECK(has_reported);

    const std::stop_source source;
    source.request_stop();
    CHECK_THROWS_AS(verify(problem, result, {.stop = source.get_token()}), Interrupted);

    std::swap(result.minimizers[1].value, result.minimizers[2].value);
    const Verdict<double> alone = verify(problem, result, {.threads = 1});
    const Verdict<double> shared = verify(problem, result, {.threads = 3});
    CHECK(alone.refuted == Claim::value);
    CHECK(shared.refuted == alone.refuted);
}

} // namespace accuracy_tests

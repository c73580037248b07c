// Presolve, against the same solve without it, and against the verifier, which has none.

#include "support/agreement.hpp"
#include "support/case_count.hpp"
#include "support/long_solves.hpp"

#include <setopt/vector/detail/components.hpp>
#include <setopt/vector/detail/form/standardize.hpp>

#include <unistd.h>

#include <cstdint>
#include <filesystem>
#include <set>
#include <string>

namespace presolve_tests {

using namespace setopt;
using namespace support;

/// Sparse, with many equations, and with rows and columns that are multiples of earlier ones.
VectorProblem<Rational> reducible_problem(std::uint64_t seed) {
    Dice dice(seed);
    const int q = dice.between(1, 3);
    const int n = dice.between(4, 12);
    const int m = dice.between(2, 9);
    const auto number = [&] { return Rational(dice.between(1, 3) * (dice.one_in(2) ? 1 : -1)); };
    Matrix<Rational> B = Matrix<Rational>::Zero(m, n);
    VectorProblem<Rational> problem{{}, Matrix<Rational>::Zero(q, n)};
    for (int i = 0; i < m; ++i) {
        const Rational unit = Rational(1) / std::array{1, 1, 3, 10}.at(static_cast<std::size_t>(dice.between(0, 3)));
        for (int entries = dice.between(2, 5); entries > 0; --entries) {
            B(i, dice.between(0, n - 1)) = number() * unit;
        }
        if (i > 0 && dice.one_in(6)) {
            B.row(i) = B.row(dice.between(0, i - 1)) * number();
        }
    }
    Vector<Rational> inside(n);
    const bool boxed = dice.one_in(2);
    for (int j = 0; j < n; ++j) {
        for (int k = 0; k < q; ++k) {
            problem.P(k, j) = dice.one_in(2) ? Rational(0) : number();
        }
        if (j > 0 && dice.one_in(5)) {
            const int earlier = dice.between(0, j - 1);
            const Rational factor = number();
            B.col(j) = B.col(earlier) * factor;
            problem.P.col(j) = dice.one_in(2) ? Vector<Rational>(problem.P.col(earlier) * factor) : problem.P.col(j);
        }
        const int value = dice.between(-1, 2);
        inside(j) = value;
        problem.constraints.columns.push_back(bounds_around<Rational>(value, 1, boxed && !dice.one_in(4), dice));
    }
    for (int i = 0; i < m; ++i) {
        const Rational activity = B.row(i).dot(inside) + (dice.one_in(30) ? number() : Rational(0));
        Bounds<Rational> row = dice.one_in(2) ? Bounds<Rational>::fixed(0) : bounds_around<Rational>(0, 1, false, dice);
        for (std::optional<Rational>* side : {&row.lower, &row.upper}) {
            *side = *side ? std::optional(**side + activity) : std::nullopt;
        }
        problem.constraints.rows.push_back(row);
    }
    problem.constraints.B = B.sparseView();
    problem.sense = dice.one_in(3) ? Sense::max : Sense::min;
    if (dice.one_in(2)) {
        problem.cone = dice.one_in(2) ? random_cone<Rational>(q, dice) : random_irregular_cone<Rational>(q, dice);
    }
    return problem;
}

VectorProblem<> in_doubles(const VectorProblem<Rational>& exact) {
    const auto near = [](const auto& numbers) { return detail::converted(numbers, detail::ToDouble()); };
    const auto& [B, rows, columns, row_names, column_names] = exact.constraints;
    return {{near(B), near(rows), near(columns)},
            near(exact.P),
            exact.cone ? std::optional(Cone<>::from_generators(near(detail::all_generators(*exact.cone))))
                       : std::nullopt,
            exact.sense};
}

/// The numbers of rows and columns that are left.
std::pair<Index, Index> sizes_left(const VectorProblem<>& problem, const detail::FormOptions& options = {}) {
    const auto form = detail::Standardizer<double>(problem, options).build();
    return {form.program.A.rows(), form.program.A.cols()};
}

VectorProblem<> problem_of(const Matrix<>& B, std::vector<Bounds<>> rows, std::vector<Bounds<>> columns, Matrix<> P) {
    return {{B.sparseView(), std::move(rows), std::move(columns)}, std::move(P)};
}

TEST_CASE("presolve keeps the image, and restores points, rays and multipliers") {
    const std::uint64_t count = case_count("SETOPT_PRESOLVE_CASES", 300);
    std::uint64_t reduced = 0;
    std::set<Status> statuses;
    for (std::uint64_t seed = 0; seed < count; ++seed) {
        CAPTURE(seed);
        const VectorProblem<Rational> exact = reducible_problem(seed);
        const VectorProblem<> rounded = in_doubles(exact);
        reduced += sizes_left(rounded) != sizes_left(rounded, {.reduces = false}) ? 1 : 0;
        const VectorResult<Rational> plain = solve(exact, {.conflict = true, .presolve = false});
        statuses.insert(plain.status);
        const auto check = [&](const auto& problem) {
            const auto result = solve(problem, {.multipliers = true, .conflict = true});
            CHECK(result.status == plain.status);
            CHECK(agree(result.image, plain.image));
            CHECK(result.conflict.empty() == plain.conflict.empty());
            check_verified(problem, result);
        };
        check(exact);
        check(rounded);
        check_verified(rounded, solve(rounded, {.multipliers = true, .presolve = false}));
    }
    CHECK(reduced > count / 2);
    CHECK(statuses == std::set{Status::solved, Status::infeasible, Status::no_solution});
}

TEST_CASE("presolve keeps the decisions of a set problem, their values and which of them are minimizers") {
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_PRESOLVE_CASES", 120); ++seed) {
        CAPTURE(seed);
        const VectorProblem<Rational> relaxation = reducible_problem(seed);
        Dice dice(~seed);
        std::vector<Index> decisions = dice.permutation(relaxation.P.cols());
        decisions.resize(static_cast<std::size_t>(dice.between(1, 3)));
        const SetProblem<Rational> exact(relaxation, decisions);
        const bool unbounded = dice.one_in(2);
        const SetResult<Rational> plain = solve(exact, {.unbounded = unbounded, .presolve = false});
        const auto check = [&](const auto& problem, bool presolve) {
            const auto result = solve(problem, {.unbounded = unbounded, .presolve = presolve});
            CHECK(result.status == plain.status);
            CHECK(agree(result.image, plain.image));
            check_verified(problem, result);
        };
        check(exact, true);
        check(SetProblem<>(in_doubles(relaxation), decisions), true);
        check(SetProblem<>(in_doubles(relaxation), decisions), false);
    }
}

TEST_CASE("presolve's arithmetic gives what a model means, or nothing") {
    using detail::unrounded;
    CHECK((unrounded(0.1) + unrounded(0.2)).value == 0.3);
    CHECK((unrounded(0.3) / 0.1).value == 3.0);
    CHECK((unrounded(1.0 / 3) * 0.9).value == 0.3);
    CHECK_FALSE((unrounded(0.123456789) * 0.987654323).value);
    CHECK_FALSE((unrounded(1e15) + unrounded(1e-18)).value);
    CHECK_FALSE((unrounded(1e200) * 0x1p600).value);
    const double root = std::sqrt(2.0);
    CHECK((unrounded(root) * -4.0).value == -4 * root);
    CHECK_FALSE((unrounded(root) * 3.0).value);
    CHECK_FALSE((unrounded(root) + unrounded(1.0) + unrounded(-1.0)).value);
}

TEST_CASE("presolve makes each of its reductions, and only where it is valid") {
    using Sizes = std::pair<Index, Index>;
    const auto box = Bounds<>::between(0, 4);
    const auto positive = Bounds<>::at_least(0);
    const auto at_least = [](double lower) { return Bounds<>::at_least(lower); };
    const Matrix<> P = rows_of<double>({{1, 2, 3}, {3, 2, 1}});
    SECTION("a doubleton equation goes, unless both columns are decisions or a number would be rounded") {
        auto problem = problem_of(rows_of<double>({{1, -0.3, 0}, {1, 1, 1}}), {Bounds<>::fixed(1), at_least(3)},
                                  {box, box, box}, P);
        CHECK(sizes_left(problem) == Sizes(1, 2));
        CHECK(sizes_left(problem, {.decisions = std::vector<Index>{0, 1}}) == Sizes(2, 3));
        problem.constraints.B.coeffRef(0, 1) = -std::sqrt(0.1);
        CHECK(sizes_left(problem) == Sizes(2, 3));
    }
    SECTION("a column whose bounds are implied goes with its equation") {
        auto problem = problem_of(rows_of<double>({{1, -1, -1}, {1, 2, 1}}), {Bounds<>::fixed(0), at_least(3)},
                                  {positive, box, box}, P);
        CHECK(sizes_left(problem) == Sizes(1, 2));
        problem.constraints.columns[0] = box;
        problem.constraints.columns[1] = problem.constraints.columns[2] = Bounds<>::between(0, 3);
        CHECK(sizes_left(problem) == Sizes(2, 3));
    }
    SECTION("a parallel row and a redundant one go") {
        const auto problem = problem_of(rows_of<double>({{1, 1, 1}, {-2, -2, -2}, {1, -1, 1}}),
                                        {at_least(3), at_least(-10), at_least(-4)}, {box, box, box}, P);
        CHECK(sizes_left(problem) == Sizes(1, 3));
    }
    SECTION("a forcing row fixes its columns") {
        CHECK(sizes_left(problem_of(rows_of<double>({{0.1, 0.2, -1}}), {at_least(1.2)}, {box, box, box}, P)) ==
              Sizes(0, 0));
    }
    SECTION("whether a column is dominated depends on the cone and the sense") {
        auto problem = problem_of(rows_of<double>({{1, 1, -1}}), {at_least(3)}, {box, box, box}, P);
        CHECK(sizes_left(problem) == Sizes(1, 2));
        problem.cone = Cone<>::from_generators(rows_of<double>({{1, 1}, {1, 3}}));
        CHECK(sizes_left(problem) == Sizes(1, 3));
        problem.cone = Cone<>::zero(2);
        CHECK(sizes_left(problem) == Sizes(1, 3));
        problem.cone.reset();
        problem.sense = Sense::max;
        CHECK(sizes_left(problem) == Sizes(0, 0));
    }
    SECTION("of two parallel columns, one goes if the costs agree or are worse in each objective") {
        auto problem = problem_of(rows_of<double>({{1, 2, 1}}), {at_least(3)}, {positive, box, box},
                                  rows_of<double>({{1, 2, 3}, {3, 6, 1}}));
        CHECK(sizes_left(problem) == Sizes(1, 2));
        problem.P(0, 1) = 3;
        CHECK(sizes_left(problem) == Sizes(1, 2));
        problem.P(1, 1) = 5;
        CHECK(sizes_left(problem) == Sizes(1, 3));
    }
}

TEST_CASE("presolve keeps the blocks of a two-stage model apart, and its dense column") {
    // In each scenario: made = 2 * capacity, and made + bought + borrowed >= demand.
    const int scenarios = 2000;
    std::vector<Eigen::Triplet<double>> entries;
    VectorProblem<> problem{{{}, {}, {Bounds<>::between(0, 9)}}, Matrix<>::Zero(2, 1 + 3 * scenarios)};
    problem.P(0, 0) = 1;
    for (int k = 0; k < scenarios; ++k) {
        const int made = 1 + 3 * k;
        entries.insert(entries.end(), {{2 * k, 0, -2}, {2 * k, made, 1}});
        for (int j = made; j < made + 3; ++j) {
            entries.emplace_back(2 * k + 1, j, 1);
            problem.constraints.columns.push_back(Bounds<>::between(0, 30));
        }
        problem.P(0, made + 1) = problem.P(1, made + 2) = 1;
        problem.constraints.rows.insert(problem.constraints.rows.end(),
                                        {Bounds<>::fixed(0), Bounds<>::at_least(10 + k % 7)});
    }
    problem.constraints.B = detail::from_triplets(2 * scenarios, problem.P.cols(), entries);
    const auto form = detail::Standardizer<double>(problem, {}).build();
    CHECK(form.program.A.rows() == scenarios);
    REQUIRE(form.postsolve.kept_columns.front() == 0);
    CHECK(detail::components(form.program.A, {0}).size() == scenarios);
}

TEST_CASE("a checkpoint resumes with the presolve that it began with") {
    VectorProblem<> problem = packing_problem(3, 8, 16).relaxation();
    Matrix<> B = problem.constraints.B;
    B.conservativeResize(B.rows() + 1, B.cols());
    B.bottomRows(1).setZero();
    B.bottomLeftCorner(1, 2) << 1, -2;
    problem.constraints.B = B.sparseView();
    problem.constraints.rows.push_back(Bounds<>::fixed(0));
    REQUIRE(sizes_left(problem) != sizes_left(problem, {.keep_rows = true}));

    using SlowLp = Slow<lp::Auto<double>>;
    const bool at_first = GENERATE(true, false);
    const std::string path = std::filesystem::temp_directory_path() / ("setopt-presolve-" + std::to_string(::getpid()));
    const VectorResult<> whole = solve(problem);
    const Options first =
        SlowLp::stopping_at(static_cast<int>(whole.statistics.lps / 2), {.checkpoint = path, .presolve = at_first});
    CHECK(Benson<SlowLp>(first).solve(problem).status == Status::stopped);
    const VectorResult<> result = solve(problem, {.checkpoint = path, .presolve = !at_first});
    std::filesystem::remove(path);
    std::filesystem::remove(path + ".lock");
    CHECK(result.statistics.lps < whole.statistics.lps);
    CHECK(agree(result.image, whole.image));
    check_verified(problem, result);
}

} // namespace presolve_tests

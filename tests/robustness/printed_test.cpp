// What is printed must hold as it is printed, and must be taken back.

#include "support/case_count.hpp"
#include "support/catch.hpp"
#include "support/distance.hpp"
#include "support/random_problems.hpp"

#include <setopt/set/detail/set_solver.hpp>
#include <setopt/setopt.hpp>
#include <setopt/verify/detail/promise.hpp>
#include <setopt/verify/verify.hpp>

#include <array>
#include <charconv>
#include <cstdint>

namespace printed_tests {

using namespace setopt;
using namespace support;

enum class Family : std::uint8_t { big_m, tiny_entry, nearly_parallel, far_origin, thin_cone, general_cone, count };

Rational power_of_ten(int exponent) { return exponent == 0 ? Rational(1) : 10 * power_of_ten(exponent - 1); }

/// Feasible, sparse, and with single digits but for the family's feature. All numbers are short decimals.
SetProblem<Rational> problem_of(std::uint64_t seed) {
    Dice dice(seed);
    const auto family = static_cast<Family>(seed % static_cast<int>(Family::count));
    const int m = dice.between(3, 5);
    const int n = dice.between(4, 6);
    const int q = dice.between(2, 3);
    const Rational huge = power_of_ten(dice.between(5, 8));
    Matrix<Rational> B(m, n);
    Matrix<Rational> P(q, n);
    for (Matrix<Rational>* matrix : {&B, &P}) {
        std::generate_n(matrix->data(), matrix->size(), [&] { return dice.one_in(3) ? 0 : dice.between(-3, 3); });
    }
    const int row = dice.between(1, m - 1);
    const int column = dice.between(0, n - 1);
    if (family == Family::big_m || family == Family::tiny_entry) {
        B(row, column) = (family == Family::big_m ? huge : 1 / huge) * (dice.one_in(2) ? 2 : -3);
    }
    for (Index j = 0; family == Family::nearly_parallel && j < n; ++j) {
        B(row, j) = B(0, j) * (1 + dice.between(-2, 2) / huge);
    }
    Constraints<Rational> constraints{B.sparseView(), {}, {}};
    Vector<Rational> inside(n);
    for (Index j = 0; j < n; ++j) {
        const Rational low = family == Family::far_origin && dice.one_in(2) ? huge / 10 : Rational(0);
        inside(j) = low + dice.between(0, 2);
        constraints.columns.push_back(dice.one_in(5) ? Bounds<Rational>::at_least(low)
                                                     : Bounds<Rational>::between(low, low + dice.between(2, 8)));
    }
    for (Index i = 0; i < m; ++i) {
        const Rational activity = B.row(i).dot(inside);
        const int slack = dice.between(0, 4);
        constraints.rows.push_back(dice.one_in(2) ? Bounds<Rational>::at_least(activity - slack)
                                                  : Bounds<Rational>::at_most(activity + slack));
    }
    VectorProblem<Rational> relaxation{constraints, P};
    if (family == Family::thin_cone) {
        relaxation.cone = Cone<Rational>::from_generators(Matrix<Rational>::Ones(q, q) +
                                                          Matrix<Rational>::Identity(q, q) * (100 / huge));
    } else if (family == Family::general_cone) {
        relaxation.cone = random_cone<Rational>(q, dice);
    }
    return {relaxation, detail::first_indices(dice.between(1, 3))};
}

SetProblem<> in_doubles(const SetProblem<Rational>& exact) {
    const auto near = [](const auto& numbers) { return detail::converted(numbers, detail::ToDouble()); };
    const VectorProblem<Rational>& given = exact.relaxation();
    VectorProblem<> rounded{{near(given.constraints.B), near(given.constraints.rows), near(given.constraints.columns)},
                            near(given.P)};
    if (given.cone) {
        rounded.cone = Cone<>::from_generators(near(given.cone->generators()));
    }
    return {rounded, exact.decisions()};
}

template <class Numbers>
Numbers with_ten_digits(Numbers numbers) {
    for (Index k = 0; k < numbers.size(); ++k) {
        std::array<char, 32> text{};
        const auto end = std::to_chars(text.begin(), text.end(), numbers(k), std::chars_format::general, 10).ptr;
        std::from_chars(text.data(), end, numbers(k));
    }
    return numbers;
}

/// As if doubles had failed.
SetResult<> by_last_resort(const SetProblem<>& problem, const Options& options) {
    detail::Context<double> rough(options, detail::built_in_backends<double>());
    detail::Context<Rational> context(rough);
    return detail::rounded(detail::solve_set_in(detail::as_meant(problem), context));
}

/// The decimal that is printed for x has the value told, and no rival gains on it. Returns false if it lies outside the
/// domain by its rounding, so that it has no exact value.
bool check_exactly(const Minimizer<>& item, double accuracy, const Explorer<lp::Auto<Rational>>& exact,
                   const Vector<Rational>& extents) {
    Evaluation<Rational> truth;
    try {
        truth = exact.evaluate(detail::converted(item.x, [](double entry) { return detail::as_written(entry); }));
    } catch (const InputError&) {
        return false;
    }
    const Matrix<Rational>& vertices = truth.value.vertices();
    const Vector<Rational> units =
        extents.cwiseMax(vertices.colwise().maxCoeff().transpose() - vertices.colwise().minCoeff().transpose());
    const Vector<Rational> none = units * Rational(0);
    CHECK(distance(item.value, truth.value, units, none) <= accuracy);
    if (truth.better) {
        CHECK(excess(truth.better->value.vertices(), halfspaces_of(truth.value), units, none) <= accuracy);
    }
    return true;
}

void check_taken_back(const Minimizer<>& item, const Explorer<>& explorer) {
    const Matrix<> reach = item.value.vertices().topRows(std::min<Index>(2, item.value.vertices().rows()));
    CHECK(explorer.evaluate(item.x).is_minimizer);
    CHECK_NOTHROW(explorer.evaluate(with_ten_digits(item.x)));
    CHECK(explorer.choose(reach).status == Status::solved);
    CHECK(explorer.choose(with_ten_digits(reach)).status == Status::solved);
}

TEST_CASE("what a set solve prints holds as printed, and is taken back") {
    const bool is_last_resort = GENERATE(false, true);
    const Options options{.unbounded = true};
    int checked = 0;
    int beyond_promise = 0;
    const std::uint64_t first = case_count("SETOPT_FIRST_SEED", 0);
    const std::uint64_t count = case_count("SETOPT_PRINTED_CASES", 90);
    for (std::uint64_t seed = first; seed < first + count; ++seed) {
        CAPTURE(seed, is_last_resort);
        const SetProblem<Rational> exact = problem_of(seed);
        const SetProblem<> problem = in_doubles(exact);
        const SetResult<Rational> truth = solve(exact, options);
        const SetResult<> result = is_last_resort ? by_last_resort(problem, options) : solve(problem, options);
        REQUIRE(result.status == truth.status);
        const Vector<Rational> extents = extents_of(truth.image);
        CHECK(result.image.lines().rows() == truth.image.lines().rows());
        CHECK(distance(result.image, truth.image, extents, extents * Rational(0)) <= *result.accuracy);
        beyond_promise += *result.accuracy > detail::verification::promised_accuracy(problem, result) ? 1 : 0;
        const Explorer exact_explorer(exact);
        const Explorer explorer(problem);
        for (std::size_t k = 0; k < std::min<std::size_t>(result.minimizers.size(), 3); ++k) {
            CAPTURE(result.minimizers[k].x);
            checked += check_exactly(result.minimizers[k], *result.accuracy, exact_explorer, extents) ? 1 : 0;
            check_taken_back(result.minimizers[k], explorer);
        }
    }
    CHECK(checked > static_cast<int>(count));
    CHECK(beyond_promise <= static_cast<int>(count / 50));
}

/// x1 = 1/3 opens the outcomes down to (0, -1) and (-1, 0). Each 1e-12 less of it closes a thousandth of that.
SetProblem<> sharp_problem() {
    Model model;
    const auto x = model.decision("x", {0, 1});
    const auto first = model.auxiliary("first", {0, 1});
    const auto second = model.auxiliary("second", {0, 1});
    model.require("limit", 3 * x <= 1);
    model.require("opening", first + second - 3e9 * x <= 1 - 1e9);
    model.objective("one", -first);
    model.objective("other", -second);
    return model.set_problem();
}

TEST_CASE("where no double will do, the accuracy says so, and verify neither confirms nor refutes it") {
    const SetProblem<> problem = sharp_problem();
    SetResult<> result = by_last_resort(problem, {});
    REQUIRE(result.minimizers.size() == 1);
    if (const Rational x = detail::as_written(result.minimizers[0].x(0)); 3 * x < 1) {
        const auto lost = static_cast<double>(1'000'000'000 * (1 - 3 * x));
        CHECK(*result.accuracy >= lost / 2);
        CHECK(*result.accuracy < 1e-6);
    }
    // The double below 1/3, with the value of 1/3.
    result.minimizers[0] = {Vector<>::Constant(1, std::nextafter(1.0 / 3, 0)), result.image};
    result.accuracy = 2e-10;
    CHECK(verify(problem, result).refuted == Claim::value);
    result.accuracy = 1e-6;
    CHECK_THROWS_AS(verify(problem, result), Undecided);
}

TEST_CASE("evaluate says what a better decision gains, and what only the rounding of x has lost") {
    const Explorer explorer(sharp_problem());
    const Evaluation<> rounded = explorer.evaluate(Vector<>::Constant(1, 0.3333333333));
    CHECK(rounded.is_minimizer);
    CHECK_FALSE(rounded.better);
    CHECK(rounded.gain == Approx(0.1));

    Model model;
    const auto x = model.decision("x", {0, 1});
    const auto first = model.auxiliary("first", {0, 1});
    const auto second = model.auxiliary("second", {0, 1});
    model.require("opening", first + second <= x);
    model.objective("one", -first);
    model.objective("other", -second);
    const Evaluation<> beaten = Explorer(model.set_problem()).evaluate(Vector<>::Constant(1, 0.75));
    CHECK(beaten.better);
    CHECK(beaten.gain == Approx(0.25));
}

} // namespace printed_tests

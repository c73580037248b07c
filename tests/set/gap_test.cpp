// Near-minimizers, and the bounds of stopped solves and questions.

#include "support/agreement.hpp"
#include "support/case_count.hpp"
#include "support/families.hpp"
#include "support/long_solves.hpp"

#include <algorithm>
#include <cstdint>
#include <set>

namespace gap_tests {

using namespace setopt;
using namespace support;
using SlowLp = Slow<lp::Auto<double>>;

/// The share of the image's extents by which the vertices of one set pass another.
double passes_by(const Polyhedron<>& larger, const Polyhedron<>& smaller, const Polyhedron<>& image) {
    const Index q = image.ambient_dimension();
    const Vector<> extents = image.vertices().colwise().maxCoeff() - image.vertices().colwise().minCoeff();
    double largest = 0;
    for (Index f = 0; f < smaller.facets().rows(); ++f) {
        const Vector<> w = smaller.facets().row(f).head(q);
        largest = std::max(largest,
                           (smaller.facets()(f, q) - (larger.vertices() * w).minCoeff()) / w.cwiseAbs().dot(extents));
    }
    return largest;
}

/// Against the whole value, and against the minimizer that a search without a gap finds. Returns the gain of that.
double check_bound(const Minimizer<>& item, double gap, const Explorer<>& whole, const Polyhedron<>& image) {
    const Evaluation<> truth = whole.evaluate(item.x);
    if (item.value.is_defined()) {
        CHECK(passes_by(item.value, truth.value, image) <= 1e-9);
        CHECK(passes_by(truth.value, item.value, image) <= gap + 1e-9);
    }
    const double gain = truth.better ? passes_by(truth.better->value, truth.value, image) : 0;
    CHECK(gain <= gap + 1e-9);
    return gain;
}

TEST_CASE("each decision and each value is within the gap that is stated, and verify holds them to it") {
    const int objectives = GENERATE(2, 3);
    int refuted = 0;
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_GAP_CASES", 6); ++seed) {
        CAPTURE(seed, objectives);
        const double allowed = seed % 2 == 0 ? 0.3 : 0.02;
        const SetProblem<> problem = two_stage_problem(seed, 4, objectives == 2 ? 6 : 2, objectives);
        const SetResult<> result =
            solve(problem, {.values = seed % 3 != 2, .relative_epsilon = 0.02, .minimality_gap = allowed});
        REQUIRE(result.minimality_gaps.size() == result.minimizers.size());
        CHECK(result.minimality_gap == std::ranges::max(result.minimality_gaps));
        CHECK(result.minimality_gap.value() <= allowed);
        check_verified(problem, result);

        const Explorer whole(problem);
        for (std::size_t k = 0; k < result.minimizers.size(); ++k) {
            CHECK(result.proven[k] == (result.minimality_gaps[k] == 0));
            const double gain =
                check_bound(result.minimizers[k], result.minimality_gaps[k].value(), whole, result.image);
            if (gain > 1e-4 && refuted < 3) {
                SetResult<> boastful = result;
                boastful.minimizers[k].value = {};
                boastful.minimality_gaps[k] = gain / 4;
                CHECK(verify(problem, boastful).refuted == Claim::minimality);
                ++refuted;
            }
        }
    }
    CHECK(refuted > 0);
}

TEST_CASE("verify refutes a rough value that is said to be finer, and a gap that is no number") {
    const SetProblem<> problem = two_stage_problem(1, 4, 6);
    SetResult<> result = solve(problem, {.minimality_gap = 0.1});
    result.minimality_gap = 1e-6;
    CHECK(verify(problem, result).refuted == Claim::value);
    result.minimality_gap = std::nan("");
    CHECK(verify(problem, result).refuted == Claim::form);
    CHECK_THROWS_WITH(solve(problem, {.minimality_gap = -1}), mentions("minimality_gap"));
    CHECK_FALSE(solve(problem).minimality_gap);
}

TEMPLATE_TEST_CASE("a gap holds under any cone, and for every status", "", double, Rational) {
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_GAP_CASES", 100); ++seed) {
        CAPTURE(seed);
        const auto problem = random_set_problem<TestType>(
            seed, {.boxed = seed % 4 != 0, .most_objectives = 3, .any_cone = seed % 2 == 0});
        const auto result = solve(problem, {.values = seed % 3 != 0, .unbounded = true, .minimality_gap = 0.25});
        CHECK(result.minimality_gap.value_or(0) <= 0.25);
        check_verified(problem, result);
    }
}

TEST_CASE("a long solve gives each decision a bound before it refines any, and a stop keeps those") {
    const SetProblem<> problem = two_stage_problem(2, 4, 6);
    const Explorer whole(problem);
    const auto solve_until = [&](int call) {
        const Options options = SlowLp::stopping_at(call, {.relative_epsilon = 0.02});
        detail::Context<double> context(options, detail::backends_of<SlowLp, enumeration::Incremental<>>());
        context.long_solve = 0;
        return detail::solve_set_in(problem, context);
    };
    const SetResult<> finished = solve_until(-1);
    const int calls = -1 - SlowLp::calls_left;
    check_verified(problem, finished);
    CHECK(std::ranges::count(finished.proven, false) == 0);

    std::set<double> gaps;
    for (int tenth = 3; tenth < 10; ++tenth) {
        CAPTURE(tenth);
        const SetResult<> stopped = solve_until(tenth * calls / 10);
        REQUIRE(stopped.status == Status::stopped);
        check_verified(problem, stopped);
        gaps.insert(stopped.minimality_gap.value());
        for (std::size_t k = 0; k < stopped.minimizers.size(); ++k) {
            check_bound(stopped.minimizers[k], stopped.minimality_gaps[k].value(), whole, stopped.image);
        }
    }
    CHECK(gaps.size() > 1);
}

struct Questions {
    SetProblem<> problem = two_stage_problem(4, 4, 6, GENERATE(2, 3));
    Polyhedron<> image = solve(problem.relaxation(), {.relative_epsilon = 1e-3}).image;
    Explorer<> whole{problem};
    Vector<> x = Vector<>::Constant(4, 1.5);
    Matrix<> points = whole.value(x).vertices().topRows(1);
};

TEST_CASE_METHOD(Questions, "questions keep a gap") {
    const Explorer rough(problem, {.minimality_gap = 0.05});
    const Evaluation<> evaluation = rough.evaluate(x);
    CHECK(evaluation.minimality_gap.value() <= 0.05);
    CHECK(passes_by(whole.value(x), evaluation.value, image) <= *evaluation.minimality_gap + 1e-9);
    check_bound(evaluation.better.value(), *evaluation.minimality_gap, whole, image);
    CHECK(passes_by(whole.value(x), whole.value(evaluation.better->x), image) <= 1e-9);

    const SetResult<> choice = rough.choose(points);
    check_bound(choice.minimizers.at(0), choice.minimality_gap.value(), whole, image);
    CHECK(passes_by(Polyhedron<>::from_generators(points), choice.minimizers[0].value, image) <= 1e-9);
    CHECK(passes_by(whole.choose(points).image, choice.image, image) <= 0.05);
}

TEST_CASE_METHOD(Questions, "an explorer starts from what it has found") {
    const Explorer kept(problem);
    const Evaluation<> first = kept.evaluate(x);
    const Evaluation<> second = kept.evaluate(x * 0.99);
    CHECK(first.statistics.minimality_lps > 0);
    CHECK(kept.evaluate(x).statistics.minimality_lps == 0);
    CHECK(whole.evaluate(second.better.value().x).is_minimizer);
    CHECK(passes_by(second.value, second.better->value, image) <= 1e-9);
}

TEST_CASE_METHOD(Questions, "a stopped question gives what it has, with its bound") {
    int values = 0;
    int choices = 0;
    for (int call = 4; call < 4000; call *= 2) {
        CAPTURE(call);
        try {
            std::ignore = Explorer<SlowLp>(problem, SlowLp::stopping_at(call, {})).evaluate(x);
        } catch (const Unfinished<Evaluation<>>& part) {
            const Evaluation<>& known = part.answer();
            ++values;
            CHECK((known.is_stopped && !known.is_minimizer));
            CHECK(passes_by(whole.value(x), known.value, image) <= known.minimality_gap.value() + 1e-9);
            check_bound(known.better.value_or(Minimizer<>{x, known.value}), *known.minimality_gap, whole, image);
        } catch (const Interrupted&) {
            CHECK(values == 0);
        }
        try {
            std::ignore = Explorer<SlowLp>(problem, SlowLp::stopping_at(call, {})).choose(points);
        } catch (const Unfinished<SetResult<>>& part) {
            const SetResult<>& known = part.answer();
            ++choices;
            CHECK(known.status == Status::stopped);
            CHECK(passes_by(Polyhedron<>::from_generators(points), whole.value(known.minimizers.at(0).x), image) <=
                  1e-9);
            check_bound(known.minimizers[0], known.minimality_gap.value(), whole, image);
            CHECK((!known.image.is_defined() || passes_by(known.image, whole.choose(points).image, image) <= 1e-9));
        } catch (const Interrupted&) {
            CHECK(choices == 0);
        }
    }
    CHECK(std::min(values, choices) > 0);
}

} // namespace gap_tests

// Doubles against rationals, on problems that strain doubles.

#include "robustness/hard_problems.hpp"
#include "support/case_count.hpp"
#include "support/catch.hpp"
#include "support/distance.hpp"
#include "support/fallbacks.hpp"
#include "support/wide_problems.hpp"

#include <setopt/setopt.hpp>
#include <setopt/verify/verify.hpp>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

namespace wide_tests {

using namespace setopt;
using namespace support;

Options options_for(std::uint64_t seed) {
    Dice dice(~seed);
    return {.method = dice.one_in(6) ? Method::textbook : Method::fast,
            .algorithm = dice.one_in(4) ? Algorithm::primal : Algorithm::dual,
            .epsilon = dice.one_in(5) ? 0.1 : 0,
            .values = !dice.one_in(8)};
}

/// Returns false if rounding keeps the verifier from a verdict, as it can at a very sharp or a very flat corner.
template <class Problem, class AnyResult>
bool check_confirmed(const Problem& problem, const AnyResult& result) {
    try {
        const Verdict<double> verdict = verify(problem, result);
        CAPTURE(verdict.message);
        CHECK(static_cast<bool>(verdict));
        return true;
    } catch (const Undecided& question) {
        CHECK_THAT(question.what(), mentions("rounding"));
        return false;
    }
}

/// How far the points are from the origin, in units of their extents. The limit that printing sets grows with it.
double remoteness(const Matrix<Rational>& points) {
    double most = 0;
    for (Index i = 0; i < points.cols(); ++i) {
        if (const Rational extent = points.col(i).maxCoeff() - points.col(i).minCoeff(); extent > 0) {
            most = std::max(most, static_cast<double>(points.col(i).cwiseAbs().maxCoeff() / extent));
        }
    }
    return most;
}

/// Returns the units of the accuracy. That may miss 1e-9 only where rationals have found no double for a minimizer.
Vector<Rational> check_image(const Result<double>& result, const VectorProblem<Rational>& problem,
                             bool may_lack_doubles = false) {
    const Polyhedron<Rational> truth = solve(problem).image;
    Vector<Rational> units = extents_of(truth);
    // Under an epsilon the reported image, whose extents count, can be much narrower than the true one.
    const double size =
        std::max(remoteness(truth.vertices()), result.epsilon > 0 ? remoteness(exactly(result.image.vertices())) : 0);
    const Rational epsilon = result.epsilon == 0 ? 0 : Rational(problem.sense == Sense::min ? 1 : -1, 10);
    CHECK(result.status == Status::solved);
    CHECK(*result.accuracy <= std::max(may_lack_doubles ? 1e-5 : 1e-9, 1e-13 * size));
    // The units are the extents of the reported image. An epsilon can hide one, and so can rounding if it is tiny.
    if (result.epsilon > 0 || size * std::numeric_limits<double>::epsilon() > 1) {
        const Matrix<Rational> told = exactly(result.image.vertices());
        for (Index i = 0; i < units.size(); ++i) {
            const bool is_flat = told.col(i).minCoeff() == told.col(i).maxCoeff();
            units(i) = is_flat ? std::max({units(i), abs(told(0, i)), Rational(1)}) : units(i);
        }
    }
    CHECK(distance(result.image, truth, units, exactly(result.c) * epsilon) <= *result.accuracy);
    return units;
}

/// The exact values of the decisions as printed must be the ones told, reach the image, and leave nothing to gain.
void check_solution(const SetResult<double>& result, const SetProblem<Rational>& problem,
                    const Vector<Rational>& units) {
    const Vector<Rational> none = units * Rational(0);
    const Explorer explorer(problem);
    for (const auto& [x, value] : result.minimizers) {
        const Vector<Rational> meant = x.unaryExpr([](double entry) { return detail::as_meant(entry); });
        if (!std::all_of(x.begin(), x.end(), [](double entry) { return detail::small_fraction(entry).has_value(); })) {
            continue; // left to the verifier, since its rounding may put it outside the domain or off a sharp corner
        }
        Evaluation<Rational> truth;
        try {
            truth = explorer.evaluate(meant);
        } catch (const InputError&) {
            continue; // a long fraction that rounds to a short one
        }
        const Vector<Rational> larger = units.cwiseMax(truth.value.vertices().colwise().maxCoeff().transpose() -
                                                       truth.value.vertices().colwise().minCoeff().transpose());
        if (value.is_defined()) {
            CHECK(distance(value, truth.value, larger, none) <= *result.accuracy);
        }
        if (truth.better) {
            CHECK(excess(truth.better->value.vertices(), halfspaces_of(truth.value), larger, none) <= *result.accuracy);
        }
    }
}

/// One problem in both scalars, and how to solve it in doubles.
struct Comparison {
    VectorProblem<double> rounded;
    VectorProblem<Rational> exact;
    std::vector<Index> decisions; ///< none for a vector problem
    Options options;
};

Statistics compare_scalars(const Comparison& given, std::uint64_t& undecided) {
    if (given.decisions.empty()) {
        const VectorResult<double> result = solve(given.rounded, given.options);
        check_image(result, given.exact);
        undecided += check_confirmed(given.rounded, result) ? 0 : 1;
        return result.statistics;
    }
    const SetProblem<double> problem(given.rounded, given.decisions);
    const SetResult<double> result = solve(problem, given.options);
    const bool may_lack_doubles = result.statistics.exact_solves > 0 && detail::verification::has_long_decision(result);
    check_solution(result, {given.exact, given.decisions}, check_image(result, given.exact, may_lack_doubles));
    undecided += check_confirmed(problem, result) ? 0 : 1;
    return result.statistics;
}

enum class Variant : std::uint8_t { plain, flat_cone, ballast };

Comparison generated(std::uint64_t seed, Variant variant, int extra = 0) {
    const auto strain = static_cast<Strain>(seed / 2 % strain_count);
    WideProblem<double> rounded(seed, strain, extra);
    WideProblem<Rational> exact(seed, strain, extra);
    Options options = options_for(seed);
    if (variant == Variant::flat_cone) {
        rounded.flatten_cone();
        exact.flatten_cone();
        options.epsilon = 0;
    }
    Comparison comparison{rounded.vector_problem(), exact.vector_problem(), {}, options};
    if (seed % 2 == 1) {
        const SetProblem<double> problem = rounded.set_problem();
        comparison.rounded = problem.relaxation();
        comparison.exact = exact.set_problem().relaxation();
        comparison.decisions = problem.decisions();
    }
    if (variant == Variant::ballast) {
        add_ballast(comparison.rounded);
    }
    return comparison;
}

/// These problems are made to strain doubles, so some need rationals. The bounds are a little above the measured
/// shares.
void check_shares(const Fallbacks& fallbacks, double whole, double in_part) {
    CHECK(fallbacks.whole() <= whole);
    CHECK(fallbacks.in_part() <= in_part);
    CHECK(fallbacks.lps() <= 0.001);
}

TEST_CASE("wide problems are right to their stated accuracy, and are confirmed") {
    const std::uint64_t first = case_count("SETOPT_FIRST_SEED", 0);
    const std::uint64_t count = case_count("SETOPT_WIDE_CASES", 600);
    Statistics raised;
    Fallbacks fallbacks;
    std::uint64_t undecided = 0;
    for (std::uint64_t seed = first; seed < first + count; ++seed) {
        CAPTURE(seed);
        const Statistics own = compare_scalars(generated(seed, Variant::plain, seed % 401 < 2 ? 5 : 0), undecided);
        fallbacks.add(own);
        raised.refined_lps += own.refined_lps;
        raised.exact_hulls += own.exact_hulls;
        raised.exact_solves += own.exact_solves;
    }
    CAPTURE(undecided);
    CHECK(undecided <= 1 + count / 1000);
    CHECK(raised.refined_lps > 0);
    CHECK(raised.exact_hulls > 0);
    CHECK(raised.exact_solves > 0);
    check_shares(fallbacks, 0.16, 0.15);
}

TEST_CASE("under cones without interior wide problems are right too") {
    const std::uint64_t first = case_count("SETOPT_FIRST_SEED", 0);
    const std::uint64_t count = case_count("SETOPT_WIDE_CASES", 600) / 4;
    Fallbacks fallbacks;
    std::uint64_t undecided = 0;
    for (std::uint64_t seed = first; seed < first + count; ++seed) {
        CAPTURE(seed);
        fallbacks.add(compare_scalars(generated(seed, Variant::flat_cone), undecided));
    }
    check_shares(fallbacks, 0.3, 0.12); // many of these sets are too thin for doubles
    CHECK(undecided <= 1 + count / 100);
}

TEST_CASE("wide problems that are not small are right too") {
    const std::uint64_t first = case_count("SETOPT_FIRST_SEED", 0);
    const std::uint64_t count = case_count("SETOPT_WIDE_CASES", 600) / 10;
    Fallbacks fallbacks;
    std::uint64_t undecided = 0;
    for (std::uint64_t seed = first; seed < first + count; ++seed) {
        CAPTURE(seed);
        fallbacks.add(compare_scalars(generated(seed, Variant::ballast), undecided));
    }
    check_shares(fallbacks, 0.2, 0.14);
    CHECK(undecided <= 1 + count / 1000);
}

TEST_CASE("the hard problems are right too, whatever their size") {
    for (const HardProblem& hard : hard_problems()) {
        CAPTURE(hard.name);
        Comparison comparison{hard.in<double>(), hard.in<Rational>(), hard.decisions, hard.options};
        std::uint64_t undecided = 0;
        std::int64_t exact_solves = compare_scalars(comparison, undecided).exact_solves;
        add_ballast(comparison.rounded);
        exact_solves += compare_scalars(comparison, undecided).exact_solves;
        CHECK((exact_solves == 0 || hard.may_go_to_rationals));
        CHECK((undecided == 0 || hard.may_be_undecided));
    }
}

TEST_CASE("a minimizer at a sharp corner is found for any size of the M that sharpens it") {
    const std::vector<HardProblem> all = hard_problems();
    HardProblem hard = *std::ranges::find(all, "a tie that the rounding of its vertex breaks (2)", &HardProblem::name);
    for (int big = 7000; big < 13'000; big += 300) {
        CAPTURE(big);
        hard.at_most.back().front() = -big;
        hard.upper.back() = big;
        std::uint64_t undecided = 0;
        compare_scalars({hard.in<double>(), hard.in<Rational>(), hard.decisions, hard.options}, undecided);
    }
}

} // namespace wide_tests

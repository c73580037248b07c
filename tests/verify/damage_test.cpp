#include "verify/change_of_units.hpp"

#include <set>

namespace verify_tests {

template <class Problem, class AnyResult>
void require_confirmed(const Problem& problem, const AnyResult& result) {
    const auto verdict = verify(problem, result);
    INFO(verdict.message);
    REQUIRE(verdict);
}

/// Once it is rounded, the mean of two items may be extreme by a hair. Any other damage must be refuted.
template <class Problem, class AnyResult>
void require_not_confirmed(const Problem& problem, const AnyResult& result, const std::string& damage) {
    try {
        const bool is_confirmed = static_cast<bool>(verify(problem, result));
        REQUIRE_FALSE(is_confirmed);
    } catch (const Undecided&) {
        REQUIRE_THAT(damage, mentions("add the mean"));
    }
}

/// An objective that is 0 throughout has no size by which doubles could tell a small error from a large one.
bool has_only_live_objectives(const Exact& P) { return P.cwiseAbs().rowwise().sum().minCoeff() > 0; }

template <class Problem>
Status check_right_and_damaged(const Problem& problem, const Exact& P, int seed) {
    CAPTURE(seed);
    Dice dice(seed);
    Options options;
    options.unbounded = seed % 4 != 0;
    options.multipliers = options.incidence = true;
    const auto right = solve(problem, options);
    const ChangeOfUnits change(problem, 6, seed % 2 == 0 ? 0 : 1'000'000, dice);
    const auto changed = change(problem);
    require_confirmed(problem, right);
    require_confirmed(changed, change(right));
    for (const auto& [name, wrong] : damaged(right, dice)) {
        CAPTURE(name);
        if (dice.one_in(4)) {
            REQUIRE_FALSE(verify(problem, wrong));
        }
        if (has_only_live_objectives(P)) {
            require_not_confirmed(changed, change(wrong), name);
        }
    }
    return right.status;
}

TEST_CASE("Results of vector problems are confirmed, and refuted after any damage, in any units") {
    std::set<Status> seen;
    for (int seed = 0; seed < 40; ++seed) {
        const auto problem = support::random_vector_problem<Rational>(seed);
        seen.insert(check_right_and_damaged(problem, problem.P, seed));
    }
    CHECK(seen == std::set{Status::solved, Status::infeasible, Status::no_solution});
}

TEST_CASE("Results of set problems are confirmed, and refuted after any damage, in any units") {
    std::set<Status> seen;
    for (int seed = 0; seed < 40; ++seed) {
        const auto problem = support::random_set_problem<Rational>(seed, {.most_objectives = 3});
        seen.insert(check_right_and_damaged(problem, problem.relaxation().P, seed));
    }
    CHECK(seen == std::set{Status::solved, Status::infeasible, Status::unbounded, Status::no_solution});
}

TEST_CASE("The verifier and the solver agree on which decisions are minimizers") {
    std::set<bool> seen;
    for (int seed = 0; seed < 30; ++seed) {
        CAPTURE(seed);
        Dice dice(seed);
        const auto problem = support::random_set_problem<Rational>(seed, {.boxed = true, .most_objectives = 3});
        SetResult<Rational> result = solve(problem);
        VectorProblem<Rational> opposite = problem.relaxation();
        opposite.sense = opposite.sense == Sense::min ? Sense::max : Sense::min;
        const Vector<Rational> u = solve(opposite).points.back().toDense();
        const Vector<Rational> x = (result.minimizers.front().x + u(problem.decisions())) / Rational(2);
        result.minimizers.push_back({x, {}});
        const bool is_spare = is_minimizer(problem, x);
        const std::optional<Claim> expected = is_spare ? std::nullopt : std::optional(Claim::minimality);
        const ChangeOfUnits change(problem, 6, seed % 2 == 0 ? 0 : 1'000'000, dice);
        REQUIRE(verify(problem, result).refuted == expected);
        try {
            const Verdict<double> verdict = verify(change(problem), change(result));
            REQUIRE(verdict.refuted == expected);
        } catch (const Undecided& question) {
            // Once the data are rounded, each better decision may lose a last digit somewhere.
            REQUIRE_FALSE(is_spare);
            REQUIRE_THAT(question.what(), mentions("only thanks to the rounding"));
        }

        seen.insert(is_spare);
    }
    CHECK(seen.size() == 2);
}

/// The points of a paraboloid as columns, so that the image has many vertices and is checked facet by facet.
VectorProblem<double> bowl_problem(int side) {
    const int n = side * side;
    VectorProblem<double> problem{{Matrix<double>::Ones(1, n).sparseView(),
                                   {Bounds<double>::fixed(1)},
                                   std::vector(n, Bounds<double>::at_least(0))},
                                  Matrix<double>(3, n)};
    for (int j = 0; j < n; ++j) {
        const int across = j / side;
        const double a = (across + 1) / 3.0;
        const double b = (j % side + 1) / 7.0;
        problem.P.col(j) << -a, -b, a * a + b * b;
    }
    return problem;
}

TEST_CASE("Of a large image, no vertex and no facet can go missing unnoticed") {
    const VectorProblem<double> problem = bowl_problem(5);
    const VectorResult<double> right = solve(problem);
    REQUIRE(right.image.vertices().rows() == 25);
    require_confirmed(problem, right);
    for (Index i = 0; i < right.image.facets().rows(); ++i) {
        VectorResult<double> wrong = right;
        Description<double> lists = lists_of(right.image);
        lists.facets = without_row(lists.facets, i);
        wrong.image = detail::trusted(lists);
        REQUIRE(verify(problem, wrong).refuted == Claim::image);
    }
    for (Index i = 0; i < right.image.vertices().rows(); ++i) {
        VectorResult<double> wrong = right;
        wrong.points.erase(wrong.points.begin() + i);
        Description<double> lists = lists_of(right.image);
        lists.vertices = without_row(lists.vertices, i);
        wrong.image = detail::trusted(lists);
        const Verdict<double> verdict = verify(problem, wrong);
        REQUIRE(verdict.refuted == Claim::image);
        const auto smaller = Polyhedron<>::from_generators(lists.vertices, lists.directions);
        REQUIRE(right.image.contains(verdict.witness.y));
        REQUIRE_FALSE(smaller.contains(verdict.witness.y));
    }
}

} // namespace verify_tests

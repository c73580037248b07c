// Problems that fall into blocks once x is fixed.

#include "support/agreement.hpp"
#include "support/case_count.hpp"
#include "support/fallbacks.hpp"
#include "support/families.hpp"

#include <cstdint>
#include <set>
#include <vector>

namespace blocks_tests {

using namespace setopt;
using namespace support;

/// The same map as the mean of many scenarios, each with its own copy of all rows and of the columns beside x.
template <class Scalar>
SetProblem<Scalar> repeated(const SetProblem<Scalar>& problem, Index count) {
    VectorProblem<Scalar> all = problem.relaxation();
    const auto& [B, rows, columns] = std::tie(problem.relaxation().constraints.B, problem.relaxation().constraints.rows,
                                              problem.relaxation().constraints.columns);
    std::vector<Eigen::Triplet<Scalar>> entries;
    std::vector<Vector<Scalar>> costs;
    std::vector<Index> decisions(problem.decisions().size());
    all.constraints = {};
    for (Index j = 0; j < B.cols(); ++j) {
        const auto place = std::ranges::find(problem.decisions(), j);
        const bool is_decision = place != problem.decisions().end();
        for (Index copy = 0; copy < count; ++copy) {
            if (copy == 0 || !is_decision) {
                costs.emplace_back(all.P.col(j) / Scalar(is_decision ? 1 : static_cast<int>(count)));
                all.constraints.columns.push_back(columns[j]);
            }
            for (typename SparseMatrix<Scalar>::InnerIterator entry(B, j); entry; ++entry) {
                entries.emplace_back(copy * B.rows() + entry.row(), std::ssize(costs) - 1, entry.value());
            }
        }
        if (is_decision) {
            decisions[place - problem.decisions().begin()] = std::ssize(costs) - 1;
        }
    }
    for (Index copy = 0; copy < count; ++copy) {
        all.constraints.rows.insert(all.constraints.rows.end(), rows.begin(), rows.end());
    }
    all.constraints.B = detail::from_triplets(count * B.rows(), std::ssize(costs), entries);
    all.P = Matrix<Scalar>::NullaryExpr(all.P.rows(), std::ssize(costs), [&](Index i, Index j) { return costs[j](i); });
    return {all, decisions};
}

std::size_t block_count(const SetProblem<>& problem) {
    const auto form = detail::Standardizer<double>(problem.relaxation(), {problem.decisions()}).build();
    return detail::Structure<double>(form).blocks.size();
}

TEST_CASE("the blocks are the scenarios, and small ones share a block") {
    CHECK(block_count(two_stage_problem(1, 40, 7)) == 7);
    CHECK(block_count(two_stage_problem(1, 6, 1)) == 1);
    const std::size_t packed = block_count(two_stage_problem(1, 6, 30));
    CHECK((packed > 2 && packed < 10));
}

TEMPLATE_TEST_CASE("equal scenarios give the answer of one, under any cone", "", double, Rational) {
    constexpr Shape shape{.most_objectives = 3, .most_columns = 5, .any_cone = true};
    std::set<Status> seen;
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_BLOCK_CASES", 40); ++seed) {
        CAPTURE(seed);
        const SetProblem<Rational> one = random_set_problem<Rational>(seed, shape);
        const SetProblem<TestType> many = repeated(random_set_problem<TestType>(seed, shape), 64);
        const SetResult<Rational> expected = solve(one, {.unbounded = true});
        const SetResult<TestType> result = solve(many, {.unbounded = true});
        seen.insert(result.status);
        REQUIRE(result.status == expected.status);
        CHECK(agree(result.image, expected.image));
        check_only_lps_fell_back(result.statistics);
        check_verified(many, result);
        if constexpr (std::same_as<TestType, Rational>) {
            check_verified(one, result);
        }
    }
    CHECK(seen.contains(Status::solved));
}

TEST_CASE("the textbook method, which knows no blocks, agrees with each value and each minimizer") {
    const int objectives = GENERATE(2, 3);
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_BLOCK_CASES", 3); ++seed) {
        CAPTURE(seed, objectives);
        const SetProblem<> problem =
            objectives == 2 ? two_stage_problem(seed, 6, 12) : two_stage_problem(seed, 36, 2, 3);
        REQUIRE(block_count(problem) > 1);
        const SetResult<> result =
            solve(problem, {.threads = 1 + static_cast<unsigned>(seed % 2), .relative_epsilon = 0.05});
        // Among thousands of vertices one may be too close to a facet for a tolerance, so a hull may get exact signs.
        CHECK(result.statistics.exact_lps + result.statistics.exact_decisions + result.statistics.exact_solves == 0);
        check_verified(problem, result);
        const Minimizer<>& middle = result.minimizers[result.minimizers.size() / 2];
        const Evaluation<> by_paper = Explorer(problem, {.method = Method::textbook}).evaluate(middle.x);
        CHECK(by_paper.is_minimizer);
        CHECK(agree(by_paper.value, middle.value));
    }
}

TEST_CASE("rationals solve by blocks too") {
    const SetProblem<Rational> problem = two_stage_problem<Rational>(2, 6, 10);
    const SetResult<Rational> result = solve(problem, {.relative_epsilon = 0.05});
    check_verified(problem, result);
    const Explorer rounded(two_stage_problem(2, 6, 10));
    for (const auto& [x, value] : result.minimizers) {
        CHECK(agree(rounded.value(x.cast<double>()), value));
    }
}

TEST_CASE("verify refutes a two-stage result whose value or decision is wrong") {
    const SetProblem<> problem = two_stage_problem(3, 6, 12);
    const SetResult<> right = solve(problem, {.relative_epsilon = 0.05});
    const Minimizer<>& first = right.minimizers.front();
    SetResult<> wrong = right;
    Minimizer<>& added = wrong.minimizers.emplace_back(first);

    for (const double shift : {1e-5, -1e-5}) {
        added.value = Polyhedron<>::from_generators(first.value.vertices().array() + shift, first.value.directions());
        CHECK(verify(problem, wrong).refuted == Claim::value);
    }
    added.x = first.x / 2;
    added.value = Explorer(problem).value(added.x);
    CHECK(verify(problem, wrong).refuted == Claim::minimality);
    added.x.setConstant(5.001);
    CHECK(verify(problem, wrong).refuted == Claim::feasibility);
}

} // namespace blocks_tests

#include "support/catch.hpp"

#include <setopt/model/linear_form.hpp>
#include <setopt/model/prices.hpp>
#include <setopt/vector/benson.hpp>

#include <optional>
#include <random>
#include <vector>

namespace prices_tests {

using namespace setopt;

/// Three rows of each kind of bound over a box, with objectives of mixed senses, units and constants.
VectorProblem<> random_model(unsigned seed, Index q) {
    constexpr Index n = 6;
    std::mt19937 random(seed);
    const auto draw = [&] { return static_cast<double>(1 + random() % 97); };
    VectorProblem<> problem;
    const Matrix<> B = Matrix<>::NullaryExpr(3, n, draw);
    problem.constraints = {B.sparseView(),
                           {Bounds<>::at_least(B.row(0).sum() - draw() / 7),
                            Bounds<>::at_most(B.row(1).sum() + draw() / 7), Bounds<>::fixed(B.row(2).sum())},
                           std::vector(n, Bounds<>::between(0, 3))};
    std::vector<LinearForm<>> forms;
    std::vector<Sense> senses;
    for (Index i = 0; i < q; ++i) {
        const Vector<> costs = Vector<>::NullaryExpr(n, draw) * (i == 1 ? 1000 : 1);
        forms.push_back({"", costs.sparseView(), draw()});
        senses.push_back((seed >> i) % 2 == 0 ? Sense::min : Sense::max);
    }
    set_objectives(problem, forms, senses);
    return problem;
}

/// The best value of objective `unit` if the others are no worse than in y.
double best_value(const VectorProblem<>& problem, const Vector<>& y, Index unit) {
    const std::vector<Sense> senses = senses_of(problem).value();
    VectorProblem<> alone{problem.constraints, problem.P.row(unit), std::nullopt, senses[unit]};
    Matrix<> B(problem.constraints.B.rows() + y.size(), problem.P.cols());
    B << Matrix<>(problem.constraints.B), problem.P;
    alone.constraints.B = B.sparseView();
    for (Index i = 0; i < y.size(); ++i) {
        alone.constraints.rows.push_back(i == unit                 ? Bounds<>::free()
                                         : senses[i] == Sense::min ? Bounds<>::at_most(y(i))
                                                                   : Bounds<>::at_least(y(i)));
    }
    return solve(alone).image.vertices()(0, 0);
}

TEST_CASE("rates and multipliers are the finite differences of the best value, in every mix of senses", "[prices]") {
    const Index q = GENERATE(1, 2, 3);
    int checked = 0;
    for (unsigned seed = 0; seed < 8; ++seed) {
        const VectorProblem<> problem = random_model(seed, q);
        const Index unit = seed % 3 % q;
        const VectorResult<> result = solve(problem, {.multipliers = true, .incidence = true});
        const std::vector<TradeOff<>> all = trade_offs(problem, result, unit);
        const std::vector<TradeOff<>> searched = trade_offs(result.image, unit);
        REQUIRE(searched.size() == all.size());
        for (std::size_t k = 0; k < all.size(); ++k) {
            const auto& [facet, vertices, rates, multipliers] = all[k];
            CAPTURE(seed, facet);
            CHECK(searched[k].vertices == vertices);
            if (std::ssize(vertices) < q || (rates.array() == 0).any()) {
                continue; // the middle of its vertices is not inside the facet
            }
            constexpr double step = 1e-4;
            const Vector<> y = result.image.vertices()(vertices, Eigen::all).colwise().mean();
            for (Index i = 0; i < q; ++i) {
                const Vector<> moved = y + step * Vector<>::Unit(q, i);
                CHECK((i == unit ? 1 : (best_value(problem, moved, unit) - y(unit)) / step) ==
                      Approx(rates(i)).epsilon(1e-3));
            }
            for (Index r = 0; r < 3; ++r) {
                VectorProblem<> moved = problem;
                detail::for_each_bound(moved.constraints.rows,
                                       [&](Index i, double& bound) { bound += i == r ? step : 0; });
                CHECK((best_value(moved, y, unit) - y(unit)) / step ==
                      Approx(multipliers.coeff(r)).epsilon(1e-3).margin(1e-4));
            }
            ++checked;
        }
    }
    CHECK(checked >= 8);
}

TEST_CASE("a fine front in doubles has two vertices on each edge", "[prices]") {
    constexpr Index count = 50;
    Matrix<> points(count + 1, 2);
    for (Index k = 0; k < count; ++k) {
        points.row(k) << k, (count - k) * (count - k);
    }
    points.row(count) << -1, 1e12;
    const auto all = trade_offs(Polyhedron<>::from_generators(points, Matrix<>::Identity(2, 2)));
    REQUIRE(all.size() == count + 1);
    CHECK(all.front().vertices == std::vector<Index>{0});
    for (Index k = 0; k < count; ++k) {
        CHECK(all[k + 1].vertices == std::vector<Index>{k, k + 1});
    }
}

TEST_CASE("there are no prices for integers, a flat image or an infeasible problem", "[prices]") {
    VectorProblem<> problem = random_model(0, 2);
    CHECK(trade_offs(problem, VectorResult<>()).empty());
    CHECK_THROWS_WITH(trade_offs(problem, solve(problem), 2), mentions("unit has the index 2"));
    CHECK_THROWS_WITH(trade_offs(Polyhedron<>::from_generators(Matrix<>::Identity(2, 2))), mentions("flat"));
    problem.constraints.kinds.assign(problem.constraints.columns.size(), Kind::integer);
    CHECK_THROWS_WITH(trade_offs(problem, VectorResult<>()), mentions("integer variables"));
}

} // namespace prices_tests

// Results with integer variables that are written by hand, so that no solver has a say in what is right.

#include "support/catch.hpp"
#include "support/comparison.hpp"

#include <setopt/setopt.hpp>
#include <setopt/verify/verify.hpp>

#include <stop_token>
#include <string>
#include <vector>

namespace integer_claims_tests {

using namespace setopt;
using support::rows_of;
using support::vector_of;

template <class Scalar>
constexpr double accuracy = detail::is_exact<Scalar> ? 0 : 1e-10;

template <class Problem, class AnyResult>
void check_confirmed(const Problem& problem, const AnyResult& result) {
    const auto verdict = verify(problem, result);
    CAPTURE(verdict.message);
    CHECK(static_cast<bool>(verdict));
}

template <class Problem, class AnyResult>
void check_refuted(const Problem& problem, const AnyResult& result, Claim claim, const std::string& words) {
    const auto verdict = verify(problem, result);
    CHECK_THAT(verdict.message, mentions(words));
    CHECK(verdict.refuted == claim);
}

template <class Scalar>
Polyhedron<Scalar> upper_hull(const Matrix<Scalar>& points) {
    return Polyhedron<Scalar>::from_generators(points, Matrix<Scalar>::Identity(points.cols(), points.cols()).eval());
}

/// A choice of one slice, and of a convex combination of its outcomes. The slices' binaries come first.
template <class Scalar>
class Choice {
public:
    /// The point `share` of the way from a slice's outcome to its next one.
    struct Place {
        Index slice;
        Index outcome = 0;
        Scalar share = 0;
        bool is_dominated = false;
    };

    /// A slice of one outcome needs no continuous column.
    explicit Choice(const std::vector<Matrix<Scalar>>& slices) {
        Index n = std::ssize(slices);
        for (const Matrix<Scalar>& slice : slices) {
            first_.push_back(slice.rows() == 1 ? std::ssize(first_) : std::exchange(n, n + slice.rows()));
        }
        Matrix<Scalar> B = Matrix<Scalar>::Zero(std::ssize(slices) + 1, n);
        problem.P.setZero(slices.front().cols(), n);
        for (Index s = 0; s < std::ssize(slices); ++s) {
            B(0, s) = 1;
            B(s + 1, s) = -1;
            for (Index i = 0; i < slices[s].rows(); ++i) {
                B(s + 1, first_[s] + i) += 1;
                problem.P.col(first_[s] + i) = slices[s].row(i).transpose();
            }
        }
        problem.constraints = {B.sparseView(), std::vector(B.rows(), Bounds<Scalar>::fixed(0)),
                               std::vector(n, Bounds<Scalar>::at_least(0))};
        problem.constraints.rows.front() = Bounds<Scalar>::fixed(1);
        problem.constraints.kinds.assign(slices.size(), Kind::integer);
        problem.constraints.kinds.resize(n, Kind::continuous);
    }

    [[nodiscard]] Piece<Scalar> piece(const std::vector<Place>& places) const {
        Piece<Scalar> piece;
        for (const auto& [slice, outcome, share, is_dominated] : places) {
            Vector<Scalar> u = Vector<Scalar>::Unit(problem.P.cols(), slice);
            u(first_[slice] + outcome) = 1 - share;
            if (share > 0) {
                u(first_[slice] + outcome + 1) = share;
            }
            piece.vertices.emplace_back(problem.P * u);
            piece.points.emplace_back(u.sparseView());
            piece.dominated.push_back(is_dominated);
        }
        return piece;
    }

    /// The hull's vertices must be in lexicographic order.
    [[nodiscard]] VectorResult<Scalar> result(const std::vector<Place>& hull,
                                              const std::vector<std::vector<Place>>& front) const {
        VectorResult<Scalar> result;
        result.status = Status::solved;
        result.accuracy = accuracy<Scalar>;
        result.c.setOnes(problem.P.rows());
        const Piece<Scalar> corners = piece(hull);
        Matrix<Scalar> vertices(std::ssize(hull), problem.P.rows());
        for (Index i = 0; i < vertices.rows(); ++i) {
            vertices.row(i) = corners.vertices[i];
        }
        result.image = upper_hull(vertices);
        result.points = corners.points;
        result.front.emplace();
        for (const std::vector<Place>& places : front) {
            result.front->push_back(piece(places));
        }
        return result;
    }

    VectorProblem<Scalar> problem;

private:
    std::vector<Index> first_; ///< the column of each slice's first outcome
};

template <class Scalar>
Choice<Scalar> choice_of_points(const Matrix<Scalar>& points) {
    std::vector<Matrix<Scalar>> slices;
    for (Index i = 0; i < points.rows(); ++i) {
        slices.emplace_back(points.row(i));
    }
    return Choice<Scalar>(slices);
}

TEMPLATE_TEST_CASE("A front of points is confirmed, and refuted after any damage", "", double, Rational) {
    // The third point is not supported. The fifth is weakly dominated, and the last one strictly.
    const auto choice =
        choice_of_points(rows_of<TestType>({{0, 9, 1}, {2, 2, 2}, {6, 1, 2}, {7, 0, 0}, {2, 2, 3}, {8, 8, 8}}));
    const auto& problem = choice.problem;
    auto result = choice.result({{0}, {1}, {3}}, {{{0}}, {{1}}, {{2}}, {{3}}});
    auto& front = *result.front;
    check_confirmed(problem, result);

    SECTION("the hull alone") {
        result.front.reset();
        CHECK_THAT(verify(problem, result).message, mentions("no front is given"));
        result.points.clear();
        result.has_points = false;
        check_confirmed(problem, result);
        result.image = upper_hull(rows_of<TestType>({{0, 9, 1}, {2, 2, 2}, {3, 2, 1}, {7, 0, 0}}));
        check_refuted(problem, result, Claim::image, "(3, 2, 1) of the image cannot be reached");
    }
    SECTION("a dropped vertex of the hull") {
        check_refuted(problem, choice.result({{0}, {3}}, {{{0}}, {{1}}, {{2}}, {{3}}}), Claim::image, "misses");
    }
    SECTION("a dropped point") {
        front.erase(front.begin() + 2);
        check_refuted(problem, result, Claim::front, "misses the outcome y = (6, 1, 2)");
        CHECK(verify(problem, result).witness.x == Vector<TestType>::Unit(6, 2));
        result.epsilon = TestType(99) / 100;
        check_refuted(problem, result, Claim::front, "even moved by the error allowed");
        result.epsilon = 1;
        check_confirmed(problem, result);
    }
    SECTION("a spare point") {
        front.push_back(choice.piece({{GENERATE(1, 4, 5)}}));
        check_refuted(problem, result, Claim::minimality, "is spare");
    }
    SECTION("a weakly dominated point in place of the better one") {
        front[1] = choice.piece({{4}});
        check_refuted(problem, result, Claim::front, "misses the outcome y = (2, 2, 2)");
        result.epsilon = 1;
        check_refuted(problem, result, Claim::minimality, "is dominated by the outcome y = (2, 2, 2)");
    }
    SECTION("a fractional x") {
        front[2].points[0] = (front[1].points[0] + front[3].points[0]) / TestType(2);
        front[2].vertices[0] = problem.P * front[2].points[0];
        check_refuted(problem, result, Claim::feasibility, "is no integer in column 2");
    }
    SECTION("an infeasible x") {
        front[2].points[0].coeffRef(0) = 1;
        check_refuted(problem, result, Claim::feasibility, "breaks the bounds of row 1");
    }
    SECTION("an x with another outcome") {
        front[2].points[0] = front[1].points[0];
        check_refuted(problem, result, Claim::attainment, "not (6, 1, 2)");
    }
    SECTION("a malformed piece") {
        front[0].dominated[0] = true;
        check_refuted(problem, result, Claim::minimality, "is marked as dominated, but is not");
        front[0].points.clear();
        check_refuted(problem, result, Claim::form, "0 points instead of 1");
    }
    SECTION("a stop") {
        result.status = Status::stopped;
        front.erase(front.begin() + 2);
        check_confirmed(problem, result);
        result.gap = TestType(1) / 2;
        check_refuted(problem, result, Claim::front, "even moved by the error allowed");
        result.gap = 1;
        check_confirmed(problem, result);
    }
    SECTION("a wrong status") {
        check_refuted(problem, VectorResult<TestType>(), Claim::status, "is feasible");
        result.status = Status::no_solution;
        check_refuted(problem, result, Claim::status, "rules out");
    }
    SECTION("a request to stop") {
        const std::stop_source source;
        source.request_stop();
        CHECK_THROWS_AS(verify(problem, result, {.stop = source.get_token()}), Interrupted);
    }
}

TEMPLATE_TEST_CASE("A front of segments is confirmed, and refuted after any damage", "", double, Rational) {
    // The first slice ends above the start of the second, which crosses the third at (7.5, 1.25).
    const Choice<TestType> choice({rows_of<TestType>({{0, 10}, {2, 6}, {8, 3}}), rows_of<TestType>({{4, 3}, {8, 1}}),
                                   rows_of<TestType>({{5, 5}, {9, -1}}), rows_of<TestType>({{12, -2}}),
                                   rows_of<TestType>({{5, 6}})});
    const auto& problem = choice.problem;
    const TestType third = TestType(1) / 3;
    const TestType eighth = TestType(1) / 8;
    auto result = choice.result(
        {{0}, {0, 1}, {1}, {2, 1}, {3}},
        {{{0}, {0, 1}, {0, 1, third, true}}, {{1}, {1, 0, 7 * eighth}}, {{2, 0, 5 * eighth}, {2, 1}}, {{3}}});
    auto& front = *result.front;
    check_confirmed(problem, result);

    SECTION("a dropped piece") {
        front.erase(front.begin() + GENERATE(0, 2, 3));
        check_refuted(problem, result, Claim::front, "misses the outcome");
    }
    SECTION("a dropped corner") {
        front[0] = choice.piece({{0}, {0, 1, third, true}});
        check_refuted(problem, result, Claim::front, "misses the outcome");
    }
    SECTION("a segment that is a little too short") {
        front[1] = choice.piece({{1}, {1, 0, 7 * eighth - TestType(1) / 1'000'000}});
        check_refuted(problem, result, Claim::front, "misses the outcome");
    }
    SECTION("a segment that is a little too long") {
        front[1] = choice.piece({{1}, {1, 0, 7 * eighth + TestType(1) / 1'000'000}});
        check_refuted(problem, result, Claim::minimality, "which is dominated");
    }
    SECTION("a segment across a gap") {
        front[2] = choice.piece({{2, 0, 5 * eighth}, {2, 1}, {3}});
        front.pop_back();
        check_refuted(problem, result, Claim::front, "has other integers");
    }
    SECTION("a spare piece") {
        front.push_back(GENERATE(true, false) ? choice.piece({{4}})
                                              : choice.piece({{1, 0, eighth}, {1, 0, 2 * eighth}}));
        check_refuted(problem, result, Claim::minimality, "is spare");
    }
    SECTION("a missing mark") {
        front[0].dominated[2] = false;
        check_refuted(problem, result, Claim::minimality, "is dominated, but is not marked");
    }
    SECTION("a false mark") {
        front[1].dominated[GENERATE(0, 1)] = true;
        check_refuted(problem, result, Claim::minimality, "is marked as dominated, but is not");
    }
    SECTION("a false direction") {
        front[3].directions.push_back(vector_of<TestType>({1, -1}));
        check_refuted(problem, result, Claim::front, "cannot go on forever");
    }
}

TEMPLATE_TEST_CASE("In space a piece is spare if the others cover it together", "", double, Rational) {
    const Choice<TestType> choice({rows_of<TestType>({{0, 8, 0}, {5, 3, 0}}), rows_of<TestType>({{3, 5, 0}, {8, 0, 0}}),
                                   rows_of<TestType>({{1, 7, 1}, {7, 1, 1}})});
    auto result = choice.result({{0}, {1, 1}}, {{{0}, {0, 1}}, {{1}, {1, 1}}});
    check_confirmed(choice.problem, result);
    // An end that lies within the other piece is no worse than that.
    result.front->front().dominated[1] = true;
    check_refuted(choice.problem, result, Claim::minimality, "is marked as dominated, but is not");
    result.front->front().dominated[1] = false;
    result.front->push_back(choice.piece({{2}, {2, 1}}));
    check_refuted(choice.problem, result, Claim::minimality, "(1, 7, 1) of the front is spare");
    result.front->erase(result.front->begin());
    check_refuted(choice.problem, result, Claim::front, "misses the outcome");
}

/// A result for one objective, whose optimum is said to be u.
template <class Scalar>
VectorResult<Scalar> optimum_at(const VectorProblem<Scalar>& problem, const Vector<Scalar>& u) {
    VectorResult<Scalar> result;
    result.status = Status::solved;
    result.accuracy = accuracy<Scalar>;
    const Vector<Scalar> y = problem.P * u;
    result.image = upper_hull<Scalar>(y.transpose());
    result.points = {u.sparseView()};
    result.front = {{{y}, result.points, {false}}};
    return result;
}

TEMPLATE_TEST_CASE("No big M leaks through the verifier's tolerances", "", double, Rational) {
    // Minimize 10 z - x, with x <= M z and x <= 1.
    const TestType M = GENERATE(as<std::int64_t>(), 1'000'000, 1'000'000'000'000);
    VectorProblem<TestType> problem{{rows_of<TestType>({{-M, 1}}).sparseView(),
                                     {Bounds<TestType>::at_most(0)},
                                     {Bounds<TestType>::between(0, 1), Bounds<TestType>::between(0, 1)}},
                                    rows_of<TestType>({{10, -1}})};
    problem.constraints.kinds = {Kind::integer, Kind::continuous};
    check_confirmed(problem, optimum_at(problem, vector_of<TestType>({0, 0})));
    check_refuted(problem, optimum_at(problem, vector_of<TestType>({1 / M, 1})), Claim::feasibility, "no integer");
    check_refuted(problem, optimum_at(problem, vector_of<TestType>({0, 1})), Claim::feasibility, "row 1");
    check_refuted(problem, optimum_at(problem, vector_of<TestType>({1, 1})), Claim::image, "misses");
}

TEST_CASE("A violation within the tolerance is refuted if the outcome rests on it") {
    // Minimize 10 z - 1e12 x, with x <= z.
    VectorProblem<> problem{
        {rows_of({{-1, 1}}).sparseView(), {Bounds<>::at_most(0)}, {Bounds<>::between(0, 0), Bounds<>::between(0, 1)}},
        rows_of({{10, -1e12}})};
    problem.constraints.kinds = {Kind::integer, Kind::continuous};
    check_refuted(problem, optimum_at(problem, vector_of({0, 1e-12})), Claim::feasibility, "cannot reach");
}

TEMPLATE_TEST_CASE("A semi-continuous variable is 0 or within its bounds", "", double, Rational) {
    // Minimize x, with x >= 1, and x = 0 or 3 <= x <= 5.
    VectorProblem<TestType> problem{
        {rows_of<TestType>({{1}}).sparseView(), {Bounds<TestType>::at_least(1)}, {Bounds<TestType>::between(3, 5)}},
        rows_of<TestType>({{1}})};
    problem.constraints.kinds = {GENERATE(Kind::semi_continuous, Kind::semi_integer)};
    check_confirmed(problem, optimum_at(problem, vector_of<TestType>({3})));
    check_refuted(problem, optimum_at(problem, vector_of<TestType>({1})), Claim::feasibility, "column 1");
    problem.constraints.rows.front() = Bounds<TestType>::at_least(0);
    check_confirmed(problem, optimum_at(problem, vector_of<TestType>({0})));
    check_refuted(problem, optimum_at(problem, vector_of<TestType>({3})), Claim::image, "misses the outcome y = (0)");
}

TEMPLATE_TEST_CASE("Infeasibility is confirmed only by a search that ends", "", double, Rational) {
    // 1 <= 3 x - 3 y + t <= 2, for free integers and a small t.
    VectorProblem<TestType> problem{{rows_of<TestType>({{3, -3, 1}}).sparseView(),
                                     {Bounds<TestType>::between(1, 2)},
                                     {{}, {}, Bounds<TestType>::fixed(0)}},
                                    rows_of<TestType>({{0, 0, 0}})};
    problem.constraints.kinds = {Kind::integer, Kind::integer, Kind::continuous};
    const VectorResult<TestType> infeasible;
    check_confirmed(problem, infeasible);
    problem.constraints.columns[2].upper = TestType(1) / 2;
    CHECK_THROWS_AS(verify(problem, infeasible), Undecided);
    problem.constraints.columns[0] = Bounds<TestType>::between(-20, 20);
    check_confirmed(problem, infeasible);
    problem.constraints.columns[2].upper = 1;
    check_refuted(problem, infeasible, Claim::status, "is feasible");
}

TEMPLATE_TEST_CASE("A front may have no end, in a piece or in the number of its pieces", "", double, Rational) {
    // Minimize (3 x, -x), with x >= 0. The other column is an integer.
    VectorProblem<TestType> problem{{SparseMatrix<TestType>(0, 2), {}, std::vector(2, Bounds<TestType>::at_least(0))},
                                    rows_of<TestType>({{3, 0}, {-1, 0}})};
    problem.constraints.kinds = {Kind::continuous, Kind::integer};
    const Vector<TestType> ray = vector_of<TestType>({1, TestType(-1) / 3});
    VectorResult<TestType> result = optimum_at(problem, vector_of<TestType>({0, 0}));
    result.image =
        Polyhedron<TestType>::from_generators(rows_of<TestType>({{0, 0}}), rows_of<TestType>({{0, 1}, {3, -1}}));
    result.directions = {vector_of<TestType>({1, 0}).sparseView()};
    check_refuted(problem, result, Claim::front, "misses the outcome");
    result.front->front().directions = {ray};
    check_confirmed(problem, result);

    VectorResult<TestType> endless;
    endless.status = Status::unbounded;
    endless.witness = {vector_of<TestType>({1, 0}), 3 * ray};
    check_refuted(problem, endless, Claim::status, "moves no integer");
    problem.constraints.kinds.front() = Kind::integer;
    check_confirmed(problem, endless);
    check_refuted(problem, result, Claim::front, "cannot go on forever");
}

TEMPLATE_TEST_CASE("An integer decision is a minimizer only if no other slice beats it", "", double, Rational) {
    // All three reach the vertex (0, 4). The value of the second holds that of the first.
    const Choice<TestType> choice({rows_of<TestType>({{0, 4}, {2, 3}}), rows_of<TestType>({{0, 4}, {2, 3}, {6, 2}}),
                                   rows_of<TestType>({{0, 4}, {2, 1}})});
    VectorProblem<TestType> relaxation = choice.problem;
    relaxation.constraints.columns[2] = Bounds<TestType>::fixed(0);
    const SetProblem<TestType> problem(relaxation, {0, 1, 2});
    const Vector<TestType> first = Vector<TestType>::Unit(3, 0);
    const Vector<TestType> second = Vector<TestType>::Unit(3, 1);
    SetResult<TestType> result;
    result.status = Status::solved;
    result.accuracy = accuracy<TestType>;
    result.image = upper_hull(rows_of<TestType>({{0, 4}, {2, 3}, {6, 2}}));
    result.minimizers = {{second, result.image}};
    result.front = {choice.piece({{1}, {1, 1}, {1, 2}})};
    result.front->front().points.assign(3, second.sparseView());
    check_confirmed(problem, result);

    SECTION("a decision that another one beats") {
        result.minimizers.push_back({first, upper_hull(rows_of<TestType>({{0, 4}, {2, 3}}))});
        check_refuted(problem, result, Claim::minimality, "the value of (0, 1, 0) holds all of its value");
        result.minimality_gap = 0.4;
        check_refuted(problem, result, Claim::minimality, "to the gap 0.4");
        result.minimality_gap = 0.5;
        check_confirmed(problem, result);
    }
    SECTION("a wrong value") {
        result.minimizers.front().value = upper_hull(rows_of<TestType>({{0, 4}, {6, 2}}));
        check_refuted(problem, result, Claim::value, "cuts off");
    }
    SECTION("a fractional decision") {
        result.minimizers.push_back({(first + second) / TestType(2), {}});
        check_refuted(problem, result, Claim::feasibility, "is no integer");
    }
    SECTION("an infeasible decision") {
        result.minimizers.push_back({first + second, {}});
        check_refuted(problem, result, Claim::feasibility, "no point with the integers");
    }
    SECTION("a vertex of the front that its decision does not reach") {
        result.front->front().vertices[1](1) = 2;
        check_refuted(problem, result, Claim::attainment, "cannot reach the vertex (2, 2)");
    }
    SECTION("no decision") {
        result.minimizers.clear();
        check_refuted(problem, result, Claim::attainment, "does not attain");
    }
    SECTION("one more slice") {
        check_refuted(SetProblem<TestType>(choice.problem, {0, 1, 2}), result, Claim::minimality, "(0, 0, 1)");
    }
    SECTION("an integer that is no decision") {
        CHECK_THROWS_WITH(verify(SetProblem<TestType>(relaxation, {0, 1}), result), mentions("would not be convex"));
    }
}

TEMPLATE_TEST_CASE("The minimizers of one piece may differ, if some integers reach all of it", "", double, Rational) {
    // The first value touches the second at (0, 4), and passes it at (9, 0).
    const Choice<TestType> choice({rows_of<TestType>({{0, 4}, {9, 0}}), rows_of<TestType>({{0, 4}, {2, 1}})});
    const SetProblem<TestType> problem(choice.problem, {0, 1});
    const Vector<TestType> first = Vector<TestType>::Unit(2, 0);
    const Vector<TestType> second = Vector<TestType>::Unit(2, 1);
    SetResult<TestType> result;
    result.status = Status::solved;
    result.accuracy = accuracy<TestType>;
    result.image = upper_hull(rows_of<TestType>({{0, 4}, {2, 1}, {9, 0}}));
    result.minimizers = {{second, {}}, {first, {}}};
    result.front = {choice.piece({{1}, {1, 1}}), choice.piece({{0, 0, TestType(3) / 4, true}, {0, 1}})};
    result.front->front().points = {first.sparseView(), second.sparseView()};
    result.front->back().points = {first.sparseView(), first.sparseView()};
    check_confirmed(problem, result);

    result.front = {choice.piece({{1}, {1, 1}, {0, 1}})};
    result.front->front().points = {second.sparseView(), second.sparseView(), first.sparseView()};
    check_refuted(problem, result, Claim::front, "no one choice of the integers reaches all");
}

} // namespace integer_claims_tests

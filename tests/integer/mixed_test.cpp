#include "support/case_count.hpp"
#include "support/catch.hpp"
#include "support/elimination.hpp"
#include "support/mixed_problems.hpp"

#include <setopt/setopt.hpp>

#include <filesystem>
#include <functional>
#include <stop_token>

#include <unistd.h>

using namespace setopt;
using namespace support;

namespace {

/// The facets [w, t] of a convex hull plus the cone.
template <class Scalar>
Matrix<double> facets_of(const Piece<Scalar>& piece, const VectorProblem<Exact>& problem) {
    ExactMatrix vertices(std::ssize(piece.vertices), problem.P.rows());
    for (Index k = 0; k < vertices.rows(); ++k) {
        vertices.row(k) = piece.vertices[k].template cast<Exact>().transpose();
    }
    return ExactSet::from_generators(vertices, worsening(problem)).facets().template cast<double>();
}

/// How far inside the union of some polyhedra a point lies.
double clearance(const std::vector<Matrix<double>>& all_facets, const Vector<>& y) {
    double most = -HUGE_VAL;
    for (const Matrix<double>& facets : all_facets) {
        most = std::max(most, (facets.leftCols(y.size()) * y - facets.col(y.size())).minCoeff());
    }
    return most;
}

/// Holds a front against all slices: at their vertices, and between each two of them.
template <class Scalar>
void check_against_slices(const VectorProblem<Exact>& problem, const VectorResult<Scalar>& result) {
    constexpr double room = 1e-8;
    REQUIRE(result.front);
    const double sense = problem.sense == Sense::min ? 1 : -1;
    const Vector<> shift =
        result.c.template cast<double>() * sense * static_cast<double>(result.gap.value_or(result.epsilon));
    std::vector<Matrix<double>> pieces;
    for (const Piece<Scalar>& piece : *result.front) {
        pieces.push_back(facets_of(piece, problem));
    }
    std::vector<Matrix<double>> slices;
    for (const VectorProblem<Exact>& slice : all_slices(problem)) {
        const ExactSet image = solve(slice).image;
        const Matrix<double> y = image.vertices().cast<double>().transpose();
        double least = 0;
        for (Index i = 0; i < y.cols(); ++i) {
            for (Index k = 0; k <= i; ++k) {
                least = std::min(least, clearance(pieces, (y.col(i) + y.col(k)) / 2 + shift));
            }
        }
        CHECK(least > -room);
        slices.emplace_back(image.facets().cast<double>());
    }
    const Matrix<double> B = ExactMatrix(problem.constraints.B).cast<double>();
    for (const Piece<Scalar>& piece : *result.front) {
        const Vector<> first = Vector<Scalar>(piece.points.front()).template cast<double>();
        CHECK(first.head(mixed_integers) == first.head(mixed_integers).array().round().matrix());
        for (std::size_t k = 0; k < piece.vertices.size(); ++k) {
            const Vector<> u = Vector<Scalar>(piece.points[k]).template cast<double>();
            const Vector<> y = piece.vertices[k].template cast<double>();
            CHECK(u.head(mixed_integers) == first.head(mixed_integers));
            CHECK((problem.P.cast<double>() * u - y).norm() < room);
            for (Index i = 0; i < B.rows(); ++i) {
                CHECK(B.row(i).dot(u) < static_cast<double>(*problem.constraints.rows[i].upper) + room);
            }
            if (!result.gap) {
                const Matrix<double> steps = worsening(problem).cast<double>().transpose() * 1e-5;
                CHECK(piece.dominated[k] == std::any_of(steps.colwise().begin(), steps.colwise().end(), [&](auto step) {
                          return clearance(slices, y - step) > -1e-11;
                      }));
            }
        }
    }
}

/// The segment from (0, 4) to (4, 0), and for an integer of 1 the point (1, 1).
template <class Scalar>
VectorProblem<Scalar> segment_and_point() {
    VectorProblem<Scalar> problem{
        {rows_of<Scalar>({{1, 1, 0}}).sparseView(),
         {Bounds<Scalar>::at_most(1)},
         {Bounds<Scalar>::at_least(0), Bounds<Scalar>::between(0, 1), Bounds<Scalar>::fixed(1)}},
        rows_of<Scalar>({{4, 1, 0}, {-4, -3, 4}})};
    problem.constraints.kinds = {Kind::continuous, Kind::integer, Kind::continuous};
    return problem;
}

} // namespace

TEMPLATE_TEST_CASE("a point cuts a segment in two, and the ends that it dominates are marked", "", double, Rational) {
    using S = TestType;
    const std::vector<Piece<S>> front = solve(segment_and_point<S>()).front.value();
    REQUIRE(front.size() == 3);
    CHECK(front[0].vertices == std::vector{vector_of<S>({0, 4}), vector_of<S>({1, 3})});
    CHECK(front[0].dominated == std::vector{false, true});
    CHECK(front[1].vertices == std::vector{vector_of<S>({1, 1})});
    CHECK(front[1].dominated == std::vector{false});
    CHECK(front[2].vertices == std::vector{vector_of<S>({3, 1}), vector_of<S>({4, 0})});
    CHECK(front[2].dominated == std::vector{true, false});
    CHECK(Vector<S>(front[2].points[0]) == vector_of<S>({S(3) / 4, 0, 1}));
}

TEST_CASE("a mixed front holds every slice, and no piece of it is spare") {
    std::size_t pieces = 0;
    const std::uint64_t count = case_count("SETOPT_MIXED_CASES", 12);
    for (std::uint64_t seed = 0; seed < count; ++seed) {
        CAPTURE(seed);
        const int q = std::array{2, 2, 3, 3, 2, 4}.at(seed % 6);
        auto exact = random_mixed_problem<Exact>(seed, q);
        auto rounded = random_mixed_problem<double>(seed, q);
        if (seed % 5 == 4) {
            std::array dice{Dice(seed), Dice(seed)};
            exact.cone = random_cone<Exact>(q, dice[0]);
            rounded.cone = random_cone<double>(q, dice[1]);
        }
        const VectorResult<Exact> proven = solve(exact);
        check_against_slices(exact, proven);
        const VectorResult<> found = seed % 4 == 0
                                         ? Benson<lp::Auto<>, enumeration::Incremental<>, milp::Glpk>().solve(rounded)
                                         : solve(rounded, {.threads = 1 + static_cast<unsigned>(seed % 2)});
        check_against_slices(exact, found);
        CHECK(found.statistics.exact_solves == 0);
        CHECK(agree(found.image, proven.image));
        check_verified(exact, proven);
        check_verified(rounded, found);
        pieces += found.front->size();
    }
    CHECK(pieces > 3 * count);
}

TEST_CASE("units, offsets, big Ms and idle integers do not change a mixed front") {
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_MIXED_CASES", 12); ++seed) {
        CAPTURE(seed);
        const int q = 2 + static_cast<int>(seed % 2);
        // A binary switches the first continuous column on, at a price. Three more change nothing.
        const auto with_switch = [&](double big_m, const Vector<>& scale, double offset) {
            VectorProblem<> problem = random_mixed_problem<double>(seed, q);
            const Index n = problem.P.cols();
            Constraints<>& all = problem.constraints;
            all.B.conservativeResize(all.B.rows() + 1, n + 5);
            all.B.coeffRef(all.B.rows() - 1, mixed_integers) = 1;
            all.B.coeffRef(all.B.rows() - 1, n) = -big_m;
            all.B.makeCompressed();
            all.rows.push_back(Bounds<>::at_most(0));
            all.columns.resize(n + 4, Bounds<>::between(0, 1));
            all.columns.push_back(Bounds<>::fixed(offset));
            all.kinds.resize(n + 4, Kind::integer);
            all.kinds.push_back(Kind::continuous);
            problem.P.conservativeResizeLike(Matrix<>::Zero(q, n + 5));
            problem.P.col(n).setConstant(problem.sense == Sense::min ? 0.5 : -0.5);
            problem.P.col(n + 4).setOnes();
            problem.P = scale.asDiagonal() * problem.P;
            return problem;
        };
        const VectorResult<> plain = solve(with_switch(3, Vector<>::Ones(q), 0));
        const Vector<> scale = vector_of({1e6, 1e-4, 1}).head(q);
        const VectorResult<> disguised = solve(with_switch(1e7, scale, 1000));
        CHECK(disguised.statistics.exact_solves == 0);
        for (const auto& [one, other] : {std::pair(&plain, &disguised), std::pair(&disguised, &plain)}) {
            const auto plain_outcome = [&](const VectorResult<>* result, const Vector<>& y) -> Vector<> {
                return result == &plain ? y : Vector<>(y.cwiseQuotient(scale).array() - 1000);
            };
            std::vector<Matrix<double>> pieces;
            for (Piece<> piece : *other->front) {
                std::ranges::transform(piece.vertices, piece.vertices.begin(), std::bind_front(plain_outcome, other));
                pieces.push_back(facets_of(piece, random_mixed_problem<Exact>(seed, q)));
            }
            for (const Piece<>& piece : *one->front) {
                for (const Vector<>& y : piece.vertices) {
                    CHECK(clearance(pieces, plain_outcome(one, y)) > -1e-8);
                }
            }
        }
    }
}

TEST_CASE("a big M does not spoil the accuracy of a mixed front") {
    VectorProblem<> problem{{rows_of({{-1e6, 0, 1}}).sparseView(),
                             {Bounds<>::at_most(-2e6)},
                             {Bounds<>::between(2, 5), Bounds<>::between(0, 6), Bounds<>::between(0, 2)}},
                            rows_of({{0, 5.0 / 3, 0}, {0, 0, -2}})};
    problem.constraints.kinds = {Kind::integer, Kind::continuous, Kind::continuous};
    const VectorResult<> result = solve(problem);
    CHECK(result.accuracy.value() <= 1e-9);
    REQUIRE(result.front->size() == 1);
    CHECK(result.front->front().vertices == std::vector{vector_of({0, -4})});
}

TEST_CASE("under an epsilon fewer pieces cover a mixed front") {
    std::size_t whole = 0;
    std::size_t rough = 0;
    for (std::uint64_t seed = 0; seed < 10; ++seed) {
        CAPTURE(seed);
        const int q = 2 + static_cast<int>(seed % 2);
        const VectorResult<> result = solve(random_mixed_problem<double>(seed, q), {.relative_epsilon = 0.1});
        CHECK(result.epsilon > 0);
        check_against_slices(random_mixed_problem<Exact>(seed, q), result);
        rough += result.front->size();
        whole += solve(random_mixed_problem<double>(seed, q)).front->size();
    }
    CHECK(rough < whole);
}

TEST_CASE("a semi-continuous variable leaves a gap in the front, with or without an upper bound") {
    // y = (u, 6 - u) for u = 0 or 2 <= u <= 6
    for (const Bounds<>& bounds : {Bounds<>::between(2, 6), Bounds<>::at_least(2)}) {
        VectorProblem<> problem{{rows_of({{1, 1}}).sparseView(), {Bounds<>::fixed(6)}, {bounds, Bounds<>::at_least(0)}},
                                Matrix<>::Identity(2, 2)};
        problem.constraints.kinds = {Kind::semi_continuous, Kind::continuous};
        const std::vector<Piece<>> front = solve(problem).front.value();
        REQUIRE(front.size() == 2);
        CHECK(front[0].vertices == std::vector{vector_of({0, 6})});
        CHECK(front[1].vertices == std::vector{vector_of({2, 4}), vector_of({6, 0})});
    }
}

TEST_CASE("a piece may have no end, but a front whose integers have none is unbounded") {
    VectorProblem<> problem = segment_and_point<double>();
    problem.constraints.columns[0] = Bounds<>::free();
    const VectorResult<> result = solve(problem);
    REQUIRE(result.status == Status::solved);
    REQUIRE(result.front->size() == 2);
    CHECK(result.front->at(0).vertices == std::vector{vector_of({1, 1})});
    CHECK(result.front->at(0).directions == std::vector{vector_of({-1, 1})});
    CHECK(result.front->at(1).vertices == std::vector{vector_of({3, 1}), vector_of({4, 0})});

    problem = segment_and_point<double>();
    problem.constraints.columns[1] = Bounds<>::at_most(1);
    CHECK(solve(problem).status == Status::unbounded);
}

TEST_CASE("a stopped mixed front keeps its gap, and a checkpoint goes on from it") {
    const auto problem = random_mixed_problem<double>(2, 3);
    const VectorResult<> whole = solve(problem);
    const std::filesystem::path file = std::filesystem::temp_directory_path() / ("mixed-" + std::to_string(getpid()));
    std::stop_source source;
    StoppingMilp::source = &source;
    StoppingMilp::solves_left = whole.statistics.milps * 2 / 3;
    const VectorResult<> part = Benson<lp::Auto<>, enumeration::Incremental<>, StoppingMilp>(
                                    {.stop = source.get_token(), .checkpoint = file.string()})
                                    .solve(problem);
    const VectorResult<> rest = solve(problem, {.checkpoint = file.string()});
    std::filesystem::remove(file);

    REQUIRE(part.status == Status::stopped);
    REQUIRE(part.gap);
    check_against_slices(random_mixed_problem<Exact>(2, 3), part);
    CHECK(rest.status == Status::solved);
    CHECK(rest.statistics.milps < whole.statistics.milps * 2 / 3);
    check_against_slices(random_mixed_problem<Exact>(2, 3), rest);
}

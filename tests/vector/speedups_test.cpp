// Each way of saving time, against the same solve without it.

#include "support/agreement.hpp"
#include "support/long_solves.hpp"

#include <setopt/vector/detail/form/presolve.hpp>

#include <algorithm>
#include <cstdint>

namespace speedup_tests {

using namespace setopt;
using namespace support;

/// The random problem, with a chain of new rows that hold only if some columns are 0.
template <class Scalar>
VectorProblem<Scalar> with_forcing_rows(std::uint64_t seed) {
    VectorProblem<Scalar> problem = random_vector_problem<Scalar>(seed, {.boxed = true});
    Dice dice(seed);
    const Index m = problem.constraints.B.rows();
    const Index n = problem.P.cols();
    const Index added = 4;
    Matrix<Scalar> B = Matrix<Scalar>::Zero(m + added - 1, n + added);
    B.topLeftCorner(m, n) = problem.constraints.B;
    problem.P.conservativeResize(problem.P.rows(), n + added);
    for (Index j = n; j < n + added; ++j) {
        problem.constraints.columns.push_back(dice.one_in(5) ? Bounds<Scalar>::between(-1, 2)
                                                             : Bounds<Scalar>::between(0, 2));
        std::generate_n(problem.P.col(j).data(), problem.P.rows(), [&] { return dice.between(-3, 3); });
        std::generate_n(B.col(j).data(), m, [&] { return dice.between(-1, 1); });
    }
    for (Index k = 0; k + 1 < added; ++k) {
        const int sign = dice.one_in(2) ? 1 : -1;
        B(m + k, n + k) = k == 0 ? sign : -sign;
        B(m + k, n + k + 1) = sign * dice.between(1, 3);
        problem.constraints.rows.push_back(dice.one_in(2)   ? Bounds<Scalar>::fixed(0)
                                           : dice.one_in(2) ? Bounds<Scalar>::at_most(0)
                                                            : Bounds<Scalar>::at_least(0));
    }
    problem.constraints.B = B.sparseView();
    return problem;
}

/// Presolve keeps every decision column, and with `keep_rows` every row.
Polyhedron<Rational> image_without_presolve(const VectorProblem<Rational>& problem) {
    const Options options;
    detail::Context<Rational> context(options, detail::built_in_backends<Rational>());
    const std::vector<Index> columns = detail::first_indices(problem.P.cols());
    detail::PhaseOne<Rational> plain(problem, {.decisions = columns, .keep_rows = true}, context);
    plain.find_payoff_table();
    return detail::UserUnits<Rational>(plain.space()).polyhedron(plain.find_image()).polyhedron;
}

TEST_CASE("presolve changes no image, and keeps pre-images, multipliers and decisions right") {
    int forced = 0;
    for (std::uint64_t seed = 0; seed < 30; ++seed) {
        CAPTURE(seed);
        const auto exact = with_forcing_rows<Rational>(seed);
        const auto rounded = with_forcing_rows<double>(seed);
        const detail::Presolve<Rational> presolve(exact.constraints, {}, false);
        forced += presolve.column_stays.back() ? 0 : 1;
        const Polyhedron<Rational> plain = image_without_presolve(exact);
        CHECK(equal(solve(exact).image.vertices(), plain.vertices()));
        const VectorResult<> result = solve(rounded, {.multipliers = true});
        CHECK(agree(result.image, plain));
        check_verified(rounded, result);
        const SetProblem<> decided(rounded, {0, rounded.P.cols() - 1});
        check_verified(decided, solve(decided));
    }
    CHECK(forced >= 3);
}

TEST_CASE("a front is walked at about one LP a vertex, in one segment or in many") {
    const VectorProblem<> problem = packing_problem(2, 20, 60).relaxation();
    const VectorResult<> bisected = Benson<lp::Glpk>().solve(problem);
    const VectorResult<> walked = solve(problem);
    REQUIRE(bisected.image.vertices().rows() > 30);
    CHECK(agree(walked.image, bisected.image));
    CHECK(3 * walked.statistics.lps < 2 * bisected.statistics.lps);
    check_verified(problem, walked);

    struct Slower : lp::Auto<double> {
        Slower(const lp::Program<double>& program, const lp::Settings& settings)
            : Auto(program, settings), heartbeat(settings.heartbeat) {}
        lp::Status solve() {
            (*heartbeat)(40'000'000); // so that a segment is walked in several parts
            return Auto::solve();
        }
        Heartbeat* heartbeat;
    };
    CHECK(agree(Benson<Slower>({.threads = GENERATE(1U, 2U)}).solve(problem).image, bisected.image));
}

/// A user's back end, which offers the parametric step through the public concept and nothing else that is optional.
class OwnParametricLp {
public:
    using Scalar = double;

    OwnParametricLp(const lp::Program<double>& program, const lp::Settings& settings) : lp_(program, settings) {}

    void set_cost(const Vector<>& cost) { lp_.set_cost(cost); }
    void set_weights(const Vector<>& weights) { lp_.set_weights(weights); }
    void set_row_bounds(Index row, const Bounds<>& bounds) { lp_.set_row_bounds(row, bounds); }
    void set_column_bounds(Index column, const Bounds<>& bounds) { lp_.set_column_bounds(column, bounds); }
    void add_row(const SparseVector<>& row, const Bounds<>& bounds) { lp_.add_row(row, bounds); }
    lp::Status solve() { return lp_.solve(); }
    double value() { return lp_.value(); }
    Vector<> point() { return lp_.point(); }
    Vector<> duals() { return lp_.duals(); }
    Vector<> ray() { return lp_.ray(); }
    bool advance(Vector<>& weights, const Vector<>& goal) { return lp_.advance(weights, goal); }

private:
    lp::Auto<double> lp_;
};

TEST_CASE("a user's back end walks a front if it is parametric") {
    static_assert(lp::Parametric<OwnParametricLp> && !lp::SharesBasis<OwnParametricLp>);
    const VectorProblem<> problem = packing_problem(2, 20, 60).relaxation();
    const VectorResult<> bisected = Benson<lp::Glpk>().solve(problem);
    const VectorResult<> walked = Benson<OwnParametricLp>().solve(problem);
    CHECK(agree(walked.image, bisected.image));
    CHECK(3 * walked.statistics.lps < 2 * bisected.statistics.lps);
}

TEST_CASE("a hull that starts over with sampled points, or goes back, ends as the same image") {
    const VectorProblem<> problem = packing_problem(4, 4, 10).relaxation();
    const Options options;
    detail::Context<double> context(options, detail::built_in_backends<double>());
    detail::PhaseOne<double> phase(problem, {}, context);
    phase.find_payoff_table();
    detail::InnerApproximation<double> inner(phase.space(), phase.payoff, {});
    inner.start(phase.payoff, *phase.oracle);
    const auto size = [&] {
        Progress progress;
        inner.count(progress);
        return std::pair(static_cast<Index>(progress.vertices), progress.facets);
    };
    const Polyhedron<> expected = solve(problem).image;
    const auto before = size();
    inner.restart.begin(inner.hull, *phase.oracle, phase.payoff, {});
    if (GENERATE(true, false)) {
        inner.restart.add_waiting_points(inner.hull, {});
        CHECK(2 * size().first > expected.vertices().rows());
    } else {
        inner.restart.undo(inner.hull);
        CHECK(size() == before);
    }
    detail::benson(inner, *phase.oracle);
    CHECK(
        agree(detail::UserUnits<double>(phase.space()).polyhedron(take_image(inner.hull, true)).polyhedron, expected));
}

TEST_CASE("a large cold LP, which starts from a crash basis and a rough pass, ends at GLPK's optimum") {
    Dice dice(GENERATE(1U, 2U, 3U));
    const Index m = 200;
    const Index n = 500;
    lp::Program<double> program{SparseMatrix<>(m, n), {}, std::vector(n, Bounds<>::between(0, 4)), {}};
    Vector<> cost(n);
    for (Index j = 0; j < n; ++j) {
        cost(j) = dice.between(-5, 5);
        for (int k = 0; k < (j < m / 2 ? 1 : 4); ++k) {
            program.A.coeffRef(j < m / 2 ? j : dice.between(0, m - 1), j) =
                dice.between(1, 4) * (dice.one_in(3) ? -1 : 1);
        }
    }
    program.A.makeCompressed();
    for (const double level : Vector<>(program.A * Vector<>::Ones(n))) {
        program.rows.push_back(dice.one_in(3) ? Bounds<>::at_most(level) : Bounds<>::fixed(level));
    }
    lp::Revised<double> ours(program);
    lp::Glpk theirs(program);
    ours.set_cost(cost);
    theirs.set_cost(cost);
    REQUIRE(ours.solve() == lp::Status::optimal);
    REQUIRE(theirs.solve() == lp::Status::optimal);
    CHECK(ours.value() == Approx(theirs.value()).epsilon(1e-11));
    CHECK((ours.point().array() >= -1e-10 && ours.point().array() <= 4 + 1e-10).all());
}

} // namespace speedup_tests

// A program written against version 1.0, with each header and each name that its manual has. It must keep compiling,
// and keep its answers, without an edit.

#include <setopt/enumeration/cdd.hpp>
#include <setopt/enumeration/incremental.hpp>
#include <setopt/enumeration/interface.hpp>
#include <setopt/io/plot.hpp>
#include <setopt/io/polyhedron_file.hpp>
#include <setopt/io/read.hpp>
#include <setopt/io/read_result.hpp>
#include <setopt/io/result_json.hpp>
#include <setopt/io/sol_files.hpp>
#include <setopt/io/write.hpp>
#include <setopt/lp/auto.hpp>
#include <setopt/lp/exact.hpp>
#include <setopt/lp/glpk.hpp>
#include <setopt/lp/interface.hpp>
#include <setopt/lp/revised.hpp>
#include <setopt/lp/tableau.hpp>
#include <setopt/separate.hpp>
#include <setopt/setopt.hpp>
#include <setopt/vector/duality.hpp>
#include <setopt/verify/verify.hpp>

#include <iostream>
#include <set>
#include <sstream>

namespace release_1 {

using namespace setopt;

int failures = 0;

void expect(bool holds, const char* subject) {
    if (!holds) {
        std::cerr << "changed: " << subject << '\n';
        ++failures;
    }
}

template <class Exception, class Call>
bool throws(Call call) {
    try {
        call();
    } catch (const Error& error) {
        return dynamic_cast<const Exception*>(&error) != nullptr;
    }
    return false;
}

/// With the members that the contract asks for, and no more.
class OwnLp {
public:
    using Scalar = double;

    OwnLp(const lp::Program<double>& program, const lp::Settings& settings)
        : lp_({program.A, program.rows, program.columns, program.objectives},
              {settings.feasibility, settings.optimality, settings.heartbeat}),
          heartbeat_(settings.heartbeat) {}

    void set_cost(const Vector<>& cost) { lp_.set_cost(cost); }
    void set_row_bounds(Index row, const Bounds<>& bounds) { lp_.set_row_bounds(row, bounds); }
    void set_column_bounds(Index column, const Bounds<>& bounds) { lp_.set_column_bounds(column, bounds); }
    void add_row(const SparseVector<>& row, const Bounds<>& bounds) { lp_.add_row(row, bounds); }
    lp::Status solve() {
        if (heartbeat_ != nullptr) {
            (*heartbeat_)(100);
        }
        return lp_.solve();
    }
    double value() { return lp_.value(); }
    Vector<> point() { return lp_.point(); }
    Vector<> duals() { return lp_.duals(); }
    Vector<> ray() { return lp_.ray(); }

private:
    lp::Glpk lp_;
    Heartbeat* heartbeat_;
};

struct OwnEnumeration {
    static enumeration::Generators<double> enumerate(const Matrix<>& H, const enumeration::Settings& settings) {
        const auto found = enumeration::Incremental<double>::enumerate(H, {settings.tolerance, settings.heartbeat});
        return {found.rays, found.lines};
    }
};

static_assert(LpBackend<OwnLp> && LpBackend<lp::Revised<Rational>> && LpBackend<lp::Tableau<Rational>> &&
              LpBackend<lp::Exact<lp::Glpk>>);
static_assert(lp::TakesWeights<lp::Auto<double>> && lp::SharesBasis<lp::Glpk>);
static_assert(EnumerationBackend<OwnEnumeration, double> && EnumerationBackend<enumeration::Cdd, Rational>);
static_assert(std::is_base_of_v<std::runtime_error, Error> && std::is_base_of_v<Error, NumericalError>);

void basic_types() {
    const Rational third(1, 3);
    expect(abs(-third) * 3 / Rational(7) + 1 - third > Rational(0.5) && third.sign() == 1 && third.str() == "1/3" &&
               Rational(third.gmp()) == third && static_cast<double>(third) < 1,
           "Rational");
    expect(!Bounds<>::free().lower && Bounds<>::at_least(1).lower == 1 && Bounds<>::at_most(2).upper == 2 &&
               Bounds<>::between(1, 1) == Bounds<>::fixed(1),
           "Bounds");
    expect(std::set{Sense::min, Sense::max}.size() + std::set{Method::fast, Method::textbook}.size() +
                   std::set{Algorithm::automatic, Algorithm::primal, Algorithm::dual}.size() +
                   std::set{Phase::image, Phase::minimizers, Phase::values}.size() +
                   std::set{Status::solved, Status::infeasible, Status::unbounded, Status::no_solution, Status::stopped}
                       .size() +
                   std::set{lp::Status::optimal, lp::Status::infeasible, lp::Status::unbounded, lp::Status::failed}
                       .size() +
                   std::set{lp::Place::basic, lp::Place::at_lower, lp::Place::at_upper, lp::Place::at_zero}.size() +
                   std::set{Claim::form, Claim::status, Claim::feasibility, Claim::image, Claim::value,
                            Claim::attainment, Claim::minimality, Claim::multipliers, Claim::incidence}
                       .size() ==
               32,
           "the enumerations");
}

void polyhedra() {
    using Set = Polyhedron<>;
    const Matrix<> I = Matrix<>::Identity(2, 2);
    const Vector<> zero = Vector<>::Zero(2);
    const Cone<> C = Cone<>::orthant(2);
    const Set P = Set::from_generators(Matrix<>{{0, 0}, {4, 0}, {0, 4}});
    const Set Q = Set::from_inequalities(I, Vector<>::Ones(2));
    const Set line = Set::from_inequalities(Matrix<>(0, 2), Vector<>(0), I.topRows(1), zero.head(1));
    expect(!Set().is_defined() && Set::empty(2).is_empty() && Set::whole_space(2).lines().rows() == 2 &&
               line == Set::from_generators(zero.transpose(), Matrix<>(), I.bottomRows(1)),
           "making a polyhedron");
    expect(P.vertices().rows() == 3 && Q.directions().rows() == 2 && P.facets().rows() == 3 &&
               line.equations().rows() == 1 && P.converted<enumeration::Cdd>({}) == P,
           "the lists");
    expect(line.ambient_dimension() == 2 && line.dimension() == 1 && P.contains(zero) && !P.contains(Q) &&
               P.support(Vector<>::Ones(2)) == 4,
           "the questions");
    expect(intersection(P, Q).vertices().rows() == 3 && affine_preimage(P, I, zero) == affine_image(P, I, zero) &&
               affine_preimage(P, I) == affine_image(P, I) && convex_hull(P, P) == P && minkowski_sum(P, Q) == Q &&
               product(P, P).dimension() == 4 && polar(polar(P)) == P && recession_cone(line) == lineality_space(line),
           "the calculus");
    expect(Cone<>::from_inequalities(I).generators() == Cone<>::from_generators(I).normals() && C.dimension() == 2 &&
               C.contains(zero),
           "Cone");
    expect(precedes(P, Q, C) && strictly_precedes(P, Q, C) && equivalent(P, minkowski_sum(P, C), C) &&
               infimum({P, Q}, C) == minkowski_sum(P, C) && supremum({P, Q}, C) == Q,
           "the set order");

    std::stringstream text;
    io::write_polyhedron(text, P, io::Representation::generators);
    const io::PolyhedronFile<> file = io::read_polyhedron(text, "name");
    expect(file.polyhedron == P && file.representation != io::Representation::inequalities && file.is_real &&
               file.warnings.empty(),
           "polyhedron files");
    std::ostringstream output;
    io::write_json(output, P);
    io::write_svg(output, P);
    io::write_off(output, product(P, Set::from_generators(Matrix<>{{0}, {1}})));
    expect(output.str().find("OFF") != std::string::npos, "writing a polyhedron");
}

template <class S>
Model<S> plant() {
    Model<S> model;
    const Variable<S> built = model.decision("built", {0, 10});
    const Variable<S> used = model.auxiliary("used");
    Expression<S> cost = 3 * built;
    cost += used + sum(model.decisions("spare", 1, {0, 0})) + sum(model.auxiliaries("idle", 2, {0, 0})) / 2;
    const Relation<S> capacity = used <= built;
    model.require("capacity", capacity);
    model.require("range", {used, Bounds<S>::at_least(0)});
    model.require("both ways", used >= used - built);
    model.require("equation", used * 2 == used + used);
    model.objective("cost", cost);
    model.objective("shortage", 10 - used);
    model.set_sense(Sense::min);
    model.set_cone(Cone<S>::orthant(2));
    expect(model.value(built, solve(model.set_problem()).minimizers.back().x) == 10 &&
               model.value(used, solve(model.vector_problem()).points.back()) == 10,
           "Model");
    return model;
}

void vector_problems() {
    const VectorProblem<> given = plant<double>().vector_problem();
    const SparseMatrix<> B = given.constraints.B;
    const Constraints<> constraints{.B = B,
                                    .rows = given.constraints.rows,
                                    .columns = given.constraints.columns,
                                    .row_names = {},
                                    .column_names = {}};
    const VectorProblem<> problem{.constraints = constraints,
                                  .P = given.P,
                                  .cone = std::nullopt,
                                  .sense = Sense::min,
                                  .c = std::nullopt,
                                  .objective_names = {}};
    bool is_told = false;
    const Options options{.method = Method::fast,
                          .algorithm = Algorithm::dual,
                          .epsilon = 0,
                          .values = true,
                          .unbounded = false,
                          .multipliers = true,
                          .incidence = true,
                          .threads = 1,
                          .time_limit = 600,
                          .stop = {},
                          .progress = [&](const Progress& now) {
                              is_told = now.phase == Phase::image &&
                                        now.vertices + now.facets + now.done + now.total < 9 &&
                                        now.gap.value_or(0) + now.seconds >= 0;
                          }};
    const VectorResult<> result = solve(problem, options);
    const Result<>& common = result;
    expect(is_told && common.status == Status::solved && common.image.vertices().rows() == 2 && common.c.size() == 2 &&
               common.epsilon == 0 && !common.witness && !common.gap &&
               common.statistics.lps > common.statistics.minimality_lps && common.statistics.seconds > 0,
           "Result");
    expect(result.points.size() == 2 && result.directions.empty() && result.multipliers.size() == 3 &&
               result.incidence.size() == 3 && adjacency(result).size() == 4,
           "VectorResult");
    const GeometricDual<> dual = geometric_dual(problem, result);
    expect(dual.c.size() == 2 && dual.image.vertices().rows() == 3 && dual.facet_of_vertex.size() == 3,
           "GeometricDual");
    const Benson<OwnLp, OwnEnumeration> own(options);
    expect(own.solve(problem).image == result.image &&
               own.project(constraints, problem.P) == project(constraints, problem.P, options),
           "Benson");

    std::stringstream text;
    io::write_json(text, result, dual);
    expect(static_cast<bool>(verify(problem, io::read_result(text, problem, "name"))), "a vector result's file");
    using enum io::SolFile;
    for (const io::SolFile file : {img_p, img_d, adj_p, adj_d, inc_p, inc_d, pre_img_p, pre_img_d, c}) {
        std::ostringstream lines;
        io::write_sol_file(lines, file, problem, result);
        expect(!lines.str().empty(), "a .sol file");
    }
}

void set_problems() {
    const SetProblem<> problem = plant<double>().set_problem();
    SetResult<> result =
        SetOpt<OwnLp, enumeration::Cdd>(Options()).solve(SetProblem<>(problem.relaxation(), problem.decisions()));
    const Minimizer<> last = result.minimizers.back();
    expect(last.value.vertices().rows() == 2 && result.directions.empty() && result.proven.size() == 2, "SetResult");
    const std::vector<Vector<>> both{result.minimizers.front().x, last.x};
    expect(is_minimizer(problem, last.x) && is_finite_infimizer(problem, both) && is_pre_solution(problem, both) &&
               is_solution(problem, both, {}),
           "the predicates");
    const Explorer explorer(problem, Options());
    const Evaluation<> evaluation = explorer.evaluate(last.x);
    expect(evaluation.x == last.x && evaluation.value == explorer.value(last.x) && evaluation.is_minimizer &&
               !evaluation.better && !evaluation.witness &&
               Explorer<lp::Glpk, enumeration::Cdd>(problem).choose(Matrix<>{{40, 0}}).minimizers.front().x == last.x,
           "Explorer");
    expect(throws<InputError>([&] { return explorer.value(-last.x); }) &&
               throws<Interrupted>([&] { return Explorer(problem, {.time_limit = 0}); }),
           "the exceptions");
    expect(solve(SetProblem(Matrix<>{{1}}, Matrix<>{{1}}, Vector<>{{0}}, Cone<>::orthant(1), Sense::min))
                   .witness.value()
                   .y.size() == 1,
           "the paper's form");

    std::stringstream text;
    io::write_problem(text, problem);
    const io::ProblemFile<Rational> file = io::read_problem<Rational>(text, "name");
    expect(file.warnings.empty() && solve(std::get<SetProblem<Rational>>(file.problem)).image ==
                                        solve(plant<Rational>().set_problem()).image,
           "problem files");
    std::ostringstream output;
    const io::PlotLabels labels = io::plot_labels(problem);
    io::write_svg(output, result, {.title = "title", .objectives = labels.objectives, .decisions = labels.decisions});
    io::write_json(output, result);
    io::write_json(output, evaluation);
    expect(output.str().find("is_minimizer") != std::string::npos, "writing a set result");
    expect(throws<InputError>([] { return io::read_problem("no such file"); }) &&
               throws<InputError>([] { return io::read_polyhedron("no such file"); }) &&
               throws<InputError>([&] { return io::read_result("no such file", problem); }),
           "reading a path");

    result.minimizers.pop_back();
    const Verdict<> verdict = verify(problem, result);
    expect(!verdict && verdict.refuted == Claim::attainment && !verdict.message.empty() &&
               verdict.witness.x.size() + verdict.witness.y.size() == 2,
           "Verdict");
}

} // namespace release_1

int main() {
    release_1::basic_types();
    release_1::polyhedra();
    release_1::vector_problems();
    release_1::set_problems();
    return release_1::failures == 0 ? 0 : 1;
}

#include "support/case_count.hpp"
#include "support/catch.hpp"
#include "support/comparison.hpp"
#include "support/enumerable_problems.hpp"
#include "support/mixed_problems.hpp"

#include <setopt/io/read.hpp>
#include <setopt/polyhedron/calculus.hpp>
#include <setopt/setopt.hpp>

#include <sstream>

namespace choose_tests {

using namespace setopt;
using support::Dice;
using support::vector_of;
using Point = Vector<Rational>;
using Set = Polyhedron<Rational>;

template <class Scalar>
Preference<Scalar> in(const Preference<Rational>& exact) {
    const auto cast = [](const Rational& number) { return static_cast<Scalar>(number); };
    Preference<Scalar> own{detail::converted(exact.weights, cast), exact.lexicographic};
    for (const auto& [level, weight, absolute, relative] : exact.priorities) {
        own.priorities.push_back({level, cast(weight), cast(absolute), cast(relative)});
    }
    for (const auto& [from, to] : {std::pair(&exact.near, &own.near), {&exact.limits, &own.limits}}) {
        for (const std::optional<Rational>& entry : *from) {
            to->push_back(entry ? std::optional(cast(*entry)) : std::nullopt);
        }
    }
    own.reach = detail::converted(exact.reach, cast);
    return own;
}

/// Answers questions from whole images, one for each choice of the integers, by the calculus of polyhedra.
class Fronts {
public:
    Fronts(const VectorProblem<Rational>& problem, std::vector<Set> images)
        : parts(std::move(images)), Z(detail::all_normals(detail::ordering_cone(problem)).transpose()) {
        Z *= Rational(problem.sense == Sense::min ? 1 : -1);
        if (const auto senses = senses_of(problem)) {
            Z.setZero();
            for (Index i = 0; i < Z.rows(); ++i) {
                Z(i, i) = (*senses)[i] == Sense::min ? 1 : -1;
            }
        }
        std::erase_if(parts, [](const Set& part) { return part.is_empty(); });
    }

    std::vector<Set> parts;
    Matrix<Rational> Z; ///< less is better in each row

    /// Keeps what has w * y <= bound.
    void cut(const Point& w, const Rational& bound) {
        const Set side = Set::from_inequalities(Matrix<Rational>(-w.transpose()), vector_of<Rational>({-bound}));
        for (Set& part : parts) {
            part = intersection(part, side);
        }
        std::erase_if(parts, [](const Set& part) { return part.is_empty(); });
    }

    /// Nothing if w * y is unbounded.
    [[nodiscard]] std::optional<Rational> least(const Point& w) const {
        std::optional<Rational> best;
        for (const Set& part : parts) {
            const std::optional<Rational> most = part.support(-w);
            if (!most) {
                return std::nullopt;
            }
            best = std::min(best.value_or(-*most), -*most);
        }
        return best;
    }

    [[nodiscard]] bool is_nondominated(const Point& y) const {
        Fronts better = *this;
        for (Index k = 0; k < Z.rows(); ++k) {
            better.cut(Z.row(k), Z.row(k).dot(y));
        }
        const Point sum = Z.colwise().sum();
        return better.least(sum) == sum.dot(y);
    }
};

Preference<Rational> random_preference(const Fronts& fronts, bool has_senses, Dice& dice) {
    const Index q = fronts.Z.cols();
    const auto somewhere = [&](Index i) -> Rational {
        Rational step(dice.between(-2, 3), 2);
        if (fronts.parts.empty()) {
            return step;
        }
        const Matrix<Rational>& vertices = fronts.parts.front().vertices();
        return vertices(dice.between(0, static_cast<int>(vertices.rows()) - 1), i) + step;
    };
    Preference<Rational> asked;
    const int kind = has_senses ? dice.between(0, 3) : 0;
    asked.lexicographic = kind == 1 || kind == 2;
    asked.weights.setZero(kind == 0 ? q : 0);
    for (Index k = 0; kind == 0 && k < fronts.Z.rows(); ++k) {
        asked.weights += Point(fronts.Z.row(k)) * Rational(dice.between(k == 0 ? 1 : 0, 2), 10);
    }
    for (Index i = 0; has_senses && i < q; ++i) {
        asked.limits.push_back(dice.one_in(4) ? std::optional(somewhere(i)) : std::nullopt);
        if (kind == 2) {
            asked.priorities.push_back({dice.between(0, 2), dice.between(0, 2), Rational(dice.between(0, 1), 2),
                                        Rational(dice.between(0, 1), 4)});
        } else if (kind == 3) {
            asked.near.push_back(i == 0 || !dice.one_in(4) ? std::optional(somewhere(i)) : std::nullopt);
        }
    }
    return asked;
}

/// The largest shortfall of y, and whether any outcome has a smaller one.
void check_shortfall(Fronts fronts, const std::vector<std::optional<Rational>>& wish, const Point& y,
                     const ChoiceResult<Rational>& choice) {
    std::optional<Rational> worst;
    for (Index i = 0; i < y.size(); ++i) {
        if (wish[i]) {
            const Rational own = fronts.Z(i, i) * (y(i) - *wish[i]) / choice.extents(i);
            worst = std::max(worst.value_or(own), own);
        }
    }
    REQUIRE(choice.shortfall == worst);
    for (Index i = 0; i < y.size(); ++i) {
        if (wish[i]) {
            const Rational less = *worst - Rational(1, 1'000'000'000);
            fronts.cut(fronts.Z.row(i), fronts.Z(i, i) * *wish[i] + less * choice.extents(i));
        }
    }
    CHECK(fronts.parts.empty());
}

/// `w` is that of the weights, in the sense of minimizing.
void check_choice(const Fronts& whole, const Preference<Rational>& asked, const Point& w,
                  const ChoiceResult<Rational>& choice) {
    Fronts left = whole;
    for (Index i = 0; i < std::ssize(asked.limits); ++i) {
        if (asked.limits[i]) {
            left.cut(whole.Z.row(i), whole.Z(i, i) * *asked.limits[i]);
        }
    }
    REQUIRE((choice.status == Status::infeasible) == left.parts.empty());
    if (left.parts.empty()) {
        REQUIRE(choice.nearest.rows() == (whole.parts.empty() ? 0 : 1));
        if (!whole.parts.empty()) {
            check_shortfall(whole, asked.limits, choice.nearest.row(0), choice);
        }
        return;
    }
    const Index q = whole.Z.cols();
    std::vector<std::pair<Point, Priority<Rational>>> stages;
    if (w.size() > 0) {
        stages.emplace_back(w, Priority<Rational>());
    }
    for (int rank = 0; asked.lexicographic && rank < std::max<Index>(q, 3); ++rank) {
        std::optional<std::pair<Point, Priority<Rational>>> stage;
        for (Index i = 0; i < q; ++i) {
            const Priority<Rational> own = asked.priorities.empty() ? Priority<Rational>() : asked.priorities[i];
            if (asked.priorities.empty() ? i == rank : own.level == 2 - rank) {
                auto& [sum, loose] = stage ? *stage : stage.emplace(Point::Zero(q), own);
                sum += own.weight * Point(whole.Z.row(i));
                loose = {0, 1, std::max(loose.absolute, own.absolute), std::max(loose.relative, own.relative)};
            }
        }
        if (stage) {
            stages.push_back(*stage);
        }
    }
    for (const auto& [sum, loose] : stages) {
        const std::optional<Rational> best = left.least(sum);
        if (!best) {
            REQUIRE(choice.status == Status::unbounded);
            CHECK(sum.dot(choice.witness->y) < 0);
            return;
        }
        const bool is_last = &sum == &stages.back().first;
        left.cut(sum, *best + (is_last ? Rational(0) : std::max(loose.absolute, loose.relative * abs(*best))));
    }
    if (choice.status != Status::solved) {
        REQUIRE((choice.status == Status::no_solution || !asked.near.empty()));
        const Point gain = whole.Z * choice.witness->y;
        CHECK(gain.minCoeff() < 0);
        CHECK((choice.status == Status::unbounded || gain.maxCoeff() <= 0));
        return;
    }
    CHECK(whole.is_nondominated(choice.outcome));
    CHECK(std::ranges::any_of(left.parts, [&](const Set& part) { return part.contains(choice.outcome); }));
    if (!asked.near.empty()) {
        check_shortfall(left, asked.near, choice.outcome, choice);
    }
}

/// Asks a random question in both scalars.
void check_problem(const VectorProblem<Rational>& exact, const VectorProblem<double>& rough, std::vector<Set> images,
                   std::uint64_t seed) {
    const Fronts whole(exact, std::move(images));
    const bool has_senses = senses_of(exact).has_value();
    Dice dice(seed);
    Preference<Rational> asked = random_preference(whole, has_senses, dice);
    const Point w = asked.weights;
    if (w.size() > 0 && w.isZero(0)) {
        return;
    }
    asked.weights = has_senses ? Point(w.cwiseAbs()) : Point(w * Rational(exact.sense == Sense::min ? 1 : -1));
    const ChoiceResult<Rational> choice = choose(exact, asked);
    check_choice(whole, asked, w, choice);
    const ChoiceResult<double> near = choose(rough, in<double>(asked));
    REQUIRE(near.status == choice.status);
    if (choice.status == Status::solved) {
        CHECK(exact.P * choice.minimizers.at(0).x == choice.outcome);
        CHECK((rough.P * near.minimizers.at(0).x - near.outcome).norm() <= 1e-9 * (1 + near.outcome.norm()));
        // Otherwise several outcomes may be right.
        const auto is_bounded = [&](const auto& z) { return whole.least(z).has_value(); };
        const bool is_unique = has_senses && (asked.near.empty() || exact.P.rows() <= 2) &&
                               std::all_of(whole.Z.rowwise().begin(), whole.Z.rowwise().end(), is_bounded) &&
                               asked.priorities.empty() && w.size() == 0;
        const Vector<double> y = detail::converted(choice.outcome, detail::ToDouble());
        const Vector<double> sum = detail::converted(w, detail::ToDouble());
        CHECK((is_unique      ? (near.outcome - y).norm()
               : w.size() > 0 ? std::abs(sum.dot(near.outcome - y))
                              : 0) <= 1e-8 * (1 + y.norm()));
    }
}

template <class Scalar>
VectorProblem<Scalar> continuous_problem(std::uint64_t seed) {
    auto problem = support::random_vector_problem<Scalar>(seed, {.boxed = seed % 2 == 0, .any_cone = seed % 7 == 0});
    if (!problem.cone && seed % 3 == 0) {
        std::vector<Sense> senses(problem.P.rows(), Sense::min);
        senses.front() = Sense::max;
        set_senses(problem, senses);
    }
    return problem;
}

TEST_CASE("One answer agrees with the whole image, for any status, senses and cone") {
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_CHOICES", 60); ++seed) {
        CAPTURE(seed);
        const VectorProblem<Rational> exact = continuous_problem<Rational>(seed);
        check_problem(exact, continuous_problem<double>(seed), {solve(exact).image}, seed);
    }
}

TEST_CASE("One answer agrees with all choices of the integers") {
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_CHOICES", 60) / 4; ++seed) {
        CAPTURE(seed);
        const support::EnumerableProblem problem = support::enumerable_problem(seed, seed % 2 == 0);
        std::vector<Set> images;
        for (const support::EnumeratedSlice& slice : support::all_slices(problem)) {
            images.push_back(slice.image);
        }
        check_problem(problem.exact, problem.in<double>(), images, seed);
    }
}

TEMPLATE_TEST_CASE("In a set problem the answer is a minimizer that reaches the outcome", "", double, Rational) {
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_CHOICES", 60) / 6; ++seed) {
        CAPTURE(seed);
        const SetProblem<TestType> problem =
            seed % 3 == 0 ? SetProblem(support::random_mixed_problem<TestType>(seed, 2), {0, 1, 2})
                          : support::random_set_problem<TestType>(seed, {.boxed = true, .most_objectives = 3});
        const Preference<TestType> asked{.weights = detail::ordering_cone(problem.relaxation()).normals().col(0)};
        const ChoiceResult<TestType> choice = choose(problem, asked);
        REQUIRE(choice.status == Status::solved);
        CHECK(choice.outcome == choose(problem.relaxation(), asked).outcome);
        const Evaluation<TestType> evaluation = Explorer(problem).evaluate(choice.minimizers.at(0).x);
        CHECK(evaluation.is_minimizer);
        CHECK(evaluation.value.contains(choice.outcome));
    }
}

TEST_CASE("The nearest points can be reached together, and none that are nearer") {
    int infeasible = 0;
    for (std::uint64_t seed = 0; seed < case_count("SETOPT_CHOICES", 60) / 4; ++seed) {
        CAPTURE(seed);
        const auto problem = support::random_set_problem<Rational>(
            seed, {.boxed = true, .most_objectives = 3, .any_cone = seed % 4 == 0});
        Dice dice(seed);
        const Matrix<Rational> points =
            Matrix<Rational>::NullaryExpr(2, problem.relaxation().P.rows(), [&] { return dice.between(-2, 2); });
        const auto check = [&](const auto& own) {
            const ChoiceResult<Rational> choice = choose(own, {.reach = points});
            if (choice.status == Status::infeasible) {
                ++infeasible;
                const Matrix<Rational> moves = choice.nearest - points;
                CHECK((moves * choice.extents.cwiseInverse().asDiagonal()).cwiseAbs().maxCoeff() == choice.shortfall);
                CHECK(choose(own, {.reach = choice.nearest}).status != Status::infeasible);
                CHECK(choose(own, {.reach = points + moves * Rational(999, 1000)}).status == Status::infeasible);
            }
        };
        check(problem);
        check(problem.relaxation());
    }
    CHECK(infeasible > 5);
}

/// Its front has the vertices (0, 6), (1, 3), (3, 1) and (6, 0), all moved by 10 in a.
template <class Scalar = double>
io::ProblemFile<Scalar> bend(const std::string& first = "", const std::string& second = "") {
    std::istringstream text("Minimize multi-objectives\n a: " + first + "\n x + 10\n b: " + second +
                            "\n y\nSubject To\n 3 x + y >= 6\n x + y >= 4\n x + 3 y >= 6\nEnd\n");
    return io::read_problem<Scalar>(text, "bend.lp", {.priorities = true});
}

TEMPLATE_TEST_CASE("A file's priorities, weights and tolerances decide a lexicographic choice", "", double, Rational) {
    const auto outcome = [](const std::string& first, const std::string& second) {
        const auto file = bend<TestType>(first, second);
        CHECK(file.warnings.empty());
        return choose(std::get<0>(file.problem), {.lexicographic = true, .priorities = file.priorities}).outcome;
    };
    CHECK(outcome("", "") == vector_of<TestType>({10, 6}));
    CHECK(outcome("Priority=1", "Priority=2 AbsTol=1e-06") == vector_of<TestType>({16, 0}));
    CHECK(outcome("Priority=1", "Priority=1 Weight=2") == vector_of<TestType>({13, 1}));
    CHECK(outcome("Priority=2 AbsTol=1 RelTol=0.2", "AbsTol=5") == vector_of<TestType>({12, 2}));
    CHECK(outcome("Priority=2 AbsTol=1 RelTol=0.01", "") == vector_of<TestType>({11, 3}));
    CHECK(outcome("Priority=2 AbsTol=100", "") == vector_of<TestType>({16, 0}));
}

TEST_CASE("A wish and limits count in units of the extents") {
    const VectorProblem<> problem = std::get<0>(bend().problem);
    const ChoiceResult<> near = choose(problem, {.near = {10.0, 1.0}});
    CHECK(near.outcome == vector_of({11.5, 2.5}));
    CHECK(near.extents == vector_of({6, 6}));
    CHECK(near.shortfall == 0.25);
    const ChoiceResult<> none = choose(problem, {.limits = {10.0, 1.0}});
    CHECK(none.status == Status::infeasible);
    CHECK(none.minimizers.empty());
    CHECK(support::equal(none.nearest, support::rows_of({{11.5, 2.5}})));
}

TEST_CASE("A demand may miss the front by the digits that a typed number lacks") {
    const VectorProblem<> problem = std::get<0>(bend().problem);
    CHECK(choose(problem, {.limits = {10.33333333333, 5.0}}).outcome(1) == Approx(5));
    CHECK(choose(problem, {.reach = support::rows_of({{10.333333333, 5}})}).outcome(1) == Approx(5));
    CHECK(choose(problem, {.limits = {10.33333, 5.0}}).status == Status::infeasible);
}

TEST_CASE("With integers, a demand that is copied from a report gets its own point") {
    const double sign = GENERATE(1, -1);
    const auto problem_with = [&](double step) {
        Model model;
        const auto x = model.auxiliary("x", {0, 5}, Kind::integer);
        model.objective("rest", sign * (5 - x));
        model.objective("steps", sign * step * x);
        VectorProblem<> problem = model.vector_problem();
        problem.sense = sign > 0 ? Sense::min : Sense::max;
        return problem;
    };
    const auto rest_within = [&](double step, double limit) {
        return sign * choose(problem_with(step), {.limits = {std::nullopt, sign * limit}}).outcome(0);
    };
    CHECK(rest_within(1.0 / 3, 1.333333333) == 1);
    CHECK(rest_within(1.0 / 3, 1.333333332) == 2);
    CHECK(rest_within(1.0 / 3, 1.33333) == 2);
    CHECK(rest_within(1234567, 4938267) == 2);
    const Preference<> reach{.lexicographic = true, .reach = sign * support::rows_of({{2, 1.333333333}})};
    CHECK(choose(problem_with(1.0 / 3), reach).outcome(0) == sign);
}

TEST_CASE("Points to reach give the part of a vector problem's front that passes them") {
    const ChoiceResult<> choice =
        choose(std::get<0>(bend().problem), {.reach = support::rows_of({{12, 9}, {20, 4.5}})});
    CHECK(support::equal(choice.image.vertices(), support::rows_of({{10.5, 4.5}, {11, 3}, {12, 2}})));
    CHECK(choice.outcome == vector_of({11, 3}));
}

TEST_CASE("A weight that doubles cannot see still breaks ties") {
    VectorProblem<> problem = std::get<0>(bend().problem);
    problem.constraints.columns[1].upper = 100;
    problem.P.row(1) *= -1;
    CHECK(choose(problem, {.weights = vector_of({1, 1e-30})}).outcome == vector_of({10, -100}));
}

TEST_CASE("A stop gives its status, and a question without meaning is refused") {
    VectorProblem<> problem = std::get<0>(bend().problem);
    CHECK(choose(problem, {.near = {1.0, 1.0}}, {.time_limit = 0}).status == Status::stopped);
    CHECK(choose(SetProblem(problem, {0}), {.lexicographic = true}, {.time_limit = 0}).status == Status::stopped);
    CHECK_THROWS_WITH(choose(problem, {}), mentions("a choice needs"));
    CHECK_THROWS_WITH(choose(problem, {.weights = vector_of({1, -1})}), mentions("'b' is negative"));
    CHECK_THROWS_WITH(choose(problem, {.weights = vector_of({0, 0})}), mentions("all weights are 0"));
    CHECK_THROWS_WITH(choose(problem, {.limits = {1.0}}), mentions("limits has 1 entries"));
    CHECK_THROWS_WITH(choose(problem, {.lexicographic = true, .near = {1.0, 1.0}}), mentions("exclude each other"));
    problem.cone = Cone<>::from_generators(support::rows_of({{2, -1}, {-1, 2}}));
    CHECK_THROWS_WITH(choose(problem, {.lexicographic = true}), mentions("no orthant"));
    CHECK_THROWS_WITH(choose(problem, {.weights = vector_of({1, 0})}), mentions("dual of the ordering cone"));
}

} // namespace choose_tests

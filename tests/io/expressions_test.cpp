#include "io/samples.hpp"
#include "support/catch.hpp"

#include <setopt/io/expressions.hpp>
#include <setopt/model/projection.hpp>
#include <setopt/model/warnings.hpp>

#include <string>
#include <vector>

namespace expression_tests {

using setopt::Matrix;
using setopt::Rational;
using setopt::Sense;
using Texts = std::vector<std::string>;

/// The coefficients of x, y[a,b] and z, and the constant.
std::vector<double> numbers_of(const setopt::LinearForm<>& form) {
    return {form.coefficients.coeff(0), form.coefficients.coeff(1), form.coefficients.coeff(2), form.constant};
}

TEST_CASE("an expression is a sum of multiples of objectives, rows, variables and patterns") {
    const auto [text, name, numbers] = GENERATE(table<std::string, std::string, std::vector<double>>({
        {"all = 2 x* - z + 5", "all", {2, 0, -1, 5}},
        {"all=*", "all", {1, 1, 1, 0}},
        {"x + y[a,b] + x", "x + y[a,b] + x", {2, 1, 0, 0}},
        {"-x - -2 z", "-x - -2 z", {-1, 0, 2, 0}},
        {"- x + 1/4 * z - 1e1", "- x + 1/4 * z - 1e1", {-1, 0, 0.25, -10}},
        {"k = profit / 1000", "k", {0.003, 0.002, -0.001, 0.005}},
        {"d = 3 mix + 0.1 x + 0.2 y[* + 0.1 y[a,b]", "d", {3.1, 0.3, -0.3, 0}},
        {"p = 2 (x - (z + 1)) * 3", "p", {6, 0, -6, -6}},
        {"row:2", "mix", {1, 0, -0.1, 0}},
        {"column:3", "z", {0, 0, 1, 0}},
        {"r = row:1-3 - column:1", "r", {1, 2, 0.9, 0}},
    }));
    CAPTURE(text);
    Texts warnings;
    const auto problem = io_test::vector_problem(io_test::lp);
    const auto form = setopt::io::parse_expression(problem, text, warnings);
    CHECK(form.name == name);
    CHECK(numbers_of(form) == numbers);
    CHECK(warnings.empty());
}

TEST_CASE("what is no expression is refused with the cause") {
    const auto [text, cause] = GENERATE(table<std::string, std::string>({
        {"x+z", "with blanks around its operators"},
        {"2x", "with blanks around its operators"},
        {"x * z", "is no multiple of one term"},
        {"1 / 2 x", "as in '1/2 x'"},
        {"x + 2 *", "a term is missing"},
        {"x z", "there is no objective, row or variable 'x z'"},
        {"x +", "a term is missing"},
        {"a =", "a term is missing"},
        {"", "a term is missing"},
        {"= x", "is no expression"},
        {"x <= 3", "is no expression"},
        {"a = 1 + 2", "has no variable"},
        {"x / 0", "divides by zero"},
        {"w*", "there is no variable 'w*'"},
        {"row:4", "'4' is not one of the rows 1 to 3"},
        {"column:4", "'4' is not one of the columns 1 to 3"},
        {"1e300 1e300 x", "outside the range of doubles"},
        {std::string(99, '(') + "x" + std::string(99, ')'), "nested more than"},
    }));
    CHECK_THROWS_WITH(io_test::read(io_test::lp, {{{text}}}), mentions(cause));
}

TEST_CASE("a name stays that name, whatever it looks like") {
    const std::string mps = "NAME\nROWS\n N c\n L 2\nCOLUMNS\n a=b 2 7\n -a 2 8\n a c 1\n a* c 1\nENDATA\n";
    const auto problem = io_test::vector_problem(mps, {{{"a=b"}, {"-a"}, {"a*"}, {"2"}, {"3 2 - a=b + 2.0"}}});
    CHECK(problem.P == Matrix<>{{1, 0, 0, 0, 0}, {0, 1, 0, 0, 0}, {0, 0, 0, 1, 0}, {7, 8, 0, 0, 0}, {20, 24, 0, 0, 2}});
    CHECK_THROWS_WITH(io_test::read(mps, {{{"a + 2"}}}), mentions("'2' is both a number and a name"));
}

TEST_CASE("rows go by number, and lose their bounds when freed") {
    const std::string text = "Maximize 0\nst\n a + b <= 10\n 2 a + 5 b > 1\n 4 a + b > 2\nEnd\n";
    const setopt::io::ReadOptions options{.objectives = {{"row:2", Sense::max}, {"3", Sense::max}},
                                          .free = {"2", "row:3"}};
    const auto problem = io_test::vector_problem<Rational>(text, options);
    CHECK(problem.objective_names == Texts{"row:2", "row:3"});
    CHECK(problem.constraints.rows == std::vector<setopt::Bounds<Rational>>{{std::nullopt, 10}, {}, {}});
    CHECK(solve(problem).image.vertices() == Matrix<Rational>{{20, 40}, {50, 10}});
    CHECK_THAT(io_test::only_warning(text, options), mentions("'3' is taken as row:3"));
    CHECK_THROWS_WITH(io_test::read(io_test::lp, {.free = {"Mix"}}),
                      mentions("no row 'Mix'; the nearest names are 'mix'"));
}

TEST_CASE("a problem without names takes expressions in numbers, and keeps its decisions") {
    const auto file = io_test::read(io_test::json, {{{"column:2 - row:1 + 4"}, {"column:3", Sense::max}}});
    const auto& problem = std::get<setopt::SetProblem<>>(file.problem);
    CHECK(problem.relaxation().P == Matrix<>{{-1, 1, -1, 4}, {0, 0, 1, 0}});
    CHECK(variable_names(problem) == Texts{"x1"});
}

TEST_CASE("a pattern alone is an axis for each variable, and an expression is one axis") {
    Texts warnings;
    const auto model = io_test::vector_problem(io_test::lp);
    const auto axes = setopt::io::parse_axes(model, {"3,*", "s = * + 1, profit", "row:1-2"}, warnings);
    const auto problem = projection_problem(model, axes);
    CHECK(problem.objective_names == Texts{"z", "x", "y[a,b]", "s", "profit", "cap", "mix"});
    CHECK(problem.P.middleRows(2, 3) == Matrix<>{{0, 1, 0, 0}, {1, 1, 1, 1}, {3, 2, -1, 5}});
    CHECK_THROWS_WITH(setopt::io::parse_axes(model, {"x", "1"}, warnings), mentions("'x' is listed twice"));
    const auto near = projection_problem(model, setopt::io::parse_axes(model, {"profit"}, warnings), 0.5);
    const auto best = solve(model).image.vertices()(0, 0);
    CHECK(solve(near).image.vertices().isApprox(Matrix<>{{best / 2}, {best}}));
}

TEST_CASE("half of a flux that cobrapy has split draws a warning") {
    const std::string text = "Maximize\n grow\nst\n air_reverse_1a2b3 - air - 2 grow + grow_reverse_77 = 0\n"
                             "Bounds\n grow_reverse_77 = 0\nEnd\n";
    const auto warning = [&](const std::string& objective) { return io_test::only_warning(text, {{{objective}}}); };
    CHECK_THAT(warning("air"), mentions("the net flux is 'air - air_reverse_1a2b3'"));
    CHECK_THAT(warning("air*"), mentions("adds up both directions"));
    CHECK(warning("air - air_reverse*") == "0 warnings");
    CHECK(warning("grow") == "0 warnings");
}

TEST_CASE("the bound of a row that is an objective draws a warning only if it cuts the front") {
    const auto [bound, objective, effect] = GENERATE(table<std::string, std::string, std::string>({
        {"<= 30", "waste", "upper bound cuts the front off; --free 'waste'"},
        {"<= 30", "kept = 7 - waste / 10", "upper bound cuts the front off"},
        {">= 20", "waste", "lower bound cuts the front off"},
        {"= 20", "waste", "right side cuts the front off"},
        {"<= 2", "waste", "may be why there is no feasible point"},
        {"<= 30\nGenerals\n a b", "waste", "may cut the front off"},
        {"<= 40", "waste", ""},
        {">= 10", "waste", ""},
        {"<= 41", "waste", ""},
        {"<= 1000\nGenerals\n a b", "waste", ""},
        {"<= 30", "a", ""},
    }));
    CAPTURE(bound, objective);
    const auto problem =
        io_test::vector_problem("Minimize\n cost: 2 a + 5 b\nst\n a + b >= 10\n waste: 4 a + b " + bound + "\nEnd\n",
                                {{{"cost"}, {objective, objective.starts_with("kept") ? Sense::max : Sense::min}}});
    const Texts warnings = cut_front_warnings(problem, solve(problem, {.epsilon = GENERATE(0.0, 12.0)}));
    REQUIRE(warnings.size() == (effect.empty() ? 0 : 1));
    for (const std::string& warning : warnings) {
        CHECK_THAT(warning, mentions(effect));
    }
}

} // namespace expression_tests

#include "io/samples.hpp"
#include "support/catch.hpp"

#include <string>
#include <vector>

namespace math_opt_format_tests {

using io_test::mof;
using io_test::replaced;
using setopt::Rational;
using Bounds = setopt::Bounds<>;

TEST_CASE("MathOptFormat gives the same model as MPS") {
    CHECK(io_test::rewritten<Rational>(mof) == io_test::rewritten<Rational>(io_test::mps));
    CHECK(io_test::vector_problem(mof).constraints.row_names == std::vector<std::string>{"cap", "mix", "link"});
}

TEST_CASE("version 0.4 and further keys are read") {
    const std::string old =
        replaced(replaced(mof, R"("type": "Variable", "name")", R"("type": "SingleVariable", "variable")"), R"("type")",
                 R"("head")");
    CHECK(io_test::rewritten(replaced(old, R"(1, "minor": 7)", R"(0, "minor": 4)")) == io_test::rewritten(mof));
    const auto with_key = [](const std::string& key) { return replaced(mof, "7},", "7}, \"" + key + "\": [],"); };
    CHECK(io_test::read(with_key("$schema")).warnings.empty());
    CHECK(io_test::rewritten(with_key("solver")) == io_test::rewritten(mof));
    CHECK_THAT(io_test::only_warning(with_key("solver")), mentions("line 1: the key 'solver' is ignored"));
    CHECK_THROWS_WITH(io_test::read(with_key("constraints")), mentions("a duplicate of the key 'constraints'"));
}

TEST_CASE("vector functions give several objectives and several rows") {
    const auto problem = io_test::vector_problem(R"({"version": {"major": 1, "minor": 2},
        "variables": [{"name": "a"}, {"name": "b"}],
        "objective": {"sense": "min", "function": {"type": "VectorOfVariables", "variables": ["b", "a"]}},
        "constraints": [
          {"function": {"type": "VectorAffineFunction", "constants": [0, -3], "terms": [
             {"output_index": 2, "scalar_term": {"coefficient": 0.1, "variable": "a"}},
             {"output_index": 1, "scalar_term": {"coefficient": 4, "variable": "b"}},
             {"output_index": 2, "scalar_term": {"coefficient": 0.2, "variable": "a"}}]},
           "set": {"type": "Nonnegatives", "dimension": 2}},
          {"function": {"type": "VectorOfVariables", "variables": ["a", "b"]},
           "set": {"type": "HyperRectangle", "lower": [1, "-Inf"], "upper": [2, 7]}}]})");
    CHECK(problem.P == setopt::Matrix<>{{0, 1, 0}, {1, 0, 0}});
    CHECK(problem.objective_names == std::vector<std::string>{"b", "a"});
    CHECK(problem.constraints.row_names == std::vector<std::string>(4));
    CHECK(setopt::Matrix<>(problem.constraints.B) == setopt::Matrix<>{{0, 4, 0}, {0.3, 0, -3}, {1, 0, 0}, {0, 1, 0}});
    CHECK(problem.constraints.rows ==
          std::vector{Bounds::at_least(0), Bounds::at_least(0), Bounds::between(1, 2), Bounds::at_most(7)});
}

TEST_CASE("a relaxed binary keeps the bounds that it has besides") {
    const std::string text = replaced(
        mof, "}}]}\n", R"(}}, {"function": {"type": "Variable", "name": "y[a,b]"}, "set": {"type": "ZeroOne"}}]})");
    CHECK_THAT(io_test::only_warning(text, {.relax = true}), mentions("line 13: integrality is dropped for 'y[a,b]'"));
    CHECK(io_test::vector_problem(text, {.relax = true}).constraints.columns[1] == Bounds::between(0, 1));
}

TEST_CASE("a wrong or unsupported MathOptFormat file is refused with the file, the line and the cause") {
    const auto [from, to, message] = GENERATE(table<std::string, std::string, std::string>({
        {R"("major": 1)", R"("major": 2)", R"(line 1: "major" is above 1)"},
        {R"({"name": "z"})", R"({"name": "x"})", "line 2: \"name\" is a duplicate of the variable 'x'"},
        {R"("max")", R"("most")", "line 3: \"sense\" is 'most'"},
        {R"(-0.1, "variable": "z")", R"(-0.1, "variable": "w")", "line 9: \"variable\" is 'w', which is not among"},
        {R"(ScalarAffineFunction", "constant": 5)", R"(ScalarQuadraticFunction", "constant": 5)",
         "line 3: the objective is a 'ScalarQuadraticFunction'"},
        {"Interval", "AllDifferent", "line 12: the variable 'x' lies in the set 'AllDifferent'"},
        {"EqualTo", "SOS1", "line 10: the constraint 'link' lies in the set 'SOS1'"},
        {R"("upper": 4.5)", R"("upper": [4, 5])", "line 6: \"set\" does not have the 1 dimensions"},
    }));
    CHECK_THROWS_WITH(io_test::read(replaced(mof, from, to), {.relax = true}), mentions("sample, " + message));
}

} // namespace math_opt_format_tests

#include "support/catch.hpp"
#include "support/comparison.hpp"

#include <setopt/io/read.hpp>
#include <setopt/io/read_decision.hpp>

#include <sstream>

namespace decision_file_tests {

using namespace setopt;

/// Its variables are a, rest, "f[1,2]" and "a:b"; x is the third and the first.
SetProblem<> plant(bool has_names = true) {
    std::istringstream text("Minimize\n cost: a + rest\nSubject To\n a + rest + f[1,2] + z >= 1\nEnd\n");
    VectorProblem<> problem = std::get<0>(io::read_problem(text, "plant.lp").problem);
    problem.constraints.column_names.back() = "a:b";
    if (!has_names) {
        problem.constraints.column_names.clear();
        problem.objective_names.clear();
    }
    return {problem, {2, 0}};
}

Vector<> read(const std::string& text, std::optional<Index> number = std::nullopt, bool has_names = true) {
    std::istringstream stream(text);
    return io::read_decision(stream, plant(has_names), number, "x.txt");
}

TEST_CASE("A decision is found by name in a result, a table or a list") {
    const std::string text =
        GENERATE(R"({"variables": ["f[1,2]", "a"], "solution": [{"x": ["5/2", -1]}]})",
                 R"({"variables": ["a", "rest", "f[1,2]", "a:b"], "solution": [{"x": [-1, 0, 2.5, 9]}]})",
                 R"({"status": "solved", "x": [0, 0], "better": {"x": [2.5, -1]}})",
                 R"({"a": -1, "f[1,2]": 2.5, "rest": 0})", "[2.5, -1]", "[-1, 0, 2.5, 9]", "2.5\n-1\n",
                 "cost,\"f[1,2]\",a\r\n7,2.5,-1\r\n7.5,2.5,-1\r\n", "My plan\n\n;a;f[1,2]\n0;-1;2,5\n;;\n",
                 "a\tf[1,2]\n-1\t2.5\n", "# Objective value = 7\na:b 9\na -1\nrest 0\nf[1,2] 2.5\n",
                 "a = -1 # note\nf[1,2]: 2.5 (obj:0)\n", "name,value\n\"f[1,2]\",2.5\na,-1\n", "a;-1\nf[1,2];2,5\n",
                 "Optimal\n# Columns 2\na -1\nf[1,2] 2.5\n# Rows 1\nc 3\n# Dual solution values\na 0\n");
    CAPTURE(text);
    CHECK(read(text) == support::vector_of({2.5, -1}));
}

TEST_CASE("A decision's number is that of the report") {
    CHECK(read(R"({"solution": [{"x": [1, 2]}, {"x": [3, 4]}]})", 2) == support::vector_of({3, 4}));
    const std::string rows = "0,5,5,1\n1,5,5,1\n2,3,4,7\n";
    CHECK(read("cost,\"f[1,2]\",a,note\n" + rows, 1) == support::vector_of({3, 4}));
    CHECK(read("cost,\"f[1,2]\",a,minimizer\n" + rows, 7) == support::vector_of({3, 4}));
    CHECK(read("cost,\"f[1,2]\",a,rest\n" + rows, 3) == support::vector_of({3, 4}));
    CHECK(read("plan,\"f[1,2]\",a,note\n" + rows, 2) == support::vector_of({5, 5}));
}

TEST_CASE("Without names, a table may hold the decisions or all variables") {
    CHECK(read("y1,x1,x2\n0,3,4\n", 1, false) == support::vector_of({3, 4}));
    CHECK(read("y1,x1,x2,x3,x4\n0,4,0,3,0\n", 1, false) == support::vector_of({3, 4}));
    CHECK(read("x1 3\nx2 4\n", 1, false) == support::vector_of({3, 4}));
    CHECK(read("x1 4\nx2 0\nx3 3\nx4 0\n", 1, false) == support::vector_of({3, 4}));
}

TEST_CASE("A file that does not tell the decision is refused") {
    const auto [text, cause] = GENERATE(table<std::string, std::string>({
        {"a 1\n", "no value for the decision 'f[1,2]'"},
        {"a 1\nf[1,2] 2\na 1\n", "line 3: the decision 'a' is given twice"},
        {"a 1,5\nf[1,2] 2\n", "line 1: '1,5' holds a comma"},
        {"a,rest\n1,2\n", "no value for the decision 'f[1,2]'"},
        {"a;f[1,2]\n1;2\n3;4\n", "holds 2 decisions"},
        {"a;f[1,2]\n1;2;3\n", "line 2: the row has 3 cells"},
        {"a;f[1,2]\n", "holds no decision"},
        {"1 2 3\n", "3 numbers without names"},
        {R"({"status": "infeasible", "solution": []})", "holds no decision"},
        {R"({"variables": ["a", "b"], "solution": [{"x": [1, 2]}]})", "no value for the decision 'f[1,2]'"},
    }));
    CHECK_THROWS_WITH(read(text), mentions(cause));
    CHECK_THROWS_WITH(read("[1, 2]", 2), mentions("there is no number 2"));
}

} // namespace decision_file_tests

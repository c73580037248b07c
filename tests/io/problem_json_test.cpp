#include "io/samples.hpp"
#include "support/catch.hpp"

#include <string>

using io_test::replaced;
using setopt::Rational;

TEST_CASE("a JSON problem is the paper's form, with its numbers as written") {
    CHECK(io_test::rewritten<Rational>(io_test::json) ==
          "p slp min 3 3 6 2 2\na 1 1 1\na 2 1 -1\na 2 2 1/10\na 3 2 1/3\na 1 3 1\na 3 3 1\no 1 2 1\no 2 3 1\n"
          "i 1 l 0\ni 2 l -1\ni 3 l 1/5\nj 1 f\nj 2 f\nj 3 f\nx 1\ne\n");
    const auto long_numbers =
        io_test::set_problem<Rational>(R"({"A":1,"B":0.10000000000000000001,"b":-100000000000000000001})");
    CHECK(long_numbers.relaxation().constraints.B.coeff(0, 1).str() == "10000000000000000001/100000000000000000000");
    CHECK(long_numbers.relaxation().constraints.rows[0].lower.value().str() == "-100000000000000000001");
}

TEST_CASE("the columns of Z are the cone's normals, and sense may be max") {
    const auto problem =
        io_test::set_problem(replaced(io_test::json, "\n}", R"(, "Z": [[1, 1], [0, 1]], "sense": "MAX"})"));
    CHECK(problem.relaxation().cone.value().normals() == setopt::Matrix<>{{1, 1}, {1, 0}});
    CHECK(problem.relaxation().sense == setopt::Sense::max);
}

TEST_CASE("the shapes that MATLAB's jsonencode writes mean the same as nested lists") {
    const auto [flat, nested] = GENERATE(table<std::string, std::string>({
        {R"({"A":[1,2],"B":[3,4],"b":[5,6],"Z":1})", R"({"A":[[1],[2]],"B":[[3],[4]],"b":[5,6],"Z":[[1]]})"},
        {R"({"A":[1,2],"B":[3,4],"b":5})", R"({"A":[[1,2]],"B":[[3,4]],"b":[5]})"},
        {R"({"A":1,"B":3,"b":5,"Z":[-1,-2]})", R"({"A":[[1]],"B":[[3]],"b":[5],"Z":[[-1,-2]]})"},
        {R"({"A":[],"B":[3,4],"b":[[5],[6]]})", R"({"A":[[],[]],"B":[[3],[4]],"b":[5,6]})"},
        {R"({"A":[1,2],"B":[3,4],"b":[[5,6]]})", R"({"A":[[1],[2]],"B":[[3],[4]],"b":[5,6]})"},
    }));
    CHECK(io_test::rewritten(flat) == io_test::rewritten(nested));
}

TEST_CASE("a single normal orders by a halfplane") {
    const auto problem = io_test::set_problem<Rational>(replaced(io_test::json, "\n}", ",\n\"Z\": [1, 1]}"));
    CHECK(problem.relaxation().cone.value().normals() == setopt::Matrix<Rational>{{1}, {1}});
    CHECK(problem.relaxation().cone.value().lines().cols() == 1);
}

TEST_CASE("a wrong JSON problem is refused with the file, the line and the cause") {
    const auto [from, to, message] = GENERATE(table<std::string, std::string, std::string>({
        {"[0.1, 0]", "[0,1, 0]", R"(line 3: "B" is ragged: row 2 has 3 entries, but row 1 has 2)"},
        {"[0.1, 0]", "\n[0.1]", R"(line 4: "B" is ragged)"},
        {"[[1], [-1], [0]]", "[[1], [-1]]", R"(line 2: "A" has 2 rows, but needs 3)"},
        {"[[1], [-1], [0]]", "[[1, -1, 0]]", R"(line 2: "A" has 1 rows, but needs 3)"},
        {"[0, -1, 2e-1]", "[[0, 1], [1, 2]]", R"(line 4: "b" is a matrix)"},
        {"0.1", "null", R"(line 3: "B" holds null)"},
        {"0.1", "true", R"(line 3: "B" holds true or false where a number should be)"},
        {"0.1", "[1]", R"(line 3: "B" holds a list where a number should be)"},
        {"1/3", "0,3", R"(line 3: "B" holds a bad number: '0,3' holds a comma)"},
        {"0.1", "NaN", "line 3: invalid JSON near"},
        {"0.1", "1e999999999", "line 3: '1e999999999' is beyond the limit"},
        {"0.1", "1e-999999999", "line 3: \"B\" holds a bad number: '1e-999999999' has an exponent beyond the limit"},
        {"\"b\"", "\"rhs\"", "line 4: the file has the unknown key 'rhs'"},
        {"\"b\"", "\"A\"", "line 4: the file has a duplicate of the key 'A'"},
        {"\"A\": [[1], [-1], [0]],", "", "line 1: the file lacks the key 'A'"},
        {"\n}", ",\n\"sense\": \"up\"}", R"(line 5: "sense" is 'up')"},
        {"\n}", ",\n\"Z\": []}", R"(line 5: "Z" is empty)"},
        {"\n}", "\n}{}", "line 5: invalid JSON"},
        {"]\n}\n", "", "line 4: the file is cut short"},
        {"0.1", std::string(100'000, '['), "line 3: lists and objects are nested deeper than the limit of 32"},
    }));
    CHECK_THROWS_WITH(io_test::read<Rational>(replaced(io_test::json, from, to)), mentions("sample, " + message));
}

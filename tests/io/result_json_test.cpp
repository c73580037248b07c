#include "io/samples.hpp"
#include "support/catch.hpp"

#include <setopt/io/read_result.hpp>
#include <setopt/io/result_json.hpp>

#include <nlohmann/json.hpp>

#include <sstream>
#include <string>

using io_test::replaced;
using setopt::Rational;

namespace {

const std::string orthant_lists = R"({"vertices": [[0, 0.1]], "directions": [[0, 1], [1, 0]], "lines": [],
                                      "facets": [[0, 1, 0.1], [1, 0, 0]], "equations": []})";

/// For `io_test::json`, with every key that a set result can have.
const std::string stopped_set_result = R"({"format": 1, "status": "stopped", "c": [1, 0.5], "epsilon": 0.25, "gap": 3,
    "witness": {"x": [-1], "y": [1e-07, 0]}, "image": )" +
                                       orthant_lists + R"(,
    "solution": [{"x": [0], "minimal": true, "value": )" +
                                       orthant_lists + R"(}, {"x": [1], "minimal": false}],
    "solution_directions": [{"x": [-1], "minimal": false}],
    "front": [{"vertices": [[0, 0.1]], "x": [[0]]}],
    "statistics": {"lps": 9, "minimality_lps": 2, "seconds": 0.001}})";

/// For `io_test::vlp`.
const std::string solved_vector_result =
    R"({"format": 1, "status": "solved", "c": [2, 1], "epsilon": 0, "image": )" + orthant_lists +
    R"(, "solution": [{"x": [0, 0.1, 0]}], "solution_directions": [{"x": [0, 0, -2]}],
    "multipliers": [[0, 0, 0], [1, 0, 0]], "incidence": [[0, 2], [0, 1]], "adjacency": [[1, 2], [0, 2], [0, 1]],
    "front": [{"vertices": [[0, 1], [1, 0]], "x": [[0, 1, 0], [1, 0, 0]], "dominated": [false, true]},
              {"vertices": [[1, -1]], "directions": [[1, -1]]}],
    "rests_on_milp_bounds": true, "statistics": {"lps": 9, "minimality_lps": 0, "milps": 4, "seconds": 0}})";

template <class Problem>
auto result_from(const std::string& text, const Problem& problem) {
    std::istringstream stream(text);
    return setopt::io::read_result(stream, problem, "result");
}

template <class Result>
std::string json_of(const Result& result) {
    std::ostringstream stream;
    setopt::io::write_json(stream, result);
    return stream.str();
}

} // namespace

TEST_CASE("every part of a result survives reading and writing") {
    CHECK(nlohmann::json::parse(json_of(result_from(stopped_set_result, io_test::set_problem(io_test::json)))) ==
          nlohmann::json::parse(stopped_set_result));
    CHECK(nlohmann::json::parse(json_of(result_from(solved_vector_result, io_test::vector_problem(io_test::vlp)))) ==
          nlohmann::json::parse(solved_vector_result));
}

TEST_CASE("exact results hold strings, and read back unchanged") {
    const auto problem = io_test::vector_problem<Rational>(io_test::vlp);
    const std::string text = json_of(result_from(solved_vector_result, problem));
    CHECK(nlohmann::json::parse(text)["solution"][0]["x"] == nlohmann::json::parse(R"(["0", "1/10", "0"])"));
    CHECK(json_of(result_from(text, problem)) == text);
}

TEST_CASE("a result may leave out all but its status") {
    const auto result = result_from(R"({"status": "stopped", "gap": null})", io_test::vector_problem(io_test::vlp));
    CHECK(result.c == setopt::Vector<>{{2}, {1}});
    CHECK(result.epsilon == 0);
    CHECK_FALSE(result.image.is_defined());
    CHECK(nlohmann::json::parse(json_of(result)).at("gap").is_null());
}

TEST_CASE("a result that cannot be read whole is refused") {
    const auto [from, to, message] = GENERATE(table<std::string, std::string, std::string>({
        {R"("format": 1,)", R"("format": 2, "new": 0,)", "a later format needs a later version"},
        {"stopped", "done", R"(line 1: "status" is 'done')"},
        {R"("value")", R"("valve")", "has the unknown key 'valve'"},
        {R"("x": [1])", R"("x": [1, 2])", R"("x" has 2 entries where this problem needs 1)"},
        {"[[0, 0.1]]", "[[0, 0.1, 0]]", R"(line 2: "vertices" has 3 entries where this problem needs 2)"},
        {R"("x": [[0]])", R"("x": [[0], [1]])", "has 2 items, but needs one for each of the piece's 1 vertices"},
        {R"([[0, 0.1]], "x")", R"([], "x")", "has a piece without a vertex"},
        {"0.25", "-1", R"("epsilon" is negative)"},
        {"true", "1", R"("minimal" holds a number where true or false should be)"},
    }));
    CHECK_THROWS_WITH(result_from(replaced(stopped_set_result, from, to), io_test::set_problem(io_test::json)),
                      mentions(message));
}

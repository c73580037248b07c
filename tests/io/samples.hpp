#pragma once

#include <setopt/io/read.hpp>
#include <setopt/io/write.hpp>

#include <sstream>
#include <string>
#include <variant>
#include <vector>

namespace io_test {

/// Every kind of line and of bound.
inline const std::string vlp = "c every kind of line\n"         // 1
                               "p vlp max 3 3 4 2 3 cone 2 3\n" // 2
                               "a 2 3 -7/2\n"                   // 3
                               "a 1 1 0.1\n"                    // 4
                               "a 2 1 1e2\n"                    // 5
                               "a 1 2 3\n"                      // 6
                               "o 1 1 1\no 2 2 1\no 2 3 -1\n"   // 7 to 9
                               "k 1 1 1\nk 1 2 1\nk 2 2 1\n"    // 10 to 12
                               "k 1 0 4\nk 2 0 2\n"             // 13, 14
                               "i 1 u 6\ni 2 d -1 2.5\n"        // 15, 16
                               "j 1 l 0\nj 2 f\nj 3 s 1\n"      // 17 to 19
                               "e\n";                           // 20

inline const std::string json = "{\n"
                                "\"A\": [[1], [-1], [0]],\n"
                                "\"B\": [[0, 1], [0.1, 0], [\"1/3\", 1]],\n"
                                "\"b\": [0, -1, 2e-1]\n"
                                "}\n";

/// One model in three formats: maximize profit = 3 x + 2 y[a,b] - z + 5 over
/// cap: x + y <= 4.5, mix: x - z / 10 >= -1, link: y + z = 2, with x in [0, 4], y >= -1 and z free.
inline const std::string mps = "NAME sample\n"                                     // 1
                               "OBJSENSE\n MAX\n"                                  // 2, 3
                               "ROWS\n N profit\n L cap\n G mix\n E link\n"        // 4 to 8
                               "COLUMNS\n x profit 3 cap 1\n x mix 1\n"            // 9 to 11
                               " y[a,b] profit 2 cap 1\n y[a,b] link 1\n"          // 12, 13
                               " z profit -1 mix -0.1\n z link 1\n"                // 14, 15
                               "RHS\n rhs profit -5 cap 4.5\n rhs mix -1 link 2\n" // 16 to 18
                               "BOUNDS\n UP b x 4\n LO b y[a,b] -1\n FR b z\n"     // 19 to 22
                               "ENDATA\n";                                         // 23

inline const std::string lp = "\\ a comment\nMaximize\n"                  // 1, 2
                              " profit: 3 x + 2 y[a,b] - z + 5\n"         // 3
                              "Subject To\n cap: x + y[a,b] <= 4.5\n"     // 4, 5
                              " mix: x - 0.1 z >= -1\n"                   // 6
                              " link: y[a,b] + z = 2\n"                   // 7
                              "Bounds\n x <= 4\n y[a,b] >= -1\n z free\n" // 8 to 11
                              "End\n";                                    // 12

inline const std::string mof = R"({"version": {"major": 1, "minor": 7},
"variables": [{"name": "x"}, {"name": "y[a,b]"}, {"name": "z"}],
"objective": {"sense": "max", "function": {"type": "ScalarAffineFunction", "constant": 5, "terms": [
  {"coefficient": 3, "variable": "x"}, {"coefficient": 2, "variable": "y[a,b]"}, {"coefficient": -1, "variable": "z"}]}},
"constraints": [
{"name": "cap", "set": {"type": "LessThan", "upper": 4.5}, "function": {"type": "ScalarAffineFunction", "constant": 0,
  "terms": [{"coefficient": 1, "variable": "x"}, {"coefficient": 1, "variable": "y[a,b]"}]}},
{"name": "mix", "set": {"type": "GreaterThan", "lower": -1}, "function": {"type": "ScalarAffineFunction", "constant": 0,
  "terms": [{"coefficient": 1, "variable": "x"}, {"coefficient": -0.1, "variable": "z"}]}},
{"name": "link", "set": {"type": "EqualTo", "value": 2}, "function": {"type": "ScalarAffineFunction", "constant": 0,
  "terms": [{"coefficient": 1, "variable": "y[a,b]"}, {"coefficient": 1, "variable": "z"}]}},
{"function": {"type": "Variable", "name": "x"}, "set": {"type": "Interval", "lower": 0, "upper": 4}},
{"function": {"type": "Variable", "name": "y[a,b]"}, "set": {"type": "GreaterThan", "lower": -1}}]}
)";

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
    if (text.find(from) == std::string::npos) {
        throw std::logic_error("the sample lacks " + from);
    }
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

template <class Scalar = double>
setopt::io::ProblemFile<Scalar> read(const std::string& text, const setopt::io::ReadOptions& options = {},
                                     const std::string& name = "sample") {
    std::istringstream stream(text);
    return setopt::io::read_problem<Scalar>(stream, name, options);
}

template <class Scalar = double>
setopt::VectorProblem<Scalar> vector_problem(const std::string& text, const setopt::io::ReadOptions& options = {}) {
    return std::get<setopt::VectorProblem<Scalar>>(read<Scalar>(text, options).problem);
}

template <class Scalar = double>
setopt::SetProblem<Scalar> set_problem(const std::string& text) {
    return std::get<setopt::SetProblem<Scalar>>(read<Scalar>(text).problem);
}

/// The problem as the writer spells it, for comparisons.
template <class Scalar = double>
std::string rewritten(const std::string& text) {
    std::ostringstream stream;
    std::visit([&](const auto& problem) { setopt::io::write_problem(stream, problem); }, read<Scalar>(text).problem);
    return stream.str();
}

/// The one warning that reading gives; or else how many there are.
inline std::string only_warning(const std::string& text, const setopt::io::ReadOptions& options = {}) {
    const std::vector<std::string> warnings = read(text, options).warnings;
    return warnings.size() == 1 ? warnings.front() : std::to_string(warnings.size()) + " warnings";
}

} // namespace io_test

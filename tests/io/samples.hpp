#pragma once

#include <setopt/io/read.hpp>
#include <setopt/io/write.hpp>

#include <sstream>
#include <string>
#include <variant>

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
setopt::io::ProblemFile<Scalar> read(const std::string& text) {
    std::istringstream stream(text);
    return setopt::io::read_problem<Scalar>(stream, "sample");
}

template <class Scalar = double>
setopt::VectorProblem<Scalar> vector_problem(const std::string& text) {
    return std::get<setopt::VectorProblem<Scalar>>(read<Scalar>(text).problem);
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

} // namespace io_test

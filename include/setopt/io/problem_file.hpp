#pragma once

#include <setopt/set/problem.hpp>
#include <setopt/vector/problem.hpp>

#include <string>
#include <variant>
#include <vector>

namespace setopt::io {

/// What a problem file holds.
template <Number Scalar = double>
struct ProblemFile {
    std::variant<VectorProblem<Scalar>, SetProblem<Scalar>> problem;
    /// What is legal but probably not meant. Each names the file and the line.
    std::vector<std::string> warnings;
};

} // namespace setopt::io

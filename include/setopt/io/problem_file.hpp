#pragma once

#include <setopt/set/problem.hpp>
#include <setopt/vector/problem.hpp>

#include <string>
#include <variant>
#include <vector>

namespace setopt::io {

/// A row, a column or an objective of a model, by its name. "row:" or "column:" before it tells two of one name apart.
struct Objective {
    std::string name;
    Sense sense = Sense::min;
};

/// The first two are for MPS, LP and MathOptFormat files.
struct ReadOptions {
    std::vector<Objective> objectives = {}; ///< in place of the file's own, unless empty
    bool relax = false;                     ///< take integer variables as continuous, and let semi ones reach down to 0
    bool polyhedra = false; ///< take an .ine or .ext file too, as a problem under the cone {0} whose image it is
};

/// What a problem file holds.
template <Number Scalar = double>
struct ProblemFile {
    std::variant<VectorProblem<Scalar>, SetProblem<Scalar>> problem;
    /// What is legal but probably not meant. Each names the file and the line.
    std::vector<std::string> warnings;
};

} // namespace setopt::io

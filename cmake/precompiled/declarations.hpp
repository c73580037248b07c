#pragma once

// Included first in the project's own executables, so that they share one compiled copy of the heavy templates. Each
// `extern template` here has its instantiation in a .cpp file of this folder. Users of the library need neither.

#include <setopt/set/inquiry.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a keyword and a type
#define SETOPT_SOLVERS(linkage, Scalar)                                                                                \
    namespace setopt::detail {                                                                                         \
    linkage template VectorResult<Scalar> solve_vector(const VectorProblem<Scalar>&, const Options&,                   \
                                                       const Backends<Scalar>&);                                       \
    linkage template Polyhedron<Scalar> project_with(const Constraints<Scalar>&, const Matrix<Scalar>&,                \
                                                     const Options&, const Backends<Scalar>&);                         \
    linkage template SetResult<Scalar> solve_set(const SetProblem<Scalar>&, const Options&, const Backends<Scalar>&);  \
    linkage template class Inquiry<Scalar>;                                                                            \
    linkage template class DoubleDescription<Scalar>;                                                                  \
    linkage template class RecomputedCone<Scalar>;                                                                     \
    }
// NOLINTEND(bugprone-macro-parentheses)

SETOPT_SOLVERS(extern, double)
SETOPT_SOLVERS(extern, setopt::Rational)

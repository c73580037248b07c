#pragma once

// Included first in the project's own executables, so that they share one compiled copy of the heavy templates. Each
// `extern template` here has its instantiation in a .cpp file of this folder. Users of the library need neither.

#include <setopt/setopt.hpp>
#include <setopt/verify/verify.hpp>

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

#define SETOPT_BACKENDS_OF(linkage, Lp)                                                                                \
    linkage template Backends<Lp::Scalar> backends_of<Lp, enumeration::Incremental<Lp::Scalar>>();                     \
    linkage template Backends<Lp::Scalar> backends_of<Lp, enumeration::Cdd>();

#define SETOPT_BACKENDS(linkage)                                                                                       \
    namespace setopt::detail {                                                                                         \
    SETOPT_BACKENDS_OF(linkage, lp::Auto<double>)                                                                      \
    SETOPT_BACKENDS_OF(linkage, lp::Tableau<double>)                                                                   \
    SETOPT_BACKENDS_OF(linkage, lp::Glpk)                                                                              \
    SETOPT_BACKENDS_OF(linkage, lp::Auto<Rational>)                                                                    \
    SETOPT_BACKENDS_OF(linkage, lp::Exact<lp::Tableau<double>>)                                                        \
    SETOPT_BACKENDS_OF(linkage, lp::Exact<lp::Glpk>)                                                                   \
    }

#define SETOPT_VERIFIER(linkage, Scalar)                                                                               \
    namespace setopt {                                                                                                 \
    linkage template Verdict<Scalar> verify(const VectorProblem<Scalar>&, const VectorResult<Scalar>&);                \
    linkage template Verdict<Scalar> verify(const SetProblem<Scalar>&, const SetResult<Scalar>&);                      \
    }
// NOLINTEND(bugprone-macro-parentheses)

SETOPT_SOLVERS(extern, double)
SETOPT_SOLVERS(extern, setopt::Rational)
SETOPT_BACKENDS(extern)
SETOPT_VERIFIER(extern, double)
SETOPT_VERIFIER(extern, setopt::Rational)

#pragma once

// All of <setopt/setopt.hpp>, but a file that includes it does not compile the default solver in doubles.
// separate.cpp does that, once for the whole program; the CMake target setopt::separate adds it.

#include <setopt/setopt.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a keyword and a type
#define SETOPT_DETAIL_SOLVERS(linkage, Scalar)                                                                         \
    namespace setopt::detail {                                                                                         \
    linkage template VectorResult<Scalar> solve_vector(const VectorProblem<Scalar>&, const Options&,                   \
                                                       const Backends<Scalar>&);                                       \
    linkage template Polyhedron<Scalar> project_with(const Constraints<Scalar>&, const Matrix<Scalar>&,                \
                                                     const Options&, const Backends<Scalar>&);                         \
    linkage template SetResult<Scalar> solve_set(const SetProblem<Scalar>&, const Options&, const Backends<Scalar>&);  \
    linkage template class Inquiry<Scalar>;                                                                            \
    linkage template class DoubleDescription<Scalar>;                                                                  \
    }

// What a solve in doubles needs when it raises its precision.
#define SETOPT_DETAIL_FALLBACKS(linkage)                                                                               \
    namespace setopt::detail {                                                                                         \
    linkage template VectorResult<Rational> solve_vector_in(const VectorProblem<Rational>&, Context<Rational>&);       \
    linkage template Attempt<VectorResult<Rational>> project_in(const VectorProblem<Rational>&, Context<Rational>&);   \
    linkage template SetResult<Rational> solve_set_in(const SetProblem<Rational>&, Context<Rational>&);                \
    linkage template Decision<Rational> decide_in(const Vector<Rational>&, bool, Oracle<Rational>&);                   \
    linkage template VectorProblem<Rational> as_meant(const VectorProblem<double>&);                                   \
    linkage template struct Groundwork<Rational>;                                                                      \
    linkage template class Questions<Rational>;                                                                        \
    }

#define SETOPT_DETAIL_BACKENDS(linkage, Lp, Enumeration)                                                               \
    namespace setopt::detail {                                                                                         \
    linkage template Backends<Lp::Scalar> backends_of<Lp, Enumeration>();                                              \
    }
// NOLINTEND(bugprone-macro-parentheses)

SETOPT_DETAIL_SOLVERS(extern, double)
SETOPT_DETAIL_FALLBACKS(extern)
SETOPT_DETAIL_BACKENDS(extern, lp::Auto<Rational>, enumeration::Incremental<Rational>)
SETOPT_DETAIL_BACKENDS(extern, lp::Auto<double>, enumeration::Incremental<double>)

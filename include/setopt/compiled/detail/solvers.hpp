#pragma once

// The algorithms, and those of their templates that one file of compiled/ instantiates for the others. `linkage` is
// `extern` here, and empty there.

#include <setopt/compiled/detail/entries.hpp>
#include <setopt/set/detail/explorer/answers.hpp>
#include <setopt/set/detail/remote_worker.hpp>
#include <setopt/set/detail/set_solver.hpp>
#include <setopt/vector/detail/vector_solver.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a keyword and a type
#define SETOPT_DETAIL_SOLVERS(linkage, Scalar)                                                                         \
    namespace setopt::detail {                                                                                         \
    linkage template VectorResult<Scalar> solve_vector_in(const VectorProblem<Scalar>&, Context<Scalar>&);             \
    linkage template Polyhedron<Scalar> whole_image(const VectorProblem<Scalar>&, const Options&,                      \
                                                    const Backends<Scalar>&);                                          \
    linkage template SetResult<Scalar> solve_set_in(const SetProblem<Scalar>&, Context<Scalar>&);                      \
    linkage template class PreparedProblem<Scalar>;                                                                    \
    linkage template class Questions<Scalar>;                                                                          \
    linkage template class Assignment<Scalar>;                                                                         \
    }

// What else a solve in doubles needs when it raises its precision.
#define SETOPT_DETAIL_FALLBACKS(linkage)                                                                               \
    namespace setopt::detail {                                                                                         \
    linkage template VectorResult<Rational> solve_by_benson(const VectorProblem<Rational>&, Context<Rational>&);       \
    linkage template VectorResult<Rational> solve_by_elimination(const VectorProblem<Rational>&, Context<Rational>&);  \
    linkage template Decision<Rational> exact_decision(const Vector<Rational>&, bool, const Workspace<Rational>&,      \
                                                       const std::function<Vector<double>(const Vector<Rational>&)>&); \
    }
// NOLINTEND(bugprone-macro-parentheses)

SETOPT_DETAIL_SOLVERS(extern, double)
SETOPT_DETAIL_SOLVERS(extern, Rational)
SETOPT_DETAIL_FALLBACKS(extern)

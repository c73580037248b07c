#pragma once

// The solvers' templates that the files of compiled/ instantiate. `linkage` is `extern` here, and empty there.

#include <setopt/enumeration/cdd.hpp>
#include <setopt/lp/tableau.hpp>
#include <setopt/set/detail/servant.hpp>
#include <setopt/set/explorer.hpp>
#include <setopt/vector/benson.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a keyword and a type
#define SETOPT_DETAIL_SOLVERS(linkage, Scalar)                                                                         \
    namespace setopt::detail {                                                                                         \
    linkage template VectorResult<Scalar> solve_vector(const VectorProblem<Scalar>&, const Options&,                   \
                                                       const Backends<Scalar>&);                                       \
    linkage template VectorResult<Scalar> solve_vector_in(const VectorProblem<Scalar>&, Context<Scalar>&);             \
    linkage template Polyhedron<Scalar> project_with(const Constraints<Scalar>&, const Matrix<Scalar>&,                \
                                                     const Options&, const Backends<Scalar>&);                         \
    linkage template Polyhedron<Scalar> whole_image(const VectorProblem<Scalar>&, const Options&,                      \
                                                    const Backends<Scalar>&);                                          \
    linkage template SetResult<Scalar> solve_set(const SetProblem<Scalar>&, const Options&, const Backends<Scalar>&);  \
    linkage template SetResult<Scalar> solve_set_in(const SetProblem<Scalar>&, Context<Scalar>&);                      \
    linkage template struct PreparedProblem<Scalar>;                                                                   \
    linkage template class Questions<Scalar>;                                                                          \
    linkage template class Assignment<Scalar>;                                                                         \
    linkage template class ExplorerCore<Scalar>;                                                                       \
    linkage template class DoubleDescription<Scalar>;                                                                  \
    linkage template class RecomputedCone<Scalar>;                                                                     \
    }

// What else a solve in doubles needs when it raises its precision.
#define SETOPT_DETAIL_FALLBACKS(linkage)                                                                               \
    namespace setopt::detail {                                                                                         \
    linkage template Decision<Rational> exact_decision(const Vector<Rational>&, bool, Oracle<Rational>&);              \
    linkage template VectorProblem<Rational> as_meant(const VectorProblem<double>&);                                   \
    }

#define SETOPT_DETAIL_BACKENDS_OF(linkage, Lp)                                                                         \
    namespace setopt::detail {                                                                                         \
    linkage template Backends<Lp::Scalar> backends_of<Lp, enumeration::Incremental<Lp::Scalar>>();                     \
    linkage template Backends<Lp::Scalar> backends_of<Lp, enumeration::Cdd>();                                         \
    }

#define SETOPT_DETAIL_BACKENDS(linkage)                                                                                \
    SETOPT_DETAIL_BACKENDS_OF(linkage, lp::Auto<double>)                                                               \
    SETOPT_DETAIL_BACKENDS_OF(linkage, lp::Tableau<double>)                                                            \
    SETOPT_DETAIL_BACKENDS_OF(linkage, lp::Glpk)                                                                       \
    SETOPT_DETAIL_BACKENDS_OF(linkage, lp::Auto<Rational>)                                                             \
    SETOPT_DETAIL_BACKENDS_OF(linkage, lp::Exact<lp::Tableau<double>>)                                                 \
    SETOPT_DETAIL_BACKENDS_OF(linkage, lp::Exact<lp::Glpk>)
// NOLINTEND(bugprone-macro-parentheses)

SETOPT_DETAIL_SOLVERS(extern, double)
SETOPT_DETAIL_SOLVERS(extern, Rational)
SETOPT_DETAIL_FALLBACKS(extern)
SETOPT_DETAIL_BACKENDS(extern)

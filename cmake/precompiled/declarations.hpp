#pragma once

// Included first in the project's own executables, so that they share one compiled copy of the heavy templates. Each
// `extern template` here has its instantiation in a .cpp file of this folder. Users of the library need neither.

#include <setopt/separate.hpp>
#include <setopt/verify/verify.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a keyword and a type
#define SETOPT_SOLVERS(linkage, Scalar)                                                                                \
    SETOPT_DETAIL_SOLVERS(linkage, Scalar)                                                                             \
    linkage template class setopt::detail::RecomputedCone<Scalar>;

#define SETOPT_BACKENDS_OF(linkage, Lp)                                                                                \
    SETOPT_DETAIL_BACKENDS(linkage, Lp, enumeration::Incremental<Lp::Scalar>)                                          \
    SETOPT_DETAIL_BACKENDS(linkage, Lp, enumeration::Cdd)

#define SETOPT_BACKENDS(linkage)                                                                                       \
    SETOPT_BACKENDS_OF(linkage, lp::Auto<double>)                                                                      \
    SETOPT_BACKENDS_OF(linkage, lp::Tableau<double>)                                                                   \
    SETOPT_BACKENDS_OF(linkage, lp::Glpk)                                                                              \
    SETOPT_BACKENDS_OF(linkage, lp::Auto<Rational>)                                                                    \
    SETOPT_BACKENDS_OF(linkage, lp::Exact<lp::Tableau<double>>)                                                        \
    SETOPT_BACKENDS_OF(linkage, lp::Exact<lp::Glpk>)

#define SETOPT_VERIFIER(linkage, Scalar)                                                                               \
    namespace setopt {                                                                                                 \
    linkage template Verdict<Scalar> verify(const VectorProblem<Scalar>&, const VectorResult<Scalar>&,                 \
                                            const Options&);                                                           \
    linkage template Verdict<Scalar> verify(const SetProblem<Scalar>&, const SetResult<Scalar>&, const Options&);      \
    }
// NOLINTEND(bugprone-macro-parentheses)

SETOPT_SOLVERS(extern, double)
SETOPT_SOLVERS(extern, setopt::Rational)
SETOPT_BACKENDS(extern)
SETOPT_VERIFIER(extern, double)
SETOPT_VERIFIER(extern, setopt::Rational)

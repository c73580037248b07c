#pragma once

// The same as entries.hpp, for problems with integer variables.

#include <setopt/compiled/detail/entries.hpp>
#include <setopt/milp/auto.hpp>
#include <setopt/milp/detail/handle.hpp>
#include <setopt/set/detail/integer/explorer.hpp>

namespace setopt::detail {

// NOLINTBEGIN(readability-redundant-declaration): the definitions may have been read too
template <Number Scalar>
VectorResult<Scalar> solve_integer(const VectorProblem<Scalar>& problem, const Options& options,
                                   const Backends<Scalar>& backends, MilpFactory<Scalar> make_milp);
template <Number Scalar>
SetResult<Scalar> solve_integer_set(const SetProblem<Scalar>& problem, const Options& options,
                                    const Backends<Scalar>& backends, MilpFactory<Scalar> make_milp);
// NOLINTEND(readability-redundant-declaration)

} // namespace setopt::detail

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a keyword and a type
#define SETOPT_DETAIL_INTEGER_ENTRIES(linkage, Scalar)                                                                 \
    namespace setopt::detail {                                                                                         \
    linkage template VectorResult<Scalar> solve_integer(const VectorProblem<Scalar>&, const Options&,                  \
                                                        const Backends<Scalar>&, MilpFactory<Scalar>);                 \
    linkage template SetResult<Scalar> solve_integer_set(const SetProblem<Scalar>&, const Options&,                    \
                                                         const Backends<Scalar>&, MilpFactory<Scalar>);                \
    linkage template class IntegerExplorer<Scalar>;                                                                    \
    }

#define SETOPT_DETAIL_MILP(linkage, Milp)                                                                              \
    linkage template std::unique_ptr<MilpHandle<Milp::Scalar>> make_milp<Milp>(const milp::Program<Milp::Scalar>&,     \
                                                                               const milp::Settings&);

#define SETOPT_DETAIL_MILPS(linkage)                                                                                   \
    namespace setopt::detail {                                                                                         \
    SETOPT_DETAIL_MILP(linkage, milp::BuiltIn<double>)                                                                 \
    SETOPT_DETAIL_MILP(linkage, milp::BuiltIn<Rational>)                                                               \
    SETOPT_DETAIL_MILP(linkage, milp::Glpk)                                                                            \
    }
// NOLINTEND(bugprone-macro-parentheses)

SETOPT_DETAIL_INTEGER_ENTRIES(extern, double)
SETOPT_DETAIL_INTEGER_ENTRIES(extern, Rational)
SETOPT_DETAIL_MILPS(extern)

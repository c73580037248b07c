#pragma once

// The solvers' templates that the files of compiled/ instantiate. `linkage` is `extern` here, and empty there.

#include <setopt/enumeration/cdd.hpp>
#include <setopt/lp/tableau.hpp>
#include <setopt/polyhedron/cone.hpp>
#include <setopt/set/detail/remote_worker.hpp>
#include <setopt/set/explorer.hpp>
#include <setopt/vector/benson.hpp>
#include <setopt/vector/detail/natural_cone.hpp>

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
    linkage template class PreparedProblem<Scalar>;                                                                    \
    linkage template class Questions<Scalar>;                                                                          \
    linkage template class Assignment<Scalar>;                                                                         \
    linkage template class ExplorerCore<Scalar>;                                                                       \
    linkage template VectorProblem<Scalar> natural_cone_problem(const VectorProblem<Scalar>&,                          \
                                                                const std::vector<Index>&);                            \
    }

// What else a solve in doubles needs when it raises its precision.
#define SETOPT_DETAIL_FALLBACKS(linkage)                                                                               \
    namespace setopt::detail {                                                                                         \
    linkage template Decision<Rational> exact_decision(const Vector<Rational>&, bool, const Workspace<Rational>&);     \
    linkage template VectorProblem<Rational> as_meant(const VectorProblem<double>&);                                   \
    }

#define SETOPT_DETAIL_BACKENDS_OF(linkage, Lp)                                                                         \
    namespace setopt::detail {                                                                                         \
    linkage template Backends<Lp::Scalar> backends_of<Lp, enumeration::Incremental<Lp::Scalar>>();                     \
    linkage template Backends<Lp::Scalar> backends_of<Lp, enumeration::Cdd>();                                         \
    }

// These call the back ends directly, and would bring them into every file that makes a polyhedron.
#define SETOPT_DETAIL_POLYHEDRA(linkage, Scalar)                                                                       \
    namespace setopt::detail {                                                                                         \
    linkage template class DoubleDescription<Scalar>;                                                                  \
    linkage template class RecomputedCone<Scalar>;                                                                     \
    linkage template Dualizers default_dualizers<Scalar>();                                                            \
    linkage template DualPair<Scalar> dualize_by<enumeration::Cdd>(const Matrix<Scalar>&,                              \
                                                                   const enumeration::Settings&);                      \
    linkage template DualPair<Scalar> reduce_by_lps(const Matrix<Scalar>&, const enumeration::Settings&);              \
    linkage template Description<Scalar> canonical_lists(const Description<Scalar>&, Given, const Dualizers&,          \
                                                         const enumeration::Settings&);                                \
    linkage template bool satisfy(const Matrix<Scalar>&, const Matrix<Scalar>&);                                       \
    linkage template bool generate(const Matrix<Scalar>&, const Matrix<Scalar>&);                                      \
    linkage template std::optional<Scalar> support_of_inequalities(const Matrix<Scalar>&, const Matrix<Scalar>&);      \
    }

#define SETOPT_DETAIL_BACKENDS(linkage)                                                                                \
    SETOPT_DETAIL_POLYHEDRA(linkage, double)                                                                           \
    SETOPT_DETAIL_POLYHEDRA(linkage, Rational)                                                                         \
    namespace setopt::detail {                                                                                         \
    linkage template std::unique_ptr<ShrinkingCone<double>> make_exact_cone<double>(Index, ThreadPool*);               \
    linkage template DualPair<Rational> dualize_by<enumeration::Incremental<Rational>>(const Matrix<Rational>&,        \
                                                                                       const enumeration::Settings&);  \
    }                                                                                                                  \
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

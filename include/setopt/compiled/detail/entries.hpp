#pragma once

// What the public headers call in the compiled solver. A file that defines SETOPT_COMPILED reads these declarations in
// place of the algorithms. In the lists `linkage` is `extern` here, and empty in the files of compiled/.

#include <setopt/compiled/detail/layout.hpp>
#include <setopt/enumeration/cdd.hpp>
#include <setopt/lp/tableau.hpp>
#include <setopt/model/senses.hpp>
#include <setopt/set/detail/explorer/explorer_core.hpp>
#include <setopt/vector/detail/natural_cone.hpp>
#include <setopt/vector/detail/precision/as_meant.hpp>

namespace setopt::detail {

// NOLINTBEGIN(readability-redundant-declaration): the definitions may have been read too
template <Number Scalar>
VectorResult<Scalar> solve_vector(const VectorProblem<Scalar>& problem, const Options& options,
                                  const Backends<Scalar>& backends);
template <Number Scalar>
Polyhedron<Scalar> project_with(const Constraints<Scalar>& constraints, const Matrix<Scalar>& P, const Options& options,
                                const Backends<Scalar>& backends);
template <Number Scalar>
Polyhedron<Scalar> preparatory_image(const VectorProblem<Scalar>& problem, Options options);
template <Number Scalar>
SetResult<Scalar> solve_set(const SetProblem<Scalar>& problem, const Options& options,
                            const Backends<Scalar>& backends);
// NOLINTEND(readability-redundant-declaration)

} // namespace setopt::detail

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a keyword and a type
#define SETOPT_DETAIL_ENTRIES(linkage, Scalar)                                                                         \
    namespace setopt {                                                                                                 \
    linkage template Cone<Scalar> Cone<Scalar>::generated_by(const std::string&, const Matrix<Scalar>&);               \
    linkage template void set_senses(VectorProblem<Scalar>&, const std::vector<Sense>&);                               \
    }                                                                                                                  \
    namespace setopt::detail {                                                                                         \
    linkage template VectorResult<Scalar> solve_vector(const VectorProblem<Scalar>&, const Options&,                   \
                                                       const Backends<Scalar>&);                                       \
    linkage template Polyhedron<Scalar> project_with(const Constraints<Scalar>&, const Matrix<Scalar>&,                \
                                                     const Options&, const Backends<Scalar>&);                         \
    linkage template Polyhedron<Scalar> preparatory_image(const VectorProblem<Scalar>&, Options);                      \
    linkage template SetResult<Scalar> solve_set(const SetProblem<Scalar>&, const Options&, const Backends<Scalar>&);  \
    linkage template class ExplorerCore<Scalar>;                                                                       \
    linkage template VectorProblem<Scalar> natural_cone_problem(const VectorProblem<Scalar>&,                          \
                                                                const std::vector<Index>&);                            \
    linkage template void validate(const VectorProblem<Scalar>&);                                                      \
    linkage template Vector<Scalar> interior_direction(const VectorProblem<Scalar>&);                                  \
    linkage template SparseMatrix<Scalar> from_triplets(Index, Index, const std::vector<Eigen::Triplet<Scalar>>&);     \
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

SETOPT_DETAIL_ENTRIES(extern, double)
SETOPT_DETAIL_ENTRIES(extern, Rational)
SETOPT_DETAIL_BACKENDS(extern)
extern template setopt::VectorProblem<setopt::Rational> setopt::detail::as_meant(const VectorProblem<double>&);

#include <setopt/compiled/detail/solvers.hpp>

SETOPT_DETAIL_ENTRIES(, Rational)
SETOPT_DETAIL_SOLVERS(, Rational)
SETOPT_DETAIL_FALLBACKS()
template setopt::VectorProblem<setopt::Rational> setopt::detail::as_meant(const VectorProblem<double>&);

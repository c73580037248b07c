// What separate.hpp leaves out. Compile it once, with the same flags as the files that include that header.

#include <setopt/separate.hpp>

SETOPT_DETAIL_SOLVERS(, double)
SETOPT_DETAIL_FALLBACKS()
SETOPT_DETAIL_BACKENDS(, lp::Auto<Rational>, enumeration::Incremental<Rational>)
SETOPT_DETAIL_BACKENDS(, lp::Auto<double>, enumeration::Incremental<double>)

#include <setopt/compiled/detail/solvers.hpp>

SETOPT_DETAIL_SOLVERS(, Rational)
SETOPT_DETAIL_FALLBACKS()

// The instantiations for rationals.

#include "declarations.hpp"

SETOPT_SOLVERS(, setopt::Rational)
SETOPT_DETAIL_FALLBACKS()

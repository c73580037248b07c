// The instantiations for rationals.

#include "declarations.hpp"

SETOPT_SOLVERS(, setopt::Rational)

// The instantiations for doubles.

#include "declarations.hpp"

SETOPT_SOLVERS(, double)

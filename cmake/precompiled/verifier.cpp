// The instantiations of the verifier.

#include "declarations.hpp"

SETOPT_VERIFIER(, double)
SETOPT_VERIFIER(, setopt::Rational)

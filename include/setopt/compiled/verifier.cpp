#include <setopt/compiled/detail/solvers.hpp>
#include <setopt/verify/verify.hpp>

SETOPT_DETAIL_VERIFIER(, double)
SETOPT_DETAIL_VERIFIER(, Rational)

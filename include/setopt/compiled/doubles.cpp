#include <setopt/compiled/detail/solvers.hpp>

SETOPT_DETAIL_SOLVERS(, double)

#include <setopt/compiled/detail/solvers.hpp>

SETOPT_DETAIL_ENTRIES(, double)
SETOPT_DETAIL_SOLVERS(, double)

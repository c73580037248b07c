#ifndef SETOPT_COMPILED
#define SETOPT_COMPILED
#endif

#include <setopt/compiled/detail/integer_entries.hpp>
#include <setopt/set/detail/integer/answers.hpp>

SETOPT_DETAIL_INTEGER_ENTRIES(, double)
SETOPT_DETAIL_INTEGER_ENTRIES(, Rational)

// The solvers of compiled/ as one file.

#include <setopt/compiled/backends.cpp>
#include <setopt/compiled/doubles.cpp>
#include <setopt/compiled/rationals.cpp>

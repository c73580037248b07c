#pragma once

// <setopt/setopt.hpp> as if SETOPT_COMPILED were defined. Link setopt::compiled, or separate.cpp.

#include <setopt/compiled/detail/solvers.hpp>
#include <setopt/setopt.hpp>

#pragma once

// <setopt/setopt.hpp> as if SETOPT_COMPILED were defined. Link setopt::compiled, or separate.cpp.

#ifndef SETOPT_COMPILED
#define SETOPT_COMPILED
#endif

#include <setopt/compiled/detail/entries.hpp>
#include <setopt/setopt.hpp>

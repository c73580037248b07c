// The solvers of compiled/ as one file, which takes less processor time than the three.

#ifdef SETOPT_PREBUILT
#include <setopt/compiled/detail/prebuilt.hpp>
#ifndef SETOPT_DETAIL_FITS_PREBUILT
#pragma message("setopt's prebuilt library has another compiler or other flags, so the solver is compiled now")
#endif
#endif

#ifndef SETOPT_DETAIL_FITS_PREBUILT
#include <setopt/compiled/backends.cpp>
#include <setopt/compiled/doubles.cpp>
#include <setopt/compiled/rationals.cpp>
#endif

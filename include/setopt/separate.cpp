// The solvers of compiled/ as one file, which takes less processor time than all apart.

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

// The project's own build compiles these on their own.
#if !defined(SETOPT_DETAIL_FITS_PREBUILT) && !defined(SETOPT_DETAIL_INTEGERS_APART)
#include <setopt/compiled/integers.cpp>
#include <setopt/compiled/milps.cpp>
#endif

#ifdef SETOPT_PREBUILT
#include <setopt/compiled/detail/prebuilt.hpp>
#endif

#ifndef SETOPT_DETAIL_FITS_PREBUILT
#include <setopt/compiled/detail/entries.hpp>
#include <setopt/verify/detail/integer/integer_set_audit.hpp>
#include <setopt/verify/detail/integer/integer_vector_audit.hpp>
#include <setopt/verify/verify.hpp>

SETOPT_DETAIL_VERIFIER(, double)
SETOPT_DETAIL_VERIFIER(, Rational)
#endif

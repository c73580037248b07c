// A host that uses cddlib's macros. It includes cddlib first if CDDLIB_FIRST is defined, and else last.

#define GMPRATIONAL
#ifndef CDDLIB_FIRST
#include <setopt/enumeration/cdd.hpp>
#endif

// clang-format off
#include <cddlib/setoper.h>
#include <cddlib/cdd.h>
// clang-format on

#ifdef CDDLIB_FIRST
#include <setopt/enumeration/cdd.hpp>
#endif

int main() {
    dd_set_global_constants();
    mytype two;
    dd_init(two);
    dd_add(two, dd_one, dd_one);
    const bool is_two = dd_get_d(two) == 2 && dd_almostzero == ddf_almostzero;
    dd_clear(two);
    dd_free_global_constants();
    const setopt::Matrix<setopt::Rational> H = setopt::Matrix<setopt::Rational>::Identity(3, 3);
    return is_two && setopt::enumeration::Cdd::enumerate(H).rays.rows() == 3 ? dd_FALSE : dd_TRUE;
}

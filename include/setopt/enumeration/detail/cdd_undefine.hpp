#pragma once

// Keeps cddlib's macros for arithmetic out of the code that includes setopt. Their guards go too, so that a host that
// includes cddlib later gets them back. The constants stay, since the header of types cannot be read twice.

// NOLINTBEGIN(bugprone-reserved-identifier): these are cddlib's names
#undef __CDDMP_H
#undef __CDD_HF
#undef _CDDMP_HF
// NOLINTEND(bugprone-reserved-identifier)

#undef dd_ARITHMETIC
#undef dd_add
#undef dd_almostzero
#undef dd_clear
#undef dd_cmp
#undef dd_div
#undef dd_get_d
#undef dd_init
#undef dd_inv
#undef dd_mul
#undef dd_neg
#undef dd_set
#undef dd_set_d
#undef dd_set_si
#undef dd_set_si2
#undef dd_sgn
#undef dd_sub
#undef ddf_add
#undef ddf_almostzero
#undef ddf_clear
#undef ddf_cmp
#undef ddf_ddf_ARITHMETIC
#undef ddf_ddf_CDOUBLE
#undef ddf_div
#undef ddf_get_d
#undef ddf_init
#undef ddf_inv
#undef ddf_mul
#undef ddf_neg
#undef ddf_set
#undef ddf_set_d
#undef ddf_set_si
#undef ddf_set_si2
#undef ddf_sgn
#undef ddf_sub

// The instantiations for rationals.

#include "declarations.hpp"

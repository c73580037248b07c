// The instantiations for the back ends that the program offers.

#include "declarations.hpp"

SETOPT_BACKENDS()

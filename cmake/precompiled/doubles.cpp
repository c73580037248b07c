// The instantiations for doubles.

#include "declarations.hpp"

#pragma once

// Included first in the project's own executables, so that they share one compiled copy of the heavy templates. Each
// `extern template` here has its instantiation in a .cpp file of this folder. Users of the library need neither.

#include <setopt/core/scalar.hpp>

#pragma once

// The commands, which the three executables share. docs/command-line.md is their manual.

#include "explore/site.hpp"
#include "request.hpp"

namespace cli {

/// What setopt-mpi and setopt-explore add to the plain program.
struct Services {
    decltype(setopt::Options::ranks) ranks = {};
    unsigned cores = 0; ///< for a run without --threads; 0 is all
    Serve serve = nullptr;
};

/// Sets up streams, signals and memory. Call it first in `main`.
void prepare_process();

ExitStatus run(int count, const char* const* arguments, const Services& services);

} // namespace cli

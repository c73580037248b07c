#pragma once

// The commands, which the three executables share. docs/command-line.md is their manual.

#include "explore/site.hpp"
#include "request.hpp"

namespace cli {

/// What an executable brings beyond the library.
struct Services {
    decltype(setopt::Options::ranks) ranks = {};
    unsigned cores = 0; ///< for a run without --threads; 0 is all
    Serve serve = nullptr;
};

/// First of all.
void prepare_process();

ExitStatus run(int count, const char* const* arguments, const Services& services);

} // namespace cli

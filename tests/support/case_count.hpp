#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>

/// How many seeds a test runs: `usual`, unless the environment variable gives a count.
inline std::uint64_t case_count(const char* variable, std::uint64_t usual) {
    const char* wanted = std::getenv(variable);
    return wanted != nullptr ? std::stoul(wanted) : usual;
}

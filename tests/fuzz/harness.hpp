#pragma once

#include <setopt/io/detail/text/source.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>

namespace fuzz {

/// Small limits keep the fuzzer in the parsers, and out of large allocations and conversions.
inline setopt::detail::Source source(const std::uint8_t* data, std::size_t size) {
    const setopt::detail::FileLimits limits{.rows = 50, .columns = 50, .dimension = 4, .generators = 8};
    return {"input", std::string(data, data + size), limits};
}

inline void require(bool holds) {
    if (!holds) {
        std::abort();
    }
}

/// What `read` returns; or nothing, if it refuses in the one allowed way: by an `InputError` that names a line.
template <class Read>
auto unless_refused(Read read) -> std::optional<decltype(read())> {
    try {
        return read();
    } catch (const setopt::InputError& error) {
        require(std::string(error.what()).starts_with("input, line "));
        return std::nullopt;
    }
}

} // namespace fuzz

#pragma once

#include <cstddef>
#include <cstdint>

namespace setopt::detail {

/// What a file may ask for. Each limit is checked before memory is set aside; docs/formats.md states them.
struct FileLimits {
    std::size_t bytes = 2'000'000'000;
    std::size_t unpacked_bytes = 20'000'000; ///< a gzip file may unpack to this,
    std::size_t packing_ratio = 100;         ///< or to this many times its size; models reach about 25
    std::int64_t rows = 10'000'000;
    std::int64_t columns = 10'000'000;
    std::int64_t dimension = 1'000;
    std::int64_t generators = 100'000;
    std::int64_t dense_entries = 50'000'000; ///< of P, of a cone, of a cddlib file
    std::size_t nesting = 32;
    static constexpr std::size_t number_length = 100'000;
    static constexpr long exponent = 1'000;
};

} // namespace setopt::detail

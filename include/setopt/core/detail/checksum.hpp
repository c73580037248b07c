#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace setopt::detail {

/// CRC-64/XZ, continued from the value for the bytes before. zlib is optional, and has only 32 bits.
inline std::uint64_t checksum(std::string_view bytes, std::uint64_t before = 0) {
    static const std::array<std::uint64_t, 256> table = [] {
        std::array<std::uint64_t, 256> remainders{};
        for (std::uint64_t byte = 0; byte < remainders.size(); ++byte) {
            remainders[byte] = byte;
            for (int bit = 0; bit < 8; ++bit) {
                remainders[byte] = (remainders[byte] >> 1U) ^ ((remainders[byte] & 1U) * 0xC96C5795D7870F42U);
            }
        }
        return remainders;
    }();
    std::uint64_t sum = ~before;
    for (const char byte : bytes) {
        sum = table[(sum ^ static_cast<unsigned char>(byte)) & 0xFFU] ^ (sum >> 8U);
    }
    return ~sum;
}

} // namespace setopt::detail

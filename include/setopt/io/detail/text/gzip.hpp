#pragma once

// Gzip, through zlib. The CMake targets define SETOPT_WITH_ZLIB if they find it, so a program that does not link zlib
// still builds.

#include <setopt/core/error.hpp>
#include <setopt/io/detail/text/limits.hpp>

#ifdef SETOPT_WITH_ZLIB
#include <zlib.h>
#endif

#include <cstddef>
#include <memory>
#include <new>
#include <string>
#include <string_view>
#include <vector>

namespace setopt::detail {

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

#ifdef SETOPT_WITH_ZLIB

/// Calls `take` with each piece of the unpacked data. Joined gzip files count as one.
template <class Take>
void for_each_unpacked(std::string& packed, Take take) {
    constexpr int with_gzip_header = 16 + MAX_WBITS;
    z_stream stream{};
    if (inflateInit2(&stream, with_gzip_header) != Z_OK) {
        throw std::bad_alloc();
    }
    const std::unique_ptr<z_stream, int (*)(z_stream*)> owner(&stream, inflateEnd);
    stream.next_in = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_in = static_cast<uInt>(packed.size());
    std::vector<char> piece(std::size_t{1} << 16U);
    while (true) {
        stream.next_out = reinterpret_cast<Bytef*>(piece.data());
        stream.avail_out = static_cast<uInt>(piece.size());
        const int status = inflate(&stream, Z_NO_FLUSH);
        if (status == Z_MEM_ERROR) {
            throw std::bad_alloc();
        }
        if (status != Z_OK && status != Z_STREAM_END) {
            throw InputError(status == Z_BUF_ERROR ? "the gzip file is cut short" : "the gzip file is damaged");
        }
        take(std::string_view(piece.data(), piece.size() - stream.avail_out));
        if (status == Z_STREAM_END) {
            // Tapes and tar pad with zeros.
            if (packed.find_first_not_of('\0', packed.size() - stream.avail_in) == std::string::npos) {
                return;
            }
            inflateReset(&stream);
        }
    }
}

/// A first pass only counts the bytes, so that an oversized file is refused without taking memory. Reading takes many
/// times the text's size, which is why a small file must not unpack to a huge one.
inline std::string gunzip(std::string& packed, const FileLimits& limits) {
    std::size_t size = 0;
    for_each_unpacked(packed, [&](std::string_view piece) {
        if ((size += piece.size()) > limits.bytes) {
            throw InputError("the file unpacks to more than the limit of " + std::to_string(limits.bytes) + " bytes");
        }
        if (size > limits.unpacked_bytes && size / limits.packing_ratio > packed.size()) {
            throw InputError("the file unpacks to more than the limit of " + std::to_string(limits.packing_ratio) +
                             " times its size, so it is nearly all repetition; if that is meant, unpack it first");
        }
    });
    std::string bytes;
    bytes.reserve(size);
    for_each_unpacked(packed, [&](std::string_view piece) { bytes += piece; });
    return bytes;
}

#else

inline std::string gunzip(std::string& /*packed*/, const FileLimits& /*limits*/) {
    throw InputError("the file is gzipped; unpack it, or build with -DSETOPT_WITH_ZLIB and link zlib");
}

#endif

} // namespace setopt::detail

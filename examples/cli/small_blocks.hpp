#pragma once

#include <array>
#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <utility>

namespace cli {

// AddressSanitizer must see each block.
#if defined(__SANITIZE_ADDRESS__)
inline constexpr bool is_sanitized = true;
#elif defined(__has_feature)
inline constexpr bool is_sanitized = __has_feature(address_sanitizer);
#else
inline constexpr bool is_sanitized = false;
#endif

/// Memory for GMP. Most of its numbers have one or two words, for which `malloc` takes longer than their arithmetic,
/// and four times the space. Such blocks are cut from slabs, and when freed they wait for reuse by the same thread.
class SmallBlocks {
public:
    /// Null if memory is lacking.
    static void* allocate(std::size_t size) {
        if (!is_small(size)) {
            return std::malloc(size);
        }
        void*& first = free_lists[size / word];
        if (first != nullptr) {
            return std::exchange(first, *static_cast<void**>(first));
        }
        if (slab_left < size) {
            slab = static_cast<std::byte*>(std::malloc(slab_size));
            slab_left = slab != nullptr ? slab_size : 0;
        }
        return slab != nullptr ? slab + (slab_left -= size) : nullptr;
    }

    static void release(void* block, std::size_t size) {
        if (is_small(size)) {
            *static_cast<void**>(block) = std::exchange(free_lists[size / word], block);
        } else {
            std::free(block);
        }
    }

    static void* reallocate(void* block, std::size_t old_size, std::size_t size) {
        if (!is_small(old_size) && !is_small(size)) {
            return std::realloc(block, size);
        }
        void* const moved = allocate(size);
        if (moved != nullptr) {
            std::memcpy(moved, block, old_size < size ? old_size : size);
            release(block, old_size);
        }
        return moved;
    }

private:
    static constexpr std::size_t word = sizeof(void*);
    static constexpr std::size_t most_words = 4;
    static constexpr std::size_t slab_size = 1U << 16U;

    static bool is_small(std::size_t size) { return !is_sanitized && size % word == 0 && size - 1 < most_words * word; }

    static inline thread_local std::array<void*, most_words + 1> free_lists{};
    static inline thread_local std::byte* slab = nullptr;
    static inline thread_local std::size_t slab_left = 0;
};

} // namespace cli

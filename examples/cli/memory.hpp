#pragma once

// How the program gets its memory. The library leaves such process-wide choices to its users.

#include "request.hpp"
#include "small_blocks.hpp"

#include <gmp.h>
#include <sys/mman.h>
#include <sys/resource.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <cstdio>
#include <cstdlib>
#include <memory>

namespace cli {

inline ExitStatus report_lack_of_memory() {
    std::fputs("setopt: error: out of memory\n", stderr);
    return ExitStatus::bad_input;
}

/// GMP cannot throw, and by default aborts.
inline void exit_when_gmp_lacks_memory() {
    static constexpr auto checked = [](void* block) {
        if (block == nullptr) {
            std::_Exit(static_cast<int>(report_lack_of_memory()));
        }
        return block;
    };
    mp_set_memory_functions([](std::size_t size) { return checked(SmallBlocks::allocate(size)); },
                            [](void* block, std::size_t old_size, std::size_t size) {
                                return checked(SmallBlocks::reallocate(block, old_size, size));
                            },
                            SmallBlocks::release);
}

/// Page faults are most of a short run on a large file. So the start of the heap asks for huge pages, and freed blocks
/// stay there for reuse. Only what is touched becomes resident, but a cap on address space would count it all.
inline void use_huge_pages() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    constexpr std::size_t huge_page = std::size_t{2} << 20U;
    constexpr int reserve = 512 << 20;
    constexpr int largest_threshold = 32 << 20;
    constexpr int default_mmap_max = 65536;
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        if (rlimit limit{}; ::getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) {
            return;
        }
    }
    if (::mallopt(M_TRIM_THRESHOLD, 2 * reserve) == 0) {
        return; // another allocator has taken over
    }
    ::mallopt(M_MMAP_THRESHOLD, largest_threshold);
    ::mallopt(M_MMAP_MAX, 0);
    static void* block = std::malloc(reserve);
    ::mallopt(M_MMAP_MAX, default_mmap_max);
    void* start = block;
    if (std::size_t size = reserve; block != nullptr && std::align(huge_page, huge_page, start, size) != nullptr) {
        ::madvise(start, size - size % huge_page, MADV_HUGEPAGE);
        // Only the part before the first huge page stays taken, so that the next block starts there.
        if (void* const padding = std::realloc(block, reserve - size + 1)) {
            block = padding;
        }
    }
#endif
}

} // namespace cli

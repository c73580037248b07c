#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <new>

namespace setopt::detail {

/// The memory of a `List`. It knows no item type, so that all lists share one compiled way to grow.
struct Storage {
    void* begin = nullptr;
    void* end = nullptr;
    void* limit = nullptr;

    /// Moves the items from `first` up to `last` to `target`, and ends their life.
    using Relocate = void (*)(void* first, void* last, void* target) noexcept;

    /// To twice the size at least, so that adding an item takes constant time on average. Without `relocate` it copies
    /// the bytes.
    [[gnu::noinline]] void grow(std::size_t count, std::size_t size, std::size_t alignment, Relocate relocate) {
        if (count > PTRDIFF_MAX / size) {
            throw std::bad_array_new_length();
        }
        const auto used = static_cast<std::size_t>(static_cast<char*>(end) - static_cast<char*>(begin));
        const std::size_t bytes = count * size > 2 * used ? count * size : 2 * used;
        char* const larger = static_cast<char*>(allocate(bytes, alignment));
        if (relocate != nullptr) {
            relocate(begin, end, larger);
        } else if (used > 0) {
            std::memcpy(larger, begin, used);
        }
        release(alignment);
        *this = {larger, larger + used, larger + bytes};
    }

    void release(std::size_t alignment) const {
        // Not a conditional expression: clang 14 would call both.
        if (is_wide(alignment)) {
            ::operator delete (begin, std::align_val_t{alignment});
        } else {
            ::operator delete(begin);
        }
    }

    static void* allocate(std::size_t bytes, std::size_t alignment) {
        if (is_wide(alignment)) {
            return ::operator new (bytes, std::align_val_t{alignment});
        }
        return ::operator new(bytes);
    }

    static bool is_wide(std::size_t alignment) { return alignment > __STDCPP_DEFAULT_NEW_ALIGNMENT__; }
};

} // namespace setopt::detail

#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <type_traits>

namespace setopt::detail {

// Given plain words, g++ vectorizes across blocks, with gathers that take up to three times as long.
#if defined(__AVX512F__)
using WordRegister = std::uint64_t __attribute__((vector_size(64)));
#elif defined(__AVX2__)
using WordRegister = std::uint64_t __attribute__((vector_size(32)));
#else
using WordRegister = std::uint64_t __attribute__((vector_size(16)));
#endif

/// One bit for each of 64 * Words rays.
template <std::size_t Words>
class alignas(8 * Words) BitBlock {
public:
    static constexpr std::size_t size = 64 * Words;

    static BitBlock full() {
        BitBlock result;
        result.parts_.fill(~Part{});
        return result;
    }

    friend BitBlock operator&(const BitBlock& a, const BitBlock& b) { return combine(a, b, std::bit_and()); }
    friend BitBlock operator|(const BitBlock& a, const BitBlock& b) { return combine(a, b, std::bit_or()); }
    friend BitBlock operator^(const BitBlock& a, const BitBlock& b) { return combine(a, b, std::bit_xor()); }

    [[nodiscard]] bool any() const {
        Part all{};
        for (const Part& part : parts_) {
            all |= part;
        }
        if constexpr (Words == 1) {
            return all != 0;
        } else {
            std::uint64_t folded = 0;
            for (std::size_t i = 0; i < sizeof(Part) / 8; ++i) {
                folded |= all[i];
            }
            return folded != 0;
        }
    }

    [[nodiscard]] std::size_t count() const {
        std::size_t sum = 0;
        for (std::size_t i = 0; i < Words; ++i) {
            sum += static_cast<std::size_t>(std::popcount(word(i)));
        }
        return sum;
    }

    template <class Visit>
    void for_each_bit(Visit visit) const {
        for (std::size_t i = 0; i < Words; ++i) {
            for (std::uint64_t left = word(i); left != 0; left &= left - 1) {
                visit(64 * i + static_cast<std::size_t>(std::countr_zero(left)));
            }
        }
    }

    [[nodiscard]] bool test(std::size_t bit) const { return (word(bit / 64) & mask(bit)) != 0; }
    void set(std::size_t bit) { store(bit / 64, word(bit / 64) | mask(bit)); }
    void reset(std::size_t bit) { store(bit / 64, word(bit / 64) & ~mask(bit)); }

private:
    using Part = std::conditional_t<Words == 1, std::uint64_t, WordRegister>;
    static constexpr std::size_t part_count = 8 * Words / sizeof(Part);
    static_assert(part_count * sizeof(Part) == 8 * Words);

    template <class Operation>
    static BitBlock combine(const BitBlock& left, const BitBlock& right, Operation operation) {
        BitBlock result;
        for (std::size_t i = 0; i < part_count; ++i) {
            result.parts_[i] = operation(left.parts_[i], right.parts_[i]);
        }
        return result;
    }

    static std::uint64_t mask(std::size_t bit) { return std::uint64_t{1} << (bit % 64); }

    [[nodiscard]] std::uint64_t word(std::size_t i) const {
        std::uint64_t value = 0;
        std::memcpy(&value, reinterpret_cast<const std::byte*>(&parts_) + 8 * i, 8);
        return value;
    }

    void store(std::size_t i, std::uint64_t value) {
        std::memcpy(reinterpret_cast<std::byte*>(&parts_) + 8 * i, &value, 8);
    }

    std::array<Part, part_count> parts_{};
};

} // namespace setopt::detail

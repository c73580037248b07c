#pragma once

#include <setopt/core/scalar.hpp>

#include <charconv>
#include <concepts>
#include <cstddef>
#include <cstring>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

namespace setopt::detail {

/// Buffers text for a stream, and spells numbers the same in every locale. Call `flush` at the end; a failure shows in
/// the stream's state.
class TextWriter {
public:
    /// JSON has no fractions, so there a rational is a string.
    explicit TextWriter(std::ostream& stream, std::string_view rational_quote = "")
        : stream_(&stream), quote_(rational_quote), buffer_(capacity) {}

    TextWriter& operator<<(std::string_view text) {
        if (text.size() > capacity) {
            flush();
            stream_->write(text.data(), std::ssize(text));
        } else if (!text.empty()) {
            std::memcpy(space_for(text.size()), text.data(), text.size());
            used_ += text.size();
        }
        return *this;
    }

    TextWriter& operator<<(char character) { return *this << std::string_view(&character, 1); }

    template <std::integral Integer>
    TextWriter& operator<<(Integer value) {
        return print(value);
    }

    /// Reads back unchanged: a plain integer, or else the shortest decimal. Never "-0".
    TextWriter& operator<<(double value) {
        constexpr double last_plain_integer = 1e15;
        const auto whole = static_cast<long long>(std::abs(value) <= last_plain_integer ? value : 1);
        return static_cast<double>(whole) == value ? print(whole) : print(value);
    }

    TextWriter& operator<<(const Rational& value) {
        const mpq_class& fraction = value.gmp();
        *this << quote_;
        if (fraction.get_den() == 1 && fraction.get_num().fits_slong_p()) {
            return print(fraction.get_num().get_si()) << quote_;
        }
        return *this << value.str() << quote_;
    }

    /// The entries of a dense vector, row or std::vector.
    template <class Entries>
    void join(const Entries& entries, std::string_view separator) {
        for (Index i = 0; i < static_cast<Index>(entries.size()); ++i) {
            *this << (i > 0 ? separator : "") << entries[i];
        }
    }

    /// Runs of zeros are copied from a prepared text, since pre-images are long and mostly zero.
    template <Number Scalar>
    void join(const SparseVector<Scalar>& entries, std::string_view separator) {
        const std::string zero = std::string(separator) + (is_exact<Scalar> ? quote_ + "0" + quote_ : "0");
        Index written = 0;
        const auto fill_up_to = [&](Index end) {
            if (written == 0 && end > 0) {
                *this << Scalar(0);
                ++written;
            }
            repeat(zero, static_cast<std::size_t>(end - written));
            written = end + 1;
        };
        for (typename SparseVector<Scalar>::InnerIterator entry(entries); entry; ++entry) {
            fill_up_to(entry.index());
            *this << (entry.index() > 0 ? separator : "") << entry.value();
        }
        fill_up_to(entries.size());
    }

    void flush() {
        stream_->write(buffer_.data(), static_cast<std::streamsize>(used_));
        used_ = 0;
    }

private:
    static constexpr std::size_t capacity = 1U << 16U;
    static constexpr std::size_t longest_number = 32;
    static constexpr std::size_t run_length = 256;

    char* space_for(std::size_t size) {
        if (used_ + size > capacity) {
            flush();
        }
        return buffer_.data() + used_;
    }

    template <class Value>
    TextWriter& print(Value value) {
        char* const start = space_for(longest_number);
        used_ += static_cast<std::size_t>(std::to_chars(start, start + longest_number, value).ptr - start);
        return *this;
    }

    void repeat(std::string_view text, std::size_t count) {
        if (run_.size() != run_length * text.size() || !run_.starts_with(text)) {
            run_.clear();
            for (std::size_t i = 0; i < run_length; ++i) {
                run_ += text;
            }
        }
        for (; count > run_length; count -= run_length) {
            *this << run_;
        }
        *this << std::string_view(run_.data(), count * text.size());
    }

    std::ostream* stream_;
    std::string quote_;
    std::vector<char> buffer_;
    std::size_t used_ = 0;
    std::string run_;
};

} // namespace setopt::detail

#pragma once

#include <setopt/core/error.hpp>
#include <setopt/io/detail/text/encoding.hpp>
#include <setopt/io/detail/text/gzip.hpp>
#include <setopt/io/detail/text/limits.hpp>

#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <initializer_list>
#include <istream>
#include <string>
#include <string_view>
#include <system_error>
#include <type_traits>
#include <utility>

namespace setopt::detail {

/// A piece of a file for a message: quoted, short, and in printable ASCII.
inline std::string excerpt(std::string_view text) {
    constexpr std::size_t longest = 40;
    std::string shown;
    for (const char c : text.substr(0, longest)) {
        const bool continues_a_character = (static_cast<unsigned char>(c) & 0xC0U) == 0x80U;
        if (c == '\n' || c == '\t') {
            shown += ' ';
        } else if (!continues_a_character || shown.empty() || shown.back() != '?') {
            shown += c >= ' ' && c <= '~' ? c : '?';
        }
    }
    return "'" + shown + (text.size() > longest ? "...'" : "'");
}

/// Quotes a name for a message. Letters are kept, but no control characters.
inline std::string quoted_name(std::string_view name) {
    constexpr std::size_t longest = 255;
    std::string shown = as_utf8(name.substr(0, longest));
    std::ranges::replace_if(
        shown, [](unsigned char c) { return c < ' ' || c == 0x7F; }, '?');
    return "'" + shown + (name.size() > longest ? "...'" : "'");
}

inline char lower_case(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// Whether `word` is the lower-case `keyword`, in any case and any locale.
inline bool is_keyword(std::string_view word, std::string_view keyword) {
    return std::equal(word.begin(), word.end(), keyword.begin(), keyword.end(),
                      [](char left, char right) { return lower_case(left) == right; });
}

inline bool is_any_of(std::string_view word, std::initializer_list<std::string_view> keywords) {
    return std::ranges::any_of(keywords, [&](std::string_view keyword) { return is_keyword(word, keyword); });
}

inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }

/// The decoded text of one input, and the name that messages give it. All reading starts here.
class Source {
public:
    Source(std::string name, std::string bytes, const FileLimits& limits = {})
        : name_(std::move(name)), limits_(limits) {
        text_ = decode(is_gzip(bytes) ? blame(1, [&] { return gunzip(bytes, limits); }) : std::move(bytes));
        if (const std::size_t zero = text_.find('\0'); zero != std::string::npos) {
            refuse(line_at(zero), "this is not text: the file is binary, compressed or cut short");
        }
        if (text_.find_first_not_of(" \t\n") == std::string::npos) {
            refuse(1, "the file is empty");
        }
    }

    static Source load(std::istream& stream, std::string name, std::size_t expected_size = 0) {
        const FileLimits limits;
        const auto require_small = [&](std::size_t size) {
            if (size > limits.bytes) {
                throw InputError(name + ": the file is above the limit of " + std::to_string(limits.bytes) + " bytes");
            }
        };
        require_small(expected_size);
        std::string bytes;
        for (std::size_t chunk = expected_size > 0 ? expected_size + 1 : 1U << 16U; stream; chunk = 1U << 16U) {
            const std::size_t size = bytes.size();
            bytes.resize(size + chunk);
            stream.read(bytes.data() + size, static_cast<std::streamsize>(chunk));
            bytes.resize(size + static_cast<std::size_t>(stream.gcount()));
            require_small(bytes.size());
        }
        if (stream.bad()) {
            throw InputError(name + ": reading failed before the end of the file");
        }
        return {std::move(name), std::move(bytes)};
    }

    static Source load(const std::filesystem::path& path) {
        std::error_code error;
        if (std::filesystem::is_directory(path, error)) {
            throw InputError("cannot read " + path.string() + ": it is a directory");
        }
        std::ifstream file(path, std::ios::binary);
        if (!file) {
            throw InputError("cannot read " + path.string() + ": " + std::generic_category().message(errno));
        }
        const std::uintmax_t size = std::filesystem::file_size(path, error);
        return load(file, path.string(), error ? 0 : size);
    }

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] std::string_view text() const { return text_; }
    [[nodiscard]] const FileLimits& limits() const { return limits_; }

    /// Whether the name ends with this lower-case extension, or with it and ".gz".
    [[nodiscard]] bool has_extension(std::string_view extension) const {
        std::filesystem::path path(name_);
        if (is_keyword(path.extension().string(), ".gz")) {
            path = path.stem();
        }
        return is_keyword(path.extension().string(), extension);
    }

    [[nodiscard]] std::size_t line_at(std::size_t offset) const {
        const std::string_view before = text().substr(0, offset);
        return 1 + static_cast<std::size_t>(std::ranges::count(before, '\n'));
    }

    [[nodiscard]] std::string message(std::size_t line, const std::string& cause) const {
        return name_ + ", line " + std::to_string(line) + ": " + cause;
    }

    [[noreturn]] void refuse(std::size_t line, const std::string& cause) const {
        throw InputError(message(line, cause));
    }

    /// Calls `build`, and reports any bad data that it finds as an error in `line`.
    template <class Build>
    std::invoke_result_t<Build> blame(std::size_t line, Build&& build) const {
        try {
            return std::forward<Build>(build)();
        } catch (const InputError& error) {
            refuse(line, error.what());
        }
    }

private:
    std::string name_;
    std::string text_;
    FileLimits limits_;
};

} // namespace setopt::detail

#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace setopt::detail {

/// UTF-16 or UTF-32.
struct WideEncoding {
    std::size_t width;
    bool big_endian;
};

/// By the byte-order mark, or else by the zero bytes around the first character, which is ASCII in all our formats.
inline std::optional<WideEncoding> wide_encoding(std::string_view bytes) {
    using namespace std::string_view_literals;
    const auto zero = [&](std::size_t i) { return i < bytes.size() && bytes[i] == '\0'; };
    if (zero(2) && zero(3) && !zero(0)) {
        return WideEncoding{4, false};
    }
    if (zero(0) && zero(1) && !zero(3)) {
        return WideEncoding{4, true};
    }
    if (bytes.starts_with("\xFF\xFE"sv) || (!zero(0) && zero(1))) {
        return WideEncoding{2, false};
    }
    if (bytes.starts_with("\xFE\xFF"sv) || (zero(0) && !zero(1))) {
        return WideEncoding{2, true};
    }
    return std::nullopt;
}

inline void append_utf8(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    if ((code >= 0xD800 && code < 0xE000) || code > 0x10FFFF) {
        code = 0xFFFD;
    }
    const unsigned followers = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>((0xFF80U >> followers & 0xFFU) | code >> 6 * followers);
    for (unsigned k = followers; k-- > 0;) {
        text += static_cast<char>(0x80U | (code >> 6 * k & 0x3FU));
    }
}

inline bool is_utf8(std::string_view text) {
    std::string again;
    for (std::size_t i = 0; i < text.size();) {
        const auto first = static_cast<unsigned char>(text[i++]);
        const int length = std::countl_one(first);
        char32_t code = first & 0x7FU >> length;
        for (int k = 1; k < std::min(length, 4) && i < text.size(); ++k) {
            code = code << 6U | (static_cast<unsigned char>(text[i++]) & 0x3FU);
        }
        append_utf8(again, code);
    }
    return again == text;
}

/// Names go into JSON, which must be UTF-8. One that is not is taken as Latin-1, which CPLEX writes.
inline std::string as_utf8(std::string_view name) {
    if (is_utf8(name)) {
        return std::string(name);
    }
    std::string text;
    for (const char c : name) {
        append_utf8(text, static_cast<unsigned char>(c));
    }
    return text;
}

/// A last character that is cut in half becomes a zero byte, which no reader accepts.
inline std::string to_utf8(std::string_view bytes, WideEncoding encoding) {
    std::string text;
    text.reserve(bytes.size() / encoding.width);
    char32_t high = 0; // the first half of a surrogate pair
    for (; bytes.size() >= encoding.width; bytes.remove_prefix(encoding.width)) {
        char32_t code = 0;
        for (std::size_t i = 0; i < encoding.width; ++i) {
            code = code << 8U | static_cast<unsigned char>(bytes[encoding.big_endian ? i : encoding.width - 1 - i]);
        }
        if (code >= 0xD800 && code < 0xDC00) {
            high = code;
        } else if (const char32_t first = std::exchange(high, 0); first != 0 && code >= 0xDC00 && code < 0xE000) {
            append_utf8(text, 0x10000 + ((first - 0xD800) << 10U) + (code - 0xDC00));
        } else {
            append_utf8(text, code);
        }
    }
    if (!bytes.empty()) {
        text += '\0';
    }
    return text;
}

/// In place and in one pass; `to` is no longer than `from`.
inline void replace_all(std::string& text, std::string_view from, std::string_view to) {
    std::size_t found = text.find(from);
    if (found == std::string::npos) {
        return;
    }
    char* end = text.data() + found;
    while (found != std::string::npos) {
        const std::size_t kept = found + from.size();
        found = text.find(from, kept);
        end = std::copy(to.begin(), to.end(), end);
        const std::size_t count = std::min(found, text.size()) - kept;
        end = std::char_traits<char>::move(end, text.data() + kept, count) + count;
    }
    text.resize(static_cast<std::size_t>(end - text.data()));
}

/// An invisible or look-alike character that editors insert, and its ASCII replacement.
struct Lookalike {
    std::string_view written;
    std::string_view meant;
};

inline constexpr std::array<Lookalike, 3> lookalikes{{
    {"\xEF\xBB\xBF", ""},  // byte-order marks, also where files were joined
    {"\xC2\xA0", " "},     // no-break space
    {"\xE2\x88\x92", "-"}, // minus sign
}};

/// The text of a file as the parsers expect it: bytes that agree with ASCII, and '\n' at the end of a line.
inline std::string decode(std::string bytes) {
    const std::optional<WideEncoding> encoding = wide_encoding(bytes);
    std::string text = encoding ? to_utf8(bytes, *encoding) : std::move(bytes);
    while (text.ends_with('\x1A')) { // the end-of-file mark of DOS
        text.pop_back();
    }
    for (const Lookalike& lookalike : lookalikes) {
        replace_all(text, lookalike.written, lookalike.meant);
    }
    replace_all(text, "\r\n", "\n");
    replace_all(text, "\r", "\n");
    return text;
}

} // namespace setopt::detail

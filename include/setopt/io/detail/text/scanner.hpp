#pragma once

#include <setopt/io/detail/text/number.hpp>
#include <setopt/io/detail/text/source.hpp>

#include <charconv>
#include <cstddef>
#include <string>
#include <string_view>

namespace setopt::detail {

/// Walks through a text by lines and words, and refuses with the current line's number.
class Scanner {
public:
    explicit Scanner(const Source& source) : source_(&source), unread_(source.text()) {}

    /// Moves to the next line that is not blank. At the end, `line` stays at the last such line.
    bool next_line() {
        for (std::size_t line = line_ + 1; !unread_.empty(); ++line) {
            const std::size_t length = unread_.find('\n');
            rest_ = whole_line_ = unread_.substr(0, length);
            unread_.remove_prefix(length == std::string_view::npos ? unread_.size() : length + 1);
            if (has_word()) {
                line_ = line;
                return true;
            }
        }
        return false;
    }

    bool has_word() {
        while (!rest_.empty() && is_blank(rest_.front())) {
            rest_.remove_prefix(1);
        }
        return !rest_.empty();
    }

    /// The first character of the next word, which must exist.
    [[nodiscard]] char peek() const { return rest_.front(); }

    std::string_view word(std::string_view what, char separator = ' ') {
        if (!has_word()) {
            refuse("the line ends where " + std::string(what) + " should be");
        }
        std::size_t length = 1;
        while (length < rest_.size() && !is_blank(rest_[length]) && rest_[length] != separator) {
            ++length;
        }
        const std::string_view taken(rest_.data(), length);
        rest_.remove_prefix(length);
        if (has_word() && peek() == separator) {
            rest_.remove_prefix(1);
        }
        return taken;
    }

    /// The next word of this line, which stays unread; empty if there is none.
    [[nodiscard]] std::string_view next_word() const {
        Scanner ahead = *this;
        return ahead.has_word() ? ahead.word("") : "";
    }

    /// A whole number from `first` to `last`.
    Index integer(std::string_view what, Index first, Index last, char separator = ' ') {
        const std::string_view text = word(what, separator);
        Index value = 0;
        const auto read = std::from_chars(text.data(), text.data() + text.size(), value);
        if (read.ec == std::errc() && read.ptr == text.data() + text.size() && first <= value && value <= last) {
            return value;
        }
        return unusual_integer(text, what, first, last);
    }

    template <Number Scalar>
    Scalar number(std::string_view what) {
        const std::string_view text = word(what);
        return source_->blame(line_, [&] { return parse_number<Scalar>(text); });
    }

    void skip_line() { rest_ = {}; }

    void end_line() {
        if (has_word()) {
            refuse("unexpected " + excerpt(rest_) + " at the end of the line");
        }
    }

    [[nodiscard]] std::string_view whole_line() const { return whole_line_; }
    [[nodiscard]] std::size_t line() const { return line_; }
    [[noreturn]] void refuse(const std::string& cause) const { source_->refuse(line_, cause); }

private:
    /// Programs that print every number alike write an index as 3.0 or 1e+06.
    [[nodiscard]] Index unusual_integer(std::string_view text, std::string_view what, Index first, Index last) const {
        const Rational value = source_->blame(line_, [&] { return parse_number<Rational>(text); });
        // In "1.000" the point may as well separate thousands.
        const bool ambiguous = text.size() > 4 && text[text.size() - 4] == '.';
        if (value.gmp().get_den() != 1 || ambiguous) {
            refuse(std::string(what) + " is " + excerpt(text) + ", but must be a whole number");
        }
        if (value < first || value > last) {
            refuse(std::string(what) + " is " + excerpt(text) + ", out of range: the limits are " +
                   std::to_string(first) + " and " + std::to_string(last));
        }
        return value.gmp().get_num().get_si();
    }

    const Source* source_;
    std::string_view unread_;
    std::string_view whole_line_;
    std::string_view rest_; ///< of the current line
    std::size_t line_ = 0;
};

} // namespace setopt::detail

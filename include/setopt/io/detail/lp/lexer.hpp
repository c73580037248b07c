#pragma once

#include <setopt/io/detail/lp/author.hpp>
#include <setopt/io/detail/text/number.hpp>

#include <algorithm>
#include <deque>
#include <optional>
#include <utility>

namespace setopt::detail {

enum class LpKind { name, number, sign, less, greater, equal, colon, other, end };

struct LpToken {
    LpKind kind = LpKind::end;
    std::string_view text;
    std::size_t line = 1;
    bool starts_line = false;
    bool is_indented = false; ///< it starts its line, after blanks

    [[nodiscard]] bool is_relation() const {
        return kind == LpKind::less || kind == LpKind::greater || kind == LpKind::equal;
    }
};

/// Of the number that starts the text; 0 if none does. It includes a decimal comma, so that the parser reports it.
inline std::size_t lp_number_length(std::string_view text) {
    const auto at = [&](std::size_t i) { return i < text.size() ? text[i] : '\n'; };
    if (!is_digit(at(at(0) == '.' ? 1 : 0))) {
        return 0;
    }
    std::size_t i = 0;
    while (is_digit(at(i)) || at(i) == '.' || ((at(i) == '/' || at(i) == ',') && is_digit(at(i + 1)))) {
        ++i;
    }
    const std::size_t digits = i + (at(i + 1) == '+' || at(i + 1) == '-' ? 2 : 1);
    if (lower_case(at(i)) == 'e' && is_digit(at(digits))) {
        for (i = digits; is_digit(at(i));) {
            ++i;
        }
    }
    return i;
}

/// Splits an LP file into tokens, with a short lookahead.
///
/// CPLEX needs no blanks, as in 2x-y<=4. Gurobi does, and its names may contain signs. So a sign ends a name, except
/// within brackets and in a file that says that Gurobi wrote it.
class LpLexer {
public:
    /// Tells whether words such as 2x are names. It is asked at the first such word; without one they are.
    using Judge = bool (*)(const Source&);

    explicit LpLexer(const Source& source, Judge judge = nullptr)
        : source_(&source), judge_(judge), rest_(source.text()), needs_blanks_(lp_author(rest_) == LpAuthor::gurobi) {}

    const LpToken& peek(std::size_t ahead = 0) {
        while (in_view_.size() <= ahead) {
            in_view_.push_back(scan());
        }
        return in_view_[ahead];
    }

    LpToken take() {
        const LpToken token = peek();
        in_view_.pop_front();
        return token;
    }

    /// The line in which GLPK has left the objective's constant as a comment; 0 if there is none.
    [[nodiscard]] std::size_t lost_constant_line() const { return lost_constant_line_; }

private:
    static bool is_space(char c) { return c == '\n' || is_blank(c); }
    [[nodiscard]] char at(std::size_t i) const { return i < rest_.size() ? rest_[i] : '\n'; }

    void skip_space() {
        while (!rest_.empty() && (is_space(rest_.front()) || rest_.front() == '\\')) {
            if (rest_.front() == '\\') {
                lost_constant_line_ = rest_.starts_with("\\* constant term = ") ? line_ : lost_constant_line_;
                rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
                continue;
            }
            is_after_blank_ = rest_.front() != '\n';
            line_ += is_after_blank_ ? 0 : 1;
            rest_.remove_prefix(1);
        }
    }

    LpToken scan() {
        skip_space();
        if (rest_.empty()) {
            return {LpKind::end, "", std::max<std::size_t>(last_line_, 1), true};
        }
        const auto [kind, length] = measure();
        const bool starts_line = std::exchange(last_line_, line_) != line_;
        const LpToken token{kind, rest_.substr(0, length), line_, starts_line, starts_line && is_after_blank_};
        rest_.remove_prefix(length);
        return token;
    }

    std::pair<LpKind, std::size_t> measure() {
        const char first = at(0);
        if (rest_.starts_with("->") || rest_.starts_with("<->")) {
            return {LpKind::other, first == '-' ? 2 : 3};
        }
        if (first == '<' || first == '>') {
            return {first == '<' ? LpKind::less : LpKind::greater, at(1) == '=' ? 2 : 1};
        }
        if (first == '=') {
            const LpKind kind = at(1) == '<' ? LpKind::less : at(1) == '>' ? LpKind::greater : LpKind::equal;
            return {kind, kind != LpKind::equal || at(1) == '=' ? 2 : 1};
        }
        if (first == '+' || first == '-' || first == ':') {
            return {first == ':' ? LpKind::colon : LpKind::sign, 1};
        }
        if (std::string_view("[]*^,").find(first) != std::string_view::npos) {
            return {LpKind::other, 1};
        }
        if (const std::size_t digits = lp_number_length(rest_); digits > 0 && !starts_name(digits)) {
            return {LpKind::number, digits};
        }
        return {LpKind::name, name_length()};
    }

    /// Whether the number of that length is only the start of a name. In a label it always is.
    bool starts_name(std::size_t digits) {
        const std::string_view operators = needs_blanks_ ? "*^<>=" : "[]";
        if (ends_word(digits) || operators.find(at(digits)) != std::string_view::npos) {
            return false;
        }
        std::size_t after = name_length();
        if (after <= digits) {
            return false;
        }
        while (is_blank(at(after))) {
            ++after;
        }
        if (at(after) == ':' || judge_ == nullptr) {
            return true;
        }
        if (!has_digit_names_) {
            has_digit_names_ = judge_(*source_);
        }
        return *has_digit_names_;
    }

    [[nodiscard]] bool ends_word(std::size_t i) const { return is_space(at(i)) || at(i) == '\\'; }

    /// Where the bracket at `start` closes. If it does not within a name's length, it is a letter like any other.
    [[nodiscard]] std::size_t closing_of(std::size_t start) const {
        constexpr std::size_t longest = 255;
        int depth = 0;
        for (std::size_t i = start; i < start + longest && !ends_word(i); ++i) {
            depth += at(i) == '[' || at(i) == '(' ? 1 : at(i) == ']' || at(i) == ')' ? -1 : 0;
            if (depth <= 0) {
                return i;
            }
        }
        return start;
    }

    [[nodiscard]] std::size_t name_length() const {
        const auto ends_name = [&](std::size_t i) {
            return needs_blanks_ ? at(i) == ':' && is_space(at(i + 1))
                                 : std::string_view("+-*^<>=:").find(at(i)) != std::string_view::npos;
        };
        std::size_t i = 0;
        while (!ends_word(i) && !ends_name(i)) {
            i = closing_of(i) + 1;
        }
        return i;
    }

    const Source* source_;
    Judge judge_;
    std::optional<bool> has_digit_names_;
    std::string_view rest_;
    bool needs_blanks_;
    std::deque<LpToken> in_view_;
    std::size_t line_ = 1;
    std::size_t last_line_ = 0; ///< of the last token
    std::size_t lost_constant_line_ = 0;
    bool is_after_blank_ = false;
};

} // namespace setopt::detail

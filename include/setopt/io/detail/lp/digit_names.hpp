#pragma once

// The LP format reads 2x as 2 times x, but PuLP and Gurobi write names that start with a digit as they are.

#include <setopt/io/detail/lp/lexer.hpp>

#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

namespace setopt::detail {

/// Tells from the whole file what its words such as 2x are.
class DigitWords {
public:
    explicit DigitWords(const Source& source) : source_(&source), author_(lp_author(source.text())) {
        LpLexer lexer(source);
        for (LpKind before = LpKind::end; lexer.peek().kind != LpKind::end;) {
            const LpToken token = lexer.take();
            if (token.kind == LpKind::name && lexer.peek().kind != LpKind::colon) {
                note(token, before == LpKind::number && !token.starts_line);
            }
            before = token.kind;
        }
    }

    /// Refuses a file that gives reasons for both readings.
    [[nodiscard]] bool are_names() const {
        if (std::ranges::none_of(words_, [&](const Word& word) { return looks_like_name(word); })) {
            return false;
        }
        for (const Word& word : words_) {
            if (looks_like_term(word)) {
                source_->refuse(word.line, quoted_name(word.text) + " may be a name, as others that start with a " +
                                               "digit, or a multiple of " + quoted_name(word.tail) +
                                               "; rename it, or put a blank after the number");
            }
        }
        return true;
    }

private:
    struct Word {
        std::string_view text;
        std::string_view tail; ///< what follows the number
        std::size_t line;
        std::size_t uses = 0;
        bool has_coefficient = false;
    };

    void note(const LpToken& token, bool follows_number) {
        const std::size_t digits = lp_number_length(token.text);
        if (digits == 0) {
            plain_names_.insert(token.text);
            return;
        }
        const auto [place, is_new] = places_.try_emplace(token.text, words_.size());
        if (is_new) {
            words_.push_back({token.text, token.text.substr(digits), token.line});
            ++words_with_tail_[words_.back().tail];
        }
        Word& word = words_[place->second];
        ++word.uses;
        word.has_coefficient = word.has_coefficient || follows_number;
    }

    /// Nobody writes a term as 3 2x, or as 2_x.
    static bool is_odd_as_term(const Word& word) { return word.has_coefficient || word.tail.starts_with('_'); }

    [[nodiscard]] bool looks_like_name(const Word& word) const {
        return author_ != LpAuthor::unknown || (is_odd_as_term(word) && !plain_names_.contains(word.tail));
    }

    /// A program's file may have been edited, and PuLP's layout may be chance.
    [[nodiscard]] bool looks_like_term(const Word& word) const {
        if (plain_names_.contains(word.tail)) {
            return author_ == LpAuthor::unknown || !word.has_coefficient;
        }
        return author_ != LpAuthor::gurobi && !is_odd_as_term(word) && word.uses == 1 &&
               words_with_tail_.at(word.tail) > 1;
    }

    const Source* source_;
    LpAuthor author_;
    std::vector<Word> words_;
    std::unordered_map<std::string_view, std::size_t> places_;
    std::unordered_map<std::string_view, std::size_t> words_with_tail_;
    std::unordered_set<std::string_view> plain_names_;
};

} // namespace setopt::detail

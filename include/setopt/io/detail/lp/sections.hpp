#pragma once

#include <setopt/io/detail/lp/lexer.hpp>

#include <algorithm>
#include <array>
#include <span>

namespace setopt::detail {

enum class LpSection {
    minimize,
    maximize,
    constraints,
    bounds,
    integers,
    binaries,
    semis,
    semi_integers,
    unsupported,
    end
};

struct LpHeader {
    std::array<std::string_view, 3> tokens;
    LpSection section;
    std::string_view content = {}; ///< what the section holds, if it is not supported

    [[nodiscard]] bool starts_list() const {
        return section >= LpSection::integers && section < LpSection::unsupported;
    }
    [[nodiscard]] std::size_t size() const { return tokens.size() - std::ranges::count(tokens, ""); }
};

/// Of two headers with a common prefix, the longer comes first.
inline std::span<const LpHeader> lp_headers() {
    using enum LpSection;
    constexpr std::string_view partial = "a partial integer variable";
    constexpr std::string_view general = "a general constraint";
    static constexpr auto headers = std::to_array<LpHeader>({
        {{"minimize"}, minimize},
        {{"minimise"}, minimize},
        {{"minimum"}, minimize},
        {{"min"}, minimize},
        {{"maximize"}, maximize},
        {{"maximise"}, maximize},
        {{"maximum"}, maximize},
        {{"max"}, maximize},
        {{"subject", "to"}, constraints},
        {{"such", "that"}, constraints},
        {{"subjectto"}, constraints},
        {{"suchthat"}, constraints},
        {{"subject"}, constraints},
        {{"such"}, constraints},
        {{"st"}, constraints},
        {{"s.t."}, constraints},
        {{"st."}, constraints},
        {{"lazy", "constraints"}, constraints},
        {{"user", "cuts"}, constraints},
        {{"delayed", "rows"}, constraints},
        {{"model", "cuts"}, constraints},
        {{"bounds"}, bounds},
        {{"bound"}, bounds},
        {{"general", "constraints"}, unsupported, general},
        {{"general", "constraint"}, unsupported, general},
        {{"gencons"}, unsupported, general},
        {{"g.c."}, unsupported, general},
        {{"generals"}, integers},
        {{"general"}, integers},
        {{"gens"}, integers},
        {{"gen"}, integers},
        {{"integers"}, integers},
        {{"integer"}, integers},
        {{"ints"}, integers},
        {{"int"}, integers},
        {{"binaries"}, binaries},
        {{"binary"}, binaries},
        {{"bins"}, binaries},
        {{"bin"}, binaries},
        {{"semi", "-", "continuous"}, semis},
        {{"semi-continuous"}, semis},
        {{"semi", "continuous"}, semis},
        {{"semicontinuous"}, semis},
        {{"s.c."}, semis},
        {{"semi", "-", "integer"}, semi_integers},
        {{"semi-integer"}, semi_integers},
        {{"semi", "integer"}, semi_integers},
        {{"semi", "integers"}, semi_integers},
        {{"semiinteger"}, semi_integers},
        {{"s.i."}, semi_integers},
        {{"partial", "integer"}, unsupported, partial},
        {{"partial", "integers"}, unsupported, partial},
        {{"p.i."}, unsupported, partial},
        {{"semis"}, semis},
        {{"semi"}, semis},
        {{"sos"}, unsupported, "a special ordered set (SOS)"},
        {{"pwlobj"}, unsupported, "a piecewise linear objective"},
        {{"pwl"}, unsupported, "a piecewise linear constraint"},
        {{"scenario"}, unsupported, "a scenario"},
        {{"end"}, end},
    });
    return headers;
}

/// The header that the tokens from `first` on spell, if they start a line. They may still be a variable's name.
inline const LpHeader* spelled_header(LpLexer& lexer, std::size_t first = 0) {
    if (!lexer.peek(first).starts_line || lexer.peek(first).kind != LpKind::name) {
        return nullptr;
    }
    for (const LpHeader& header : lp_headers()) {
        std::size_t k = 0;
        while (k < header.tokens.size() && !header.tokens[k].empty() &&
               is_keyword(lexer.peek(first + k).text, header.tokens[k]) &&
               (k == 0 || !lexer.peek(first + k).starts_line)) {
            ++k;
        }
        if (k > 0 && k == header.size()) {
            return &header;
        }
    }
    return nullptr;
}

} // namespace setopt::detail

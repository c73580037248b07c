#pragma once

#include <setopt/io/detail/lp/lexer.hpp>

#include <algorithm>
#include <array>
#include <span>

namespace setopt::detail {

enum class LpSection { minimize, maximize, constraints, bounds, integers, binaries, unsupported, end };

struct LpHeader {
    std::array<std::string_view, 3> tokens;
    LpSection section;
    std::string_view content = {}; ///< what the section holds, if it is not supported

    [[nodiscard]] std::size_t size() const { return tokens.size() - std::ranges::count(tokens, ""); }
};

/// Of two headers with a common prefix, the longer comes first.
inline std::span<const LpHeader> lp_headers() {
    using enum LpSection;
    constexpr std::string_view semi = "a semi-continuous variable";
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
        {{"st"}, constraints},
        {{"s.t."}, constraints},
        {{"st."}, constraints},
        {{"lazy", "constraints"}, constraints},
        {{"user", "cuts"}, constraints},
        {{"bounds"}, bounds},
        {{"bound"}, bounds},
        {{"general", "constraints"}, unsupported, general},
        {{"general", "constraint"}, unsupported, general},
        {{"gencons"}, unsupported, general},
        {{"g.c."}, unsupported, general},
        {{"generals"}, integers},
        {{"general"}, integers},
        {{"gen"}, integers},
        {{"integers"}, integers},
        {{"integer"}, integers},
        {{"int"}, integers},
        {{"binaries"}, binaries},
        {{"binary"}, binaries},
        {{"bin"}, binaries},
        {{"semi", "-", "continuous"}, unsupported, semi},
        {{"semi-continuous"}, unsupported, semi},
        {{"semis"}, unsupported, semi},
        {{"semi"}, unsupported, semi},
        {{"sos"}, unsupported, "a special ordered set (SOS)"},
        {{"pwlobj"}, unsupported, "a piecewise linear objective"},
        {{"pwl"}, unsupported, "a piecewise linear constraint"},
        {{"scenario"}, unsupported, "a scenario"},
        {{"end"}, end},
    });
    return headers;
}

/// The header that the next tokens spell, if they start a line. They may still be a variable's name.
inline const LpHeader* spelled_header(LpLexer& lexer) {
    if (!lexer.peek().starts_line || lexer.peek().kind != LpKind::name) {
        return nullptr;
    }
    for (const LpHeader& header : lp_headers()) {
        std::size_t k = 0;
        while (k < header.tokens.size() && !header.tokens[k].empty() &&
               is_keyword(lexer.peek(k).text, header.tokens[k]) && (k == 0 || !lexer.peek(k).starts_line)) {
            ++k;
        }
        if (k > 0 && k == header.size()) {
            return &header;
        }
    }
    return nullptr;
}

} // namespace setopt::detail

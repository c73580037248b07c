#pragma once

#include <setopt/io/detail/mps/cards.hpp>

#include <algorithm>
#include <array>

namespace setopt::detail {

enum class MpsSection { name, sense, objective, rows, columns, right_sides, ranges, bounds, unsupported, end };

/// What the comment that stands before a negated objective says.
inline constexpr std::string_view negated_objective_comment = "* The objective is negated: it is to be maximized.";

struct MpsHeader {
    std::string_view keyword;
    MpsSection section;
    std::string_view content = {}; ///< what the section holds, if it is not supported
};

/// The header that a card is, if any. Once there are names, one that looks like a keyword must not start a section.
inline const MpsHeader* header_of(const MpsCards& card, bool has_names) {
    using enum MpsSection;
    static constexpr auto headers = std::to_array<MpsHeader>({
        {"name", name},
        {"objsense", sense},
        {"objsens", sense},
        {"objname", objective},
        {"rows", rows},
        {"lazycons", rows},
        {"usercuts", rows},
        {"delayedrows", rows},
        {"modelcuts", rows},
        {"columns", columns},
        {"rhs", right_sides},
        {"ranges", ranges},
        {"bounds", bounds},
        {"endata", end},
        {"sos", unsupported, "a special ordered set (SOS)"},
        {"sets", unsupported, "a special ordered set (SOS)"},
        {"quadobj", unsupported, "a quadratic objective"},
        {"qmatrix", unsupported, "a quadratic objective"},
        {"dmatrix", unsupported, "a quadratic objective"},
        {"qsection", unsupported, "a quadratic part"},
        {"qcmatrix", unsupported, "a quadratic constraint"},
        {"csection", unsupported, "a conic constraint"},
        {"indicators", unsupported, "an indicator constraint"},
        {"gencons", unsupported, "a general constraint"},
        {"pwlobj", unsupported, "a piecewise linear objective"},
        {"pwl", unsupported, "a piecewise linear constraint"},
        {"pwlnam", unsupported, "a piecewise linear constraint"},
        {"pwlcon", unsupported, "a piecewise linear constraint"},
        {"scenarios", unsupported, "a scenario"},
        {"branch", unsupported, "a branching order"},
    });
    if (has_names && card.is_indented() && card.size() > 1) {
        return nullptr;
    }
    const auto* const found =
        std::ranges::find_if(headers, [&](const MpsHeader& header) { return is_keyword(card[0], header.keyword); });
    if (found == headers.end()) {
        return nullptr;
    }
    const bool takes_arguments = found->section == sense || found->section == unsupported;
    const bool takes_one = found->section == objective || found->keyword == "lazycons"; // a name, or Gurobi's level
    const bool is_alone = card.size() == 1 || card[1] == "$" || (takes_one && card.size() == 2);
    return !has_names || is_alone || takes_arguments ? &*found : nullptr;
}

} // namespace setopt::detail

#pragma once

#include <algorithm>
#include <string_view>

namespace setopt::detail {

/// The programs whose LP files may hold names that the format forbids.
enum class LpAuthor { unknown, gurobi, pulp };

/// Gurobi leaves a comment. PuLP is known by its first lines: `\* name *\`, the sense, and a label without indent.
inline LpAuthor lp_author(std::string_view text) {
    text = text.substr(0, 1000);
    if (text.find("\\ LP format - for model browsing") != std::string_view::npos) {
        return LpAuthor::gurobi;
    }
    const auto take_line = [&] {
        text.remove_prefix(std::min(text.find_first_not_of('\n'), text.size()));
        const std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(line.size());
        return line.substr(0, line.find_last_not_of(" \t") + 1);
    };
    const std::string_view title = take_line();
    const std::string_view sense = take_line();
    const std::string_view objective = take_line();
    const bool is_pulp = title.starts_with("\\* ") && title.ends_with(" *\\") &&
                         (sense == "Minimize" || sense == "Maximize") &&
                         objective.substr(0, objective.find_first_of(" \t")).ends_with(':');
    return is_pulp ? LpAuthor::pulp : LpAuthor::unknown;
}

} // namespace setopt::detail

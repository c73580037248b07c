#pragma once

#include <setopt/io/detail/lp/sections.hpp>
#include <setopt/io/detail/text/encoding.hpp>

#include <algorithm>
#include <string>
#include <unordered_map>
#include <vector>

namespace setopt::detail {

/// Gives out names that Gurobi, CPLEX and GLPK all read, each once.
class LegalNames {
public:
    explicit LegalNames(bool is_for_lp) : is_for_lp_(is_for_lp) {}

    /// Names that are legal already are assigned first, so that they stay unchanged.
    std::vector<std::string> of(std::vector<std::string> names, const std::vector<std::string>& fallbacks) {
        names.resize(fallbacks.size());
        std::vector<std::string> given(names.size());
        for (const bool keeps : {true, false}) {
            for (std::size_t k = 0; k < names.size(); ++k) {
                const std::string stem = given[k].empty() ? legal(names[k].empty() ? fallbacks[k] : names[k]) : "";
                if (!stem.empty() && (!keeps || (stem == names[k] && !uses_.contains(stem)))) {
                    given[k] = unused(stem);
                    if (!keeps && !names[k].empty() && changes_++ == 0) {
                        first_change_ = quoted_name(names[k]) + " as " + quoted_name(given[k]);
                    }
                }
            }
        }
        return given;
    }

    void add_warning(std::vector<std::string>& warnings) const {
        if (changes_ > 0) {
            warnings.push_back("names that other programs would not read are changed: " + first_change_ +
                               (changes_ > 1 ? ", and " + std::to_string(changes_ - 1) + " more" : ""));
        }
    }

private:
    [[nodiscard]] std::string legal(std::string name) const {
        constexpr std::size_t longest = 200;
        for (const Lookalike& lookalike : lookalikes) {
            replace_all(name, lookalike.written, "_");
        }
        name.resize(std::min(name.size(), longest));
        for (char& c : name) {
            const bool is_plain = is_digit(c) || (lower_case(c) >= 'a' && lower_case(c) <= 'z') ||
                                  std::string_view("!\"#$%&(),./;?@_`'{}|~").find(c) != std::string_view::npos;
            if (is_for_lp_ ? !is_plain : static_cast<unsigned char>(c) <= ' ' || c == '\x7F') {
                c = c == '[' ? '(' : c == ']' ? ')' : '_';
            }
        }
        const auto is_header = [&](const LpHeader& header) {
            return header.size() == 1 && is_keyword(name, header.tokens[0]);
        };
        const bool is_reserved =
            is_for_lp_ ? std::ranges::any_of(lp_headers(), is_header) ||
                             is_any_of(name, {"free", "inf", "infinity", "nan", "s1", "s2", "lazy", "user"})
                       : is_keyword(name, "'marker'");
        const bool starts_badly =
            std::string_view(is_for_lp_ ? "0123456789.,()/" : "$*").find(name.front()) != std::string_view::npos;
        return is_reserved || starts_badly ? "_" + name : name;
    }

    std::string unused(const std::string& stem) {
        std::string name = stem;
        while (!uses_.try_emplace(name, 1).second) {
            name = stem + "#" + std::to_string(++uses_[stem]);
        }
        return name;
    }

    bool is_for_lp_;
    std::unordered_map<std::string, std::size_t> uses_;
    std::size_t changes_ = 0;
    std::string first_change_;
};

} // namespace setopt::detail

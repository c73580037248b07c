#pragma once

// The lines of an MPS file, called cards. In the free format blanks separate the fields. In the fixed format each field
// has its columns, and a name may contain blanks. Either way a card is the list of its non-empty fields.

#include <setopt/io/detail/text/scanner.hpp>

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

enum class MpsForm { free, fixed };

class MpsCards {
public:
    MpsCards(const Source& source, MpsForm form) : scanner_(source), form_(form) {}

    /// Moves to the next line that is not blank, and splits it at its blanks.
    bool next() {
        fields_.clear();
        if (!scanner_.next_line()) {
            return false;
        }
        while (scanner_.has_word()) {
            fields_.push_back(scanner_.word(""));
        }
        return true;
    }

    /// Splits a line that has turned out to hold data as the form says.
    void split_data() {
        if (form_ == MpsForm::free) {
            return;
        }
        const std::string_view line = text();
        const auto part = [&](std::size_t start, std::size_t width) {
            const std::string_view field = line.substr(std::min(start, line.size()), width);
            const std::size_t first = field.find_first_not_of(" \t");
            return first == std::string_view::npos ? ""
                                                   : field.substr(first, field.find_last_not_of(" \t") + 1 - first);
        };
        fields_.clear();
        std::size_t end = 0;
        for (const auto& [start, width] : layout) {
            if (start > layout[1].first && part(end, start - end).starts_with('$')) {
                return; // a comment
            }
            require_blank(part(end, start - end));
            if (const std::string_view field = part(start, width); !field.empty()) {
                fields_.push_back(field);
                if (field.starts_with('$') && start >= layout[2].first) {
                    return; // a comment
                }
            }
            end = start + width;
        }
        constexpr std::size_t sequence_numbers = 72; // where punched cards had them
        if (const std::string_view rest = part(end, sequence_numbers - end); !rest.starts_with('$')) {
            require_blank(rest);
        }
    }

    [[nodiscard]] std::string_view text() const { return scanner_.whole_line(); }
    [[nodiscard]] bool is_indented() const { return is_blank(text().front()); }
    /// In the fixed format, a blank name in the second field repeats that of the card before.
    [[nodiscard]] bool repeats_name() const { return form_ == MpsForm::fixed && is_past_name(); }
    [[nodiscard]] bool is_past_name() const { return text().find_first_not_of(' ') >= layout[2].first; }
    [[nodiscard]] std::size_t size() const { return fields_.size(); }
    [[nodiscard]] std::string_view operator[](std::size_t i) const { return fields_[i]; }
    [[nodiscard]] std::size_t line() const { return scanner_.line(); }
    [[noreturn]] void refuse(const std::string& cause) const { scanner_.refuse(cause); }

    /// Drops the fields from `first` on, which are a comment.
    void cut_at(std::size_t first) { fields_.resize(first); }

private:
    /// The first column of each field, from 0, and its width.
    static constexpr std::array<std::pair<std::size_t, std::size_t>, 6> layout{
        {{1, 2}, {4, 8}, {14, 8}, {24, 12}, {39, 8}, {49, 12}}};

    void require_blank(std::string_view gap) const {
        if (!gap.empty()) {
            refuse(excerpt(gap) + " stands outside the fields of the fixed MPS format");
        }
    }

    Scanner scanner_;
    MpsForm form_;
    std::vector<std::string_view> fields_;
};

} // namespace setopt::detail

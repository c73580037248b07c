#pragma once

#include <algorithm>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

namespace cli {

/// Rows of numbers under a heading, each with a label at its left. Numbers line up at their decimal points.
class Table {
public:
    using Cells = std::vector<std::string>;

    void add_heading(Cells cells) { headings_.push_back({"", std::move(cells)}); }
    void add_row(std::string label, Cells cells) { rows_.push_back({std::move(label), std::move(cells)}); }

    void write(std::ostream& stream) && {
        for (std::size_t k = 0; !headings_.empty() && k < headings_.front().cells.size(); ++k) {
            line_up(k);
        }
        rows_.insert(rows_.begin(), headings_.begin(), headings_.end());
        std::size_t label_width = 0;
        std::vector<std::size_t> widths(rows_.front().cells.size());
        for (const auto& [label, cells] : rows_) {
            label_width = std::max(label_width, label.size());
            for (std::size_t k = 0; k < cells.size(); ++k) {
                widths[k] = std::max(widths[k], width(cells[k]));
            }
        }
        for (const auto& [label, cells] : rows_) {
            std::string line = "  " + label + std::string(label_width - label.size(), ' ');
            for (std::size_t k = 0; k < cells.size(); ++k) {
                line.append(2 + widths[k] - width(cells[k]), ' ').append(cells[k]);
            }
            stream << line.erase(line.find_last_not_of(' ') + 1) << '\n';
        }
    }

private:
    struct Row {
        std::string label;
        Cells cells;
    };

    /// Counts UTF-8 characters, not bytes.
    static std::size_t width(const std::string& text) {
        return std::ranges::count_if(text, [](unsigned char c) { return (c & 0xC0U) != 0x80U; });
    }

    void line_up(std::size_t k) {
        const auto tail = [&](const Row& row) {
            return k < row.cells.size()
                       ? row.cells[k].size() - std::min(row.cells[k].find_first_of(".e/"), row.cells[k].size())
                       : 0;
        };
        std::size_t longest = 0;
        for (const Row& row : rows_) {
            longest = std::max(longest, tail(row));
        }
        for (Row& row : rows_) {
            if (k < row.cells.size()) {
                row.cells[k].append(longest - tail(row), ' ');
            }
        }
    }

    std::vector<Row> headings_;
    std::vector<Row> rows_;
};

} // namespace cli

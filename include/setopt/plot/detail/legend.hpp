#pragma once

#include <setopt/plot/detail/marks.hpp>

#include <algorithm>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail::plot {

/// A table of the minimizers' x: beside the picture if it is short, else below it in several blocks.
class Legend {
public:
    Legend(const std::vector<Mark>& marks, const std::vector<std::string>& names)
        : marks_(marks), names_(names), size_(marks.size() <= few_marks ? 12 : 9) {
        const std::size_t count = std::min(marks.size(), most_rows);
        for (std::size_t i = 0; i < count; ++i) {
            rows_.push_back(i * (marks.size() - 1) / std::max<std::size_t>(count - 1, 1));
        }
        width_ = size_ + text_width(std::to_string(marks.size()), size_) + 4;
        number_end_ = width_;
        for (const std::size_t entry : shown_entries()) {
            add_column(column_for(entry));
        }
    }

    void draw(Svg& svg) const {
        const bool beside = marks_.size() <= few_marks;
        const Pixel corner =
            beside ? Pixel(svg.bottom_right().x() + 26, 8) : Pixel(svg.top_left().x(), svg.bottom_right().y() + 28);
        const double pitch = width_ + 2.5 * size_;
        const double space = beside ? 0 : std::max(svg.bottom_right().x() - corner.x() + 2.5 * size_, 2 * pitch);
        const auto blocks = static_cast<std::size_t>(std::max(1.0, space / pitch + 0.3));
        const std::size_t height = (rows_.size() + blocks - 1) / blocks;
        svg.text(corner, heading(), {.anchor = "start", .bold = true});
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            const std::size_t block = i / height;
            const Pixel head = corner + Pixel(pitch * static_cast<double>(block), 24);
            if (i % height == 0) {
                draw_head(svg, head);
            }
            draw_row(svg, marks_[rows_[i]], head + Pixel(0, 4 + 1.5 * size_ * static_cast<double>(i % height + 1)));
        }
    }

private:
    static constexpr std::size_t most_rows = 240;
    static constexpr std::size_t most_columns = 6;

    struct Column {
        std::size_t entry;
        std::chars_format style;
        int decimals;
        double end = 0;
    };

    /// The smallest and the largest value of an entry of x.
    [[nodiscard]] std::pair<double, double> range(std::size_t entry) const {
        const auto [least, most] = std::minmax_element(
            marks_.begin(), marks_.end(), [&](const Mark& a, const Mark& b) { return a.x[entry] < b.x[entry]; });
        return {least->x[entry], most->x[entry]};
    }

    /// If x is too long, the first entries in which the minimizers differ.
    [[nodiscard]] std::vector<std::size_t> shown_entries() const {
        std::vector<std::size_t> entries(names_.size());
        std::iota(entries.begin(), entries.end(), std::size_t{0});
        std::stable_partition(entries.begin(), entries.end(), [&](std::size_t entry) {
            const auto [least, most] = range(entry);
            return significant(least, 10) != significant(most, 10);
        });
        entries.resize(std::min(entries.size(), most_columns));
        std::ranges::sort(entries);
        return entries;
    }

    /// Three or four digits of the entry's spread, in the fewest decimals that all rows need for them.
    [[nodiscard]] Column column_for(std::size_t entry) const {
        const auto [least, most] = range(entry);
        const double largest = std::max(-least, most);
        const double spread = most - least > tolerance::plot_same * largest ? most - least : largest;
        const int decimals = largest > 0 ? static_cast<int>(3.3 - std::log10(spread)) : 0;
        if (largest > 1e9 || (largest < 1e-4 && largest > 0)) {
            return {entry, std::chars_format::scientific, 3 + static_cast<int>(std::log10(largest / spread))};
        }
        Column column{entry, std::chars_format::fixed, std::max(0, decimals)};
        const auto ends_in_zero = [&](std::size_t row) { return cell(marks_[row], column).ends_with('0'); };
        while (column.decimals > 0 && std::ranges::all_of(rows_, ends_in_zero)) {
            --column.decimals;
        }
        return column;
    }

    void add_column(Column column) {
        double widest = text_width(names_[column.entry], size_);
        for (const std::size_t row : rows_) {
            widest = std::max(widest, text_width(cell(marks_[row], column), size_));
        }
        column.end = width_ += widest + size_;
        columns_.push_back(column);
    }

    static std::string cell(const Mark& mark, const Column& column) {
        return format(mark.x[column.entry], column.style, column.decimals);
    }

    [[nodiscard]] std::string heading() const {
        const auto part = [](std::size_t shown, std::size_t all) {
            return (shown < all ? std::to_string(shown) + " of " : "") + std::to_string(all);
        };
        return part(rows_.size(), marks_.size()) + (marks_.size() == 1 ? " minimizer" : " minimizers") +
               (columns_.size() < names_.size() ? ", " + part(columns_.size(), names_.size()) + " entries of x" : "");
    }

    void draw_head(Svg& svg, const Pixel& at) const {
        for (const Column& column : columns_) {
            svg.text(at + Pixel(column.end, 0), names_[column.entry], {size_, "end", faint_ink});
        }
        svg.line(at + Pixel(0, size_ - 1), at + Pixel(width_, size_ - 1), stroked("#cbd2d9", 1));
    }

    void draw_row(Svg& svg, const Mark& mark, const Pixel& at) const {
        svg.open_group(tooltip(mark, names_));
        svg.dot(at + Pixel(0.4 * size_, 0), 0.4 * size_, filled(mark.colour));
        svg.text(at + Pixel(number_end_, 0), mark.number, {size_, "end", mark.colour, true});
        for (const Column& column : columns_) {
            svg.text(at + Pixel(column.end, 0), cell(mark, column), {size_, "end"});
        }
        svg.close_group();
    }

    const std::vector<Mark>& marks_;
    const std::vector<std::string>& names_;
    double size_;
    std::vector<std::size_t> rows_;
    std::vector<Column> columns_;
    double number_end_ = 0;
    double width_ = 0;
};

} // namespace setopt::detail::plot

#pragma once

#include <setopt/plot/detail/marks.hpp>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail::plot {

/// A table of the minimizers' x below the picture, in one or more blocks, with as many entries and minimizers as fit.
class Legend {
public:
    Legend(const std::vector<Mark>& marks, const std::vector<std::string>& names)
        : marks_(marks), names_(names), size_(marks.size() <= few_marks ? 12 : 9),
          number_end_(size_ + text_width(marks.back().number, size_) + 4) {
        choose_rows(marks.size());
        choose_columns();
        if (columns_.size() < names.size()) {
            head_height_ = 1;
            choose_columns();
        }
        choose_rows(blocks() * most_rows);
    }

    void draw(Svg& svg) const {
        const Pixel corner(svg.top_left().x(), svg.bottom_right().y() + 28);
        const std::size_t height = (rows_.size() + blocks() - 1) / blocks();
        svg.text(corner, heading(), {.anchor = "start", .bold = true});
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            const std::size_t block = i / height;
            const Pixel head = corner + Pixel((width_ + gap) * static_cast<double>(block), 24 + head_height_);
            if (i % height == 0) {
                draw_head(svg, head);
            }
            draw_row(svg, marks_[rows_[i]], head + Pixel(0, 4 + 1.5 * size_ * static_cast<double>(i % height + 1)));
        }
    }

private:
    static constexpr std::size_t most_rows = 40; ///< of a block
    static constexpr std::size_t least_rows = 4;
    static constexpr double longest_name = 220;
    static constexpr double gap = 26;

    struct Column {
        std::size_t entry;
        std::chars_format style;
        int decimals;
        double width = 0;
    };

    /// The smallest and the largest value of an entry of x.
    [[nodiscard]] std::pair<double, double> range(std::size_t entry) const {
        const auto [least, most] = std::minmax_element(
            marks_.begin(), marks_.end(), [&](const Mark& a, const Mark& b) { return a.x[entry] < b.x[entry]; });
        return {least->x[entry], most->x[entry]};
    }

    [[nodiscard]] std::size_t blocks() const {
        const auto fitting = static_cast<std::size_t>((page_width + gap) / (width_ + gap));
        return std::max<std::size_t>(1, std::min(fitting, marks_.size() / least_rows));
    }

    /// At even steps from the first to the last.
    void choose_rows(std::size_t most) {
        const std::size_t count = std::min(marks_.size(), most);
        rows_.clear();
        for (std::size_t i = 0; i < count; ++i) {
            rows_.push_back(i * (marks_.size() - 1) / std::max<std::size_t>(count - 1, 1));
        }
    }

    /// If x is too long for the page, first the entries in which the minimizers differ, and then those that are not 0.
    void choose_columns() {
        std::vector<int> ranks;
        for (std::size_t entry = 0; entry < names_.size(); ++entry) {
            const auto [least, most] = range(entry);
            ranks.push_back(significant(least, 10) != significant(most, 10) ? 0 : least != 0 ? 1 : 2);
        }
        columns_.clear();
        width_ = number_end_;
        for (const Index entry :
             sorted_indices(std::ssize(ranks), [&](Index i, Index k) { return ranks[i] < ranks[k]; })) {
            Column column = column_for(entry);
            column.width = size_ + (head_height_ > 0 ? size_ : text_width(name_of(column), size_));
            for (const std::size_t row : rows_) {
                column.width = std::max(column.width, size_ + text_width(cell(marks_[row], column), size_));
            }
            if (width_ + column.width > page_width) {
                break;
            }
            width_ += column.width;
            head_height_ = head_height_ > 0 ? std::max(head_height_, text_width(name_of(column), size_)) : 0;
            columns_.push_back(column);
        }
        std::ranges::sort(columns_, {}, &Column::entry);
    }

    [[nodiscard]] std::string name_of(const Column& column) const {
        return shortened(names_[column.entry], size_, longest_name);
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
        Pixel end = at + Pixel(number_end_, 0);
        for (const Column& column : columns_) {
            end.x() += column.width;
            if (head_height_ > 0) {
                svg.text(end + size_ / 2 * Pixel(-1, 1), name_of(column), {size_, "start", faint_ink, false, -90});
            } else {
                svg.text(end, name_of(column), {size_, "end", faint_ink});
            }
        }
        svg.line(at + Pixel(0, size_ - 1), at + Pixel(width_, size_ - 1), stroked("#cbd2d9", 1));
    }

    void draw_row(Svg& svg, const Mark& mark, const Pixel& at) const {
        svg.open_group(tooltip(mark, names_));
        svg.dot(at + Pixel(0.4 * size_, 0), 0.4 * size_, filled(mark.colour));
        svg.text(at + Pixel(number_end_, 0), mark.number, {size_, "end", mark.colour, true});
        Pixel end = at + Pixel(number_end_, 0);
        for (const Column& column : columns_) {
            end.x() += column.width;
            svg.text(end, cell(mark, column), {size_, "end"});
        }
        svg.close_group();
    }

    const std::vector<Mark>& marks_;
    const std::vector<std::string>& names_;
    double size_;
    double number_end_;
    std::vector<std::size_t> rows_;
    std::vector<Column> columns_;
    double width_ = 0;
    double head_height_ = 0; ///< positive if the names stand upright, which lets more columns fit
};

} // namespace setopt::detail::plot

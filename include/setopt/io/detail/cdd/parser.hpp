#pragma once

#include <setopt/io/detail/text/scanner.hpp>

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// The matrix of an .ine or .ext file, as it stands there.
template <Number Scalar>
struct CddMatrix {
    bool has_generators = false;
    bool is_real = false; ///< the file calls its numbers `real`, not `integer` or `rational`
    Matrix<Scalar> rows;
    std::vector<bool> linear;
    std::vector<std::string> warnings;
};

/// cddlib's format: a title and options, `begin`, the sizes, the numbers, `end`, and more options.
template <Number Scalar>
class CddParser {
public:
    explicit CddParser(const Source& source) : source_(&source), scanner_(source) {}

    CddMatrix<Scalar> parse() && {
        read_preamble();
        read_numbers();
        bool warned = false;
        while (next_line()) {
            const std::string_view word = scanner_.word("an option");
            if (is_keyword(word, "begin") || representation_of(word)) {
                scanner_.refuse("a second polyhedron, or its keyword " + excerpt(word) + ", follows 'end'");
            }
            if (!read_option(word) && !std::exchange(warned, true)) {
                warn("options after 'end' are ignored, from " + excerpt(word) + " on; only 'linearity' is read");
            }
        }
        mark_linear_rows();
        return std::move(matrix_);
    }

private:
    void warn(const std::string& cause) { matrix_.warnings.push_back(source_->message(scanner_.line(), cause)); }

    /// lrs writes "*****" for a number of rows that it does not know yet; any other star starts a comment.
    bool next_line(bool may_hold_sizes = false) {
        while (scanner_.next_line()) {
            if ((scanner_.peek() != '*' && scanner_.peek() != '#') ||
                (may_hold_sizes && Scanner(scanner_).word("") == "*****")) {
                return true;
            }
        }
        return false;
    }

    void require_word(bool may_hold_sizes = false) {
        if (!scanner_.has_word() && !next_line(may_hold_sizes)) {
            scanner_.refuse("the file may be cut short, since it lacks the line 'end'");
        }
    }

    /// True for generators, false for inequalities.
    static std::optional<bool> representation_of(std::string_view word) {
        if (is_keyword(word, "v-representation") || is_keyword(word, "hull")) {
            return true;
        }
        return is_keyword(word, "h-representation") ? std::optional(false) : std::nullopt;
    }

    void read_preamble() {
        std::optional<bool> has_generators;
        while (true) {
            if (!next_line()) {
                scanner_.refuse("there is no line 'begin', so this is no .ine or .ext file, or it is cut short");
            }
            const std::string_view word = scanner_.word("a keyword");
            if (is_keyword(word, "begin")) {
                break;
            }
            if (const std::optional<bool> stated = representation_of(word); !stated) {
                read_option(word);
            } else if (!scanner_.has_word() || !is_keyword(word, "hull")) { // "Hull of five points" is a title
                if (has_generators.value_or(*stated) != *stated) {
                    scanner_.refuse("the file calls itself both an H-representation and a V-representation");
                }
                has_generators = stated;
            }
        }
        if (!has_generators && source_->name().ends_with(".ext")) {
            scanner_.refuse("no 'V-representation' or 'H-representation' comes before 'begin'; add the right one");
        }
        if (!has_generators) {
            warn("no 'V-representation' or 'H-representation' comes before 'begin', so the rows are inequalities");
        }
        matrix_.has_generators = has_generators.value_or(false);
    }

    /// Whether `word` starts an option that is understood.
    bool read_option(std::string_view word) {
        if (is_keyword(word, "nonnegative") && !scanner_.has_word()) {
            scanner_.refuse("the option 'nonnegative' is not supported; add a row x_j >= 0 for each variable");
        }
        const bool is_synonym = is_keyword(word, "equality") || is_keyword(word, "partial_enum");
        if (!is_keyword(word, "linearity") && !(is_synonym && scanner_.has_word() && is_digit(scanner_.peek()))) {
            return false;
        }
        const Index count = scanner_.integer("the number of linear rows", 0, source_->limits().rows);
        for (Index i = 0; i < count; ++i) {
            require_word();
            const Index row = scanner_.integer("a linear row", 1, source_->limits().rows);
            linear_.emplace_back(row - 1, scanner_.line());
        }
        scanner_.end_line();
        return true;
    }

    bool take(std::string_view keyword) {
        Scanner ahead = scanner_;
        const bool found = is_keyword(ahead.word(keyword), keyword);
        scanner_ = found ? ahead : scanner_;
        return found;
    }

    void read_numbers() {
        const Limits& limits = source_->limits();
        require_word(true);
        constexpr Index not_announced = -1;
        const Index rows = take("*****") ? not_announced : scanner_.integer("the number of rows", 0, limits.rows);
        const Index width = scanner_.integer("the number of columns", 2, limits.dimension + 1);
        if (rows * width > limits.dense_entries) {
            scanner_.refuse("rows times columns is above the limit of " + std::to_string(limits.dense_entries));
        }
        matrix_.is_real = take("real");
        if (!matrix_.is_real && !take("integer") && !take("rational")) {
            scanner_.refuse("the sizes must be followed by 'integer', 'rational' or 'real'");
        }
        std::vector<Scalar> numbers;
        Index count = 0;
        for (require_word(); !take("end"); require_word()) {
            if (count++ == rows) {
                scanner_.refuse("'end' should follow the " + std::to_string(rows) + " rows that the sizes announce");
            }
            read_row(numbers, width);
        }
        if (count < rows) {
            scanner_.refuse("'end' comes after " + std::to_string(count) + " of " + std::to_string(rows) + " rows");
        }
        scanner_.end_line();
        matrix_.rows.resize(count, width);
        for (Index i = 0; i < count * width; ++i) {
            matrix_.rows(i / width, i % width) = std::move(numbers[i]);
        }
    }

    /// A row may be wrapped, but one that is must end with a line; otherwise an entry is missing or spare.
    void read_row(std::vector<Scalar>& numbers, Index width) {
        const std::size_t first_line = scanner_.line();
        const auto refuse_ragged = [&] {
            source_->refuse(first_line,
                            "the matrix is ragged: this row does not have " + std::to_string(width) + " entries");
        };
        for (Index j = 0; j < width; ++j) {
            require_word();
            if (take("end")) {
                refuse_ragged();
            }
            numbers.push_back(scanner_.number<Scalar>("an entry"));
            if (j == 0 && matrix_.has_generators && numbers.back() != 0 && numbers.back() != 1) {
                scanner_.refuse("a generator starts with 1 for a point or 0 for a direction");
            }
        }
        if (scanner_.line() != first_line && scanner_.has_word()) {
            refuse_ragged();
        }
    }

    void mark_linear_rows() {
        matrix_.linear.resize(static_cast<std::size_t>(matrix_.rows.rows()));
        for (const auto& [row, line] : linear_) {
            if (row >= matrix_.rows.rows()) {
                source_->refuse(line, "the linear row " + std::to_string(row + 1) + " is out of range: there are " +
                                          std::to_string(matrix_.rows.rows()) + " rows");
            }
            matrix_.linear[row] = true;
        }
    }

    const Source* source_;
    Scanner scanner_;
    CddMatrix<Scalar> matrix_;
    std::vector<std::pair<Index, std::size_t>> linear_; ///< each row with the line that names it
};

} // namespace setopt::detail

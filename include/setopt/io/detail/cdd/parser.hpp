#pragma once

#include <setopt/enumeration/detail/rows.hpp>
#include <setopt/io/detail/cdd/lrs_tasks.hpp>
#include <setopt/io/detail/text/scanner.hpp>

#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// cddlib's format: a title and options, `begin`, the sizes, the numbers, `end`, and more options.
template <Number Scalar>
class CddParser {
public:
    explicit CddParser(const Source& source) : source_(&source), scanner_(source) {}

    CddMatrix<Scalar> parse() && {
        read_preamble();
        read_numbers();
        read_trailer();
        mark_linear_rows();
        if (is_nonnegative_) {
            add_signs();
        }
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
        if (is_any_of(word, {"v-representation", "hull"})) {
            return true;
        }
        return is_keyword(word, "h-representation") ? std::optional(false) : std::nullopt;
    }

    /// The representation that the lines before `begin` name. A keyword that starts a line overrides a title's.
    struct Representations {
        std::optional<bool> stated;
        std::optional<bool> mentioned;
    };

    /// It starts on the current line.
    void read_preamble() {
        Representations named;
        while (!read_keywords(named)) {
            if (!next_line()) {
                scanner_.refuse("there is no line 'begin', so this is no .ine or .ext file, or it is cut short; a "
                                "problem converts to an --output that ends with .lp, .mps or .vlp");
            }
        }
        const std::optional<bool> has_generators = named.stated ? named.stated : named.mentioned;
        if (named.mentioned && named.mentioned != has_generators) {
            warn("a title mentions the other representation; the keyword that opens its line counts");
        }
        if (!has_generators && source_->has_extension(".ext")) {
            scanner_.refuse("no 'V-representation' or 'H-representation' comes before 'begin'; add the right one");
        }
        if (!has_generators) {
            warn("no 'V-representation' or 'H-representation' comes before 'begin', so the rows are inequalities");
        }
        matrix_.has_generators = has_generators.value_or(false);
        if (is_nonnegative_ && matrix_.has_generators) {
            warn("'nonnegative' is ignored, since it is only for inequalities");
            is_nonnegative_ = false;
        }
    }

    /// Like cddlib and lrs, it looks at each word of a line. Returns whether it has come to `begin`.
    bool read_keywords(Representations& named) {
        for (bool is_title = false; !is_at_comment();) {
            const std::string_view word = scanner_.word("a keyword");
            const std::optional<bool> stated = representation_of(word);
            if (is_keyword(word, "begin") && (!is_title || !scanner_.has_word() || is_at_sizes())) {
                return true;
            }
            // "Hull of five points" and "convex hull" are titles.
            if (stated && !(is_keyword(word, "hull") && (is_title || !is_at_keyword()))) {
                if (!is_title && named.stated.value_or(*stated) != *stated) {
                    scanner_.refuse("the file calls itself both an H-representation and a V-representation");
                }
                (is_title ? named.mentioned : named.stated) = stated;
            } else if (word == "nonnegative" || (is_keyword(word, "nonnegative") && !is_title && is_at_keyword())) {
                is_nonnegative_ = true;
                if (is_title || !is_at_keyword()) {
                    warn("the word 'nonnegative' adds y >= 0 even within a title, as it does in lrs");
                }
            } else if (!read_linearity(word)) {
                is_title = true;
            }
        }
        return false;
    }

    bool is_at_comment() { return !scanner_.has_word() || scanner_.peek() == '*' || scanner_.peek() == '#'; }
    bool is_at_sizes() { return is_digit(scanner_.peek()) || scanner_.next_word() == "*****"; }
    bool is_at_keyword() {
        const std::string_view word = scanner_.next_word();
        return is_at_comment() || representation_of(word) || is_any_of(word, {"begin", "linearity", "nonnegative"});
    }

    /// Whether `word` starts a list of linear rows. Without a number after it, it is part of a title.
    bool read_linearity(std::string_view word) {
        if (!is_any_of(word, {"linearity", "equality", "partial_enum"})) {
            return false;
        }
        Scanner ahead = scanner_;
        const bool has_word = ahead.has_word() || (word == "linearity" && ahead.next_line());
        if (!has_word || !(is_digit(ahead.peek()) || ahead.peek() == '-' || ahead.peek() == '+')) {
            return false;
        }
        scanner_ = ahead;
        const Index count = scanner_.integer("the number of linear rows", 0, source_->limits().rows, ',');
        for (Index i = 0; i < count; ++i) {
            require_word();
            const Index row = scanner_.integer("a linear row", 1, source_->limits().rows, ',');
            linear_.emplace_back(rows_before_ + row - 1, scanner_.line());
        }
        if (!is_at_keyword()) {
            scanner_.end_line();
        }
        return true;
    }

    /// A malformed task does not keep the file's polyhedron from being read.
    bool read_task(std::string_view word) {
        try {
            return read_lrs_task(word, scanner_, matrix_);
        } catch (const InputError& error) {
            matrix_.warnings.push_back(error.what() + ("; the option " + excerpt(word) + " is ignored"));
            return true;
        }
    }

    void read_trailer() {
        for (bool warned = false; next_line();) {
            const std::string_view word = scanner_.word("an option");
            if (is_keyword(word, "begin") || representation_of(word)) {
                scanner_.refuse("a second polyhedron, or its keyword " + excerpt(word) + ", follows 'end'");
            }
            if (is_keyword(word, "nonnegative") && is_at_comment()) {
                scanner_.refuse("the option 'nonnegative' must come before 'begin'");
            }
            const bool is_verdict = scanner_.whole_line().starts_with("No feasible solution"); // of lrs
            if (!is_verdict && !read_linearity(word) && !read_task(word) && !std::exchange(warned, true)) {
                warn("options after 'end' are ignored, from " + excerpt(word) + " on");
            }
        }
    }

    bool take(std::string_view keyword) {
        Scanner ahead = scanner_;
        const bool found = is_keyword(ahead.word(keyword), keyword);
        scanner_ = found ? ahead : scanner_;
        return found;
    }

    static constexpr Index not_announced = -1;

    /// The numbers of rows and of columns.
    std::pair<Index, Index> read_sizes() {
        const FileLimits& limits = source_->limits();
        require_word(true);
        const Index rows = take("*****") ? not_announced : scanner_.integer("the number of rows", 0, limits.rows);
        const Index width = scanner_.integer("the number of columns", 2, limits.dimension + 1);
        if (rows * width > limits.dense_entries) {
            scanner_.refuse("rows times columns is above the limit of " + std::to_string(limits.dense_entries));
        }
        matrix_.is_real = take("real");
        if (!matrix_.is_real && !take("integer") && !take("rational")) {
            scanner_.refuse("the sizes must be followed by 'integer', 'rational' or 'real'");
        }
        return {rows, width};
    }

    /// When its integers overflow, lrs starts over in the same file, after a comment that names it.
    bool is_at_restart() {
        for (Scanner ahead = scanner_; !ahead.has_word() && ahead.next_line() && ahead.peek() == '*';
             ahead.skip_line()) {
            if (ahead.whole_line().starts_with("*lrs:")) {
                return true;
            }
        }
        return false;
    }

    /// Keeps the rows read so far: they are valid, whether or not lrs repeats them.
    void restart(Index count, Index width) {
        const bool had_generators = matrix_.has_generators;
        std::erase_if(linear_, [&](const auto& item) { return item.first >= count; });
        rows_before_ = count;
        read_preamble();
        if (read_sizes() != std::pair(not_announced, width) || matrix_.has_generators != had_generators) {
            scanner_.refuse("a second polyhedron begins before the first has its 'end'");
        }
    }

    void read_numbers() {
        const auto [rows, width] = read_sizes();
        std::vector<Scalar> numbers;
        Index count = 0;
        while (true) {
            const bool may_restart = rows == not_announced && is_at_restart();
            require_word();
            if (take("end")) {
                break;
            }
            if (may_restart && !is_digit(scanner_.peek()) && scanner_.peek() != '-') {
                restart(count, width);
                continue;
            }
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

    /// A row may span several lines, but must then end where a line ends; otherwise an entry is missing or extra.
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
        }
        if (matrix_.has_generators) {
            scale_point(std::span(numbers).last(static_cast<std::size_t>(width)), first_line);
        }
        if (scanner_.line() != first_line && scanner_.has_word()) {
            refuse_ragged();
        }
    }

    /// A point may be given as any positive multiple of (1, y).
    void scale_point(std::span<Scalar> row, std::size_t line) const {
        const Scalar first = row.front();
        if (first < 0) {
            source_->refuse(line, "a generator starts with a positive number for a point, or 0 for a direction");
        }
        for (std::size_t j = 0; first != 0 && first != 1 && j < row.size(); ++j) {
            row[j] = source_->blame(line, [&] { return from_exact<Scalar>(decimal_of(row[j]) / decimal_of(first)); });
        }
    }

    void add_signs() {
        const Index count = matrix_.rows.rows();
        const Index q = matrix_.rows.cols() - 1;
        Matrix<Scalar> signs = Matrix<Scalar>::Zero(q, q + 1);
        for (Index j = 0; j < q; ++j) {
            signs(j, j + 1) = 1;
        }
        matrix_.rows = rows::stack(matrix_.rows, signs);
        matrix_.linear.resize(static_cast<std::size_t>(count + q));
    }

    void mark_linear_rows() {
        if (matrix_.has_generators && matrix_.rows.rows() == 0) {
            return; // lrs lists lines before it finds that there is no point
        }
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
    Index rows_before_ = 0;                             ///< those before a restart
    bool is_nonnegative_ = false;
};

} // namespace setopt::detail

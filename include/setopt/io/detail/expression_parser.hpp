#pragma once

#include <setopt/io/detail/text/number.hpp>
#include <setopt/model/detail/objective_rows.hpp>
#include <setopt/model/detail/selection.hpp>
#include <setopt/model/detail/split_fluxes.hpp>
#include <setopt/model/linear_form.hpp>

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A sum of multiples of a problem's objectives, rows and variables.
struct NamedSum {
    std::string name;
    std::map<Index, Rational> objectives = {};
    std::map<Index, Rational> rows = {};
    std::map<Index, Rational> columns = {};
    Rational constant = 0;
};

/// Parses "wind = 2 cap_wind* - spare + 5". Names may hold any character, so each part is first looked up as a name,
/// and an operator needs blanks around it.
class ExpressionParser {
public:
    template <Number Scalar>
    ExpressionParser(const VectorProblem<Scalar>& problem, std::vector<std::string>& warnings)
        : objective_names_(&problem.objective_names), row_names_(&problem.constraints.row_names),
          column_names_(&problem.constraints.column_names),
          objectives_(problem.objective_names, problem.P.rows(), "objective"),
          rows_(row_selection(problem.constraints)), columns_(column_selection(problem.constraints)),
          fluxes_(problem.constraints), warnings_(&warnings) {}

    NamedSum parse(std::string_view text) {
        text = is_name(text) ? text : trimmed(text);
        sum_ = {std::string(text)};
        if (!text.empty() && has_only(text, "0123456789") && !is_name(text)) {
            add(rows_, sum_.rows, text, 1);
            warnings_->push_back(joined("'", text, "' is taken as row:", text, "; a variable is column:", text));
            sum_.name = row_label(*row_names_, sum_.rows.begin()->first);
            return sum_;
        }
        if (const std::size_t equal = label_end(text); equal != std::string_view::npos) {
            sum_.name = trimmed(text.substr(0, equal));
            if (sum_.name.empty() || std::string_view("<>").find(sum_.name.back()) != std::string_view::npos) {
                refuse("'", text, "' is no expression", form);
            }
            add_sum(trimmed(text.substr(equal + 1)), 1, 0);
        } else {
            add_sum(text, 1, 0);
            drop_prefix(text);
        }
        if (sum_.objectives.empty() && sum_.rows.empty() && sum_.columns.empty()) {
            refuse("'", text, "' has no variable; write column:7 for the seventh, and row:7 for the seventh row");
        }
        std::vector<Index> columns;
        for (const auto& [j, factor] : sum_.columns) {
            columns.push_back(j);
        }
        fluxes_.check_halves(columns, *warnings_);
        return sum_;
    }

    /// As `parse`, but a list of variables, such as "cap*,1-4", gives one axis for each.
    std::vector<NamedSum> parse_axes(const std::vector<std::string>& lists) {
        std::vector<NamedSum> axes;
        std::vector<Index> columns;
        for (const std::string& list : lists) {
            for (const std::string_view item :
                 is_name(list) ? std::vector<std::string_view>{list} : columns_.items(list)) {
                if (lists_columns(item)) {
                    for (const Index j : columns_.take(item)) {
                        axes.push_back({.name = columns_.name(j), .columns = {{j, Rational(1)}}});
                        columns.push_back(j);
                    }
                } else if (rows_.is_prefixed(item) && is_word(item) && !is_name(item)) {
                    for (const Index i : rows_.take(item)) {
                        axes.push_back({.name = row_label(*row_names_, i), .rows = {{i, Rational(1)}}});
                    }
                } else {
                    axes.push_back(parse(item));
                }
            }
        }
        fluxes_.check_halves(columns, *warnings_);
        return axes;
    }

private:
    static constexpr std::string_view form =
        "; an expression is a sum such as 'total = 2 cap* - spare + 5', with blanks around its operators";

    [[nodiscard]] bool is_name(std::string_view text) const {
        return objectives_.has(text) || rows_.has(text) || columns_.has(text);
    }

    static bool is_word(std::string_view text) { return text.find_first_of(" \t=") == std::string_view::npos; }

    /// A number is a column's even if a row has it for a name.
    [[nodiscard]] bool lists_columns(std::string_view item) const {
        return columns_.has(item) || columns_.is_numbered(item) ||
               (!is_name(item) && ((columns_.is_prefixed(item) && is_word(item)) || !columns_.fitting(item).empty()));
    }

    /// The place of the "=" after a label. One without blanks around it counts too, unless it is part of a name.
    [[nodiscard]] std::size_t label_end(std::string_view text) const {
        if (is_name(text)) {
            return std::string_view::npos;
        }
        if (const std::size_t spaced = text.find(" = "); spaced != std::string_view::npos) {
            return spaced + 1;
        }
        const std::size_t equal = text.find('=');
        const std::size_t start = text.find_last_of(" \t", equal) + 1;
        const std::string_view word = text.substr(start, text.find_first_of(" \t", start) - start);
        const std::string_view bare = word.substr(word.find(':') + 1);
        return equal == std::string_view::npos || is_name(word) || is_name(bare) || !columns_.fitting(word).empty()
                   ? std::string_view::npos
                   : equal;
    }

    /// "row:co2" and "row:7" go by the row's own name.
    void drop_prefix(std::string_view text) {
        const bool is_row = rows_.is_prefixed(text);
        const std::map<Index, Rational>& terms = is_row ? sum_.rows : sum_.columns;
        const Selection& among = is_row ? rows_ : columns_;
        const std::string_view item = text.substr(text.find(':') + 1);
        if (!is_name(text) && among.is_prefixed(text) && terms.size() == 1 &&
            (among.has(item) || has_only(item, "0123456789")) && !among.name(terms.begin()->first).empty()) {
            sum_.name = among.name(terms.begin()->first);
        }
    }

    static std::optional<Rational> number(std::string_view word) {
        try {
            return parse_number<Rational>(word);
        } catch (const InputError&) {
            return std::nullopt;
        }
    }

    /// Splits at each + and - that has blanks around it and stands outside brackets.
    void add_sum(std::string_view text, const Rational& factor, std::size_t nesting) {
        if (is_name(text)) {
            return add_reference(text, factor);
        }
        Rational signed_factor = factor;
        std::size_t start = 0;
        const std::vector<bool> is_inside = bracketed(text);
        for (std::size_t i = 0; i < text.size(); ++i) {
            if (!is_inside[i] && (text[i] == '+' || text[i] == '-') && (i == 0 || is_blank(text[i - 1])) &&
                (i + 1 == text.size() || is_blank(text[i + 1]))) {
                if (const std::string_view term = trimmed(text.substr(start, i - start)); !term.empty()) {
                    add_summand(term, std::exchange(signed_factor, factor), nesting);
                }
                signed_factor *= text[i] == '-' ? -1 : 1;
                start = i + 1;
            }
        }
        if (trimmed(text.substr(start)).empty()) {
            refuse("a term is missing at the end of '", text, "'", form);
        }
        add_summand(trimmed(text.substr(start)), signed_factor, nesting);
    }

    void add_summand(std::string_view text, const Rational& factor, std::size_t nesting) {
        const std::optional<Rational> constant = number(text);
        if (constant && is_name(text)) {
            refuse("'", text, "' is both a number and a name; write '1 ", text,
                   "' for the name, or spell the number "
                   "in another way");
        }
        if (constant) {
            sum_.constant += factor * *constant;
        } else {
            add_term(text, factor, nesting);
        }
    }

    /// Such as "x", "-x", "2 x", "2 * x", "x / 1000" or "2 (x + y)".
    void add_term(std::string_view text, const Rational& factor, std::size_t nesting) {
        if (nesting > FileLimits().nesting) {
            refuse("the expression is nested more than ", FileLimits().nesting, " deep");
        }
        if (is_name(text)) {
            return add_reference(text, factor);
        }
        const std::size_t blank = text.find_first_of(" \t");
        if (const auto first = blank == std::string_view::npos ? std::nullopt : number(text.substr(0, blank))) {
            const std::string_view rest = trimmed(text.substr(blank));
            if (rest == "*" && !is_name(rest)) {
                refuse("a term is missing at the end of '", text, "'", form);
            }
            return add_term(trimmed(rest.substr(rest.starts_with("* ") ? 2 : 0)), factor * *first, nesting + 1);
        }
        const std::size_t end = text.rfind(' ');
        const std::string_view front = trimmed(text.substr(0, end));
        if (const auto last =
                front.ends_with(" *") || front.ends_with(" /") ? number(text.substr(end + 1)) : std::nullopt) {
            if (front.back() == '/' && is_zero(*last)) {
                refuse("'", text, "' divides by zero");
            }
            return add_term(trimmed(front.substr(0, front.size() - 1)),
                            front.back() == '/' ? factor / *last : factor * *last, nesting + 1);
        }
        if (text.size() > 1 && (text.front() == '-' || text.front() == '+')) {
            return add_term(trimmed(text.substr(1)), factor * (text.front() == '-' ? -1 : 1), nesting + 1);
        }
        if (text.starts_with('(') && text.ends_with(')')) {
            return add_sum(trimmed(text.substr(1, text.size() - 2)), factor, nesting + 1);
        }
        add_reference(text, factor);
    }

    /// An objective takes precedence over a row or a variable of its name. A pattern is one for variables.
    void add_reference(std::string_view text, const Rational& factor) {
        if (objectives_.has(text)) {
            return add(objectives_, sum_.objectives, text, factor);
        }
        if (rows_.has(text) && columns_.has(text)) {
            refuse("'", text, "' is both a row and a variable; write row:", text, " or column:", text);
        }
        if (rows_.has(text) || (rows_.is_prefixed(text) && !columns_.has(text))) {
            return add(rows_, sum_.rows, text, factor);
        }
        if (!columns_.has(text) && !columns_.is_prefixed(text) && columns_.fitting(text).empty()) {
            refuse_name(text);
        }
        add(columns_, sum_.columns, text, factor);
        if (!columns_.has(text)) {
            fluxes_.check_sum(text, columns_.matches(text), *warnings_);
        }
    }

    static void add(const Selection& among, std::map<Index, Rational>& terms, std::string_view item,
                    const Rational& factor) {
        for (const Index k : among.matches(item)) {
            terms[k] += factor;
        }
    }

    [[noreturn]] void refuse_name(std::string_view text) const {
        if (text.find(" * ") != std::string_view::npos || text.find("/ ") != std::string_view::npos) {
            refuse("'", text, "' is no multiple of one term; a fraction as a factor has no blanks, as in '1/2 x'",
                   form);
        }
        const bool has_operator =
            text.find_first_of("+-/^=<> ") != std::string_view::npos || (!text.empty() && is_digit(text.front()));
        refuse(unknown_name(text, text.find('*') == std::string_view::npos ? "objective, row or variable" : "variable",
                            {objective_names_, row_names_, column_names_}),
               column_names_->empty() ? ", so write column:7 or row:7"
               : has_operator         ? form
                                      : "");
    }

    const std::vector<std::string>* objective_names_;
    const std::vector<std::string>* row_names_;
    const std::vector<std::string>* column_names_;
    Selection objectives_;
    Selection rows_;
    Selection columns_;
    SplitFluxes fluxes_;
    std::vector<std::string>* warnings_;
    NamedSum sum_;
};

/// Multiplies and adds the decimals as written, so that 3 times 0.1 is 0.3.
template <Number Scalar>
LinearForm<Scalar> linear_form(const VectorProblem<Scalar>& problem, const NamedSum& sum) {
    const Index n = variable_count(problem.constraints);
    LinearForm<Scalar> form{sum.name, SparseVector<Scalar>(n), from_exact<Scalar>(sum.constant)};
    const auto times = [](const Rational& factor, const Scalar& value) {
        return factor == 1 || is_zero(value) ? value : from_exact<Scalar>(factor * decimal_of(value));
    };
    for (Index j = 0; j < problem.P.cols(); ++j) {
        const auto own = sum.columns.find(j);
        Scalar total = own == sum.columns.end() ? Scalar(0) : times(own->second, 1);
        for (const auto& [k, factor] : sum.objectives) {
            total = decimal_sum(total, times(factor, problem.P(k, j)));
        }
        for (typename SparseMatrix<Scalar>::InnerIterator entry(problem.constraints.B, j); entry && !sum.rows.empty();
             ++entry) {
            if (const auto row = sum.rows.find(entry.row()); row != sum.rows.end()) {
                total = decimal_sum(total, times(row->second, entry.value()));
            }
        }
        if (j == n) {
            form.constant = decimal_sum(form.constant, total);
        } else if (!is_zero(total)) {
            form.coefficients.insertBack(j) = total;
        }
    }
    return form;
}

} // namespace setopt::detail

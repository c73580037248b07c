#pragma once

#include <setopt/io/detail/lp/digit_names.hpp>
#include <setopt/io/detail/lp/sections.hpp>
#include <setopt/io/detail/named/assembly.hpp>

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Reads CPLEX's LP format, with Gurobi's and CPLEX's several objectives.
template <Number Scalar>
class LpReader {
public:
    LpReader(const Source& source, const io::ReadOptions& options)
        : draft_(source, options), lexer_(source, [](const Source& file) { return DigitWords(file).are_names(); }),
          author_(lp_author(source.text())) {}

    io::ProblemFile<Scalar> read() && {
        const LpHeader* first = spelled_header(lexer_);
        if (first == nullptr || first->section > LpSection::constraints) {
            refuse_next("Minimize or Maximize");
        }
        for (enter(*first); header_->section != LpSection::end;) {
            if (lexer_.peek().kind == LpKind::end) {
                refuse("the file may be cut short, since it lacks the line End");
            }
            const LpHeader* const next = next_header();
            next != nullptr ? enter(*next) : read_statement();
        }
        if (lexer_.peek().kind != LpKind::end) {
            refuse("more data follows End");
        }
        for (const Index j : binaries_) {
            intersect(draft_.columns[j].bounds, Bounds<Scalar>::between(0, 1));
        }
        warn_of_open_integers();
        if (const std::size_t line = lexer_.lost_constant_line(); line > 0) {
            draft_.warn(line, "the objective's constant stands only in a comment, so it is left out");
        }
        return Assembly<Scalar>(draft_).build(Duplicates::add);
    }

private:
    [[noreturn]] void refuse(const std::string& cause) { draft_.source().refuse(lexer_.peek().line, cause); }

    [[noreturn]] void refuse_next(const std::string& expected) {
        const LpToken token = lexer_.peek();
        refuse((token.kind == LpKind::end ? "the file ends" : "found " + excerpt(token.text)) + " where " + expected +
               " should be");
    }

    bool is_next(LpKind kind, std::size_t ahead = 0) { return lexer_.peek(ahead).kind == kind; }
    bool is_label_next() { return (is_next(LpKind::name) || is_next(LpKind::number)) && is_next(LpKind::colon, 1); }

    /// Models do have variables called gen, bin or max, so position and context tell a keyword from a name.
    const LpHeader* next_header(bool may_start_objective = false) {
        const LpHeader* const header = spelled_header(lexer_);
        if (header == nullptr || header->size() > 1) {
            return header;
        }
        const LpToken word = lexer_.peek();
        const LpToken after = lexer_.peek(1);
        const bool is_known = draft_.find_column(word.text).has_value();
        const bool opens_constraints =
            header->section == LpSection::constraints && header_->section < LpSection::constraints;
        if (opens_constraints && !is_known) {
            return header;
        }
        if (after.kind == LpKind::colon) {
            return is_header_with_colon(*header) ? header : nullptr;
        }
        const bool is_used = after.is_relation() ||
                             (!after.starts_line && (after.kind == LpKind::sign || is_keyword(after.text, "free")));
        const bool is_in_list = header_->starts_list() && !is_list_indented_ &&
                                !after.is_indented; // the names of a list are indented alike
        const bool is_last = after.kind == LpKind::end;
        const bool is_name = (is_known && (word.is_indented || is_in_list)) ||
                             (may_start_objective && (word.is_indented || starts_constraints(1)));
        return is_used || (is_name && !is_last) ? nullptr : header;
    }

    bool starts_constraints(std::size_t ahead) {
        const LpHeader* const header = spelled_header(lexer_, ahead);
        return header != nullptr && header->section == LpSection::constraints;
    }

    /// Whether the tokens compare a single variable, without a coefficient.
    bool is_bound_at(std::size_t ahead) {
        const std::size_t left = bound_length(ahead);
        if (left > 0 && !lexer_.peek(ahead + left).is_relation()) {
            return false;
        }
        const std::size_t name = ahead + (left > 0 ? left + 1 : 0);
        const LpToken after = lexer_.peek(name + 1);
        return is_next(LpKind::name, name) && (after.is_relation() || (left > 0 && after.starts_line));
    }

    /// A keyword with a colon may be a row's label. It is none where no row can follow, or if it is laid out as the
    /// header before it, and a bound follows.
    bool is_header_with_colon(const LpHeader& header) {
        if (header_->section != LpSection::constraints) {
            return header_->section > LpSection::constraints;
        }
        const LpKind second = lexer_.peek(3).kind;
        const bool is_no_row =
            is_next(LpKind::name, 2) && (second == LpKind::name || second == LpKind::colon || second == LpKind::end);
        const bool is_like_header =
            lexer_.peek().is_indented == is_header_indented_ && (has_header_colon_ || lexer_.peek(2).starts_line);
        return is_no_row || (header.section == LpSection::bounds && is_like_header && is_bound_at(2));
    }

    void enter(const LpHeader& header) {
        const bool is_objective = header.section < LpSection::constraints;
        if (is_objective && header_ != nullptr) {
            refuse("a second objective section; several objectives stand under one 'Minimize multi-objectives'");
        }
        header_ = &header;
        is_header_indented_ = lexer_.peek().is_indented;
        is_list_indented_ = false;
        for (std::size_t k = 0; k < header.size(); ++k) {
            lexer_.take();
        }
        const bool has_level = header.tokens[0] == "lazy" && is_next(LpKind::number) && lexer_.peek(1).starts_line;
        has_header_colon_ = is_next(LpKind::colon);
        if (!lexer_.peek().starts_line && (has_header_colon_ || has_level)) {
            lexer_.take();
        }
        if (is_objective) {
            read_objectives(header.section == LpSection::minimize ? Sense::min : Sense::max);
        }
    }

    void read_statement() {
        switch (header_->section) {
        case LpSection::constraints:
            return read_constraint();
        case LpSection::bounds:
            return read_bound();
        case LpSection::integers:
        case LpSection::binaries:
        case LpSection::semis:
        case LpSection::semi_integers:
            return read_kind();
        case LpSection::unsupported:
            draft_.refuse_unsupported(lexer_.peek().line, "there is " + std::string(header_->content) + " at " +
                                                              quoted_name(lexer_.peek().text));
        default:
            refuse_in_objective();
        }
    }

    [[noreturn]] void refuse_in_objective() {
        if (lexer_.peek().text == ";" || (!draft_.columns.empty() && draft_.columns.back().name.ends_with(';'))) {
            refuse("the objective ends with ';', as in lp_solve's own format, which is not read; write MPS");
        }
        if (is_label_next()) {
            refuse("the label " + quoted_name(lexer_.peek().text) +
                   " follows the objective; constraints stand under 'Subject To', and several objectives under "
                   "'Minimize multi-objectives' or 'Maximize multi-objectives'");
        }
        refuse_next("+, - or 'Subject To'");
    }

    std::string_view take_label() {
        if (!is_label_next()) {
            return "";
        }
        const std::string_view name = lexer_.take().text;
        lexer_.take();
        if (is_next(LpKind::colon)) { // MOSEK marks a range so
            lexer_.take();
        }
        return name;
    }

    void read_objectives(Sense sense) {
        const bool is_spaced = is_keyword(lexer_.peek().text, "multi") && lexer_.peek(1).text == "-" &&
                               is_any_of(lexer_.peek(2).text, {"objectives", "objective"});
        const bool are_several = is_spaced || is_any_of(lexer_.peek().text, {"multi-objectives", "multi-objective"});
        for (int k = is_spaced ? 3 : are_several ? 1 : 0; k > 0; --k) {
            lexer_.take();
        }
        do {
            const std::size_t line = lexer_.peek().line;
            const std::string_view name = take_label();
            const Index row = draft_.add_row({name, sense}, line);
            if (const auto parameters = are_several ? read_parameters(line) : std::nullopt) {
                draft_.rank(row, sense, *parameters, line);
            }
            read_expression(row, true);
        } while (are_several && is_label_next() && next_header() == nullptr);
    }

    /// An objective's priority, weight and tolerances; nothing if it states none.
    std::optional<std::array<Rational, 4>> read_parameters(std::size_t line) {
        static constexpr std::array<std::string_view, 4> keys = {"priority", "weight", "abstol", "reltol"};
        const auto place_of = [](std::string_view text) -> std::size_t {
            const auto is_key = [&](std::string_view key) { return is_keyword(text.substr(0, text.find('=')), key); };
            return std::ranges::find_if(keys, is_key) - keys.begin();
        };
        const auto is_parameter = [&] {
            const std::string_view text = lexer_.peek().text;
            return place_of(text) < keys.size() &&
                   (text.find('=') != std::string_view::npos || is_next(LpKind::equal, 1));
        };
        if (!is_parameter()) {
            return std::nullopt;
        }
        std::array<Rational, 4> parameters = {0, 1, 0, 0};
        while (is_parameter()) {
            const std::string_view text = lexer_.take().text;
            const std::size_t equal = text.find('=');
            Rational& value = parameters.at(place_of(text));
            if (equal == std::string_view::npos) {
                lexer_.take();
                const int sign = take_signs();
                value = sign * take_number<Rational>();
            } else {
                value = draft_.source().blame(line, [&] { return parse_number<Rational>(text.substr(equal + 1)); });
            }
        }
        return parameters;
    }

    int take_signs() {
        int sign = 1;
        while (is_next(LpKind::sign)) {
            sign *= lexer_.take().text == "-" ? -1 : 1;
        }
        return sign;
    }

    template <Number Field = Scalar>
    Field take_number() {
        if (!is_next(LpKind::number)) {
            refuse_next("a number");
        }
        const LpToken token = lexer_.take();
        return draft_.source().blame(token.line, [&] { return parse_number<Field>(token.text); });
    }

    Index take_variable() {
        if (!is_next(LpKind::name)) {
            refuse_next("a variable");
        }
        if (is_any_of(lexer_.peek().text, {"inf", "infinity", "nan"})) {
            refuse(excerpt(lexer_.peek().text) + " is not a finite number, nor a name");
        }
        const LpToken token = lexer_.take();
        return draft_.column(token.text, token.line);
    }

    [[noreturn]] void refuse_row(Index i, const std::string& predicate) {
        const auto& row = draft_.rows[i];
        const std::string kind = row.sense ? "objective" : "constraint";
        draft_.refuse_unsupported(lexer_.peek().line,
                                  (row.name.empty() ? "this " + kind : "the " + kind + " " + quoted_name(row.name)) +
                                      " " + predicate);
    }

    bool is_variable_next(bool may_start_objective = false) {
        return is_next(LpKind::name) && !is_label_next() && next_header(may_start_objective) == nullptr;
    }

    void read_expression(Index i, bool is_objective = false) {
        const bool starts_term = is_variable_next(is_objective) || (is_next(LpKind::number) && !is_label_next());
        if (starts_term || lexer_.peek().text == "[") {
            read_term(i);
        }
        while (is_next(LpKind::sign)) {
            read_term(i);
        }
    }

    void read_term(Index i) {
        Scalar factor = take_signs();
        const std::size_t line = lexer_.peek().line;
        if (is_next(LpKind::number)) {
            factor *= take_number();
            if (lexer_.peek().text == "*") {
                lexer_.take();
            } else if (!is_variable_next() && lexer_.peek().text != "[") {
                doubt_constant(i, factor, line);
                Scalar& constant = draft_.rows[i].constant;
                constant = draft_.source().blame(line, [&] { return decimal_sum(constant, factor); });
                return;
            }
        }
        if (lexer_.peek().text == "[" || lexer_.peek(1).text == "^" || lexer_.peek(1).text == "*") {
            refuse_row(i, "is quadratic");
        }
        draft_.entries.add(i, take_variable(), std::move(factor), line);
    }

    /// PuLP and Gurobi write no constant in a constraint, and PuLP none in the objective, but a name may be a number.
    void doubt_constant(Index i, const Scalar& constant, std::size_t line) {
        const bool is_objective = draft_.rows[i].sense.has_value();
        if (!is_objective && (author_ == LpAuthor::pulp || (author_ == LpAuthor::gurobi && !is_zero(constant)))) {
            draft_.source().refuse(line, "a number stands alone on the left side, which in a file of PuLP or Gurobi is "
                                         "a variable's name; rename the variable, or move a constant to the right");
        }
        if (is_objective && author_ == LpAuthor::pulp && is_zero(draft_.rows[i].constant) && !is_zero(constant)) {
            draft_.warn(line, "a number in the objective is taken as a constant; if PuLP wrote it, it is a "
                              "variable, which needs another name");
        }
    }

    /// How many tokens the bound at that place has; 0 if there is none.
    std::size_t bound_length(std::size_t ahead = 0) {
        const std::size_t signs = is_next(LpKind::sign, ahead) ? 1 : 0;
        const bool is_bound =
            is_next(LpKind::number, ahead + signs) || spells_infinity(lexer_.peek(ahead + signs).text);
        return is_bound ? signs + 1 : 0;
    }

    Extended<Scalar> take_bound() {
        const int sign = take_signs();
        if (!is_next(LpKind::number) && !spells_infinity(lexer_.peek().text)) {
            refuse_next("a number");
        }
        const LpToken token = lexer_.take();
        const auto bound = draft_.source().blame(token.line, [&] { return Extended<Scalar>::parse(token.text); });
        return {sign * bound.value, sign * bound.infinity};
    }

    LpKind take_relation() {
        if (!lexer_.peek().is_relation()) {
            refuse_next("<=, >= or =");
        }
        return lexer_.take().kind;
    }

    /// Applies "... relation bound".
    void apply(Bounds<Scalar>& bounds, LpKind relation, const Extended<Scalar>& bound, std::size_t line) const {
        draft_.source().blame(line, [&] {
            bounds.lower = relation != LpKind::less ? bound.as_lower() : bounds.lower;
            bounds.upper = relation != LpKind::greater ? bound.as_upper() : bounds.upper;
        });
    }

    /// Reads `[bound relation] middle [relation bound]`. `read_middle` returns the bounds to be set.
    template <class ReadMiddle>
    void read_inequality(bool has_left_bound, ReadMiddle read_middle) {
        const std::size_t line = lexer_.peek().line;
        const Extended<Scalar> left = has_left_bound ? take_bound() : Extended<Scalar>();
        const LpKind first = has_left_bound ? take_relation() : LpKind::other;
        Bounds<Scalar>& bounds = read_middle();
        if (has_left_bound) {
            apply(bounds,
                  first == LpKind::less      ? LpKind::greater
                  : first == LpKind::greater ? LpKind::less
                                             : first,
                  left, line);
            if (!lexer_.peek().is_relation()) {
                return;
            }
            if (!is_next(first) || first == LpKind::equal) {
                refuse("a range needs <= on both sides, or >= on both");
            }
        }
        const LpKind relation = take_relation();
        const std::size_t last_line = lexer_.peek().line;
        apply(bounds, relation, take_bound(), last_line);
    }

    void read_constraint() {
        const std::size_t line = lexer_.peek().line;
        const Index i = draft_.add_row({take_label()}, line);
        if (author_ == LpAuthor::unknown && is_any_of(draft_.rows[i].name, {"bounds", "bound"}) && is_bound_at(0)) {
            draft_.warn(line, quoted_name(draft_.rows[i].name) +
                                  " is taken as the name of a constraint; to start the "
                                  "section, put it on a line of its own without the colon");
        }
        if (is_any_of(lexer_.peek().text, {"s1", "s2"}) && is_next(LpKind::colon, 1)) {
            refuse_row(i, "is a special ordered set (SOS)");
        }
        // In "0 >= -1" the 0 is the expression.
        const std::size_t left = bound_length();
        const std::size_t right = left + 1 + (is_next(LpKind::sign, left + 1) ? 1 : 0);
        const bool is_constant = is_next(LpKind::number, right) && lexer_.peek(right + 1).starts_line;
        read_inequality(left > 0 && lexer_.peek(left).is_relation() && !is_constant, [&]() -> Bounds<Scalar>& {
            read_expression(i);
            if (is_next(LpKind::equal) && is_any_of(lexer_.peek(1).text, {"s1", "s2"})) { // as Xpress writes it
                refuse_row(i, "is a special ordered set (SOS)");
            }
            return draft_.rows[i].bounds;
        });
        if (lexer_.peek().text.ends_with("->") || lexer_.peek().text == "<-") {
            refuse_row(i, "is an indicator constraint");
        }
        if (!lexer_.peek().starts_line && !is_label_next()) {
            refuse("unexpected " + excerpt(lexer_.peek().text) + " after a constraint, whose right side is one number");
        }
    }

    void read_bound() {
        const std::size_t line = lexer_.peek().line;
        const auto read_variable = [&]() -> Bounds<Scalar>& {
            auto& column = draft_.columns[take_variable()];
            column.bounded_in = line;
            return column.bounds;
        };
        if (is_next(LpKind::name) && is_keyword(lexer_.peek(1).text, "free")) {
            read_variable() = Bounds<Scalar>::free();
            lexer_.take();
        } else {
            read_inequality(bound_length() > 0, read_variable);
        }
    }

    void read_kind() {
        const LpToken token = lexer_.peek();
        is_list_indented_ = token.starts_line ? token.is_indented : is_list_indented_;
        const bool is_new = !draft_.find_column(token.text);
        const Index j = take_variable();
        if (is_new && !std::exchange(has_new_name_, true)) {
            draft_.warn(token.line,
                        quoted_name(token.text) + " first appears in a list of " +
                            (header_->section == LpSection::semis ? "semi-continuous variables" : "integers") +
                            ", so it is a variable "
                            "that nothing uses; is it misspelt, or a section that is not known?");
        }
        if (header_->section != LpSection::semis) {
            draft_.make_integer(j, token.line);
        }
        if (header_->section >= LpSection::semis) {
            draft_.make_semi(j, token.line, take_threshold(token.line));
        }
        if (header_->section == LpSection::binaries) {
            binaries_.push_back(j);
        } else if (header_->tokens[0].starts_with("int")) {
            under_integers_.emplace_back(j, token.line);
        }
    }

    /// Xpress writes a semi-continuous variable as x >= 2, and its bounds then hold for 0 too.
    std::optional<Bounds<Scalar>> take_threshold(std::size_t line) {
        if (!is_next(LpKind::greater)) {
            return std::nullopt;
        }
        Bounds<Scalar> range;
        const LpKind relation = take_relation();
        apply(range, relation, take_bound(), line);
        return range;
    }

    /// Programs disagree on the default bounds under Integers, though not under Generals.
    void warn_of_open_integers() {
        for (const auto& [j, line] : under_integers_) {
            if (const auto& column = draft_.columns[j]; !column.bounds.upper && column.bounded_in == 0) {
                return draft_.warn(line, quoted_name(column.name) +
                                             " gets no upper bound, as in GLPK; Xpress gives the "
                                             "variables under Integers the upper bound 1");
            }
        }
    }

    Draft<Scalar> draft_;
    LpLexer lexer_;
    LpAuthor author_;
    const LpHeader* header_ = nullptr;
    bool is_header_indented_ = false;
    bool has_header_colon_ = false;
    bool is_list_indented_ = false;
    bool has_new_name_ = false;
    std::vector<Index> binaries_;
    std::vector<std::pair<Index, std::size_t>> under_integers_; ///< with their lines
};

} // namespace setopt::detail

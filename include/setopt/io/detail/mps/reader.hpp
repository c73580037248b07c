#pragma once

#include <setopt/io/detail/mps/bounds.hpp>
#include <setopt/io/detail/mps/sections.hpp>
#include <setopt/io/detail/named/assembly.hpp>

#include <algorithm>
#include <array>
#include <exception>
#include <optional>
#include <string>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Reads an MPS file in one of its two forms.
template <Number Scalar>
class MpsReader {
public:
    MpsReader(const Source& source, const io::ReadOptions& options, MpsForm form)
        : draft_(source, options), card_(source, form), column_bounds_(draft_) {}
    MpsReader(const MpsReader&) = delete;
    MpsReader& operator=(const MpsReader&) = delete;
    ~MpsReader() = default;

    void parse() {
        while (header_ == nullptr || header_->section != MpsSection::end) {
            if (!card_.next()) {
                card_.refuse("the file may be cut short, since it lacks the line ENDATA");
            }
            read_card();
        }
        read_trailer();
        column_bounds_.finish();
    }

    [[nodiscard]] std::size_t line() const { return card_.line(); }

    io::ProblemFile<Scalar> build() {
        settle_objectives();
        return Assembly<Scalar>(draft_).build(Duplicates::refuse);
    }

private:
    /// An N row.
    struct FreeRow {
        Index index;
        std::size_t line;
        std::optional<std::array<Rational, 4>> parameters; ///< the priority, the weight and two tolerances
    };

    /// The sets of the current section.
    struct Sets {
        std::string_view first;
        std::string_view current;
        bool has_cards = false;
        bool is_warned = false;
    };

    void read_card() {
        if (card_.text().starts_with('*') || (card_[0] == "*" && header_ == nullptr)) {
            return read_comment();
        }
        if (is_dollar_line()) {
            return;
        }
        if (const MpsHeader* const header = header_of(card_, !rows_.empty())) {
            header_ = header;
            sets_ = {};
            return card_.size() > 1 && card_[1] != "$" ? read_setting(1) : void();
        }
        if (header_ == nullptr || header_->section == MpsSection::name ||
            (card_.size() == 1 && !rows_.empty() && header_->section >= MpsSection::rows)) {
            card_.refuse(excerpt(card_[0]) + " is no section of an MPS file, such as ROWS, COLUMNS, RHS or BOUNDS");
        }
        switch (header_->section) {
        case MpsSection::rows:
            return read_row();
        case MpsSection::columns:
            return read_entries();
        case MpsSection::right_sides:
            return read_row_values(&MpsRow::right_side);
        case MpsSection::ranges:
            return read_row_values(&MpsRow::range);
        case MpsSection::bounds:
            return read_bound();
        default:
            return read_setting(0);
        }
    }

    /// Where a line starts with a name, that may start with a dollar sign too.
    [[nodiscard]] bool is_dollar_line() const {
        if (!card_[0].starts_with('$')) {
            return false;
        }
        using enum MpsSection;
        if (header_ == nullptr || header_->section <= sense || header_->section == rows || header_->section >= bounds) {
            return true;
        }
        const bool names_row = row_places_.contains(card_[0]) || (card_.size() > 1 && row_places_.contains(card_[1]));
        return !names_row && (card_[0] == "$" || card_.is_past_name());
    }

    /// Some of MIPLIB's files end with notes, but CPLEX once wrote a quadratic objective there.
    void read_trailer() {
        for (bool is_warned = false; card_.next();) {
            if (header_of(card_, false) != nullptr) {
                card_.refuse("more data follows ENDATA");
            }
            if (!card_[0].starts_with('*') && !std::exchange(is_warned, true)) {
                draft_.warn(card_.line(), "the text after ENDATA is ignored");
            }
        }
    }

    /// PuLP gives the sense in a comment, and so does our writer.
    void read_comment() {
        is_negated_ = is_negated_ || card_.text().starts_with(negated_objective_comment);
        is_by_glpk_ = is_by_glpk_ || card_.text().starts_with("* Non-zeros:  ");
        if (is_keyword(card_[0], "*sense:maximize") && header_ == nullptr) {
            sense_ = Sense::max;
        }
    }

    /// The setting follows the keyword, on the same line or the next.
    void read_setting(std::size_t field) {
        const std::string_view word = card_[field];
        if (header_->section == MpsSection::unsupported) {
            const bool is_set = is_any_of(word, {"s1", "s2", "if"}) && card_.size() > field + 1;
            const std::string_view name =
                is_set ? card_[card_[field + 1] == "SOS" && card_.size() > field + 2 ? field + 2 : field + 1] : word;
            draft_.refuse_unsupported(card_.line(),
                                      "there is " + std::string(header_->content) + " at " + quoted_name(name));
        }
        if (header_->section == MpsSection::objective) {
            objective_name_ = {word, card_.line()};
        } else if (header_->section == MpsSection::sense) {
            drop_comment(field + 1);
            const bool is_max = is_any_of(word, {"max", "maximize", "maximise"});
            if ((!is_max && !is_any_of(word, {"min", "minimize", "minimise"})) || card_.size() > field + 1) {
                card_.refuse("OBJSENSE takes MIN or MAX, not " + excerpt(card_.text()));
            }
            sense_ = is_max ? Sense::max : Sense::min;
        }
    }

    template <Number Field = Scalar>
    [[nodiscard]] Field number(std::size_t field) const {
        return draft_.source().blame(card_.line(), [&] { return parse_number<Field>(card_[field]); });
    }

    void read_row() {
        card_.split_data();
        cut_at_dollar(2, [](std::string_view) { return false; });
        const bool is_free = card_.size() > 0 && is_keyword(card_[0], "n");
        if (card_.size() != 2 && !(is_free && card_.size() == 6)) {
            card_.refuse("a row is a type and a name, and an N row may add a priority, a weight and two tolerances");
        }
        if (!is_any_of(card_[0], {"n", "l", "g", "e"})) {
            card_.refuse("unknown type of row " + excerpt(card_[0]) + "; the types are N, L, G and E");
        }
        const Index i = draft_.add_row({card_[1]}, card_.line());
        if (!row_places_.try_emplace(card_[1], i).second) {
            card_.refuse("a duplicate of the row " + quoted_name(card_[1]));
        }
        rows_.push_back({lower_case(card_[0].front())});
        if (!is_free) {
            draft_.rows[i].bounds = row_bounds<Scalar>(rows_[i]);
            return;
        }
        free_rows_.push_back({i, card_.line(), std::nullopt});
        if (card_.size() == 6) {
            free_rows_.back().parameters = {number<Rational>(2), number<Rational>(3), number<Rational>(4),
                                            number<Rational>(5)};
        }
    }

    [[nodiscard]] Index row(std::size_t field) const {
        const auto found = row_places_.find(card_[field]);
        if (found == row_places_.end()) {
            card_.refuse("the row " + quoted_name(card_[field]) + " is not listed under ROWS");
        }
        return found->second;
    }

    /// From the field `first` on, a dollar sign starts a comment, unless it starts a name.
    template <class IsName>
    void cut_at_dollar(std::size_t first, IsName is_name) {
        for (std::size_t field = first; field < card_.size(); ++field) {
            if (card_[field].starts_with('$') && !is_name(card_[field])) {
                card_.cut_at(field);
            }
        }
    }

    void drop_comment(std::size_t first = 1) {
        cut_at_dollar(first, [&](std::string_view word) { return row_places_.contains(word); });
    }

    void read_entries() {
        drop_comment();
        if (card_.size() >= 2 && is_keyword(card_[card_.size() - 2], "'marker'")) {
            return read_marker(card_[card_.size() - 1]);
        }
        card_.split_data();
        drop_comment();
        const std::size_t first = card_.repeats_name() && column_ ? 0 : 1;
        if (card_.size() != first + 2 && card_.size() != first + 4) {
            card_.refuse("a line of COLUMNS is a column, and one or two pairs of a row and a value");
        }
        const Index j = column_ && first == 0 ? *column_ : draft_.column(card_[0], card_.line());
        column_ = j;
        for (std::size_t field = first; field < card_.size(); field += 2) {
            draft_.entries.add(row(field), j, number(field + 1), card_.line());
        }
        if (is_in_integers_) {
            draft_.make_integer(j, card_.line());
        }
    }

    void read_marker(std::string_view kind) {
        if (!is_any_of(kind, {"'intorg'", "'intend'"})) {
            draft_.refuse_unsupported(card_.line(), "the marker " + quoted_name(card_[0]) + " is " + excerpt(kind));
        }
        is_in_integers_ = is_keyword(kind, "'intorg'");
    }

    /// A file may hold several sets of right sides, ranges or bounds. The first one counts. A card without a name
    /// belongs to the set of the card before.
    bool is_in_first_set(std::string_view name) {
        if (sets_.first.empty() && !name.empty()) {
            sets_.first = name;
            if (sets_.has_cards) {
                draft_.warn(card_.line(),
                            "the set " + quoted_name(name) + " is read as one with the nameless set before it");
            }
        }
        sets_.has_cards = true;
        sets_.current = name.empty() ? sets_.current : name;
        const bool is_first = sets_.current == sets_.first;
        if (!is_first && !std::exchange(sets_.is_warned, true)) {
            draft_.warn(card_.line(), "only this section's first set, " + quoted_name(sets_.first) + ", is read; " +
                                          quoted_name(name) + " and any others are ignored");
        }
        return is_first;
    }

    void read_row_values(std::string_view MpsRow::*part) {
        card_.split_data();
        drop_comment();
        if (card_.size() < 2 || card_.size() > 5) {
            card_.refuse("a line of RHS or RANGES is a set's name, and one or two pairs of a row and a value");
        }
        const std::size_t first = card_.size() % 2;
        const bool counts = is_in_first_set(first == 1 ? card_[0] : "");
        for (std::size_t field = first; field < card_.size(); field += 2) {
            const Index i = row(field);
            if (counts && !std::exchange(rows_[i].*part, card_[field + 1]).empty()) {
                card_.refuse("a duplicate: the row " + quoted_name(card_[field]) + " already has this value");
            }
            if (counts && rows_[i].type != 'n') {
                draft_.rows[i].bounds =
                    draft_.source().blame(card_.line(), [&] { return row_bounds<Scalar>(rows_[i]); });
            } else if (counts && part == &MpsRow::range) {
                draft_.warn(card_.line(), "the range of the N row " + quoted_name(card_[field]) + " is ignored");
            } else if (counts) {
                take_constant(draft_.rows[i].constant, number(field + 1));
            }
        }
    }

    void take_constant(Scalar& constant, const Scalar& right_side) {
        constant = 0 - right_side;
        if (is_by_glpk_ && !is_zero(constant)) {
            draft_.warn(card_.line(), "an objective's right side is taken as minus its constant, as Gurobi and CPLEX "
                                      "do; GLPK, which wrote this file, takes it as the constant itself");
        }
    }

    void read_bound() {
        card_.split_data();
        if (card_.size() == 0 || !MpsColumnBounds<Scalar>::is_type(card_[0])) {
            card_.refuse("a bound starts with UP, LO, FX, FR, MI, PL, BV, LI, UI, SC or SI, not " +
                         excerpt(card_.text()));
        }
        const bool needs_value = MpsColumnBounds<Scalar>::needs_value(card_[0]);
        const bool may_end_early = !needs_value && card_.size() > 1 && draft_.find_column(card_[1]);
        cut_at_dollar(may_end_early ? 2 : 3,
                      [&](std::string_view word) { return draft_.find_column(word).has_value(); });
        if (card_.size() < (needs_value ? 3 : 2) || card_.size() > 4) {
            card_.refuse("a bound is a type, a set's name, a column and a value");
        }
        // The set's name may be missing, and a type that needs no value may have one.
        const bool has_set = card_.size() == 4 || (card_.size() == 3 && !needs_value &&
                                                   (draft_.find_column(card_[2]) || !draft_.find_column(card_[1])));
        const std::string_view name = card_[has_set ? 2 : 1];
        const std::string_view value = card_.size() > (has_set ? 3 : 2) ? card_[card_.size() - 1] : "";
        const bool is_new = !draft_.find_column(name);
        if (is_new && (needs_value || card_.size() == 4)) { // else the fields are not what they were taken for
            std::ignore = draft_.source().blame(card_.line(), [&] { return Extended<Scalar>::parse(value); });
        }
        if (!is_in_first_set(has_set ? card_[1] : "")) {
            return;
        }
        // OR-Tools lists a column without entries only here.
        if (is_new && !std::exchange(has_new_column_, true)) {
            draft_.warn(card_.line(), "the column " + quoted_name(name) +
                                          " is not listed under COLUMNS, so it is a "
                                          "variable that nothing uses; the same goes for any others");
        }
        column_bounds_.apply(card_[0], draft_.column(name, card_.line()), value, card_.line());
    }

    /// The N rows with weights are the objectives; else the one that OBJNAME names; in a .mop file all; else the first.
    void settle_objectives() {
        const auto has_weight = [](const FreeRow& own) { return own.parameters.has_value(); };
        const bool has_weights = std::ranges::any_of(free_rows_, has_weight);
        const bool is_mop = draft_.source().has_extension(".mop");
        const auto& [wanted, wanted_in] = objective_name_;
        const FreeRow* spare = nullptr;
        std::vector<Index> chosen;
        for (const FreeRow& own : free_rows_) {
            auto& row = draft_.rows[own.index];
            if (has_weight(own)) {
                draft_.rank(own.index, sense_, *own.parameters, own.line);
            } else if (!has_weights && (!wanted.empty() ? row.name == wanted : is_mop || chosen.empty())) {
                row.sense = sense_;
            }
            if (row.sense) {
                chosen.push_back(own.index);
            } else if (spare == nullptr) {
                spare = &own;
            }
        }
        if (!wanted.empty() && chosen.empty()) {
            draft_.source().refuse(wanted_in, "OBJNAME names " + quoted_name(wanted) + ", which is no N row");
        }
        if (is_negated_ && chosen.size() == 1 && sense_ == Sense::min) {
            draft_.negate(chosen.front());
        }
        if (spare != nullptr) {
            draft_.warn_of_objectives(spare->line, "the N row " + quoted_name(draft_.rows[spare->index].name) +
                                                       " is no objective; --minimize or --maximize makes it one");
        }
    }

    Draft<Scalar> draft_;
    MpsCards card_;
    MpsColumnBounds<Scalar> column_bounds_;
    std::vector<MpsRow> rows_;
    std::vector<FreeRow> free_rows_;
    std::unordered_map<std::string_view, Index> row_places_;

    const MpsHeader* header_ = nullptr;
    Sets sets_;
    std::optional<Index> column_; ///< of the last card of COLUMNS
    bool has_new_column_ = false;
    bool is_in_integers_ = false;

    Sense sense_ = Sense::min;
    std::pair<std::string_view, std::size_t> objective_name_; ///< with its line
    bool is_negated_ = false;
    bool is_by_glpk_ = false;
};

/// Tries the free format, and then the fixed one. If both fail, it reports the error of the one that read further.
template <Number Scalar>
io::ProblemFile<Scalar> read_mps(const Source& source, const io::ReadOptions& options) {
    std::exception_ptr failure;
    std::size_t furthest = 0;
    for (const MpsForm form : {MpsForm::free, MpsForm::fixed}) {
        MpsReader<Scalar> reader(source, options, form);
        try {
            reader.parse();
        } catch (const InputError&) {
            failure = reader.line() > furthest ? std::current_exception() : failure;
            furthest = reader.line();
            continue;
        }
        return reader.build();
    }
    std::rethrow_exception(failure);
}

} // namespace setopt::detail

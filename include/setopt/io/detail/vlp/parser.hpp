#pragma once

#include <setopt/io/detail/entry_list.hpp>
#include <setopt/io/detail/text/scanner.hpp>
#include <setopt/vector/problem.hpp>

#include <limits>
#include <string>
#include <vector>

namespace setopt::detail {

enum class ConeKind { orthant, generators, inequalities };

/// The `p` line.
struct VlpHeader {
    std::size_t line = 0;
    bool is_set_problem = false;
    Sense sense = Sense::min;
    Index rows = 0;
    Index columns = 0;
    Index entries = 0;
    Index objectives = 0;
    Index objective_entries = 0;
    ConeKind cone = ConeKind::orthant;
    Index generators = 0;
    Index generator_entries = 0;
};

/// What an `i`, `j` or `x` line says about one row or column.
template <Number Scalar>
struct VlpBound {
    Index index = 0;
    std::size_t line = 0;
    Bounds<Scalar> bounds = {};
};

/// The lines of a .vlp or .slp file. It takes memory in proportion to the file, whatever sizes the header claims.
template <Number Scalar>
struct VlpLines {
    VlpHeader header;
    EntryList<Scalar> B;
    EntryList<Scalar> P;
    EntryList<Scalar> cone;
    EntryList<Scalar> c;
    std::vector<VlpBound<Scalar>> rows;
    std::vector<VlpBound<Scalar>> columns;
    std::vector<VlpBound<Scalar>> decisions;
    std::vector<std::string> warnings;
};

/// The syntax of Bensolve's format, and of its extension by `x` lines.
template <Number Scalar>
class VlpParser {
public:
    explicit VlpParser(const Source& source) : source_(&source), scanner_(source) {}

    VlpLines<Scalar> parse() && {
        read_header();
        constexpr std::size_t shortest_entry = 8; // "a 1 1 1\n"
        lines_.B.reserve(std::min<std::size_t>(lines_.header.entries, source_->text().size() / shortest_entry));
        for (char type = next_type(); type != 'e'; type = next_type()) {
            read_line(type);
            scanner_.end_line();
        }
        check_trailer();
        return std::move(lines_);
    }

private:
    bool skip_comments() {
        while (scanner_.next_line()) {
            if (const char first = lower_case(scanner_.peek()); first != 'c' && first != '#') {
                return true;
            }
        }
        return false;
    }

    char next_type() {
        if (!skip_comments()) {
            scanner_.refuse(
                "the file may be cut short, since it lacks the end line; if it is whole, add a last line 'e'");
        }
        const std::string_view type = scanner_.word("the line's type");
        if (type.size() > 1 && !is_keyword(type, "end")) {
            refuse_type(type);
        }
        return lower_case(type.front());
    }

    [[noreturn]] void refuse_type(std::string_view type) const {
        scanner_.refuse("unknown line type " + excerpt(type) +
                        "; a line starts with c, a, o, i, j, k, x or e, and a space");
    }

    /// Whether the next word is `first` rather than `second`.
    bool either(const std::string& first, const std::string& second) {
        const std::string choice = "'" + first + "' or '" + second + "'";
        const std::string_view word = scanner_.word(choice);
        if (!is_keyword(word, first) && !is_keyword(word, second)) {
            scanner_.refuse("found " + excerpt(word) + " where " + choice + " should be");
        }
        return is_keyword(word, first);
    }

    void read_header() {
        const std::string_view first = skip_comments() ? scanner_.word("p") : "";
        if (!is_keyword(first, "p")) {
            if (source_->text().find("-representation") != std::string_view::npos) {
                scanner_.refuse("this is a polyhedron in cddlib's format, not a problem; try 'convert' or 'project'");
            }
            scanner_.refuse("a problem starts with 'p vlp', 'p slp', the '{' of JSON, an LP file's Minimize or "
                            "Maximize, or an MPS file's NAME, but this file " +
                            (first.empty() ? "has only comments" : "with " + excerpt(first)));
        }
        const FileLimits& limits = source_->limits();
        constexpr Index any = std::numeric_limits<Index>::max();
        VlpHeader& header = lines_.header;
        header.line = scanner_.line();
        header.is_set_problem = !either("vlp", "slp");
        header.sense = either("min", "max") ? Sense::min : Sense::max;
        header.rows = scanner_.integer("the number of rows", 0, limits.rows);
        header.columns = scanner_.integer("the number of columns", 0, limits.columns);
        header.entries = scanner_.integer("the number of 'a' entries", 0, any);
        header.objectives = scanner_.integer("the number of objectives", 1, limits.dimension);
        header.objective_entries = scanner_.integer("the number of 'o' entries", 0, any);
        if (scanner_.has_word()) {
            header.cone = either("cone", "dualcone") ? ConeKind::generators : ConeKind::inequalities;
            header.generators = scanner_.integer("the number of generators", 0, limits.generators);
            header.generator_entries = scanner_.integer("the number of 'k' entries", 0, any);
        }
        scanner_.end_line();
        if (header.objectives * std::max(header.columns, header.generators) > limits.dense_entries) {
            scanner_.refuse("objectives times columns, or times generators, is above the limit of " +
                            std::to_string(limits.dense_entries));
        }
    }

    void read_line(char type) {
        const VlpHeader& header = lines_.header;
        switch (type) {
        case 'a':
            return read_entry(lines_.B, "the row index", header.rows);
        case 'o':
            return read_entry(lines_.P, "the objective index", header.objectives);
        case 'k':
            return read_cone_entry();
        case 'i':
            return lines_.rows.push_back(read_bounds("the row index", header.rows));
        case 'j':
            return lines_.columns.push_back(read_bounds("the column index", header.columns));
        case 'x':
            return read_decision();
        case 'p':
            scanner_.refuse("a second 'p' line; the first is line " + std::to_string(header.line));
        default:
            refuse_type({&type, 1});
        }
    }

    void read_entry(EntryList<Scalar>& matrix, std::string_view what, Index rows) {
        const Index row = scanner_.integer(what, 1, rows);
        const Index column = scanner_.integer("the column index", 1, lines_.header.columns);
        matrix.add(row - 1, column - 1, scanner_.number<Scalar>("the value"), scanner_.line());
    }

    void read_cone_entry() {
        const VlpHeader& header = lines_.header;
        const Index row = scanner_.integer("the objective index", 1, header.objectives);
        const Index column =
            scanner_.integer(header.cone == ConeKind::orthant ? "the 'p' line names no cone, but the generator index"
                                                              : "the generator index",
                             0, header.generators);
        (column == 0 ? lines_.c : lines_.cone)
            .add(row - 1, std::max<Index>(column - 1, 0), scanner_.number<Scalar>("the value"), scanner_.line());
    }

    VlpBound<Scalar> read_bounds(std::string_view what, Index count) {
        VlpBound<Scalar> item{scanner_.integer(what, 1, count) - 1, scanner_.line()};
        auto& [lower, upper] = item.bounds;
        const std::string_view word = scanner_.word("the type of bound");
        const char type = word.size() == 1 ? lower_case(word.front()) : '?';
        if (type == 'l' || type == 'd') {
            lower = scanner_.number<Scalar>("the lower bound");
        }
        if (type == 'u' || type == 'd') {
            upper = scanner_.number<Scalar>("the upper bound");
        } else if (type == 's') {
            lower = upper = scanner_.number<Scalar>("the fixed value");
        } else if (type != 'l' && type != 'f') {
            scanner_.refuse("unknown type of bound " + excerpt(word) + "; the types are f, l, u, d and s");
        }
        return item;
    }

    void read_decision() {
        if (!lines_.header.is_set_problem) {
            scanner_.refuse("an 'x' line belongs to a set problem; write 'p slp' in place of 'p vlp'");
        }
        lines_.decisions.push_back(
            {scanner_.integer("the column index", 1, lines_.header.columns) - 1, scanner_.line()});
    }

    /// Notes after the end are harmless, but data there would be lost.
    void check_trailer() {
        const std::string end = "the end line 'e' (line " + std::to_string(scanner_.line()) + ")";
        for (bool warned = false; scanner_.has_word() || skip_comments(); warned = true) {
            const std::string_view type = scanner_.word("the line's type");
            const std::string_view next = scanner_.next_word();
            const bool is_data =
                (is_any_of(type, {"a", "o", "i", "j", "k", "x"}) && !next.empty() && is_digit(next.front())) ||
                (is_keyword(type, "p") && is_any_of(next, {"vlp", "slp"}));
            if (is_data) {
                scanner_.refuse("more data follows " + end);
            }
            if (!warned) {
                lines_.warnings.push_back(source_->message(scanner_.line(), "the text after " + end + " is ignored"));
            }
            scanner_.skip_line();
        }
    }

    const Source* source_;
    Scanner scanner_;
    VlpLines<Scalar> lines_;
};

} // namespace setopt::detail

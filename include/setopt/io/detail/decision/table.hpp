#pragma once

// A decision as a row of a CSV table, under a header of names.

#include <setopt/io/detail/decision/wanted.hpp>
#include <setopt/io/detail/text/scanner.hpp>
#include <setopt/model/table.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Without quotes and padding, and without the apostrophe that keeps a spreadsheet from reading a formula.
inline std::vector<std::string> csv_cells(std::string_view line, char separator) {
    std::vector<std::string> cells(1);
    bool is_quoted = false;
    for (std::size_t i = 0; i < line.size(); ++i) {
        if (line[i] == '"' && !(is_quoted && line.substr(i, 2) == "\"\"")) {
            is_quoted = !is_quoted;
        } else if (line[i] == separator && !is_quoted) {
            cells.emplace_back();
        } else {
            cells.back() += line[i];
            i += line[i] == '"' ? 1 : 0;
        }
    }
    for (std::string& cell : cells) {
        cell = std::string(trimmed(cell));
        cell.erase(0, cell.starts_with('\'') && cell.find_first_of("=+-@") == 1 ? 1 : 0);
    }
    return cells;
}

struct CsvHeader {
    std::vector<std::string> names;
    char separator;
};

/// Moves to the first line that names a decision and holds no value.
inline std::optional<CsvHeader> find_header(Scanner& scanner, const WantedDecision& wanted) {
    const NameIndex decisions(wanted.names);
    const NameIndex variables(wanted.variables);
    const auto is_decision = [&](const std::string& cell) { return decisions.contains(cell); };
    const auto is_value = [&](const std::string& cell) {
        return !variables.contains(cell) && cell.find_first_of("0123456789") != std::string::npos &&
               cell.find_first_not_of("0123456789+-.,/eE ") == std::string::npos;
    };
    while (scanner.next_line()) {
        for (const char separator : {';', '\t', ','}) {
            std::vector<std::string> cells = csv_cells(scanner.whole_line(), separator);
            if (std::ranges::any_of(cells, is_decision)) {
                return std::ranges::any_of(cells, is_value) ? std::nullopt
                                                            : std::optional(CsvHeader{std::move(cells), separator});
            }
        }
    }
    return std::nullopt;
}

template <Number Scalar>
class DecisionTable {
public:
    /// The scanner is at the header.
    DecisionTable(WantedDecision wanted, const SetProblem<Scalar>& problem, CsvHeader header, const Scanner& scanner)
        : wanted_(std::move(wanted)), header_(std::move(header)), line_(scanner.line()) {
        const TableColumns own = table_columns(problem);
        const NameIndex given(header_.names);
        const Index q = problem.relaxation().P.rows();
        for (Index k = 0; k < std::ssize(own.entries); ++k) {
            if (given.contains(own.names[q + k])) {
                wanted_.names[own.entries[k]] = own.names[q + k];
            }
        }
        const NameIndex known(own.names);
        const auto is_other = [&](const std::string& name) { return given.contains(name) && !known.contains(name); };
        const bool has_all =
            wanted_.take_as_all_variables([&](const std::string& name) { return given.contains(name); });
        places_ = wanted_.places_in(header_.names, line_);
        is_solution_ =
            given.contains(own.names.front()) && !has_all && std::ranges::none_of(wanted_.variables, is_other);
        number_ = known.contains("minimizer") ? given.find("minimizer (2)") : given.find("minimizer");
        if (is_solution_ && wanted_.number && !number_ && !problem.relaxation().constraints.is_continuous()) {
            wanted_.source.refuse(line_, "with integer variables a table also has decisions that are no part of the "
                                         "solution, so it must number its minimizers; write it with --numbered");
        }
    }

    /// The table of a set problem's solution has a row for each vertex. Unless a column numbers its minimizers, they
    /// count in lexicographic order, as in the report. In any other table the rows count.
    Vector<Scalar> read(Scanner& scanner) const {
        Vectors<Scalar> rows;
        while (scanner.next_line()) {
            const std::vector<std::string> cells = csv_cells(scanner.whole_line(), header_.separator);
            if (std::ranges::all_of(cells, &std::string::empty)) {
                continue;
            }
            if (cells.size() != header_.names.size()) {
                scanner.refuse(
                    joined("the row has ", cells.size(), " cells, but the header has ", header_.names.size()));
            }
            const auto cell = [&](Index place) {
                return number_in_cell<Scalar>(cells[place], header_.separator, wanted_.source, scanner.line());
            };
            Vector<Scalar>& x = rows.emplace_back(std::ssize(places_));
            std::ranges::transform(places_, x.data(), cell);
            if (number_ && wanted_.number && !cells[*number_].empty() && cell(*number_) == Scalar(*wanted_.number)) {
                return x;
            }
        }
        if (number_ && wanted_.number) {
            wanted_.source.refuse(line_, joined("no row is of minimizer ", *wanted_.number));
        }
        if (is_solution_) {
            std::ranges::sort(rows, is_lexicographically_less<Scalar>);
            rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
        }
        return rows[wanted_.pick(std::ssize(rows), line_)];
    }

private:
    WantedDecision wanted_;
    CsvHeader header_;
    std::size_t line_;
    std::vector<Index> places_;
    std::optional<Index> number_; ///< the column of the minimizers' numbers
    bool is_solution_ = false;
};

/// Nothing if the file has no header.
template <Number Scalar>
std::optional<Vector<Scalar>> decision_in_table(const WantedDecision& wanted, const SetProblem<Scalar>& problem) {
    Scanner scanner(wanted.source);
    std::optional<CsvHeader> header = find_header(scanner, wanted);
    return header ? std::optional(DecisionTable<Scalar>(wanted, problem, std::move(*header), scanner).read(scanner))
                  : std::nullopt;
}

} // namespace setopt::detail

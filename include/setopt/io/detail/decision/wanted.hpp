#pragma once

#include <setopt/io/detail/text/number.hpp>
#include <setopt/model/names.hpp>

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace setopt::detail {

/// What the readers of a decision look for in a file.
class WantedDecision {
public:
    template <Number Scalar>
    WantedDecision(const Source& file, const SetProblem<Scalar>& problem, std::optional<Index> which)
        : source(file), number(which), names(variable_names(problem)), columns(problem.decisions()),
          variables(variable_names(problem.relaxation())),
          variable_count(detail::variable_count(problem.relaxation().constraints)) {
        while (names.size() < columns.size()) {
            names.push_back("x" + std::to_string(names.size() + 1));
        }
    }

    const Source& source;
    std::optional<Index> number;        ///< from 1
    std::vector<std::string> names;     ///< of the entries of x; x1, x2, ... if the model has none
    std::vector<Index> columns;         ///< of the entries of x
    std::vector<std::string> variables; ///< the names of all columns, if they have any
    Index variable_count;

    /// If the model has no names, x1, x2, ... are the entries of x, or all variables if the file has more of them. In
    /// that case this changes `names`, and returns true.
    bool take_as_all_variables(const std::function<bool(const std::string&)>& file_has) {
        const bool has_all = variables.empty() && file_has(joined("x", names.size() + 1));
        for (std::size_t k = 0; has_all && k < names.size(); ++k) {
            names[k] = joined("x", columns[k] + 1);
        }
        return has_all;
    }

    /// The place of the decision that is meant, among the `count` of the file.
    [[nodiscard]] Index pick(Index count, std::size_t line) const {
        if (count == 0) {
            source.refuse(line, "the file holds no decision");
        }
        if (number ? *number < 1 || *number > count : count > 1) {
            source.refuse(line, joined("the file holds ", count, count == 1 ? " decision" : " decisions",
                                       number ? joined(", so there is no number ", *number)
                                              : std::string("; say which is meant (--minimizer N)")));
        }
        return number.value_or(1) - 1;
    }

    /// For a file that has room for only one.
    void require_first(std::size_t line) const { static_cast<void>(pick(1, line)); }

    /// Where each entry of x stands among the file's names.
    [[nodiscard]] std::vector<Index> places_in(const std::vector<std::string>& given, std::size_t line) const {
        const NameIndex index(given);
        std::vector<Index> places;
        for (const std::string& name : names) {
            if (!index.contains(name)) {
                refuse_missing(name, line);
            }
            const std::optional<Index> place = index.find(name);
            if (!place) {
                source.refuse(line, "the decision " + quoted_name(name) + " is given twice");
            }
            places.push_back(*place);
        }
        return places;
    }

    /// The same among `count` numbers without names, which are x or else all variables.
    [[nodiscard]] std::vector<Index> places_among(Index count, std::size_t line) const {
        if (count != std::ssize(columns) && count != variable_count) {
            source.refuse(line, joined("there are ", count, " numbers without names, but the problem has ",
                                       columns.size(), " decisions among its ", variable_count, " variables"));
        }
        return count == std::ssize(columns) ? first_indices(count) : columns;
    }

    [[noreturn]] void refuse_missing(const std::string& name, std::size_t line) const {
        source.refuse(line, "there is no value for the decision " + quoted_name(name) +
                                "; the file must name each one, also those that are 0");
    }
};

inline bool is_number(std::string_view text) {
    try {
        parse_number<Rational>(text);
        return true;
    } catch (const InputError&) {
        return false;
    }
}

/// Spreadsheets that separate cells by semicolons write a decimal comma.
template <Number Scalar>
Scalar number_in_cell(std::string text, char separator, const Source& source, std::size_t line) {
    if (separator == ';' && std::ranges::count(text, ',') == 1 && text.find('.') == std::string::npos) {
        std::ranges::replace(text, ',', '.');
    }
    return source.blame(line, [&] { return parse_number<Scalar>(text); });
}

} // namespace setopt::detail

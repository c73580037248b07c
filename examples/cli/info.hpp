#pragma once

// What a model holds, for finding one's way in it.

#include "front.hpp"
#include "problem_input.hpp"
#include "session.hpp"

#include <setopt/io/summary_json.hpp>
#include <setopt/model/summary.hpp>

#include <algorithm>
#include <array>
#include <map>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

namespace cli {

inline std::string spelled(const setopt::Magnitudes& range) {
    return range.most == 0             ? "none but 0"
           : range.least == range.most ? spelled(range.most, 3)
                                       : spelled(range.least, 3) + " to " + spelled(range.most, 3);
}

/// Such as " (3 integer, 1 binary)", without those that are 0.
inline std::string breakdown(std::initializer_list<std::pair<Index, const char*>> parts) {
    std::string text;
    for (const auto& [count, kind] : parts) {
        if (count > 0) {
            text.append(text.empty() ? " (" : ", ").append(std::to_string(count)).append(" ").append(kind);
        }
    }
    return text.empty() ? text : text + ")";
}

/// Groups the names by what comes before their first digit or bracket, and lists the groups as patterns.
inline void write_families(std::ostream& stream, const std::string& title, const std::vector<std::string>& names) {
    constexpr std::size_t longest = 50;
    std::vector<std::pair<std::string_view, Index>> families; // the first name of each, and its size
    std::map<std::string_view, std::size_t> places;
    const auto stem = [](std::string_view name) {
        const std::size_t end = name.find_first_of("0123456789[(", 1);
        return end == std::string_view::npos ? name
                                             : name.substr(0, name[end] == '[' || name[end] == '(' ? end + 1 : end);
    };
    for (const std::string& name : names) {
        if (!name.empty()) {
            const auto [place, is_new] = places.try_emplace(stem(name), families.size());
            ++(is_new ? families.emplace_back(name, 0) : families[place->second]).second;
        }
    }
    stream << (families.empty() ? "" : title + ":\n");
    for (std::size_t k = 0; k < std::min(families.size(), longest); ++k) {
        const auto& [first, size] = families[k];
        stream << "  " << printable(std::string(size > 1 ? stem(first) : first))
               << (size > 1 ? "*: " + std::to_string(size) + ", such as " + printable(std::string(first)) : "") << "\n";
    }
    if (families.size() > longest) {
        stream << "  ... and " << families.size() - longest << " more; a pattern after the file lists those that fit\n";
    }
}

template <class Scalar>
std::string spelled(const setopt::Bounds<Scalar>& bounds) {
    const auto& [lower, upper] = bounds;
    return bounds.is_fixed() ? "= " + spelled(*lower)
           : lower && upper  ? "from " + spelled(*lower) + " to " + spelled(*upper)
           : lower           ? ">= " + spelled(*lower)
           : upper           ? "<= " + spelled(*upper)
                             : "free";
}

template <class Scalar>
void write_sizes(std::ostream& stream, const setopt::VectorProblem<Scalar>& problem, Index decisions) {
    const setopt::Summary all = summarize(problem);
    const auto senses = senses_of(problem);
    const std::vector<std::string> objectives = table_columns(problem, std::vector<Index>()).names;
    stream << (decisions > 0 ? "set problem with " + counted(decisions, "decision") : "vector problem") << "\n"
           << "variables: " << all.variables
           << breakdown(
                  {{all.integers - all.binaries, "integer"}, {all.binaries, "binary"}, {all.semis, "semi-continuous"}})
           << "\nrows: " << all.rows
           << breakdown({{all.equations, "equal to a number"}, {all.free_rows, "without a bound"}})
           << "\nnonzeros: " << all.nonzeros << "\nobjectives: " << objectives.size()
           << (senses ? "\n" : ", ordered by a cone that is no orthant\n");
    for (std::size_t i = 0; i < objectives.size(); ++i) {
        stream << "  " << printable(objectives[i]) << (senses ? " " + cells_of(*senses)[i] : "") << ": coefficients "
               << spelled(all.objectives[i]) << "\n";
    }
    stream << "magnitudes:\n  coefficients: " << spelled(all.coefficients)
           << "\n  right sides: " << spelled(all.right_sides) << "\n  bounds: " << spelled(all.bounds) << "\n";
}

template <class Scalar>
void write_matches(std::ostream& stream, const setopt::VectorProblem<Scalar>& problem, const std::string& pattern) {
    constexpr std::array kinds = {"", ", integer", ", or 0", ", integer, or 0"};
    const setopt::Constraints<Scalar>& all = problem.constraints;
    const std::vector<Index> objectives = setopt::names_like(problem.objective_names, pattern);
    const std::vector<Index> rows = setopt::names_like(all.row_names, pattern);
    const std::vector<Index> columns = setopt::names_like(variable_names(problem), pattern);
    stream << "names that fit '" << printable(pattern) << "': " << objectives.size() + rows.size() + columns.size()
           << "\n";
    for (const Index i : objectives) {
        stream << "  objective " << i + 1 << ": " << printable(problem.objective_names[i]) << "\n";
    }
    for (const Index i : rows) {
        stream << "  row " << i + 1 << ": " << printable(all.row_names[i]) << (all.row_names[i].empty() ? "" : " ")
               << spelled(all.rows[i]) << "\n";
    }
    for (const Index j : columns) {
        stream << "  column " << j + 1 << ": " << printable(all.column_names[j]) << " " << spelled(all.columns[j])
               << kinds.at(static_cast<std::size_t>(all.kind(j))) << "\n";
    }
}

template <class Scalar>
ExitStatus info(Session& session) {
    const std::string& pattern = session.request().pattern;
    const AnyProblem<Scalar> either = with_decisions<Scalar>(session, read_file<Scalar>(session, true));
    const setopt::VectorProblem<Scalar>& problem = relaxation_of(either);
    const auto* const set = std::get_if<setopt::SetProblem<Scalar>>(&either);
    const Index decisions = set != nullptr ? std::ssize(set->decisions()) : 0;
    session.write_result([&](std::ostream& stream) {
        if (session.wants_json()) {
            return setopt::io::write_summary_json(stream, problem, decisions, pattern);
        }
        write_sizes(stream, problem, decisions);
        if (pattern.empty()) {
            write_families(stream, "names of variables", variable_names(problem));
            write_families(stream, "names of rows", problem.constraints.row_names);
        } else {
            write_matches(stream, problem, pattern);
        }
    });
    return ExitStatus::answered;
}

} // namespace cli

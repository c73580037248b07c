#pragma once

#include <setopt/io/detail/decision/json.hpp>
#include <setopt/io/detail/decision/list.hpp>
#include <setopt/io/detail/decision/table.hpp>

#include <filesystem>
#include <istream>
#include <optional>
#include <string>

namespace setopt {
namespace detail {

template <Number Scalar>
Vector<Scalar> parse_decision(const Source& source, const SetProblem<Scalar>& problem, std::optional<Index> number) {
    const WantedDecision wanted(source, problem, number);
    if (const char first = trimmed(source.text(), " \t\n").front(); first == '{' || first == '[') {
        return decision_in_json<Scalar>(wanted);
    }
    std::optional<Vector<Scalar>> x = decision_in_table(wanted, problem);
    if (!x) {
        x = decision_in_list<Scalar>(wanted);
        wanted.require_first(1);
    }
    return std::move(*x);
}

} // namespace detail

namespace io {

/// The decision x that a file holds: a JSON result, a CSV table, or lines of `NAME VALUE`; the content tells which.
/// Entries are found by name, and other variables are passed over. If the file holds several decisions, `number` picks
/// one, counting from 1 as a report does. An `InputError` names the file, the line and the cause.
template <Number Scalar>
Vector<Scalar> read_decision(const std::filesystem::path& path, const SetProblem<Scalar>& problem,
                             std::optional<Index> number = std::nullopt) {
    return detail::parse_decision(detail::Source::load(path), problem, number);
}

/// `name` stands for the stream in messages.
template <Number Scalar>
Vector<Scalar> read_decision(std::istream& stream, const SetProblem<Scalar>& problem,
                             std::optional<Index> number = std::nullopt, const std::string& name = "input") {
    return detail::parse_decision(detail::Source::load(stream, name), problem, number);
}

} // namespace io
} // namespace setopt

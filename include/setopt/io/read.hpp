#pragma once

#include <setopt/io/detail/json/problem.hpp>
#include <setopt/io/detail/text/source.hpp>
#include <setopt/io/detail/vlp/reader.hpp>
#include <setopt/io/problem_file.hpp>

#include <filesystem>
#include <istream>
#include <string>

namespace setopt {
namespace detail {

template <Number Scalar>
io::ProblemFile<Scalar> parse_problem(const Source& source) {
    const char first = source.text()[source.text().find_first_not_of(" \t\n")];
    return first == '{' || first == '[' ? read_json_problem<Scalar>(source) : VlpReader<Scalar>(source).read();
}

} // namespace detail

namespace io {

/// Reads a .vlp, .slp or JSON file; the content tells which. An `InputError` names the file, the line and the cause.
template <Number Scalar = double>
ProblemFile<Scalar> read_problem(const std::filesystem::path& path) {
    return detail::parse_problem<Scalar>(detail::Source::load(path));
}

/// `name` stands for the stream in messages.
template <Number Scalar = double>
ProblemFile<Scalar> read_problem(std::istream& stream, const std::string& name = "input") {
    return detail::parse_problem<Scalar>(detail::Source::load(stream, name));
}

} // namespace io
} // namespace setopt

#pragma once

#include <setopt/io/detail/cdd/parser.hpp>
#include <setopt/io/detail/cdd/projection.hpp>
#include <setopt/io/detail/expression_parser.hpp>
#include <setopt/io/detail/json/math_opt_format.hpp>
#include <setopt/io/detail/json/problem.hpp>
#include <setopt/io/detail/lp/reader.hpp>
#include <setopt/io/detail/mps/reader.hpp>
#include <setopt/io/detail/text/source.hpp>
#include <setopt/io/detail/vlp/reader.hpp>
#include <setopt/io/problem_file.hpp>
#include <setopt/model/selection.hpp>

#include <filesystem>
#include <istream>
#include <string>

namespace setopt {
namespace detail {

enum class ProblemFormat { json, mps, lp, vlp };

/// Detects the format by the first word, or else by the file's name, so that a malformed file gets the right message.
inline ProblemFormat format_of(const Source& source) {
    Scanner scanner(source);
    while (scanner.next_line() && scanner.peek() == '*') {
    }
    const std::string_view word = scanner.has_word() ? scanner.word("", ':') : "*";
    if (word.front() == '{' || word.front() == '[') {
        return ProblemFormat::json;
    }
    if (is_any_of(word, {"name", "rows", "objsense", "objsens", "objname"})) {
        return ProblemFormat::mps;
    }
    LpLexer lexer(source);
    if (word.front() == '\\' || spelled_header(lexer) != nullptr) {
        return ProblemFormat::lp;
    }
    if (word == "p" || word == "c") {
        return ProblemFormat::vlp;
    }
    return source.has_extension(".mps") || source.has_extension(".mop") ? ProblemFormat::mps
           : source.has_extension(".lp")                                ? ProblemFormat::lp
                                                                        : ProblemFormat::vlp;
}

/// A cddlib file may start with any title, so only its name or a keyword at the start of a line identifies it.
inline bool is_polyhedron(const Source& source) {
    for (Scanner scanner(source); scanner.next_line();) {
        if (const std::string_view word = scanner.word("");
            is_any_of(word, {"h-representation", "v-representation"}) ||
            (is_keyword(word, "begin") && !scanner.has_word() && format_of(source) == ProblemFormat::vlp)) {
            return true;
        }
    }
    return source.has_extension(".ine") || source.has_extension(".ext");
}

[[noreturn]] inline void refuse_metabolic_model(const Source& source, const std::string& format) {
    source.refuse(1, "this is a metabolic model in " + format +
                         ", which is not read; load it with cobrapy, and pass it to setopt.from_cobra in Python");
}

/// Names the formats that users may expect to be read, and whose errors as a .vlp file would tell them nothing.
inline void refuse_foreign(const Source& source) {
    const std::string_view start = source.text().substr(source.text().find_first_not_of(" \t\n"), 10'000);
    if (start.starts_with('<') && start.find("<sbml") != std::string_view::npos) {
        refuse_metabolic_model(source, "SBML");
    }
    if (start.starts_with('<') || start.starts_with("/*")) {
        source.refuse(
            1, std::string(start.front() == '<' ? "this is XML" : "this looks like lp_solve's format or MathProg") +
                   ", which is not read; write the model as an MPS file");
    }
}

template <Number Scalar>
io::ProblemFile<Scalar> parse_as_written(const Source& source, const io::ReadOptions& options) {
    if (options.polyhedra && is_polyhedron(source)) {
        const CddMatrix<Scalar> matrix = CddParser<Scalar>(source).parse();
        return {as_projection(matrix), matrix.warnings};
    }
    refuse_foreign(source);
    switch (format_of(source)) {
    case ProblemFormat::mps:
        return read_mps<Scalar>(source, options);
    case ProblemFormat::lp:
        return LpReader<Scalar>(source, options).read();
    case ProblemFormat::vlp:
        return VlpReader<Scalar>(source).read();
    case ProblemFormat::json:
        break;
    }
    const JsonTree tree = JsonTreeBuilder::build(source);
    const JsonValue root(tree);
    if (root.find("reactions") && root.find("metabolites")) {
        refuse_metabolic_model(source, "COBRA's JSON");
    }
    if (root.find("version") || root.find("constraints")) {
        return MathOptFormatReader<Scalar>(tree, options).read();
    }
    return read_json_problem<Scalar>(tree);
}

/// Frees the rows and sets the objectives that the options name.
template <Number Scalar>
void reshape(VectorProblem<Scalar>& problem, const io::ReadOptions& options, std::vector<std::string>& warnings) {
    for (const std::string& list : options.free) {
        free_rows(problem.constraints, select_rows(problem.constraints, list));
    }
    if (options.objectives.empty()) {
        return;
    }
    ExpressionParser parser(problem, warnings);
    std::vector<LinearForm<Scalar>> forms;
    std::vector<Sense> senses;
    for (const auto& [text, sense] : options.objectives) {
        LinearForm<Scalar> form = linear_form(problem, parser.parse(text));
        if (std::ranges::find(forms, form.name, &LinearForm<Scalar>::name) != forms.end()) {
            form.name = text;
        }
        forms.push_back(std::move(form));
        senses.push_back(sense);
    }
    set_objectives(problem, forms, senses);
}

template <Number Scalar>
io::ProblemFile<Scalar> parse_problem(const Source& source, const io::ReadOptions& options = {}) {
    io::ProblemFile<Scalar> file = parse_as_written<Scalar>(source, options);
    if (!options.objectives.empty()) {
        file.priorities.clear();
    }
    if (auto* const problem = std::get_if<VectorProblem<Scalar>>(&file.problem)) {
        reshape(*problem, options, file.warnings);
    } else if (!options.objectives.empty() || !options.free.empty()) {
        const auto& set = std::get<SetProblem<Scalar>>(file.problem);
        VectorProblem<Scalar> relaxation = set.relaxation();
        reshape(relaxation, options, file.warnings);
        file.problem = SetProblem<Scalar>(std::move(relaxation), set.decisions());
    }
    return file;
}

} // namespace detail

namespace io {

/// Reads a .vlp, .slp, JSON, MPS, LP or MathOptFormat file, which may be gzipped; the content tells which. An
/// `InputError` names the file, the line and the cause.
template <Number Scalar = double>
ProblemFile<Scalar> read_problem(const std::filesystem::path& path, const ReadOptions& options = {}) {
    return detail::parse_problem<Scalar>(detail::Source::load(path), options);
}

/// `name` stands for the stream in messages.
template <Number Scalar = double>
ProblemFile<Scalar> read_problem(std::istream& stream, const std::string& name = "input",
                                 const ReadOptions& options = {}) {
    return detail::parse_problem<Scalar>(detail::Source::load(stream, name), options);
}

} // namespace io
} // namespace setopt

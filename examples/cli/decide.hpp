#pragma once

// The command that judges one decision.

#include "csv_output.hpp"
#include "plotting.hpp"
#include "policies.hpp"
#include "problem_input.hpp"
#include "report.hpp"

#include <setopt/io/read_decision.hpp>
#include <setopt/io/result_json.hpp>
#include <setopt/set/explorer.hpp>

#include <filesystem>
#include <iostream>
#include <optional>
#include <string>
#include <vector>

namespace cli {

/// Whether --x is a path. It is not if it can only be meant as a list, or if it is a number.
inline bool names_a_file(const std::vector<std::string>& parts) {
    const std::string& text = parts.front();
    std::error_code absent;
    return parts.size() == 1 &&
           (text == "-" || (text.find_first_not_of("0123456789+-./eE()[]\", ") != std::string::npos &&
                            (text.find_first_of(",=") == std::string::npos || std::filesystem::exists(text, absent))));
}

template <class Scalar>
setopt::Vector<Scalar> load_decision(const Session& session, const setopt::SetProblem<Scalar>& problem) {
    const Request& request = session.request();
    std::string text = request.x.front();
    if (!names_a_file(request.x)) {
        session.note_unused({"--minimizer"}, "unless --x is a file");
        for (std::size_t k = 1; k < request.x.size(); ++k) {
            text += "," + request.x[k];
        }
        return parse_point<Scalar>("--x", text, std::ssize(problem.decisions()), variable_names(problem), "decision");
    }
    if (std::error_code absent; std::filesystem::equivalent(text, request.output, absent)) {
        throw setopt::InputError("will not write " + request.output + ": it is an input of this run");
    }
    const std::optional<Index> number = request.minimizer > 0 ? std::optional(request.minimizer) : std::nullopt;
    return for_option("--x", [&] {
        return text == "-" ? setopt::io::read_decision(std::cin, problem, number, "standard input")
                           : setopt::io::read_decision(text, problem, number);
    });
}

template <class Scalar>
ExitStatus evaluate(Session& session) {
    const Request& request = session.request();
    const setopt::SetProblem<Scalar> problem = load_set_problem<Scalar>(session);
    const setopt::Vector<Scalar> x = load_decision(session, problem);
    check_shown_columns(session, problem);
    check_plot(request, problem.relaxation().P.rows());
    setopt::Options options = session.options();
    session.make_stoppable(options);
    setopt::Evaluation<Scalar> evaluation;
    try {
        evaluation = with_solver<setopt::Explorer, Scalar>(
            request, [&](auto& explorer) { return explorer.evaluate(x); }, problem, options);
    } catch (const setopt::Unfinished<setopt::Evaluation<Scalar>>& part) {
        evaluation = part.answer();
    } catch (const setopt::Interrupted&) {
        session.write_result([&](std::ostream& stream) { stream << session.stopped_result(); });
        return ExitStatus::stopped;
    }
    session.write_result([&](std::ostream& stream) {
        if (session.wants_json()) {
            setopt::io::write_json(stream, problem, evaluation);
        } else if (session.wants_csv()) {
            setopt::SetResult<Scalar> alone;
            alone.minimizers = {{evaluation.x, evaluation.value}};
            setopt::io::write_csv(stream, problem, alone, shown_columns(session, problem));
        } else {
            Report<Scalar>(stream, problem, shown_columns(session, problem)).write(evaluation);
        }
    });
    plot(session, evaluation.value, evaluation.value, setopt::io::plot_labels(problem));
    return evaluation.is_stopped ? ExitStatus::stopped : ExitStatus::answered;
}

} // namespace cli

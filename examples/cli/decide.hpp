#pragma once

// The commands that ask about single decisions.

#include "csv_output.hpp"
#include "plotting.hpp"
#include "policies.hpp"
#include "problem_input.hpp"
#include "report.hpp"

#include <setopt/io/result_json.hpp>
#include <setopt/set/explorer.hpp>

#include <iterator>
#include <optional>

namespace cli {

/// Returns `question(explorer)`, or its partial answer after a stop. If the stop came before there was one, it writes
/// a result that only says `stopped`, and returns nothing.
template <class Answer, class Scalar, class Question>
std::optional<Answer> ask(Session& session, const setopt::SetProblem<Scalar>& problem, Question question) {
    setopt::Options options = session.options();
    session.make_stoppable(options);
    try {
        return with_solver<setopt::Explorer, Scalar>(session.request(), question, problem, options);
    } catch (const setopt::Unfinished<Answer>& part) {
        return part.answer();
    } catch (const setopt::Interrupted&) {
        session.write_result([&](std::ostream& stream) { stream << session.stopped_result(); });
        return std::nullopt;
    }
}

template <class Scalar>
ExitStatus evaluate(Session& session) {
    const Request& request = session.request();
    const setopt::SetProblem<Scalar> problem = load_set_problem<Scalar>(session);
    std::string entries = request.x.front();
    for (std::size_t k = 1; k < request.x.size(); ++k) {
        entries += "," + request.x[k];
    }
    const auto x =
        parse_point<Scalar>("--x", entries, std::ssize(problem.decisions()), variable_names(problem), "decision");
    check_plot(request, problem.relaxation().P.rows());
    const auto answer =
        ask<setopt::Evaluation<Scalar>>(session, problem, [&](auto& explorer) { return explorer.evaluate(x); });
    if (!answer) {
        return ExitStatus::stopped;
    }
    const setopt::Evaluation<Scalar>& evaluation = *answer;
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

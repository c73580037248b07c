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

namespace cli {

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
    const setopt::Evaluation<Scalar> evaluation = with_solver<setopt::Explorer, Scalar>(
        request, [&](auto& explorer) { return explorer.evaluate(x); }, problem, session.options());
    session.write_result([&](std::ostream& stream) {
        if (session.wants_json()) {
            setopt::io::write_json(stream, problem, evaluation);
        } else if (session.wants_csv()) {
            setopt::SetResult<Scalar> alone;
            alone.minimizers = {{evaluation.x, evaluation.value}};
            setopt::io::write_csv(stream, problem, alone);
        } else {
            Report<Scalar>(stream, problem).write(evaluation);
        }
    });
    plot(session, evaluation.value, evaluation.value, setopt::io::plot_labels(problem));
    return ExitStatus::answered;
}

template <class Scalar>
ExitStatus choose(Session& session) {
    const Request& request = session.request();
    const setopt::SetProblem<Scalar> problem = load_set_problem<Scalar>(session);
    setopt::Matrix<Scalar> points(std::ssize(request.reach), problem.relaxation().P.rows());
    for (Index i = 0; i < points.rows(); ++i) {
        points.row(i) = parse_point<Scalar>("--reach", request.reach[i], points.cols(),
                                            problem.relaxation().objective_names, "objective")
                            .transpose();
    }
    check_plot(request, points.cols());
    if (session.wants_csv() && request.no_values) {
        throw setopt::InputError("the table lists the vertices of the value, which --no-values leaves out");
    }
    const setopt::SetResult<Scalar> result = with_solver<setopt::Explorer, Scalar>(
        request, [&](auto& explorer) { return explorer.choose(points); }, problem, session.options());
    session.write_result([&](std::ostream& stream) {
        if (session.wants_json()) {
            setopt::io::write_json(stream, problem, result);
        } else if (session.wants_csv()) {
            write_table(session, stream, problem, result);
        } else {
            Report<Scalar>(stream, problem).write_choice(result);
        }
    });
    plot_result(session, problem, result);
    return ExitStatus::answered;
}

} // namespace cli

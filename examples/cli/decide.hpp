#pragma once

// The commands that ask about single decisions.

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
    const auto x = parse_point<Scalar>("--x", request.x, std::ssize(problem.decisions()), "decision");
    check_plot(request, problem.relaxation().P.rows());
    const setopt::Evaluation<Scalar> evaluation = with_solver<setopt::Explorer, Scalar>(
        request, [&](auto& explorer) { return explorer.evaluate(x); }, problem, session.options());
    session.write_result([&](std::ostream& stream) {
        if (session.wants_json()) {
            setopt::io::write_json(stream, evaluation);
        } else {
            Report<Scalar>(stream, problem.relaxation().sense).write(evaluation);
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
        points.row(i) = parse_point<Scalar>("--reach", request.reach[i], points.cols(), "objective").transpose();
    }
    check_plot(request, points.cols());
    const setopt::SetResult<Scalar> result = with_solver<setopt::Explorer, Scalar>(
        request, [&](auto& explorer) { return explorer.choose(points); }, problem, session.options());
    session.write_result([&](std::ostream& stream) {
        if (session.wants_json()) {
            setopt::io::write_json(stream, result);
        } else {
            Report<Scalar>(stream, problem.relaxation().sense).write_choice(result);
        }
    });
    plot(session, result, result.image, setopt::io::plot_labels(problem));
    return ExitStatus::answered;
}

} // namespace cli

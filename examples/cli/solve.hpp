#pragma once

#include "csv_output.hpp"
#include "plotting.hpp"
#include "policies.hpp"
#include "problem_input.hpp"
#include "report.hpp"

#include <setopt/io/result_json.hpp>
#include <setopt/io/sol_files.hpp>
#include <setopt/set/setopt.hpp>
#include <setopt/vector/benson.hpp>

#include <optional>
#include <variant>

namespace cli {

inline ExitStatus exit_status(setopt::Status status) {
    return status == setopt::Status::stopped ? ExitStatus::stopped : ExitStatus::answered;
}

/// Leaks the image on purpose: freeing a large hull can take seconds, and the process is about to end.
template <class Scalar>
void leave_to_exit(const setopt::Polyhedron<Scalar>& image) {
    [[maybe_unused]] static const void* volatile kept = nullptr;
    kept = new setopt::Polyhedron<Scalar>(image);
}

/// Pre-images can take most of the memory, so they are kept only if the output shows them.
template <class Scalar>
bool wants_pre_images(const Session& session, const setopt::VectorProblem<Scalar>& problem) {
    return !session.request().no_pre_images &&
           (session.wants_json() || session.wants_csv() || session.wants_page() || !session.request().columns.empty() ||
            !problem.constraints.is_continuous() || std::ssize(Labels<Scalar>(problem).variables) <= most_variables);
}

template <class Scalar>
void check_kinds(const Session& session, const setopt::VectorProblem<Scalar>& problem) {
    if (session.request().rates && problem.cone && !problem.cone->has_interior()) {
        throw setopt::InputError("--rates needs a cone with an interior");
    }
    if (problem.constraints.is_continuous()) {
        return session.note_unused({"--supported"}, "on a continuous model, all of whose front is supported");
    }
    for (const std::string option : {"--sol-files", "--duals", "--rows", "--rates"}) {
        if (session.request().given.contains(option)) {
            throw setopt::InputError(option + " needs multipliers, which a model with integer variables does not have; "
                                              "--relax gives those of its relaxation");
        }
    }
}

template <class Scalar>
ExitStatus solve(Session& session, const setopt::VectorProblem<Scalar>& problem, setopt::Options options) {
    const Request& request = session.request();
    const bool has_duals = request.duals || !request.rows.empty();
    if (request.incidence && !session.wants_json()) {
        throw setopt::InputError("--incidence needs --json");
    }
    if (request.no_pre_images && !request.columns.empty()) {
        throw setopt::InputError("--columns needs the pre-images that --no-pre-images leaves out");
    }
    session.note_unused({"--method", "--minimality-gap", "--no-values", "--unbounded", "--numbered"},
                        "on a vector problem; is --decisions missing?");
    if (request.no_pre_images && !request.sol_files.empty()) {
        throw setopt::InputError("--sol-files needs the pre-images that --no-pre-images leaves out");
    }
    const bool is_regular = !problem.cone || (problem.cone->has_interior() && problem.cone->lines().cols() == 0);
    if (!is_regular && (has_duals || !request.sol_files.empty())) {
        throw setopt::InputError("--duals and --sol-files need a cone with an interior and without a line");
    }
    check_kinds(session, problem);
    check_plot(request, problem.P.rows());
    const bool sol_files = !request.sol_files.empty();
    options.multipliers = has_duals || sol_files;
    options.incidence = request.incidence || sol_files || (!session.wants_json() && (has_duals || request.rates));
    options.pre_images = sol_files || wants_pre_images(session, problem);
    session.begin_solve(options);
    const setopt::VectorResult<Scalar> result = with_solver<setopt::Benson, Scalar>(
        request, [&](auto& solver) { return solver.solve(problem); }, options);
    session.note_checkpoint(result);
    note_cut_front(session, problem, result, options);
    session.write_result([&](std::ostream& stream) {
        if (session.wants_json()) {
            const bool is_whole =
                result.status == setopt::Status::solved || result.status == setopt::Status::no_solution;
            setopt::io::write_json(stream, problem, result,
                                   request.duals && is_whole ? std::optional(geometric_dual(problem, result))
                                                             : std::nullopt);
        } else if (session.wants_csv()) {
            write_table(session, stream, problem, result);
        } else {
            Report<Scalar>(stream, problem, shown_columns(session, problem)).write(result);
        }
    });
    if (sol_files && result.status == setopt::Status::solved) {
        session.write_sol_files([&](std::ostream& stream, setopt::io::SolFile file) {
            setopt::io::write_sol_file(stream, file, problem, result);
        });
    } else if (sol_files) {
        session.warn("no .sol files are written, since there is no solution");
    }
    plot_result(session, problem, result);
    leave_to_exit(result.image);
    return exit_status(result.status);
}

template <class Scalar>
ExitStatus solve(Session& session, const setopt::SetProblem<Scalar>& problem, setopt::Options options) {
    const Request& request = session.request();
    for (const std::string option : {"--sol-files", "--duals", "--rows", "--incidence"}) {
        if (request.given.contains(option)) {
            throw setopt::InputError(option + " is for vector problems, but this is a set problem");
        }
    }
    session.note_unused({"--no-pre-images"}, "on a set problem; --no-values shortens its result");
    check_kinds(session, problem.relaxation());
    check_plot(request, problem.relaxation().P.rows());
    options.unbounded = request.unbounded || request.cone == ConeChoice::natural;
    session.begin_solve(options);
    const setopt::SetResult<Scalar> result = with_solver<setopt::SetOpt, Scalar>(
        request, [&](auto& solver) { return solver.solve(problem); }, options);
    session.note_checkpoint(result);
    note_cut_front(session, problem.relaxation(), result, options);
    session.write_result([&](std::ostream& stream) {
        if (session.wants_json()) {
            setopt::io::write_json(stream, problem, result);
        } else if (session.wants_csv()) {
            write_table(session, stream, problem, result);
        } else {
            Report<Scalar>(stream, problem, shown_columns(session, problem)).write(result);
        }
    });
    plot_result(session, problem, result);
    leave_to_exit(result.image);
    return exit_status(result.status);
}

/// The session's options, with the epsilon and the search for a conflict.
inline setopt::Options solve_options(Session& session) {
    setopt::Options options = session.options();
    options.epsilon = parse_non_negative<double>("--epsilon", session.request().epsilon);
    options.relative_epsilon = parse_non_negative<double>("--relative-epsilon", session.request().relative_epsilon);
    if (options.epsilon > 0 && options.relative_epsilon > 0) {
        throw setopt::InputError("--epsilon and --relative-epsilon exclude each other");
    }
    options.supported = session.request().supported;
    options.conflict = !session.wants_csv();
    return options;
}

template <class Scalar>
ExitStatus solve(Session& session) {
    const setopt::Options options = solve_options(session);
    return std::visit([&](const auto& problem) { return solve(session, problem, options); },
                      load_problem<Scalar>(session));
}

} // namespace cli

#pragma once

#include "solve.hpp"

#include <setopt/io/polyhedron_file.hpp>
#include <setopt/io/projection_json.hpp>

#include <algorithm>
#include <ostream>

namespace cli {

/// A volume can take far longer than the projection. Without --volume it gets as long as the projection took, or 10 s.
template <class Scalar>
setopt::io::Measures<Scalar> measure(const Session& session, const setopt::VectorResult<Scalar>& result,
                                     setopt::Options options) {
    constexpr double shortest_limit = 10; // seconds
    options.log = {}; // the log is about the user's problem, not about the LPs that measure its image
    setopt::io::Measures<Scalar> measures;
    try {
        measures.ball = largest_ball(result.image, options);
        if (!session.request().volume) {
            options.time_limit = std::max(shortest_limit, result.statistics.seconds);
        }
        measures.volume = volume(result.image, options);
    } catch (const setopt::Interrupted&) {
        session.warn("the volume was not found in time; --volume waits for it");
    }
    return measures;
}

template <class Scalar>
ExitStatus project(Session& session) {
    using setopt::io::Representation;
    const Request& request = session.request();
    setopt::Options options = solve_options(session);
    const setopt::VectorProblem<Scalar> problem = load_projection<Scalar>(session);
    check_plot(request, problem.P.rows());
    const bool is_ext = !session.wants_json() && has_extension(request.output, ".ext");
    const bool is_cdd = is_ext || (!session.wants_json() && has_extension(request.output, ".ine"));
    options.pre_images = !is_cdd && wants_pre_images(session, problem);
    session.begin_solve(options);
    const setopt::VectorResult<Scalar> result = with_solver<setopt::Benson, Scalar>(
        request, [&](auto& solver) { return solver.solve(problem); }, options);
    session.note_checkpoint(result);
    note_cut_front(session, problem, result, options);
    const bool is_measured = result.status == setopt::Status::solved && !is_cdd && !session.wants_csv();
    const auto measures = is_measured ? measure(session, result, options) : setopt::io::Measures<Scalar>();
    session.write_result([&](std::ostream& stream) {
        if (session.wants_json()) {
            setopt::io::write_projection_json(stream, problem, result, measures);
        } else if (session.wants_csv()) {
            write_table(session, stream, problem, result);
        } else if (!is_cdd) {
            Report<Scalar>(stream, problem, shown_columns(session, problem)).write_projection(result, measures);
        } else {
            // Listing the facets of a large stopped image could take as long as the solve did.
            const bool has_facets = !is_ext && !result.image.has_deferred_facets();
            setopt::io::write_polyhedron(stream, result.image,
                                         has_facets ? Representation::inequalities : Representation::generators);
        }
    });
    if (is_cdd && result.status == setopt::Status::stopped) {
        session.warn("the run was stopped, so the file holds only a part of the projection");
    }
    plot_result(session, problem, result);
    leave_to_exit(result.image);
    return exit_status(result.status);
}

} // namespace cli

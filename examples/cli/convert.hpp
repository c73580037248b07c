#pragma once

#include "plotting.hpp"
#include "problem_input.hpp"
#include "session.hpp"

#include <setopt/enumeration/cdd.hpp>
#include <setopt/enumeration/incremental.hpp>
#include <setopt/io/polyhedron_file.hpp>
#include <setopt/io/polyhedron_rows.hpp>
#include <setopt/io/result_json.hpp>
#include <setopt/io/write.hpp>

#include <filesystem>
#include <string>
#include <utility>
#include <variant>

namespace cli {

inline bool is_math_opt_format(const std::string& path) {
    return has_extension(path, ".json") && has_extension(std::filesystem::path(path).stem().string(), ".mof");
}

/// The output's extension tells the format.
template <class Scalar>
ExitStatus convert_problem(Session& session) {
    const std::string& output = session.request().output;
    session.note_unused({"--json", "--plot", "--enumeration", "--reduce"}, "on the conversion of a problem");
    const AnyProblem<Scalar> either = load_problem<Scalar>(session);
    const setopt::VectorProblem<Scalar>& problem = relaxation_of(either);
    session.write_result([&](std::ostream& stream) {
        if (!has_extension(output, ".vlp") && !has_extension(output, ".slp")) {
            session.warn(has_extension(output, ".lp")    ? setopt::io::write_lp(stream, problem)
                         : has_extension(output, ".mps") ? setopt::io::write_mps(stream, problem)
                                                         : setopt::io::write_math_opt_format(stream, problem));
            if (std::holds_alternative<setopt::SetProblem<Scalar>>(either)) {
                session.warn("this format has no decisions, so reading it back needs --decisions");
            }
            return;
        }
        std::visit([&](const auto& own) { setopt::io::write_problem(stream, own); }, either);
        if (!problem.objective_names.empty()) {
            session.warn("this format has no names, so they are left out");
        }
    });
    return ExitStatus::answered;
}

inline bool converts_problem(const Request& request) {
    const auto is_output = [&](std::string_view extension) { return has_extension(request.output, extension); };
    return (is_output(".lp") || is_output(".mps") || is_output(".vlp") || is_output(".slp") ||
            is_math_opt_format(request.output)) &&
           !has_extension(request.file, ".ine") && !has_extension(request.file, ".ext");
}

inline ExitStatus reduce(Session& session, setopt::io::PolyhedronRows& rows, bool is_real) {
    const Request& request = session.request();
    rows.reduce(session.options());
    const setopt::Polyhedron<setopt::Rational> reduced = rows.file().polyhedron;
    check_plot(request, reduced.ambient_dimension());
    session.write_result([&](std::ostream& stream) {
        session.wants_json() ? rows.write_json(stream, !request.exact) : rows.write(stream, is_real && !request.exact);
    });
    plot(session, reduced, reduced, {});
    return ExitStatus::answered;
}

/// Always computes in rationals, from the decimals as written. `--exact` only changes what is printed.
inline ExitStatus convert(Session& session) {
    using setopt::Rational;
    using setopt::io::Representation;
    const Request& request = session.request();
    if (converts_problem(request)) {
        return request.exact ? convert_problem<Rational>(session) : convert_problem<double>(session);
    }
    session.note_unused({"--minimize", "--maximize", "--free", "--decisions", "--relax", "--cone"}, "on a polyhedron");
    auto rows = Session::load(request.file, [](auto&&... input) { return setopt::io::PolyhedronRows(input...); });
    const auto file = rows.file();
    session.warn(file.warnings);
    if (request.reduce || rows.has_task()) {
        return reduce(session, rows, file.is_real);
    }
    check_plot(request, file.polyhedron.ambient_dimension());
    const setopt::Polyhedron<Rational> both =
        request.enumeration == EnumerationChoice::cdd
            ? file.polyhedron.converted<setopt::enumeration::Cdd>()
            : file.polyhedron.converted<setopt::enumeration::Incremental<Rational>>();
    session.write_result([&](std::ostream& stream) {
        const Representation other = file.representation == Representation::generators ? Representation::inequalities
                                                                                       : Representation::generators;
        if (session.wants_json()) {
            request.exact ? setopt::io::write_json(stream, both) : setopt::io::write_rounded_json(stream, both);
        } else if (file.is_real && !request.exact) {
            setopt::io::write_rounded_polyhedron(stream, both, other);
        } else {
            // Rounding changes the faces of a degenerate polyhedron, so exact input stays exact.
            setopt::io::write_polyhedron(stream, both, other);
        }
    });

    plot(session, both, both, {});
    return ExitStatus::answered;
}

} // namespace cli

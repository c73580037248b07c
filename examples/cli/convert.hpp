#pragma once

#include "plotting.hpp"
#include "session.hpp"

#include <setopt/enumeration/cdd.hpp>
#include <setopt/enumeration/incremental.hpp>
#include <setopt/io/polyhedron_file.hpp>
#include <setopt/io/result_json.hpp>

#include <utility>

namespace cli {

/// Always computes in rationals, from the decimals as written. `--exact` only changes what is printed.
inline ExitStatus convert(Session& session) {
    using setopt::Rational;
    using setopt::io::Representation;
    const Request& request = session.request();
    const auto file =
        Session::load(request.file, [](auto&&... input) { return setopt::io::read_polyhedron<Rational>(input...); });
    session.warn(file.warnings);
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

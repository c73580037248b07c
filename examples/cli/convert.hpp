#pragma once

#include "plotting.hpp"
#include "session.hpp"

#include <setopt/enumeration/cdd.hpp>
#include <setopt/enumeration/incremental.hpp>
#include <setopt/io/polyhedron_file.hpp>
#include <setopt/io/result_json.hpp>

#include <utility>

namespace cli {

inline setopt::Polyhedron<double> rounded(const setopt::Polyhedron<setopt::Rational>& exact) {
    const auto nearest = [](const setopt::Matrix<setopt::Rational>& list) {
        setopt::Matrix<double> rows = setopt::detail::nearest_doubles(list);
        setopt::detail::sort_rows(rows); // rounding can turn a difference into a tie
        return rows;
    };
    return setopt::detail::trusted(setopt::detail::Description<double>{
        nearest(exact.vertices()), nearest(exact.directions()), nearest(exact.lines()), nearest(exact.facets()),
        nearest(exact.equations())});
}

/// Always computes in rationals, from the decimals as written. `--exact` only changes what is printed.
inline ExitStatus convert(Session& session) {
    using setopt::Rational;
    using setopt::io::Representation;
    const Request& request = session.request();
    const auto file = setopt::detail::parse_polyhedron<Rational>(Session::load(request.file));
    session.warn(file.warnings);
    check_plot(request, file.polyhedron.ambient_dimension());
    const setopt::Polyhedron<Rational> both =
        request.enumeration == EnumerationChoice::cdd
            ? file.polyhedron.converted<setopt::enumeration::Cdd>()
            : file.polyhedron.converted<setopt::enumeration::Incremental<Rational>>();
    session.write_result([&](std::ostream& stream) {
        if (!session.wants_json()) {
            const bool was_generated = file.representation == Representation::generators;
            auto matrix = setopt::detail::cdd_matrix(both, was_generated ? Representation::inequalities
                                                                         : Representation::generators);
            // Rounding changes the faces of a degenerate polyhedron, so exact input stays exact.
            matrix.is_real = file.is_real && !request.exact;
            setopt::detail::write_cdd(stream, std::move(matrix));
        } else if (request.exact) {
            setopt::io::write_json(stream, both);
        } else {
            setopt::io::write_json(stream, rounded(both));
        }
    });
    plot(session, both, both, {});
    return ExitStatus::answered;
}

} // namespace cli

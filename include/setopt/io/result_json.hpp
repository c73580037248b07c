#pragma once

#include <setopt/io/detail/json/result_writer.hpp>
#include <setopt/io/detail/text/number.hpp>
#include <setopt/model/names.hpp>
#include <setopt/set/result.hpp>
#include <setopt/vector/duality.hpp>
#include <setopt/verify/verdict.hpp>

#include <optional>
#include <ostream>
#include <type_traits>

/// The JSON result of docs/formats.md, streamed. A failure to write shows in the stream's state.
namespace setopt::io {

/// As the key "status" has it.
inline std::string_view status_name(Status status) { return detail::status_name(status); }

/// Multipliers, incidence and adjacency are written if the result has them, and the geometric dual if it is given.
template <Number Scalar>
void write_json(std::ostream& stream, const VectorResult<Scalar>& result,
                const std::type_identity_t<std::optional<GeometricDual<Scalar>>>& dual = std::nullopt) {
    detail::ResultWriter<Scalar>(stream).write(result, dual);
}

template <Number Scalar>
void write_json(std::ostream& stream, const SetResult<Scalar>& result) {
    detail::ResultWriter<Scalar>(stream).write(result);
}

template <Number Scalar>
void write_json(std::ostream& stream, const Evaluation<Scalar>& evaluation) {
    detail::ResultWriter<Scalar>(stream).write(evaluation);
}

/// The same three with the names that the problem has.
template <Number Scalar>
void write_json(std::ostream& stream, const VectorProblem<Scalar>& problem, const VectorResult<Scalar>& result,
                const std::type_identity_t<std::optional<GeometricDual<Scalar>>>& dual = std::nullopt) {
    detail::ResultWriter<Scalar>(stream, problem, variable_names(problem)).write(result, dual);
}

template <Number Scalar>
void write_json(std::ostream& stream, const SetProblem<Scalar>& problem, const SetResult<Scalar>& result) {
    detail::ResultWriter<Scalar>(stream, problem.relaxation(), variable_names(problem)).write(result);
}

template <Number Scalar>
void write_json(std::ostream& stream, const SetProblem<Scalar>& problem, const Evaluation<Scalar>& evaluation) {
    detail::ResultWriter<Scalar>(stream, problem.relaxation(), variable_names(problem)).write(evaluation);
}

/// Both representations.
template <Number Scalar>
void write_json(std::ostream& stream, const Polyhedron<Scalar>& polyhedron) {
    detail::ResultWriter<Scalar> json(stream);
    json.object([&] {
        json.heading(polyhedron.vertices().rows() == 0 ? Status::infeasible : Status::solved);
        json.polyhedron("polyhedron", polyhedron);
    });
}

/// The same with the nearest doubles.
inline void write_rounded_json(std::ostream& stream, const Polyhedron<Rational>& exact) {
    write_json(stream, detail::trusted(detail::sorted<double>(
                           {detail::nearest_doubles(exact.vertices()), detail::nearest_doubles(exact.directions()),
                            detail::nearest_doubles(exact.lines()), detail::nearest_doubles(exact.facets()),
                            detail::nearest_doubles(exact.equations())})));
}

template <Number Scalar>
void write_json(std::ostream& stream, const Verdict<Scalar>& verdict) {
    detail::ResultWriter<Scalar> json(stream);
    json.object([&] {
        json.verdict(verdict ? "confirmed" : "refuted", verdict.message);
        if (verdict.refuted) {
            json.key("claim").string(detail::claim_names.at(static_cast<std::size_t>(*verdict.refuted)));
            json.witness(verdict.witness);
        }
    });
}

inline void write_json(std::ostream& stream, const Undecided& question) {
    detail::ResultWriter<double> json(stream);
    json.object([&] { json.verdict("undecided", question.what()); });
}

} // namespace setopt::io

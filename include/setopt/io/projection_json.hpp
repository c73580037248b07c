#pragma once

#include <setopt/io/detail/json/result_writer.hpp>
#include <setopt/model/names.hpp>
#include <setopt/vector/measures.hpp>

#include <optional>

namespace setopt::io {

/// Optional measurements of a projection.
template <Number Scalar = double>
struct Measures {
    std::optional<Scalar> volume = std::nullopt;
    std::optional<Ball> ball = std::nullopt;
};

/// The result of a problem under the cone {0}, with its image under the key "polyhedron".
template <Number Scalar>
void write_projection_json(std::ostream& stream, const VectorProblem<Scalar>& problem,
                           const VectorResult<Scalar>& result, const Measures<Scalar>& measures = {}) {
    detail::ResultWriter<Scalar> json(stream, problem, variable_names(problem));
    json.write_projection(result, [&] {
        if (measures.volume) {
            json.key("volume").number(*measures.volume);
        }
        if (measures.ball) {
            json.key("chebyshev_centre").row(measures.ball->centre);
            json.key("chebyshev_radius").number(measures.ball->radius);
        }
    });
}

} // namespace setopt::io

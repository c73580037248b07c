#pragma once

// Choices that are legal, but probably not meant.

#include <setopt/model/detail/cut_front.hpp>
#include <setopt/model/detail/split_fluxes.hpp>
#include <setopt/vector/result.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace setopt {

/// A warning if one of the columns is only the forward or the reverse part of a flux, in a file that cobrapy wrote.
template <Number Scalar>
std::vector<std::string> split_flux_warnings(const Constraints<Scalar>& constraints,
                                             const std::vector<Index>& columns) {
    detail::require_indices("columns", columns, std::ssize(constraints.columns));
    std::vector<std::string> warnings;
    detail::SplitFluxes(constraints).check_halves(columns, warnings);
    return warnings;
}

/// A warning for each row that is an objective too, and has a bound that cuts the front off or may make the problem
/// infeasible. If the front reaches such a bound, LPs without it tell; they get a second, or as long as the solve took.
/// Of the options, `stop` applies.
template <Number Scalar>
std::vector<std::string> cut_front_warnings(const VectorProblem<Scalar>& problem, const Result<Scalar>& result,
                                            const Options& options = {}) {
    detail::validate(problem);
    if (result.image.is_defined()) {
        detail::require_count("the result's image", result.image.ambient_dimension(), "coordinates", problem.P.rows(),
                              "one for each objective");
    }
    const Constraints<Scalar>& constraints = problem.constraints;
    std::vector<std::string> warnings;
    std::vector<Index> rows;
    for (Index k = 0; k < problem.P.rows(); ++k) {
        for (const detail::ObjectiveBound& bound : detail::objective_bounds(problem, k)) {
            const Index row = bound.row;
            const std::string effect = detail::effect_of(bound, k, problem, result, options);
            if (!effect.empty() && std::ranges::find(rows, row) == rows.end()) {
                const std::string name = detail::row_label(constraints.row_names, row);
                const std::string side = constraints.rows[row].is_fixed() ? "right side"
                                         : bound.is_upper                 ? "upper bound"
                                                                          : "lower bound";
                rows.push_back(row);
                warnings.push_back(detail::joined("the row '", name,
                                                  "' is an objective, but stays a constraint, and its ", side, " ",
                                                  effect, "; --free '", name, "' drops that bound"));
            }
        }
    }
    return warnings;
}

} // namespace setopt

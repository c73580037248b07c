#pragma once

#include <setopt/vector/benson.hpp>
#include <setopt/vector/detail/precision/as_meant.hpp>

#include <cmath>
#include <optional>

namespace setopt {
namespace detail {

/// Nothing if the problem, which has one objective, is infeasible.
template <Number Scalar>
std::optional<Scalar> bound_near_optimum(const VectorProblem<Scalar>& problem, const Scalar& fraction,
                                         const Options& options) {
    const int outwards = problem.sense == Sense::min ? 1 : -1;
    if constexpr (!is_exact<Scalar>) {
        // The error of an optimum in doubles could leave nothing within so little.
        if (fraction < tolerance::accuracy) {
            if (const std::optional<Rational> exact =
                    bound_near_optimum(as_meant(problem), as_written(fraction), options)) {
                const double near = ToDouble()(*exact);
                return (as_meant(near) - *exact) * outwards < 0 ? std::nextafter(near, outwards * HUGE_VAL) : near;
            }
        }
    }
    const Polyhedron<Scalar> image = preparatory_image(problem, options);
    if (image.lines().rows() > 0) {
        throw InputError("the first objective is unbounded, so nothing is near its optimum");
    }
    if (image.vertices().rows() == 0) {
        return std::nullopt;
    }
    return image.vertices()(0, 0) + outwards * fraction * magnitude(image.vertices()(0, 0));
}

} // namespace detail

/// The problem with one more row, `within`, that keeps the first objective within `fraction` of its optimum's
/// magnitude. `sense` is that objective's. An infeasible problem stays as it is, and an unbounded objective throws
/// `InputError`. Of the options, the limits apply; a stop throws `Interrupted`.
template <Number Scalar>
VectorProblem<Scalar> near_optimal(VectorProblem<Scalar> problem, Sense sense,
                                   const std::type_identity_t<Scalar>& fraction, const Options& options = {}) {
    detail::validate(problem);
    detail::require_continuous(problem.constraints, "the set of near-optimal solutions");
    if (!detail::is_finite(fraction) || fraction < 0) {
        throw InputError("the fraction must be a finite number, and not negative");
    }
    const VectorProblem<Scalar> alone{problem.constraints, problem.P.topRows(1), std::nullopt, sense};
    const std::optional<Scalar> bound = detail::bound_near_optimum(alone, fraction, options);
    if (!bound) {
        return problem;
    }
    Constraints<Scalar>& constraints = problem.constraints;
    detail::append_row<Scalar>(constraints.B, problem.P.row(0).transpose().sparseView());
    constraints.rows.push_back(sense == Sense::min ? Bounds<Scalar>::at_most(*bound)
                                                   : Bounds<Scalar>::at_least(*bound));
    if (!constraints.row_names.empty()) {
        constraints.row_names.emplace_back("within");
    }
    return problem;
}

} // namespace setopt

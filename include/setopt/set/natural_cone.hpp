#pragma once

#include <setopt/set/problem.hpp>
#include <setopt/vector/benson.hpp>
#include <setopt/vector/detail/natural_cone.hpp>

namespace setopt {

/// The least cone that holds the problem's own, and under which a feasible problem has a solution. The problem may be
/// unbounded under it. Of the options, the threads and the limits apply; a stop throws `Interrupted`.
template <Number Scalar>
Cone<Scalar> natural_cone(const SetProblem<Scalar>& problem, const Options& options = {}) {
    detail::require_continuous(problem.relaxation().constraints, "the natural cone");
    const Polyhedron<Scalar> image =
        detail::preparatory_image(detail::natural_cone_problem(problem.relaxation(), problem.decisions()), options);
    return Cone<Scalar>::from_generators(detail::rows::with_both_senses(image.directions(), image.lines()).transpose());
}

template <Number Scalar>
Cone<Scalar> natural_cone(const VectorProblem<Scalar>& problem, const Options& options = {}) {
    return natural_cone(SetProblem<Scalar>(problem, detail::first_indices(problem.P.cols())), options);
}

} // namespace setopt

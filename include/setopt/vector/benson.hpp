#pragma once

// Vector linear programs: minimize P u over the constraints, in the order of a cone C. The answer is the upper image
// {P u : u feasible} + C, with a pre-image for each of its vertices and for each of its directions outside C.
// The algorithm itself is in detail/benson/loop.hpp. With integer variables the answer is the nondominated front and
// its convex hull: see detail/integer/solver.hpp.
//
//     setopt::VectorProblem<> problem{{B, rows, columns}, P};
//     auto result = setopt::solve(problem);
//     auto same = setopt::Benson<setopt::lp::Glpk, setopt::enumeration::Cdd>().solve(problem);

#include <setopt/enumeration/incremental.hpp>
#include <setopt/lp/auto.hpp>
#include <setopt/milp/auto.hpp>
#include <setopt/vector/detail/integer/refusals.hpp>

#ifdef SETOPT_COMPILED
#include <setopt/compiled/detail/integer_entries.hpp>
#else
#include <setopt/vector/detail/integer/solver.hpp>
#endif

#include <type_traits>
#include <utility>

namespace setopt {

/// Benson's algorithms on chosen back ends. The LP back end sets the scalar.
template <LpBackend Lp = lp::Auto<double>,
          EnumerationBackend<typename Lp::Scalar> Enumeration = enumeration::Incremental<typename Lp::Scalar>,
          MilpBackend Milp = milp::Auto<typename Lp::Scalar>>
requires std::same_as<typename Milp::Scalar, typename Lp::Scalar>
class Benson {
public:
    using Scalar = typename Lp::Scalar;

    explicit Benson(Options options = {}) : options_(std::move(options)) {}

    [[nodiscard]] VectorResult<Scalar> solve(const VectorProblem<Scalar>& problem) const {
        const detail::Backends<Scalar> backends = detail::backends_of<Lp, Enumeration>();
        return problem.constraints.is_continuous()
                   ? detail::solve_vector(problem, options_, backends)
                   : detail::solve_integer(problem, options_, backends, &detail::make_milp<Milp>);
    }

    /// The polyhedron {P u : u feasible}. Epsilon and the choice of algorithm do not apply.
    [[nodiscard]] Polyhedron<Scalar> project(const Constraints<Scalar>& constraints, const Matrix<Scalar>& P) const {
        detail::require_continuous(constraints, "a projection");
        return detail::project_with(constraints, P, options_, detail::backends_of<Lp, Enumeration>());
    }

private:
    Options options_;
};

template <Number Scalar>
VectorResult<Scalar> solve(const VectorProblem<Scalar>& problem, const Options& options = {}) {
    return Benson<lp::Auto<Scalar>>(options).solve(problem);
}

/// The polyhedron {P u : u feasible}. The work grows with that polyhedron, and only mildly with the number of columns.
template <Number Scalar>
Polyhedron<Scalar> project(const Constraints<Scalar>& constraints, const std::type_identity_t<Matrix<Scalar>>& P,
                           const Options& options = {}) {
    return Benson<lp::Auto<Scalar>>(options).project(constraints, P);
}

} // namespace setopt

#pragma once

// Vector linear programs: minimize P u over the constraints, in the order of a cone C. The answer is the upper image
// {P u : u feasible} + C, with a pre-image for each of its vertices and for each of its directions outside C.
// The algorithm itself is in detail/benson/loop.hpp.
//
//     setopt::VectorProblem<> problem{{B, rows, columns}, P};
//     auto result = setopt::solve(problem);
//     auto same = setopt::Benson<setopt::lp::Glpk, setopt::enumeration::Cdd>().solve(problem);

#include <setopt/enumeration/incremental.hpp>
#include <setopt/lp/auto.hpp>

#ifdef SETOPT_COMPILED
#include <setopt/compiled/detail/entries.hpp>
#else
#include <setopt/vector/detail/vector_solver.hpp>
#endif

#include <type_traits>
#include <utility>

namespace setopt {

/// Benson's algorithms on a chosen pair of back ends. The LP back end sets the scalar.
template <LpBackend Lp = lp::Auto<double>,
          EnumerationBackend<typename Lp::Scalar> Enumeration = enumeration::Incremental<typename Lp::Scalar>>
class Benson {
public:
    using Scalar = typename Lp::Scalar;

    explicit Benson(Options options = {}) : options_(std::move(options)) {}

    [[nodiscard]] VectorResult<Scalar> solve(const VectorProblem<Scalar>& problem) const {
        return detail::solve_vector(problem, options_, detail::backends_of<Lp, Enumeration>());
    }

    /// The polyhedron {P u : u feasible}. Epsilon and the choice of algorithm do not apply.
    [[nodiscard]] Polyhedron<Scalar> project(const Constraints<Scalar>& constraints, const Matrix<Scalar>& P) const {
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

#pragma once

// Polyhedral convex set optimization, after Löhne and Schrage. A decision x opens the set of outcomes F(x), and is
// better than another if F(x) + C contains the other's value. A solution is a finite set of minimizers whose values
// together span the infimum of F. Phase 1 solves the vectorial relaxation; phase 2 makes each decision minimal.
// The algorithm itself is in detail/algorithm.hpp, and for integer decisions in detail/integer/solver.hpp.
//
//     setopt::SetProblem problem(A, B, b, setopt::Cone<>::from_inequalities(Z));
//     for (const auto& [x, value] : setopt::solve(problem).minimizers) { ... }
//     auto same = setopt::SetOpt<setopt::lp::Glpk, setopt::enumeration::Cdd>().solve(problem);

#include <setopt/vector/benson.hpp>

#ifdef SETOPT_COMPILED
#include <setopt/compiled/detail/integer_entries.hpp>
#else
#include <setopt/set/detail/integer/solver.hpp>
#include <setopt/set/detail/set_solver.hpp>
#endif

#include <utility>

namespace setopt {

/// The algorithm SetOpt on chosen back ends. The LP back end sets the scalar.
template <LpBackend Lp = lp::Auto<double>,
          EnumerationBackend<typename Lp::Scalar> Enumeration = enumeration::Incremental<typename Lp::Scalar>,
          MilpBackend Milp = milp::Auto<typename Lp::Scalar>>
requires std::same_as<typename Milp::Scalar, typename Lp::Scalar>
class SetOpt {
public:
    using Scalar = typename Lp::Scalar;

    explicit SetOpt(Options options = {}) : options_(std::move(options)) {}

    [[nodiscard]] SetResult<Scalar> solve(const SetProblem<Scalar>& problem) const {
        const detail::Backends<Scalar> backends = detail::backends_of<Lp, Enumeration>();
        return problem.relaxation().constraints.is_continuous()
                   ? detail::solve_set(problem, options_, backends)
                   : detail::solve_integer_set(problem, options_, backends, &detail::make_milp<Milp>);
    }

private:
    Options options_;
};

template <Number Scalar>
SetResult<Scalar> solve(const SetProblem<Scalar>& problem, const Options& options = {}) {
    return SetOpt<lp::Auto<Scalar>>(options).solve(problem);
}

} // namespace setopt

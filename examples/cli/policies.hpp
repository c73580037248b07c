#pragma once

#include "request.hpp"

#include <setopt/enumeration/cdd.hpp>
#include <setopt/enumeration/incremental.hpp>
#include <setopt/lp/auto.hpp>
#include <setopt/lp/exact.hpp>
#include <setopt/lp/glpk.hpp>
#include <setopt/lp/tableau.hpp>

#include <type_traits>

/// Turns the back ends named on the command line into the solvers' policies.
namespace cli {

/// In rationals, a back end for doubles guides the search.
template <class Scalar, class Lp>
using LpFor = std::conditional_t<std::is_same_v<Scalar, setopt::Rational>, setopt::lp::Exact<Lp>, Lp>;

template <template <class...> class Solver, class Lp, class Use, class... Arguments>
auto with_enumeration(const Request& request, const Use& use, const Arguments&... arguments) {
    if (request.enumeration == EnumerationChoice::cdd) {
        Solver<Lp, setopt::enumeration::Cdd> solver{arguments...};
        return use(solver);
    }
    Solver<Lp, setopt::enumeration::Incremental<typename Lp::Scalar>> solver{arguments...};
    return use(solver);
}

/// Builds the solver from `arguments`, and returns `use(solver)`.
template <template <class...> class Solver, class Scalar, class Use, class... Arguments>
auto with_solver(const Request& request, const Use& use, const Arguments&... arguments) {
    if (request.lp == LpChoice::glpk) {
        return with_enumeration<Solver, LpFor<Scalar, setopt::lp::Glpk>>(request, use, arguments...);
    }
    if (request.lp == LpChoice::tableau) {
        return with_enumeration<Solver, LpFor<Scalar, setopt::lp::Tableau<double>>>(request, use, arguments...);
    }
    return with_enumeration<Solver, setopt::lp::Auto<Scalar>>(request, use, arguments...);
}

} // namespace cli

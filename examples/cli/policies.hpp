#pragma once

#include "request.hpp"

#include <setopt/enumeration/cdd.hpp>
#include <setopt/enumeration/incremental.hpp>
#include <setopt/lp/auto.hpp>
#include <setopt/lp/exact.hpp>
#include <setopt/lp/glpk.hpp>
#include <setopt/lp/tableau.hpp>
#include <setopt/milp/auto.hpp>

#ifdef SETOPT_WITH_HIGHS
#include <setopt/lp/highs.hpp>
#endif

#include <type_traits>

/// Turns the back ends named on the command line into the solvers' policies.
namespace cli {

/// In rationals, a back end for doubles guides the search.
template <class Scalar, class Lp>
using LpFor = std::conditional_t<std::is_same_v<Scalar, setopt::Rational>, setopt::lp::Exact<Lp>, Lp>;

template <template <class...> class Solver, class Lp, class Enumeration, class Use, class... Arguments>
auto with_milp(const Request& request, const Use& use, const Arguments&... arguments) {
    using Scalar = typename Lp::Scalar;
    const auto with = [&]<class Milp>(std::type_identity<Milp> /*chosen*/) {
        Solver<Lp, Enumeration, Milp> solver{arguments...};
        return use(solver);
    };
    if constexpr (std::is_same_v<Scalar, double>) {
        if (request.milp == MilpChoice::glpk) {
            return with(std::type_identity<setopt::milp::Glpk>());
        }
#ifdef SETOPT_WITH_HIGHS
        if (request.milp == MilpChoice::highs) {
            return with(std::type_identity<setopt::milp::Highs>());
        }
        if (request.milp == MilpChoice::built_in) {
            return with(std::type_identity<setopt::milp::BuiltIn<double>>());
        }
#endif
    }
    return with(std::type_identity<setopt::milp::Auto<Scalar>>());
}

template <template <class...> class Solver, class Lp, class Use, class... Arguments>
auto with_enumeration(const Request& request, const Use& use, const Arguments&... arguments) {
    if (request.enumeration == EnumerationChoice::cdd) {
        return with_milp<Solver, Lp, setopt::enumeration::Cdd>(request, use, arguments...);
    }
    return with_milp<Solver, Lp, setopt::enumeration::Incremental<typename Lp::Scalar>>(request, use, arguments...);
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
#ifdef SETOPT_WITH_HIGHS
    if (request.lp == LpChoice::highs) {
        return with_enumeration<Solver, LpFor<Scalar, setopt::lp::Highs>>(request, use, arguments...);
    }
#endif
    return with_enumeration<Solver, setopt::lp::Auto<Scalar>>(request, use, arguments...);
}

} // namespace cli

#pragma once

#include <setopt/lp/detail/simplex/backend.hpp>
#include <setopt/lp/detail/simplex/tableau_engine.hpp>

namespace setopt::lp {

/// The simplex method on a dense tableau, for small or dense programs. It stores rows times columns numbers.
template <Number Scalar = double>
class Tableau : public detail::simplex::Backend<Scalar> {
public:
    explicit Tableau(const Program<Scalar>& program, const Settings& settings = {})
        : detail::simplex::Backend<Scalar>(program, settings) {
        this->solver().template use<detail::simplex::TableauEngine>();
    }
};

} // namespace setopt::lp

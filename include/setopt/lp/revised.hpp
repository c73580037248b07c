#pragma once

#include <setopt/lp/detail/simplex/backend.hpp>
#include <setopt/lp/detail/simplex/revised_engine.hpp>

namespace setopt::lp {

/// The revised simplex method, for large programs. It keeps sparse LU factors of the basis or, in doubles and if more
/// than an eighth of A is filled, the dense inverse of its kernel.
template <Number Scalar = double>
class Revised : public detail::simplex::Backend<Scalar> {
public:
    explicit Revised(const Program<Scalar>& program, const Settings& settings = {})
        : detail::simplex::Backend<Scalar>(program, settings) {
        this->solver().template use<detail::simplex::RevisedEngine>();
    }
};

} // namespace setopt::lp

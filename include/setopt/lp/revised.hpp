#pragma once

#include <setopt/lp/detail/backend.hpp>
#include <setopt/lp/detail/sparse_engine.hpp>

namespace setopt::lp {

/// The revised simplex method on a sparse LU factorization, for large sparse programs.
template <Number Scalar = double>
class Revised : public detail::simplex::Backend<Scalar> {
public:
    explicit Revised(const Program<Scalar>& program, const Settings& settings = {})
        : detail::simplex::Backend<Scalar>(program, settings) {
        this->solver().template use<detail::simplex::SparseEngine>();
    }
};

} // namespace setopt::lp

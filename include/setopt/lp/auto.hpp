#pragma once

#include <setopt/lp/glpk.hpp>

namespace setopt::lp {

/// The default back end.
template <Number Scalar = double>
class Auto;

template <>
class Auto<double> : public Glpk {
public:
    using Glpk::Glpk;
};

} // namespace setopt::lp

#pragma once

#include <setopt/set/result.hpp>

#include <optional>

namespace setopt {

/// One answer. `minimizers` has at most one item; for a vector problem its x is the whole u. `image` is defined only if
/// `Preference::reach` is given alone. The status is `unbounded` if the question has no optimum.
template <Number Scalar = double>
struct ChoiceResult : SetResult<Scalar> {
    /// The nondominated outcome; after a stop, the best so far. Empty if there is none, and for a set problem with only
    /// points to reach.
    Vector<Scalar> outcome = {};
    /// For `infeasible`, unless the model itself is: the nearest outcomes that can be reached together. There is a row
    /// for each point to reach, and then one for the limits.
    Matrix<Scalar> nearest = {};
    /// How far `outcome` falls short of the wish, or `nearest` of what was asked, in the worst objective. It is
    /// negative if the wish is surpassed.
    std::optional<Scalar> shortfall = std::nullopt;
    /// The units of `shortfall`.
    Vector<Scalar> extents = {};
};

} // namespace setopt

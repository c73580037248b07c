#pragma once

// Why the search for a minimizer ends.

#include <setopt/core/detail/near_index.hpp>
#include <setopt/core/detail/tolerance.hpp>
#include <setopt/core/error.hpp>

namespace setopt::detail {

/// The paper's set K: normals in which the value can grow no further.
template <Number Scalar>
class SettledNormals {
public:
    /// Returns false if w, which has a largest entry of magnitude 1, was there already.
    bool insert(const Vector<Scalar>& w) { return normals_.insert(w).second; }

private:
    NearIndex<Scalar> normals_{tolerance::of<Scalar>(tolerance::same_normal), tolerance::small_weight};
};

/// Exact arithmetic needs at most one step for each facet of the graph of F + C. Rounding must not make that endless.
template <Number Scalar>
void check_step_count(int steps) {
    constexpr int far_more_than_ever_needed = 100'000;
    if (!is_exact<Scalar> && steps > far_more_than_ever_needed) {
        throw NumericalError("the search for a minimizer does not settle");
    }
}

} // namespace setopt::detail

#pragma once

#include <setopt/vector/detail/benson/weighted_sum_cache.hpp>

namespace setopt::detail {

/// What is wanted of an image.
template <Number Scalar>
struct ImageOptions {
    Scalar epsilon = 0;
    Vector<Scalar> epsilon_step = {}; ///< the user's c in the form's coordinates; needed for an epsilon or a gap
    bool keep_u = false;
    bool uses_pool = false;                    ///< it reports progress, and may use the whole pool
    bool uses_image_extents = false;           ///< for a value: its extents count as at least those of the image
    WeightedSumCache<Scalar>* cache = nullptr; ///< known sums; those that confirm a facet are added
    Heartbeat* winding_up = nullptr;           ///< in place of the worker's heartbeat, once the solve is stopped
    Journal journal = {};
};

} // namespace setopt::detail

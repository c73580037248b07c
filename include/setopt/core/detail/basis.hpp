#pragma once

#include <setopt/core/detail/vectors.hpp>

#include <algorithm>
#include <cstddef>

namespace setopt::detail {

/// A basis of the span of `vectors`, in reduced echelon form with the largest entries as pivots.
template <Number Scalar>
Vectors<Scalar> basis_of(Vectors<Scalar> vectors, const Scalar& zero) {
    for (std::size_t rank = 0; rank < vectors.size(); ++rank) {
        const auto is_smaller = [](const auto& left, const auto& right) {
            return largest_entry(left) < largest_entry(right);
        };
        std::iter_swap(vectors.begin() + static_cast<Index>(rank),
                       std::max_element(vectors.begin() + static_cast<Index>(rank), vectors.end(), is_smaller));
        const Scalar largest = largest_entry(vectors[rank]);
        if (largest <= zero) {
            vectors.resize(rank);
            break;
        }
        Index pivot = 0;
        while (magnitude(vectors[rank](pivot)) != largest) {
            ++pivot;
        }
        vectors[rank] = vectors[rank] * (1 / vectors[rank](pivot));
        for (std::size_t other = 0; other < vectors.size(); ++other) {
            if (other != rank) {
                vectors[other] = vectors[other] - vectors[other](pivot) * vectors[rank];
            }
        }
    }
    return vectors;
}

} // namespace setopt::detail

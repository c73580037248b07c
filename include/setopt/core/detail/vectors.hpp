#pragma once

#include <setopt/core/scalar.hpp>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
using Vectors = std::vector<Vector<Scalar>>;

/// An entry of a sparse vector.
template <class Value>
struct Indexed {
    Index index;
    Value value;

    void transfer(auto& archive) { archive(index, value); }
};

template <class Derived>
typename Derived::Scalar largest_entry(const Eigen::MatrixBase<Derived>& vector) {
    return vector.template lpNorm<Eigen::Infinity>();
}

/// With a largest entry of magnitude 1, unless it is zero.
template <class Derived, Number Scalar = typename Derived::Scalar>
Vector<Scalar> normalized(const Eigen::MatrixBase<Derived>& vector) {
    const Scalar largest = largest_entry(vector);
    return vector / (is_zero(largest) ? Scalar(1) : largest);
}

template <Number Scalar>
bool is_near(const Scalar& left, const Scalar& right, const Scalar& share) {
    return is_exact<Scalar> ? left == right : magnitude(left - right) <= share * (1 + magnitude(left));
}

template <Number Scalar>
bool is_near(const Vector<Scalar>& left, const Vector<Scalar>& right, const Scalar& share) {
    return std::equal(left.data(), left.data() + left.size(), right.data(),
                      [&](const Scalar& one, const Scalar& other) { return is_near(one, other, share); });
}

/// As a double that can be added up without overflow.
template <Number Scalar>
double tame(const Scalar& value) {
    return std::clamp(approximate(value), -1e100, 1e100);
}

template <Number Scalar>
bool is_lexicographically_less(const Vector<Scalar>& left, const Vector<Scalar>& right) {
    return std::lexicographical_compare(left.data(), left.data() + left.size(), right.data(),
                                        right.data() + right.size());
}

template <Number Scalar>
SparseMatrix<Scalar> from_triplets(Index rows, Index columns, const std::vector<Eigen::Triplet<Scalar>>& entries) {
    SparseMatrix<Scalar> A(rows, columns);
    A.setFromTriplets(entries.begin(), entries.end());
    return A;
}

/// 0, 1, ..., count - 1
inline std::vector<Index> first_indices(Index count) {
    std::vector<Index> indices(static_cast<std::size_t>(count));
    std::iota(indices.begin(), indices.end(), Index{0});
    return indices;
}

/// The entry at `fraction` of the way through the sorted values, of which there must be some.
inline double quantile(std::vector<double> values, double fraction) {
    const auto place = values.begin() + static_cast<Index>(fraction * static_cast<double>(values.size() - 1));
    std::ranges::nth_element(values, place);
    return *place;
}

/// A fixed sequence of numbers in [1, 2) with no simple relation among them, for breaking ties.
template <Number Scalar>
Scalar generic_number(Index position) {
    auto bits = (static_cast<std::uint64_t>(position) + 1) * 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 31U)) * 0xD6E8FEB86659FD93U;
    constexpr unsigned digits = is_exact<Scalar> ? 12 : 52; // short fractions are cheap ones
    return Scalar(1 + static_cast<double>(bits >> (64 - digits)) / static_cast<double>(std::uint64_t{1} << digits));
}

} // namespace setopt::detail

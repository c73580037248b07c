#pragma once

// Helpers for vectors and lists. Those that many callers share are plain loops: Eigen and the standard library
// instantiate dozens of functions for each new expression or predicate, which is most of the time to compile a solver.

#include <setopt/core/scalar.hpp>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <numeric>
#include <utility>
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

/// The largest magnitude, or 0 for an empty vector.
template <class Derived, Number Scalar = typename Derived::Scalar>
Scalar largest_entry(const Eigen::MatrixBase<Derived>& vector) {
    if constexpr (std::same_as<Derived, Vector<double>>) {
        return vector.template lpNorm<Eigen::Infinity>(); // these are the long ones
    } else {
        Scalar largest = 0;
        for (Index i = 0; i < vector.size(); ++i) {
            if (Scalar size = magnitude(vector.coeff(i)); i == 0 || size > largest) {
                largest = std::move(size);
            }
        }
        return largest;
    }
}

template <Number Scalar>
bool is_axis(const Vector<Scalar>& vector) {
    return (vector.array() != Scalar(0)).count() == 1;
}

/// With a largest entry of magnitude 1, unless it is zero.
template <class Derived, Number Scalar = typename Derived::Scalar>
Vector<Scalar> normalized(const Eigen::MatrixBase<Derived>& vector) {
    Vector<Scalar> result(vector.size());
    for (Index i = 0; i < vector.size(); ++i) {
        result.coeffRef(i) = vector.coeff(i);
    }
    if (const Scalar largest = largest_entry(result); !is_zero(largest)) {
        result /= largest;
    }
    return result;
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

template <Number Scalar>
void append_row(SparseMatrix<Scalar>& A, const SparseVector<Scalar>& row) {
    A.conservativeResize(A.rows() + 1, A.cols());
    A.reserve(Eigen::VectorXi::Ones(A.cols()).eval()); // or else each entry would move all later columns
    for (typename SparseVector<Scalar>::InnerIterator entry(row); entry; ++entry) {
        A.insert(A.rows() - 1, entry.index()) = entry.value();
    }
    A.makeCompressed();
}

/// 0, 1, ..., count - 1
inline std::vector<Index> first_indices(Index count) {
    std::vector<Index> indices(static_cast<std::size_t>(count));
    std::iota(indices.begin(), indices.end(), Index{0});
    return indices;
}

/// The same, stably sorted. All callers share one instance of the sorting algorithm.
inline std::vector<Index> sorted_indices(Index count, const std::function<bool(Index, Index)>& is_before) {
    std::vector<Index> order = first_indices(count);
    std::stable_sort(order.begin(), order.end(), [&](Index i, Index k) { return is_before(i, k); });
    return order;
}

/// As `std::erase_if`.
template <class Item, class Test>
void erase_where(std::vector<Item>& items, Test test) {
    Item* kept = items.data();
    for (Item& item : items) {
        if (!test(std::as_const(item))) {
            if (kept != &item) {
                *kept = std::move(item);
            }
            ++kept;
        }
    }
    items.erase(items.begin() + (kept - items.data()), items.end());
}

/// The entry at `fraction` of the way through the sorted values, of which there must be some.
inline double quantile(std::vector<double> values, double fraction) {
    const auto place = values.begin() + static_cast<Index>(fraction * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), place, values.end());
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

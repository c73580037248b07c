#pragma once

// Small vector operations as plain loops: they skip zeros, which matters for rationals, and compile much faster than
// Eigen's expressions, which gain nothing at these lengths. Those with many callers are not inlined, for the same
// reason.

#include <setopt/core/list.hpp>
#include <setopt/core/scalar.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace setopt::detail {

template <Number Scalar>
using Vectors = List<Vector<Scalar>>;

/// An entry of a sparse vector.
template <class Value>
struct Indexed {
    Index index;
    Value value;
};

template <Number Scalar>
[[gnu::noinline]] Vector<Scalar> filled(Index size, const std::type_identity_t<Scalar>& entry) {
    Vector<Scalar> vector(size);
    std::fill_n(vector.data(), size, entry);
    return vector;
}

template <Number Scalar>
Vector<Scalar> zeros(Index size) {
    return filled<Scalar>(size, 0);
}

template <Number Scalar>
[[gnu::noinline]] Matrix<Scalar> zeros(Index rows, Index columns) {
    Matrix<Scalar> matrix(rows, columns);
    std::fill_n(matrix.data(), matrix.size(), Scalar(0));
    return matrix;
}

template <Number Scalar>
[[gnu::noinline]] Vector<Scalar> copy_of(const Scalar* entries, Index size) {
    Vector<Scalar> vector(size);
    std::copy_n(entries, size, vector.data());
    return vector;
}

template <Number Scalar>
Vector<Scalar> head_of(const Vector<Scalar>& vector, Index size) {
    return copy_of(vector.data(), size);
}

template <Number Scalar>
Vector<Scalar> column_of(const Matrix<Scalar>& matrix, Index column) {
    return copy_of(matrix.data() + column * matrix.rows(), matrix.rows());
}

/// Over the entries of `left`; `right` may be longer.
template <Number Scalar>
[[gnu::noinline]] Scalar dot(const Vector<Scalar>& left, const Vector<Scalar>& right) {
    Scalar sum = 0;
    for (Index i = 0; i < left.size(); ++i) {
        if (!is_exact<Scalar> || !is_zero(left(i))) {
            sum += left(i) * right(i);
        }
    }
    return sum;
}

/// base + factor * step
template <Number Scalar>
[[gnu::noinline]] Vector<Scalar> moved(const Vector<Scalar>& base, const std::type_identity_t<Scalar>& factor,
                                       const Vector<Scalar>& step) {
    Vector<Scalar> sum = base;
    for (Index i = 0; i < step.size(); ++i) {
        if (!is_zero(step(i))) {
            sum(i) += factor * step(i);
        }
    }
    return sum;
}

template <Number Scalar>
[[gnu::noinline]] Vector<Scalar> scaled(const Vector<Scalar>& vector, const std::type_identity_t<Scalar>& factor) {
    Vector<Scalar> product = vector;
    for (Index i = 0; i < product.size(); ++i) {
        product(i) *= factor;
    }
    return product;
}

template <Number Scalar>
[[gnu::noinline]] Vector<Scalar> divided(const Vector<Scalar>& vector, const std::type_identity_t<Scalar>& divisor) {
    Vector<Scalar> quotient = vector;
    for (Index i = 0; i < quotient.size(); ++i) {
        quotient(i) /= divisor;
    }
    return quotient;
}

template <Number Scalar>
[[gnu::noinline]] Scalar largest_entry(const Vector<Scalar>& vector) {
    Scalar largest = 0;
    for (Index i = 0; i < vector.size(); ++i) {
        largest = std::max(largest, magnitude(vector(i)));
    }
    return largest;
}

/// With a largest entry of magnitude 1, unless it is zero.
template <Number Scalar>
[[gnu::noinline]] Vector<Scalar> normalized(const Vector<Scalar>& vector) {
    const Scalar largest = largest_entry(vector);
    return divided(vector, is_zero(largest) ? Scalar(1) : largest);
}

template <Number Scalar>
Vector<Scalar> unit_vector(Index size, Index index) {
    Vector<Scalar> vector = zeros<Scalar>(size);
    vector(index) = 1;
    return vector;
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
bool is_equal(const Vector<Scalar>& left, const Vector<Scalar>& right) {
    return std::equal(left.data(), left.data() + left.size(), right.data());
}

template <Number Scalar>
bool is_lexicographically_less(const Vector<Scalar>& left, const Vector<Scalar>& right) {
    return std::lexicographical_compare(left.data(), left.data() + left.size(), right.data(),
                                        right.data() + right.size());
}

template <Number Scalar>
SparseVector<Scalar> to_sparse(const Vector<Scalar>& dense) {
    SparseVector<Scalar> sparse(dense.size());
    sparse.reserve(
        std::count_if(dense.data(), dense.data() + dense.size(), [](const Scalar& v) { return !is_zero(v); }));
    for (Index i = 0; i < dense.size(); ++i) {
        if (!is_zero(dense(i))) {
            sparse.insertBack(i) = dense(i);
        }
    }
    return sparse;
}

template <Number Scalar>
Vector<Scalar> to_dense(const SparseVector<Scalar>& sparse) {
    Vector<Scalar> dense = zeros<Scalar>(sparse.size());
    for (typename SparseVector<Scalar>::InnerIterator entry(sparse); entry; ++entry) {
        dense(entry.index()) = entry.value();
    }
    return dense;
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

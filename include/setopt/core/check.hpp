#pragma once

#include <setopt/core/error.hpp>
#include <setopt/core/scalar.hpp>

#include <string>

namespace setopt::detail {

/// Throws "`name` has 3 `items`, but `expected` are needed (`reason`)" unless the counts agree.
inline void require_count(const std::string& name, Index count, const std::string& items, Index expected,
                          const std::string& reason) {
    if (count != expected) {
        throw InputError(name + " has " + std::to_string(count) + " " + items + ", but needs " +
                         std::to_string(expected) + ": " + reason);
    }
}

[[noreturn]] inline void refuse_entry(const std::string& name, Index row, Index column) {
    throw InputError(name + "(" + std::to_string(row) + ", " + std::to_string(column) + ") is NaN or infinite");
}

template <class Derived>
void require_finite(const std::string& name, const Eigen::PlainObjectBase<Derived>& matrix) {
    for (Index column = 0; column < matrix.cols(); ++column) {
        for (Index row = 0; row < matrix.rows(); ++row) {
            if (!is_finite(matrix(row, column))) {
                refuse_entry(name, row, column);
            }
        }
    }
}

template <Number Scalar>
void require_finite(const std::string& name, const SparseMatrix<Scalar>& matrix) {
    for (Index column = 0; column < matrix.cols(); ++column) {
        for (typename SparseMatrix<Scalar>::InnerIterator entry(matrix, column); entry; ++entry) {
            if (!is_finite(entry.value())) {
                refuse_entry(name, entry.row(), column);
            }
        }
    }
}

} // namespace setopt::detail

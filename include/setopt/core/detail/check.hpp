#pragma once

#include <setopt/core/error.hpp>
#include <setopt/core/scalar.hpp>

#include <locale>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

namespace setopt::detail {

/// These texts and integers in a row.
template <class... Parts>
std::string joined(const Parts&... parts) {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    (text << ... << parts);
    return text.str();
}

template <class... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
    throw InputError(joined(parts...));
}

/// Throws "`name` has `count` `items`, but needs `expected`: `reason`" unless the counts agree.
inline void require_count(std::string_view name, Index count, std::string_view items, Index expected,
                          std::string_view reason) {
    if (count != expected) {
        refuse(name, " has ", count, " ", items, ", but needs ", expected, ": ", reason);
    }
}

inline void require_indices(std::string_view name, const std::vector<Index>& indices, Index count) {
    for (const Index index : indices) {
        if (index < 0 || index >= count) {
            refuse(name, " has the index ", index, ", but there are only ", count, ", numbered from 0");
        }
    }
}

[[noreturn]] inline void refuse_entry(std::string_view name, Index row, Index column) {
    refuse(name, "(", row, ", ", column, ") is NaN or infinite");
}

template <class Derived>
void require_finite(std::string_view name, const Eigen::PlainObjectBase<Derived>& matrix) {
    for (Index column = 0; column < matrix.cols(); ++column) {
        for (Index row = 0; row < matrix.rows(); ++row) {
            if (!is_finite(matrix(row, column))) {
                refuse_entry(name, row, column);
            }
        }
    }
}

template <Number Scalar>
void require_finite(std::string_view name, const SparseMatrix<Scalar>& matrix) {
    for (Index column = 0; column < matrix.cols(); ++column) {
        for (typename SparseMatrix<Scalar>::InnerIterator entry(matrix, column); entry; ++entry) {
            if (!is_finite(entry.value())) {
                refuse_entry(name, entry.row(), column);
            }
        }
    }
}

} // namespace setopt::detail

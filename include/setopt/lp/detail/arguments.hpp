#pragma once

// The checks that every built-in back end makes of its arguments.

#include <setopt/core/detail/check.hpp>
#include <setopt/lp/detail/algebra/kernels.hpp>
#include <setopt/lp/interface.hpp>

#include <algorithm>
#include <iterator>

namespace setopt::detail {

template <Number Scalar>
void check_lp_bounds(const Bounds<Scalar>& bounds) {
    if ((bounds.lower && !is_finite(*bounds.lower)) || (bounds.upper && !is_finite(*bounds.upper))) {
        throw InputError("a bound of the LP is NaN or infinite");
    }
    if (bounds.lower && bounds.upper && *bounds.lower > *bounds.upper) {
        throw InputError("a lower bound of the LP exceeds its upper bound");
    }
}

inline void check_lp_index(const char* kind, Index index, Index count) {
    if (index < 0 || index >= count) {
        refuse("the LP has no ", kind, " ", index);
    }
}

template <Number Scalar>
void check_lp_vector(const char* name, const Vector<Scalar>& vector, Index size) {
    require_count(name, vector.size(), "entries", size, "the size of the LP");
    if constexpr (!is_exact<Scalar>) {
        if (!is_finite(simplex::dot(vector.data(), vector.data(), simplex::size_of(vector)))) {
            require_finite(name, vector);
        }
    }
}

/// A new row may be shorter than the others.
template <Number Scalar>
void check_lp_row(const SparseVector<Scalar>& row, const Bounds<Scalar>& bounds, Index columns) {
    check_lp_bounds(bounds);
    for (typename SparseVector<Scalar>::InnerIterator entry(row); entry; ++entry) {
        check_lp_index("column", entry.index(), columns);
        if (!is_finite(entry.value())) {
            refuse_entry("row", 0, entry.index());
        }
    }
}

inline void check_lp_basis(const lp::Basis& basis, Index rows, Index columns) {
    if (std::ssize(basis) != rows + columns || std::ranges::count(basis, lp::Place::basic) != rows) {
        throw InputError("a basis needs a place for each column and row, and as many basic ones as there are rows");
    }
}

template <Number Scalar>
void check_lp_program(const lp::Program<Scalar>& program) {
    require_count("A", program.A.rows(), "rows", std::ssize(program.rows), "one for each row's bounds");
    require_count("A", program.A.cols(), "columns", std::ssize(program.columns), "one for each column's bounds");
    if (program.objectives.rows() > 0) {
        require_count("objectives", program.objectives.cols(), "columns", program.A.cols(), "as many as A");
    }
    require_finite("A", program.A);
    require_finite("objectives", program.objectives);
    std::for_each(program.rows.begin(), program.rows.end(), check_lp_bounds<Scalar>);
    std::for_each(program.columns.begin(), program.columns.end(), check_lp_bounds<Scalar>);
}

} // namespace setopt::detail

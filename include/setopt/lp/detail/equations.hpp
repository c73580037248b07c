#pragma once

#include <setopt/lp/detail/lines.hpp>

#include <cstdint>
#include <vector>

namespace setopt::detail::simplex {

/// The equations (A | -I) z = 0. The variables z are the columns of the program, and then one slack for each row.
template <Number Scalar>
class Equations {
public:
    explicit Equations(const SparseMatrix<Scalar>& A)
        : columns_(static_cast<int>(A.cols())), dense_(!is_exact<Scalar> && 4 * A.nonZeros() > A.rows() * A.cols()) {
        for (int j = 0; j < columns_; ++j) {
            by_column_.append(typename SparseMatrix<Scalar>::InnerIterator(A, j));
        }
        by_row_.transpose(by_column_, static_cast<int>(A.rows()));
        for (int i = 0; i < rows(); ++i) {
            copy_to_dense(i);
        }
        add_slacks();
    }

    [[nodiscard]] int rows() const { return by_row_.size(); }
    [[nodiscard]] int columns() const { return columns_; }
    [[nodiscard]] int variables() const { return columns_ + rows(); }
    /// The rows of A, without the slacks.
    [[nodiscard]] const Lines<Scalar>& by_row() const { return by_row_; }

    /// The column of each variable.
    const Lines<Scalar>& by_column() {
        if (by_column_.size() != variables()) {
            by_column_.transpose(by_row_, columns_);
            add_slacks();
        }
        return by_column_;
    }

    void add_row(const SparseVector<Scalar>& row) {
        by_row_.append(typename SparseVector<Scalar>::InnerIterator(row));
        copy_to_dense(rows() - 1);
    }

    /// target += (A | -I) z. Returns the number of operations, as does `add_row_to`.
    std::int64_t add_image(Scalar* target, const Scalar* z) {
        if (dense_) {
            for (int i = 0; i < rows(); ++i) {
                target[i] += dot(dense_row(i), z, columns_) - z[columns_ + i];
            }
            return rows() * (4 + columns_ / lanes<Scalar>);
        }
        const Lines<Scalar>& lines = by_column();
        std::int64_t operations = variables() / lanes<Scalar>;
        scan_up(z, 0, variables(), [&](int variable) {
            lines.add_to(target, variable, z[variable]);
            operations += 2 + lines.length(variable) / 2;
        });
        return operations;
    }

    /// target += factor * row of (A | -I)
    std::int64_t add_row_to(Scalar* target, int row, const Scalar& factor) const {
        target[columns_ + row] -= factor;
        if (dense_) {
            add_multiple(target, factor, dense_row(row), columns_);
            return 4 + columns_ / lanes<Scalar>;
        }
        by_row_.add_to(target, row, factor);
        return 2 + by_row_.length(row) / 2;
    }

private:
    [[nodiscard]] const Scalar* dense_row(int row) const { return entries_.data() + Index{row} * columns_; }

    void copy_to_dense(int row) {
        if (dense_) {
            entries_.resize(entries_.size() + columns_);
            by_row_.add_to(entries_.data() + Index{row} * columns_, row, 1);
        }
    }

    void add_slacks() {
        for (int i = 0; i < rows(); ++i) {
            by_column_.push(i, -1);
            by_column_.close();
        }
    }

    int columns_;
    bool dense_; ///< whether products use `entries_`, a full copy of A by rows
    Lines<Scalar> by_row_;
    Lines<Scalar> by_column_;
    std::vector<Scalar> entries_;
};

} // namespace setopt::detail::simplex

#pragma once

#include <setopt/lp/detail/algebra/blocked_rows.hpp>
#include <setopt/lp/detail/algebra/sliced_matrix.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>

namespace setopt::detail::simplex {

/// The equations (A | -I) z = 0. The variables z are the columns of the program, and then one slack for each row.
template <Number Scalar>
class Equations {
public:
    explicit Equations(const SparseMatrix<Scalar>& A) : columns_(static_cast<int>(A.cols())) {
        for (int j = 0; j < columns_; ++j) {
            by_column_.append(typename SparseMatrix<Scalar>::InnerIterator(A, j));
        }
        by_row_.transpose(by_column_, static_cast<int>(A.rows()));
        for (int i = 0; i < rows(); ++i) {
            take_row(i);
        }
        add_slacks();
    }

    [[nodiscard]] int rows() const { return by_row_.size(); }
    [[nodiscard]] int columns() const { return columns_; }
    [[nodiscard]] int variables() const { return columns_ + rows(); }
    /// The largest magnitude in A, or 0 for rationals: a scale for rounding errors.
    [[nodiscard]] double largest() const { return largest_; }
    /// The rows of A, without the slacks.
    [[nodiscard]] const CompressedMatrix<Scalar>& by_row() const { return by_row_; }

    /// The column of each variable.
    const CompressedMatrix<Scalar>& by_column() {
        if (by_column_.size() != variables()) {
            by_column_.transpose(by_row_, columns_);
            add_slacks();
        }
        return by_column_;
    }

    void add_row(const SparseVector<Scalar>& row) {
        by_row_.append(typename SparseVector<Scalar>::InnerIterator(row));
        take_row(rows() - 1);
        sliced_rows_.reset();
        sliced_columns_.reset();
        products_ = 0;
    }

    /// target += (A | -I) z. Returns the number of operations, as does `add_row_to`.
    std::int64_t add_image(Scalar* target, const Scalar* z) {
        // By columns, the zeros of z are skipped; a basic solution has about one nonzero for each row at most.
        const std::int64_t per_column = 8 + by_row_.entries() / (2 * columns_ + 1);
        if constexpr (!is_exact<Scalar>) {
            const std::int64_t sliced = SlicedMatrix::operations(by_row_.entries(), rows());
            if (sliced < std::min(blocked_.operations(), per_column * std::min(rows(), columns_)) &&
                is_worth_slicing()) {
                (sliced_rows_ ? *sliced_rows_ : sliced_rows_.emplace(by_row_, rows())).add_products(target, 1, z);
                add_multiple(target, -1.0, z + columns_, rows());
                return sliced;
            }
        }
        if (!is_exact<Scalar> && blocked_.operations() < per_column * std::min(rows(), columns_)) {
            for (int i = 0; i < rows(); ++i) {
                target[i] += blocked_.dot(i, z) - z[columns_ + i];
            }
            return blocked_.operations();
        }
        const CompressedMatrix<Scalar>& lines = by_column();
        std::int64_t operations = variables() / lanes<Scalar>;
        scan_up(z, 0, variables(), [&](int variable) {
            lines.add_to(target, variable, z[variable]);
            operations += 2 + lines.length(variable) / 2;
        });
        return operations;
    }

    /// target -= (A | -I)^T multipliers
    std::int64_t subtract_rows(Scalar* target, const Scalar* multipliers) {
        if constexpr (!is_exact<Scalar>) {
            const std::int64_t sliced = SlicedMatrix::operations(by_row_.entries(), columns_);
            // Skipping rows saves less than their share, since its branches cannot be predicted.
            const std::int64_t used = std::min(2 * count_significant(multipliers, rows()), rows());
            if (sliced * rows() < blocked_.operations() * used && is_worth_slicing()) {
                (sliced_columns_ ? *sliced_columns_ : sliced_columns_.emplace(by_column(), columns_))
                    .add_products(target, -1, multipliers);
                add_multiple(target + columns_, 1.0, multipliers, rows());
                return sliced;
            }
        }
        std::int64_t operations = 0;
        scan_up(multipliers, 0, rows(), [&](int row) { operations += add_row_to(target, row, -multipliers[row]); });
        return operations;
    }

    /// target += factor * row of (A | -I)
    std::int64_t add_row_to(Scalar* target, int row, const Scalar& factor) const {
        target[columns_ + row] -= factor;
        blocked_.add_to(target, row, factor);
        return blocked_.operations(row);
    }

private:
    /// The sliced copy costs many products to build, which does not pay while rows keep being added.
    bool is_worth_slicing() {
        constexpr int many = 20;
        products_ = std::min(products_ + 1, many);
        return products_ == many;
    }

    void take_row(int row) {
        blocked_.append(by_row_, row, columns_);
        if constexpr (!is_exact<Scalar>) {
            by_row_.for_each(row,
                             [&](int /*column*/, double entry) { largest_ = std::max(largest_, std::abs(entry)); });
        }
    }

    void add_slacks() {
        for (int i = 0; i < rows(); ++i) {
            by_column_.push(i, -1);
            by_column_.close();
        }
    }

    int columns_;
    double largest_ = 0;
    CompressedMatrix<Scalar> by_row_;
    CompressedMatrix<Scalar> by_column_;
    BlockedRows<Scalar> blocked_;
    std::optional<SlicedMatrix> sliced_rows_;
    std::optional<SlicedMatrix> sliced_columns_;
    int products_ = 0; ///< that slices would have sped up, since the last new row
};

} // namespace setopt::detail::simplex

#pragma once

#include <setopt/core/detail/vectors.hpp>
#include <setopt/vector/detail/form/standard_form.hpp>

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Assembles LPs from copies of a problem's constraints that share their decision columns.
template <Number Scalar>
class ProgramBuilder {
public:
    /// The LP's column for each column of the problem.
    using Copy = std::vector<Index>;

    /// The first copy keeps the problem's own numbering of rows and columns.
    explicit ProgramBuilder(const StandardForm<Scalar>& form)
        : form_(form), first_(first_indices(form.column_count())), rows_(form.program.rows),
          columns_(form.program.columns) {
        for (Index j = 0; j < form.column_count(); ++j) {
            for (Entry entry(form.program.A, j); entry; ++entry) {
                add_entry(entry.row(), j, entry.value());
            }
        }
    }

    [[nodiscard]] const Copy& first() const { return first_; }
    [[nodiscard]] Index column_count() const { return std::ssize(columns_); }
    [[nodiscard]] std::vector<Bounds<Scalar>>& rows() { return rows_; }
    [[nodiscard]] std::vector<Bounds<Scalar>>& columns() { return columns_; }

    Index add_column(const Bounds<Scalar>& bounds) {
        columns_.push_back(bounds);
        return std::ssize(columns_) - 1;
    }

    Index add_row(const Bounds<Scalar>& bounds) {
        rows_.push_back(bounds);
        return std::ssize(rows_) - 1;
    }

    void add_entry(Index row, Index column, const Scalar& value) {
        if (!is_zero(value)) {
            assert(row < std::ssize(rows_) && 0 <= column && column < column_count());
            entries_.emplace_back(row, column, value);
        }
    }

    /// Rows of decisions alone are not repeated.
    Copy add_copy() {
        const lp::Program<Scalar>& program = form_.program;
        Copy copy(first_.size(), -1);
        for (const Index j : form_.decisions) {
            copy[j] = j;
        }
        std::vector<Index> own_rows(program.rows.size(), -1);
        for (Index j = 0; j < form_.column_count(); ++j) {
            if (copy[j] < 0) {
                copy[j] = add_column(program.columns[j]);
                copied_columns_.push_back({copy[j], j});
                for (Entry entry(program.A, j); entry; ++entry) {
                    own_rows[entry.row()] = 0;
                }
            }
        }
        for (std::size_t i = 0; i < own_rows.size(); ++i) {
            own_rows[i] = own_rows[i] < 0 ? -1 : add_row(program.rows[i]);
            if (own_rows[i] >= 0) {
                copied_rows_.push_back({own_rows[i], static_cast<Index>(i)});
            }
        }
        for (Index j = 0; j < form_.column_count(); ++j) {
            for (Entry entry(program.A, j); entry; ++entry) {
                if (own_rows[entry.row()] >= 0) {
                    add_entry(own_rows[entry.row()], copy[j], entry.value());
                }
            }
        }
        return copy;
    }

    /// Whether most rows of a copy cannot bind, since it has far fewer columns of its own.
    [[nodiscard]] static bool has_tall_copies(const StandardForm<Scalar>& form) {
        return form.program.A.rows() > 4 * (form.column_count() - std::ssize(form.decisions));
    }

    /// Adds a row that bounds w * P u, for the u of `copy`.
    Index add_weighted_row(const Copy& copy, const Vector<Scalar>& w, const Bounds<Scalar>& bounds) {
        const Index row = add_row(bounds);
        for (Index j = 0; j < form_.column_count(); ++j) {
            add_entry(row, copy[j], weighted_column(form_, w, j));
        }
        return row;
    }

    /// Requires P u to be y or better, but for a distance: `margin`, plus the column `excess` if there is one. It adds
    /// a row for each normal of the cone.
    void add_reach(const Copy& copy, const Vector<Scalar>& y, Index excess = -1, const Scalar& margin = 0) {
        for (const Vector<Scalar>& z : form_.cone.normals) {
            const Index row =
                add_weighted_row(copy, z, Bounds<Scalar>::at_most(z.dot(y) + margin * form_.cone.unit_step(z)));
            if (excess >= 0) {
                add_entry(row, excess, -form_.cone.unit_step(z));
            }
        }
    }

    /// A basis of the problem's own LP, repeated in each copy. Each other column is at a bound, and each other row is
    /// basic. Empty stays empty.
    [[nodiscard]] lp::Basis extend(const lp::Basis& basis) const {
        if (basis.size() != first_.size() + form_.program.rows.size()) {
            return {};
        }
        lp::Basis whole(columns_.size() + rows_.size(), lp::Place::basic);
        const lp::Place* const first_row = basis.data() + first_.size();
        lp::Place* place = std::copy(basis.data(), first_row, whole.data());
        place = std::fill_n(place, columns_.size() - first_.size(), lp::Place::at_lower);
        std::copy(first_row, basis.data() + basis.size(), place);
        for (const auto& [copy, original] : copied_columns_) {
            whole[copy] = basis[original];
        }
        for (const auto& [copy, original] : copied_rows_) {
            whole[column_count() + copy] = first_row[original];
        }
        // A copy lacks the basic decisions. Any rows may stand in, since the LP mends a singular basis.
        Index lacking = std::ssize(rows_) - std::ranges::count(whole, lp::Place::basic);
        for (auto row = whole.rbegin(); lacking > 0; ++row) {
            lacking -= std::exchange(*row, lp::Place::basic) != lp::Place::basic ? 1 : 0;
        }
        return lacking == 0 ? whole : lp::Basis();
    }

    /// With P u as its objectives, for the u of the first copy.
    [[nodiscard]] lp::Program<Scalar> build_with_objectives() const {
        lp::Program<Scalar> program = build();
        const Matrix<Scalar>& P = form_.program.objectives;
        program.objectives.setZero(P.rows(), column_count());
        program.objectives.leftCols(P.cols()) = P;
        return program;
    }

    [[nodiscard]] lp::Program<Scalar> build() const {
        return {from_triplets(std::ssize(rows_), column_count(), entries_), rows_, columns_,
                Matrix<Scalar>(0, column_count())};
    }

private:
    using Entry = typename SparseMatrix<Scalar>::InnerIterator;
    const StandardForm<Scalar>& form_;
    Copy first_;
    std::vector<Bounds<Scalar>> rows_;
    std::vector<Bounds<Scalar>> columns_;
    std::vector<Eigen::Triplet<Scalar>> entries_;
    std::vector<Indexed<Index>> copied_rows_; ///< each with its original
    std::vector<Indexed<Index>> copied_columns_;
};

} // namespace setopt::detail

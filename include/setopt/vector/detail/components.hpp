#pragma once

#include <setopt/core/detail/vectors.hpp>
#include <setopt/lp/interface.hpp>

#include <algorithm>
#include <vector>

namespace setopt::detail {

/// Some rows and columns of a program, each in ascending order.
struct Part {
    std::vector<Index> rows;
    std::vector<Index> columns;
    Index entries = 0; ///< of the matrix, with one more for each column

    void transfer(auto& archive) { archive(rows, columns, entries); }
};

/// The parts that a matrix falls into without some columns and rows. Rows that are then empty belong to none.
template <Number Scalar>
std::vector<Part> components(const SparseMatrix<Scalar>& A, const std::vector<Index>& left_out,
                             const std::vector<Index>& rows_left_out = {}) {
    std::vector<Index> root = first_indices(A.cols());
    for (const Index j : left_out) {
        root[j] = -1;
    }
    const auto find = [&](Index j) {
        while (root[j] != j) {
            j = root[j] = root[root[j]];
        }
        return j;
    };
    std::vector<Index> column_in_row(static_cast<std::size_t>(A.rows()), -1);
    constexpr Index ignored = -2;
    for (const Index i : rows_left_out) {
        column_in_row[i] = ignored;
    }
    for (Index j = 0; j < A.cols(); ++j) {
        for (typename SparseMatrix<Scalar>::InnerIterator entry(A, j); entry && root[j] >= 0; ++entry) {
            Index& other = column_in_row[entry.row()];
            if (other == ignored) {
                continue;
            }
            other = other < 0 ? j : other;
            const auto [first, second] = std::pair(find(j), find(other));
            root[std::max(first, second)] = std::min(first, second);
        }
    }
    std::vector<Part> parts;
    std::vector<Index> part_of(root.size());
    for (Index j = 0; j < A.cols(); ++j) {
        if (root[j] == j) {
            part_of[j] = std::ssize(parts);
            parts.emplace_back();
        }
        if (root[j] >= 0) {
            Part& part = parts[part_of[find(j)]];
            part.columns.push_back(j);
            part.entries += 1 + A.col(j).nonZeros();
        }
    }
    for (Index i = 0; i < A.rows(); ++i) {
        if (column_in_row[i] >= 0) {
            parts[part_of[find(column_in_row[i])]].rows.push_back(i);
        }
    }
    return parts;
}

/// Joins the small parts, since each LP has an overhead. There is always one part.
inline std::vector<Part> packed(std::vector<Part> parts) {
    constexpr Index least_entries = 200;
    std::vector<Part> packs;
    Part open;
    const auto close = [&] {
        std::ranges::sort(open.rows);
        std::ranges::sort(open.columns);
        packs.push_back(std::exchange(open, {}));
    };
    for (Part& part : parts) {
        if (part.entries >= least_entries) {
            packs.push_back(std::move(part));
            continue;
        }
        open.rows.insert(open.rows.end(), part.rows.begin(), part.rows.end());
        open.columns.insert(open.columns.end(), part.columns.begin(), part.columns.end());
        if ((open.entries += part.entries) >= least_entries) {
            close();
        }
    }
    if (open.entries > 0 && !packs.empty()) {
        Part& last = packs.back();
        open.rows.insert(open.rows.end(), last.rows.begin(), last.rows.end());
        open.columns.insert(open.columns.end(), last.columns.begin(), last.columns.end());
        open.entries += last.entries;
        packs.pop_back();
    }
    if (open.entries > 0 || packs.empty()) {
        close();
    }
    return packs;
}

/// The program of one part, with the columns `shared` after its own. Their entries in other rows are left out.
template <Number Scalar>
lp::Program<Scalar> program_of(const Part& part, const std::vector<Index>& shared, const lp::Program<Scalar>& whole) {
    std::vector<Index> columns = part.columns;
    columns.insert(columns.end(), shared.begin(), shared.end());
    lp::Program<Scalar> program{SparseMatrix<Scalar>(std::ssize(part.rows), std::ssize(columns)),
                                {},
                                {},
                                whole.objectives(Eigen::all, columns)};
    for (const Index i : part.rows) {
        program.rows.push_back(whole.rows[i]);
    }
    for (Index k = 0; k < std::ssize(columns); ++k) {
        program.columns.push_back(whole.columns[columns[k]]);
        program.A.startVec(k);
        const auto column = whole.A.col(columns[k]);
        const auto* const rows = whole.A.innerIndexPtr() + whole.A.outerIndexPtr()[columns[k]];
        const auto* const end = rows + column.nonZeros();
        auto place = part.rows.begin();
        // A shared column is long, and mostly outside the part.
        for (const auto* row = part.rows.empty() ? end : std::lower_bound(rows, end, part.rows.front());
             row != end && *row <= part.rows.back(); ++row) {
            place = std::lower_bound(place, part.rows.end(), *row);
            if (*place == *row) {
                program.A.insertBack(place - part.rows.begin(), k) = whole.A.valuePtr()[row - whole.A.innerIndexPtr()];
            }
        }
    }
    program.A.finalize();
    return program;
}

} // namespace setopt::detail

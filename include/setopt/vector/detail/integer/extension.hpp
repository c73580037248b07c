#pragma once

// MILPs that are built on the form's own, with further rows and continuous columns.

#include <setopt/milp/detail/handle.hpp>
#include <setopt/vector/detail/integer/form.hpp>
#include <setopt/vector/detail/integer/query.hpp>

#include <algorithm>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace setopt::detail {

template <class Derived, Number Scalar = typename Derived::Scalar>
Terms<Scalar> terms_of(const Eigen::MatrixBase<Derived>& vector) {
    Terms<Scalar> terms;
    for (Index j = 0; j < vector.size(); ++j) {
        if (!is_zero(vector(j))) {
            terms.push_back({j, vector(j)});
        }
    }
    return terms;
}

/// The MILP of a query that has `rows`. The row of each criterion now defines a column.
template <Number Scalar>
IntegerForm<Scalar> with_rows(const IntegerForm<Scalar>& given, const std::vector<Inequality<Scalar>>& rows) {
    IntegerForm<Scalar> form = given;
    lp::Program<Scalar>& program = form.program.relaxation;
    std::vector<Eigen::Triplet<Scalar>> entries;
    for (Index j = 0; j < program.A.cols(); ++j) {
        for (typename SparseMatrix<Scalar>::InnerIterator entry(program.A, j); entry; ++entry) {
            entries.emplace_back(entry.row(), j, entry.value());
        }
    }
    for (Index i = 0; i < given.criterion_count(); ++i) {
        entries.emplace_back(given.criterion_row(i), std::ssize(program.columns), -1);
        program.columns.emplace_back();
        program.rows[given.criterion_row(i)] = Bounds<Scalar>::fixed(0);
    }
    for (const auto& [terms, least] : rows) {
        for (const auto& [j, value] : terms) {
            entries.emplace_back(std::ssize(program.rows), j, value);
        }
        program.rows.push_back(Bounds<Scalar>::at_least(least));
    }
    const Index last = std::ssize(program.columns);
    entries.emplace_back(std::ssize(program.rows), last, 1);
    program.columns.emplace_back();
    program.rows.emplace_back();
    program.A = from_triplets(std::ssize(program.rows), last + 1, entries);
    program.objectives.setZero(1, last + 1);
    program.objectives(0, last) = 1;
    form.program.is_integer.resize(program.columns.size());
    form.step.setZero(1);
    return form;
}

/// The back end for such queries. It stays warm, and so keeps what it has learnt about branching. A row cannot be taken
/// out again, so it is freed, until there are so many that it pays to start anew.
template <Number Scalar>
class RowsMilp {
public:
    /// It then holds the program of `with_rows`, but with other numbers for the further rows.
    std::shared_ptr<MilpHandle<Scalar>> holding(const IntegerForm<Scalar>& form,
                                                const std::vector<Inequality<Scalar>>& rows,
                                                MilpFactory<Scalar> make_milp, Heartbeat& heartbeat) {
        const Index first = form.program.relaxation.A.rows() + 1;
        if (!milp_ || std::ssize(added_) > 2 * std::ssize(rows) + 20 + first / 4) {
            milp_ = make_milp(with_rows(form, {}).program, {&heartbeat});
            added_.clear();
        }
        std::vector<Bounds<Scalar>> bounds(added_.size());
        for (const auto& [terms, least] : rows) {
            const auto [place, is_new] = added_.emplace(encoded(terms), std::ssize(added_));
            if (is_new) {
                SparseVector<Scalar> row(form.criteria().cols() + form.criterion_count() + 1);
                for (const auto& [j, value] : terms) {
                    row.insert(j) = value;
                }
                milp_->add_row(row, bounds.emplace_back());
            }
            std::optional<Scalar>& lower = bounds[place->second].lower;
            lower = std::max(lower.value_or(least), least);
        }
        for (Index i = 0; i < std::ssize(bounds); ++i) {
            milp_->set_row_bounds(first + i, bounds[i]);
        }
        return milp_;
    }

private:
    std::shared_ptr<MilpHandle<Scalar>> milp_;
    std::map<std::string, Index> added_; ///< by their terms
};

} // namespace setopt::detail

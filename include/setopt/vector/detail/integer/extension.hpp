#pragma once

// MILPs that are built on the form's own, with further rows and continuous columns.

#include <setopt/vector/detail/integer/form.hpp>
#include <setopt/vector/detail/integer/query.hpp>

#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class Extension {
public:
    /// It starts with the form's constraints, without the rows of its criteria.
    explicit Extension(const IntegerForm<Scalar>& form) : form_(form), columns_(form.program.relaxation.columns) {
        add_constraints(first_indices(std::ssize(columns_)));
    }

    Index add_column(Bounds<Scalar> bounds) {
        columns_.push_back(std::move(bounds));
        return std::ssize(columns_) - 1;
    }

    void add_row(const Terms<Scalar>& terms, Bounds<Scalar> bounds) {
        for (const auto& [j, value] : terms) {
            entries_.emplace_back(std::ssize(rows_), j, value);
        }
        rows_.push_back(std::move(bounds));
    }

    /// The form's constraints once more, with column j in place `places[j]`.
    void add_constraints(const std::vector<Index>& places) {
        const lp::Program<Scalar>& given = form_.program.relaxation;
        const Index count = form_.criterion_row(0);
        for (Index j = 0; j < given.A.cols(); ++j) {
            for (typename SparseMatrix<Scalar>::InnerIterator entry(given.A, j); entry && entry.row() < count; ++entry) {
                entries_.emplace_back(std::ssize(rows_) + entry.row(), places[j], entry.value());
            }
        }
        rows_.insert(rows_.end(), given.rows.begin(), given.rows.begin() + count);
    }

    /// A form for a `TrustedMilp`, with these criteria.
    IntegerForm<Scalar> build(const std::vector<Terms<Scalar>>& criteria) && {
        IntegerForm<Scalar> form;
        lp::Program<Scalar>& relaxation = form.program.relaxation;
        relaxation.objectives.setZero(std::ssize(criteria), std::ssize(columns_));
        for (Index i = 0; i < std::ssize(criteria); ++i) {
            add_row(criteria[i], {});
            for (const auto& [j, value] : criteria[i]) {
                relaxation.objectives(i, j) = value;
            }
        }
        relaxation.A = from_triplets(std::ssize(rows_), std::ssize(columns_), entries_);
        relaxation.rows = std::move(rows_);
        relaxation.columns = std::move(columns_);
        form.program.is_integer = form_.program.is_integer;
        form.program.is_integer.resize(relaxation.columns.size());
        form.open_semis = form_.open_semis;
        form.step.setZero(std::ssize(criteria));
        return form;
    }

private:
    const IntegerForm<Scalar>& form_;
    std::vector<Bounds<Scalar>> columns_;
    std::vector<Bounds<Scalar>> rows_;
    std::vector<Eigen::Triplet<Scalar>> entries_;
};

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

/// The MILP of a query that has `rows`.
template <Number Scalar>
IntegerForm<Scalar> with_rows(const IntegerForm<Scalar>& form, const std::vector<Inequality<Scalar>>& rows) {
    Extension<Scalar> extension(form);
    for (Index i = 0; i < form.criterion_count(); ++i) {
        Terms<Scalar> terms = terms_of(form.criteria().row(i));
        terms.push_back({extension.add_column({}), -1});
        extension.add_row(terms, Bounds<Scalar>::fixed(0));
    }
    const Index last = extension.add_column({});
    for (const auto& [terms, least] : rows) {
        extension.add_row(terms, Bounds<Scalar>::at_least(least));
    }
    return std::move(extension).build({{{last, 1}}});
}

} // namespace setopt::detail

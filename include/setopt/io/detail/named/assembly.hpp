#pragma once

#include <setopt/io/detail/named/draft.hpp>
#include <setopt/model/detail/constant_column.hpp>
#include <setopt/model/senses.hpp>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Makes a problem of a draft, with the file's own objectives.
template <Number Scalar>
class Assembly {
public:
    explicit Assembly(Draft<Scalar>& draft) : draft_(&draft), source_(&draft.source()) {}

    io::ProblemFile<Scalar> build(Duplicates duplicates) && {
        const bool has_objective =
            std::ranges::any_of(draft_->rows, [](const auto& row) { return row.sense.has_value(); });
        if (!has_objective) {
            draft_->warn_of_objectives(1, "the model has no objective; --minimize or --maximize names one");
            draft_->rows.push_back({"", Sense::min});
        }
        take_constraints();
        const Index q = std::ssize(objectives_);
        const FileLimits& limits = source_->limits();
        if (q > limits.dimension || q * std::ssize(draft_->columns) > limits.dense_entries) {
            source_->refuse(1, "there are more than " + std::to_string(limits.dimension) +
                                   " objectives, or objectives times columns is above the limit of " +
                                   std::to_string(limits.dense_entries));
        }
        take_entries(duplicates);
        if (has_objective && draft_->options().objectives.empty()) {
            warn_of_empty_objective();
        }
        std::vector<Sense> senses;
        for (const Index i : objectives_) {
            senses.push_back(*draft_->rows[i].sense);
        }
        set_senses(problem_, senses);
        const bool is_continuous = problem_.constraints.is_continuous();
        return {std::move(problem_), draft_->take_warnings(), draft_->priorities(objectives_, is_continuous)};
    }

private:
    void take_constraints() {
        Constraints<Scalar>& constraints = problem_.constraints;
        std::vector<std::string>& names = problem_.objective_names;
        for (Index i = 0; i < std::ssize(draft_->rows); ++i) {
            const auto& row = draft_->rows[i];
            (row.sense ? objectives_ : constraint_rows_).push_back(i);
            if (row.sense) {
                names.push_back(row.name.empty() ? "obj" + std::to_string(objectives_.size()) : as_utf8(row.name));
            } else {
                constraints.rows.push_back(row.bounds);
                constraints.row_names.push_back(as_utf8(row.name));
            }
        }
        if (names.size() == 1 && draft_->rows[objectives_.front()].name.empty()) {
            names.front() = "obj";
        }
        set_kinds(constraints, draft_->settle_kinds());
        for (const auto& column : draft_->columns) {
            constraints.columns.push_back(column.bounds);
            constraints.column_names.push_back(as_utf8(column.name));
        }
    }

    void take_entries(Duplicates duplicates) {
        const Index m = std::ssize(draft_->rows);
        Index n = std::ssize(draft_->columns);
        if (std::ranges::any_of(draft_->rows, [](const auto& row) { return !is_zero(row.constant); })) {
            for (Index i = 0; i < m; ++i) {
                draft_->entries.add(i, n, draft_->rows[i].constant, 0);
            }
            add_constant_column(problem_.constraints);
            ++n;
        }
        const SparseMatrix<Scalar> all = draft_->entries.take(m, n, *source_, duplicates);
        std::vector<Index> place(draft_->rows.size(), -1);
        for (Index k = 0; k < std::ssize(constraint_rows_); ++k) {
            place[constraint_rows_[k]] = k;
        }
        SparseMatrix<Scalar>& B = problem_.constraints.B;
        B.resize(std::ssize(constraint_rows_), n);
        B.reserve(all.nonZeros());
        problem_.P.resize(std::ssize(objectives_), n);
        for (Index j = 0; j < n; ++j) {
            B.startVec(j);
            for (typename SparseMatrix<Scalar>::InnerIterator entry(all, j); entry; ++entry) {
                if (place[entry.row()] >= 0) {
                    B.insertBack(place[entry.row()], j) = entry.value();
                }
            }
            for (Index k = 0; k < problem_.P.rows(); ++k) {
                problem_.P(k, j) = all.coeff(objectives_[k], j);
            }
        }
        B.finalize();
    }

    void warn_of_empty_objective() {
        for (Index k = 0; k < problem_.P.rows(); ++k) {
            Index j = 0;
            while (j < std::ssize(draft_->columns) && is_zero(problem_.P(k, j))) {
                ++j;
            }
            if (j == std::ssize(draft_->columns)) {
                return draft_->warn(draft_->rows[objectives_[k]].line,
                                    "the objective " + quoted_name(problem_.objective_names[k]) +
                                        " is empty: no variable changes it; --minimize or --maximize names another");
            }
        }
    }

    Draft<Scalar>* draft_;
    const Source* source_;
    VectorProblem<Scalar> problem_;
    std::vector<Index> constraint_rows_;
    std::vector<Index> objectives_; ///< rows of the draft
};

} // namespace setopt::detail

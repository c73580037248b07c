#pragma once

#include <setopt/io/detail/named/draft.hpp>
#include <setopt/model/detail/constant_column.hpp>
#include <setopt/model/detail/nearest_names.hpp>
#include <setopt/model/senses.hpp>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Makes a problem of a draft, with the file's objectives or with those that the options name.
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
        choose_objectives();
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
        for (const Chosen& objective : objectives_) {
            senses.push_back(objective.sense);
        }
        set_senses(problem_, senses);
        auto priorities = draft_->options().objectives.empty()
                              ? draft_->priorities(own_objectives_, problem_.constraints.is_continuous())
                              : std::vector<Priority<Scalar>>();
        return {std::move(problem_), draft_->take_warnings(), std::move(priorities)};
    }

private:
    /// A row of the draft, or a column.
    struct Chosen {
        bool is_row;
        Index index;
        Sense sense;
    };

    void take_constraints() {
        Constraints<Scalar>& constraints = problem_.constraints;
        for (Index i = 0; i < std::ssize(draft_->rows); ++i) {
            const auto& row = draft_->rows[i];
            (row.sense ? own_objectives_ : constraint_rows_).push_back(i);
            if (row.sense) {
                own_names_.push_back(row.name.empty() ? "obj" + std::to_string(own_objectives_.size())
                                                      : as_utf8(row.name));
            } else {
                constraints.rows.push_back(row.bounds);
                constraints.row_names.push_back(as_utf8(row.name));
            }
        }
        if (own_names_.size() == 1 && draft_->rows[own_objectives_.front()].name.empty()) {
            own_names_.front() = "obj";
        }
        set_kinds(constraints, draft_->settle_kinds());
        for (const auto& column : draft_->columns) {
            constraints.columns.push_back(column.bounds);
            constraints.column_names.push_back(as_utf8(column.name));
        }
    }

    void choose_objectives() {
        for (const auto& [name, sense] : draft_->options().objectives) {
            choose(name, sense);
        }
        if (objectives_.empty()) {
            for (const Index i : own_objectives_) {
                objectives_.push_back({true, i, *draft_->rows[i].sense});
            }
            problem_.objective_names = own_names_;
        }
    }

    void choose(const std::string& wanted, Sense sense) {
        const Constraints<Scalar>& constraints = problem_.constraints;
        std::vector<Chosen> found;
        std::string name = wanted;
        const auto search = [&](const std::vector<std::string>& names, const std::vector<Index>* rows) {
            for (Index k = 0; k < std::ssize(names); ++k) {
                if (!name.empty() && names[k] == name) {
                    found.push_back({rows != nullptr, rows != nullptr ? (*rows)[k] : k, sense});
                }
            }
        };
        search(own_names_, &own_objectives_);
        if (found.empty()) {
            search(constraints.row_names, &constraint_rows_);
            search(constraints.column_names, nullptr);
        }
        if (const bool is_row = wanted.starts_with("row:");
            found.empty() && (is_row || wanted.starts_with("column:"))) {
            name = wanted.substr(wanted.find(':') + 1);
            search(is_row ? constraints.row_names : constraints.column_names, is_row ? &constraint_rows_ : nullptr);
        }
        if (found.empty()) {
            refuse_unknown(wanted, "objective, row or variable",
                           {&own_names_, &constraints.row_names, &constraints.column_names});
        }
        if (found.size() > 1 && found.front().is_row != found.back().is_row) {
            refuse("'", name, "' is both a row and a variable; write row:", name, " or column:", name);
        }
        if (found.size() > 1) {
            refuse("more than one row is called '", name, "'");
        }
        objectives_.push_back(found.front());
        const bool is_taken = std::ranges::find(problem_.objective_names, name) != problem_.objective_names.end();
        problem_.objective_names.push_back(is_taken ? wanted : name);
    }

    void take_entries(Duplicates duplicates) {
        const Index m = std::ssize(draft_->rows);
        Index n = std::ssize(draft_->columns);
        const auto has_constant = [&](Index i) { return !is_zero(draft_->rows[i].constant); };
        if (std::ranges::any_of(constraint_rows_, has_constant) ||
            std::ranges::any_of(objectives_,
                                [&](const Chosen& own) { return own.is_row && has_constant(own.index); })) {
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
                const auto [is_row, index, sense] = objectives_[k];
                problem_.P(k, j) = is_row ? all.coeff(index, j) : Scalar(index == j ? 1 : 0);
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
                return draft_->warn(draft_->rows[objectives_[k].index].line,
                                    "the objective " + quoted_name(own_names_[k]) +
                                        " is empty: no variable changes it; --minimize or --maximize names another");
            }
        }
    }

    Draft<Scalar>* draft_;
    const Source* source_;
    VectorProblem<Scalar> problem_;
    std::vector<Index> constraint_rows_;
    std::vector<Index> own_objectives_; ///< the file's
    std::vector<std::string> own_names_;
    std::vector<Chosen> objectives_;
};

} // namespace setopt::detail

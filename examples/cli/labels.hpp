#pragma once

#include "spelling.hpp"

#include <setopt/io/result_csv.hpp>
#include <setopt/model/table.hpp>
#include <setopt/vector/result.hpp>

#include <algorithm>
#include <functional>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

namespace cli {

/// What a report calls the parts of a problem: their names, or else y1, y2, ... and x1, x2, ...
template <class Scalar>
class Labels {
public:
    std::vector<std::string> objectives;
    std::vector<std::string> variables; ///< the entries of x
    std::vector<Index> integers;        ///< those of them that are not continuous
    setopt::io::TableOptions shown;

    explicit Labels(const setopt::VectorProblem<Scalar>& problem, setopt::io::TableOptions chosen = {})
        : Labels(problem, problem, problem.P.cols(), std::move(chosen)) {
        find_integers([](Index j) { return j; });
    }
    explicit Labels(const setopt::SetProblem<Scalar>& problem, setopt::io::TableOptions chosen = {})
        : Labels(problem, problem.relaxation(), std::ssize(problem.decisions()), std::move(chosen)) {
        find_integers([&](Index k) { return problem.decisions()[k]; });
    }

    /// The entries of x that were asked for, or else the first `most`.
    [[nodiscard]] std::vector<Index> entries(Index most) const {
        std::vector<Index> first(std::min(most, std::ssize(variables)));
        std::iota(first.begin(), first.end(), Index{0});
        return shown.entries.value_or(first);
    }

    /// The columns of a table of outcomes with these entries of x.
    [[nodiscard]] setopt::TableColumns columns(const std::vector<Index>& of_x,
                                               const std::vector<std::string>& extra = {}) const {
        setopt::TableColumns table = columns_(of_x, extra);
        std::ranges::transform(table.names, table.names.begin(), printable);
        return table;
    }

    [[nodiscard]] const setopt::VectorProblem<Scalar>& problem() const { return *problem_; }

    /// Such as "row demand >= 10".
    [[nodiscard]] std::string restriction(const setopt::Restriction& own) const {
        const setopt::Constraints<Scalar>& all = problem_->constraints;
        const setopt::Bounds<Scalar>& bounds = (own.is_row ? all.rows : all.columns)[own.index];
        return (own.is_row ? "row " : "variable ") +
               name_in(own.is_row ? all.row_names : all.column_names, own.index, "") +
               (own.is_upper ? " <= " + spelled(*bounds.upper) : " >= " + spelled(*bounds.lower));
    }

    // The entries of a direction that are not zero, such as "coal +1, gas -2".

    [[nodiscard]] std::string along_outcomes(const setopt::Vector<Scalar>& y) const {
        return moves(y, objectives, "y");
    }
    [[nodiscard]] std::string along_x(const setopt::Vector<Scalar>& x) const { return moves(x, variables, "x"); }
    [[nodiscard]] std::string along_columns(const setopt::Vector<Scalar>& u) const {
        return moves(u, problem_->constraints.column_names, "column ");
    }

private:
    template <class Problem>
    Labels(const Problem& whole, const setopt::VectorProblem<Scalar>& own, Index count, setopt::io::TableOptions chosen)
        : shown(std::move(chosen)), problem_(&own),
          columns_([&whole](const auto& of_x, const auto& extra) { return table_columns(whole, of_x, extra); }) {
        objectives = columns({}).names;
        const std::vector<std::string> names = variable_names(whole);
        for (Index j = 0; j < (names.empty() ? count : std::ssize(names)); ++j) {
            variables.push_back(name_in(names, j, "x"));
        }
    }

    template <class ColumnOf>
    void find_integers(ColumnOf column_of) {
        for (Index k = 0; k < std::ssize(variables); ++k) {
            if (problem_->constraints.kind(column_of(k)) != setopt::Kind::continuous) {
                integers.push_back(k);
            }
        }
    }

    static std::string name_in(const std::vector<std::string>& names, Index k, const std::string& stem) {
        return k < std::ssize(names) && !names[k].empty() ? printable(names[k]) : stem + std::to_string(k + 1);
    }

    static std::string moves(const setopt::Vector<Scalar>& direction, const std::vector<std::string>& names,
                             const std::string& stem) {
        constexpr Index longest = 20;
        std::string text;
        Index count = 0;
        for (Index k = 0; k < direction.size(); ++k) {
            if (direction(k) != 0 && count++ < longest) {
                text += (count > 1 ? ", " : "") + name_in(names, k, stem) + (direction(k) > 0 ? " +" : " ") +
                        spelled(direction(k));
            }
        }
        return count > longest ? text + ", and " + std::to_string(count - longest) + " more" : text;
    }

    const setopt::VectorProblem<Scalar>* problem_;
    std::function<setopt::TableColumns(const std::vector<Index>&, const std::vector<std::string>&)> columns_;
};

} // namespace cli

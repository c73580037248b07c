#pragma once

// A result as a table for a spreadsheet: a header of names, objectives first, and a row for each vertex with a decision
// that reaches it. The vertices are those of the front, if the result has one. The table has no place for the status or
// for directions.

#include <setopt/io/detail/csv.hpp>
#include <setopt/model/prices.hpp>
#include <setopt/model/table.hpp>
#include <setopt/set/result.hpp>

#include <algorithm>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace setopt::io {

struct TableOptions {
    std::optional<std::vector<Index>> entries = std::nullopt; ///< those of x to show; by default all
    /// Adds the column `minimizer` for a set problem: the decision's place in the solution, from 1.
    bool numbered = false;
    /// Gives a row for each vertex of each facet, with the facet's number and its `TradeOff` in the first objective.
    bool rates = false;
    /// With `rates`, if the result has multipliers: the rows of the problem whose multipliers to show; by default all.
    std::optional<std::vector<Index>> rows = std::nullopt;
};

} // namespace setopt::io

namespace setopt::detail {

/// Each row has an outcome, the shown entries of x, perhaps the number of its minimizer, and any further cells.
template <Number Scalar>
class ResultTable {
public:
    /// `minimizers` are those that the rows are numbered by, if they are.
    template <class Problem>
    ResultTable(std::ostream& stream, const Problem& problem, const std::optional<std::vector<Index>>& entries,
                const std::vector<Minimizer<Scalar>>* minimizers, std::vector<std::string> further)
        : minimizers_(minimizers), columns_(table_columns(problem, entries, with_number(std::move(further)))),
          csv_(stream, columns_.names) {}

    void add(const Vector<Scalar>& y, const Vector<Scalar>& x, const std::vector<Index>& counts = {},
             const Vector<Scalar>& prices = {}) {
        csv_.cells(y);
        Vector<Scalar> shown(std::ssize(columns_.entries));
        for (Index k = 0; k < shown.size(); ++k) {
            shown(k) = x(columns_.entries[k]);
        }
        csv_.cells(shown);
        if (minimizers_ != nullptr) {
            const auto found = std::ranges::find_if(*minimizers_, [&](const auto& own) { return own.x == x; });
            csv_.cell(found == minimizers_->end() ? std::nullopt : std::optional(found - minimizers_->begin() + 1));
        }
        for (const Index count : counts) {
            csv_.cell(count);
        }
        csv_.cells(prices);
        csv_.end_row();
    }

    void add_pieces(const std::vector<Piece<Scalar>>& front, bool are_told_apart) {
        for (Index k = 0; k < std::ssize(front); ++k) {
            const auto& [vertices, points, dominated, directions] = front[k];
            for (std::size_t i = 0; i < vertices.size(); ++i) {
                const bool needs_x = !columns_.entries.empty() || minimizers_ != nullptr;
                const Index is_open = i < dominated.size() && dominated[i] ? 1 : 0;
                add(vertices[i], needs_x ? Vector<Scalar>(points.at(i)) : Vector<Scalar>(),
                    are_told_apart ? std::vector{k + 1, is_open} : std::vector<Index>());
            }
        }
    }

    void add_facets(const Matrix<Scalar>& vertices, const std::function<Vector<Scalar>(Index)>& x_of,
                    const std::vector<TradeOff<Scalar>>& facets, const std::vector<Index>& rows) {
        const Index others = vertices.cols() - 1;
        for (const TradeOff<Scalar>& own : facets) {
            Vector<Scalar> prices(others + std::ssize(rows));
            for (Index k = 0; k < prices.size(); ++k) {
                prices(k) = k < others ? own.rates(k + 1) : own.multipliers.coeff(rows[k - others]);
            }
            for (const Index i : own.vertices) {
                add(vertices.row(i), x_of(i), {own.facet + 1}, prices);
            }
        }
    }

    void flush() { csv_.flush(); }

private:
    [[nodiscard]] std::vector<std::string> with_number(std::vector<std::string> names) const {
        names.insert(names.begin(), minimizers_ != nullptr ? 1 : 0, "minimizer");
        return names;
    }

    const std::vector<Minimizer<Scalar>>* minimizers_;
    TableColumns columns_;
    CsvWriter csv_;
};

/// The columns that tell pieces or facets apart. Pieces that are all points need none.
template <Number Scalar>
std::vector<std::string> further_columns(const VectorProblem<Scalar>& problem, const Result<Scalar>& result,
                                         bool with_rates, const std::vector<Index>& rows) {
    if (with_rates) {
        require_prices(problem.constraints);
        std::vector<std::string> names = price_names(problem, rows);
        names.insert(names.begin(), "facet");
        return names;
    }
    const auto is_segment = [](const Piece<Scalar>& piece) { return piece.vertices.size() > 1; };
    return result.front && std::ranges::any_of(*result.front, is_segment)
               ? std::vector<std::string>{"piece", "dominated"}
               : std::vector<std::string>();
}

} // namespace setopt::detail

namespace setopt::io {

/// A result without pre-images gives the objectives alone. Only a solved one has rates.
template <Number Scalar>
void write_csv(std::ostream& stream, const VectorProblem<Scalar>& problem, const VectorResult<Scalar>& result,
               const TableOptions& options = {}) {
    const bool has_rates = options.rates && result.status == Status::solved;
    const std::vector<Index> rows = !has_rates || result.multipliers.empty()
                                        ? std::vector<Index>()
                                        : options.rows.value_or(detail::first_indices(problem.constraints.B.rows()));
    const std::vector<std::string> further = detail::further_columns(problem, result, has_rates, rows);
    detail::ResultTable<Scalar> table(stream, problem, result.has_points ? options.entries : std::vector<Index>(),
                                      nullptr, further);
    const auto x_of = [&](Index i) {
        return result.has_points ? Vector<Scalar>(result.points.at(i)) : Vector<Scalar>();
    };
    if (has_rates) {
        table.add_facets(result.image.vertices(), x_of, trade_offs(problem, result), rows);
    } else if (result.front) {
        table.add_pieces(*result.front, !further.empty());
    } else if (result.status != Status::no_solution && result.image.is_defined()) {
        for (Index i = 0; i < result.image.vertices().rows(); ++i) {
            table.add(result.image.vertices().row(i), x_of(i));
        }
    }
    table.flush();
}

/// A result that does not tell which minimizer reaches a vertex, such as a choice, gives the vertices of its values.
template <Number Scalar>
void write_csv(std::ostream& stream, const SetProblem<Scalar>& problem, const SetResult<Scalar>& result,
               const TableOptions& options = {}) {
    const bool has_owners = !result.reached_by.empty();
    const bool has_rates = options.rates && has_owners && result.status == Status::solved;
    const std::vector<std::string> further =
        has_owners ? detail::further_columns(problem.relaxation(), result, has_rates, {}) : std::vector<std::string>();
    detail::ResultTable<Scalar> table(stream, problem, options.entries, options.numbered ? &result.minimizers : nullptr,
                                      further);
    const auto x_of = [&](Index i) { return result.minimizers.at(result.reached_by.at(i)).x; };
    if (has_rates) {
        table.add_facets(result.image.vertices(), x_of, trade_offs(result.image), {});
    } else if (has_owners && result.front) {
        table.add_pieces(*result.front, !further.empty());
    } else {
        for (Index i = 0; i < std::ssize(result.reached_by); ++i) {
            table.add(result.image.vertices().row(i), x_of(i));
        }
        for (const auto& [x, value] : result.minimizers) {
            for (Index i = 0; !has_owners && value.is_defined() && i < value.vertices().rows(); ++i) {
                table.add(value.vertices().row(i), x);
            }
        }
    }
    table.flush();
}

} // namespace setopt::io

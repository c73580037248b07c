#pragma once

#include <setopt/io/detail/entry_list.hpp>
#include <setopt/io/detail/named/infinity.hpp>
#include <setopt/io/problem_file.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A model with names, as the readers of MPS, LP and MathOptFormat files collect it. The names point into the file.
template <Number Scalar>
class Draft {
public:
    /// A constraint, or an objective if it has a sense.
    struct Row {
        std::string_view name;
        std::optional<Sense> sense = std::nullopt;
        Bounds<Scalar> bounds = {};
        Scalar constant = 0;
        std::size_t line = 1;
    };

    struct Column {
        std::string_view name;
        Bounds<Scalar> bounds;
        bool is_integer = false;
        std::size_t bounded_in = 0; ///< the last line that has set a bound, if any has
    };

    std::vector<Row> rows;
    std::vector<Column> columns;
    EntryList<Scalar> entries;

    Draft(const Source& file, const io::ReadOptions& chosen) : source_(&file), options_(&chosen) {}

    [[nodiscard]] const Source& source() const { return *source_; }
    [[nodiscard]] const io::ReadOptions& options() const { return *options_; }

    Index add_row(Row row, std::size_t line) {
        require_below(rows.size(), source_->limits().rows, "rows", line);
        if (row.sense) {
            require_below(objective_count_++, source_->limits().dimension, "objectives", line);
        }
        row.line = line;
        rows.push_back(std::move(row));
        return std::ssize(rows) - 1;
    }

    [[nodiscard]] std::optional<Index> find_column(std::string_view name) const {
        const auto found = column_places_.find(name);
        return found == column_places_.end() ? std::nullopt : std::optional(found->second);
    }

    /// The column of that name. A new one has the lower bound 0.
    Index column(std::string_view name, std::size_t line) {
        const auto [place, is_new] = column_places_.try_emplace(name, std::ssize(columns));
        if (is_new) {
            require_below(columns.size(), source_->limits().columns, "columns", line);
            columns.push_back({name, Bounds<Scalar>::at_least(0)});
        }
        return place->second;
    }

    /// Turns an objective to be minimized into its negative, to be maximized.
    void negate(Index i) {
        rows[i].sense = Sense::max;
        rows[i].constant = 0 - rows[i].constant;
        entries.negate_row(i);
    }

    void make_integer(Index j, std::size_t line) {
        if (!options_->relax) {
            source_->refuse(line, "the variable " + quoted_name(columns[j].name) +
                                      " is integer, and only continuous ones are supported; --relax drops integrality");
        }
        if (!std::exchange(columns[j].is_integer, true) && integer_count_++ == 0) {
            first_integer_ = {j, line};
        }
    }

    /// `part` is such as "the constraint 'c1' is quadratic".
    [[noreturn]] void refuse_unsupported(std::size_t line, const std::string& part) const {
        source_->refuse(line, part + ", and only linear, continuous models are supported");
    }

    /// The sense of an objective to which Gurobi or CPLEX has given a priority and a weight.
    Sense weighted(Sense sense, const Rational& priority, const Rational& weight, std::size_t line) {
        if ((priority != 0 || abs(weight) != 1) && !std::exchange(has_weights_, true)) {
            warn_of_objectives(line, "priorities and weights are ignored, since all trade-offs are computed; "
                                     "only a weight's sign counts");
        }
        return (weight < 0) == (sense == Sense::min) ? Sense::max : Sense::min;
    }

    void warn(std::size_t line, const std::string& cause) { warnings_.push_back(source_->message(line, cause)); }

    /// A warning that is dropped if the caller replaces the file's objectives.
    void warn_of_objectives(std::size_t line, const std::string& cause) {
        if (options_->objectives.empty()) {
            warn(line, cause);
        }
    }

    std::vector<std::string> take_warnings() {
        if (const auto [j, line] = first_integer_; integer_count_ > 0) {
            const std::string others = integer_count_ > 1 ? " and " + std::to_string(integer_count_ - 1) + " more" : "";
            warn(line, "integrality is dropped for " + quoted_name(columns[j].name) + others +
                           ", so the answer is that of the relaxation");
        }
        const auto crossed = std::ranges::find_if(columns, [](const Column& own) {
            return own.bounded_in > 0 && own.bounds.lower && own.bounds.upper && *own.bounds.lower > *own.bounds.upper;
        });
        if (crossed != columns.end()) {
            warn(crossed->bounded_in,
                 "the lower bound of " + quoted_name(crossed->name) +
                     " (0 unless one is given) is above its upper bound, so the model is infeasible");
        }
        return std::move(warnings_);
    }

private:
    void require_below(std::size_t count, std::int64_t limit, const std::string& what, std::size_t line) const {
        if (static_cast<std::int64_t>(count) >= limit) {
            source_->refuse(line, "there are more " + what + " than the limit of " + std::to_string(limit));
        }
    }

    const Source* source_;
    const io::ReadOptions* options_;
    std::unordered_map<std::string_view, Index> column_places_;
    std::vector<std::string> warnings_;
    std::size_t objective_count_ = 0;
    std::size_t integer_count_ = 0;
    std::pair<Index, std::size_t> first_integer_; ///< with its line
    bool has_weights_ = false;
};

} // namespace setopt::detail

#pragma once

#include <setopt/io/detail/entry_list.hpp>
#include <setopt/io/detail/named/infinity.hpp>
#include <setopt/io/problem_file.hpp>
#include <setopt/model/detail/kinds.hpp>

#include <algorithm>
#include <array>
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
        std::size_t bounded_in = 0; ///< the last line that has set a bound, if any has
        std::size_t integer_in = 0; ///< the first line that has made it integer, if any has
        std::size_t semi_in = 0;    ///< likewise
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
        columns[j].integer_in = columns[j].integer_in > 0 ? columns[j].integer_in : line;
    }

    /// The column is 0 or within its bounds. With a `range` it is 0 or within that, and its bounds hold in both cases.
    void make_semi(Index j, std::size_t line, std::optional<Bounds<Scalar>> range = std::nullopt) {
        columns[j].semi_in = columns[j].semi_in > 0 ? columns[j].semi_in : line;
        if (range) {
            intersect(semi_ranges_[j], *range);
        }
    }

    /// Once all is read. If the options ask for the relaxation, all are continuous, and semi columns get wider bounds.
    std::vector<Kind> settle_kinds() {
        for (const auto& [j, range] : semi_ranges_) {
            columns[j].semi_in = holds_zero(columns[j].bounds) ? columns[j].semi_in : 0;
            intersect(columns[j].bounds, range);
        }
        if (options_->relax) {
            relax();
            return {};
        }
        const auto has_no_gap = [](const Column& own) { return own.semi_in > 0 && holds_zero(own.bounds); };
        if (const auto plain = std::ranges::find_if(columns, has_no_gap); plain != columns.end()) {
            warn(plain->semi_in, quoted_name(plain->name) + " is semi-continuous to no effect, since its bounds hold 0 "
                                                            "anyway; is its lower bound missing?");
        }
        std::vector<Kind> kinds;
        for (const Column& column : columns) {
            kinds.push_back(kind_of(column.integer_in > 0, column.semi_in > 0));
        }
        return kinds;
    }

    /// `part` is such as "the constraint 'c1' is quadratic".
    [[noreturn]] void refuse_unsupported(std::size_t line, const std::string& part) const {
        source_->refuse(line, part + ", and only linear models are supported");
    }

    /// Makes the row an objective with Gurobi's or CPLEX's priority, weight, and absolute and relative tolerance.
    void rank(Index i, Sense sense, const std::array<Rational, 4>& parameters, std::size_t line) {
        const auto& [level, weight, absolute, relative] = parameters;
        if (level.gmp().get_den() != 1 || !level.gmp().get_num().fits_sint_p()) {
            source_->refuse(line, "an objective's priority must be an integer of 32 bits");
        }
        if ((level != 0 || abs(weight) != 1) && !options_->priorities && !std::exchange(has_weights_, true)) {
            warn_of_objectives(line, "priorities and weights count only in a lexicographic choice, since a front has "
                                     "all trade-offs; here only a weight's sign counts");
        }
        rows[i].sense = (weight < 0) == (sense == Sense::min) ? Sense::max : Sense::min;
        priorities_[i] = {static_cast<int>(level.gmp().get_num().get_si()), static_cast<Scalar>(abs(weight)),
                          static_cast<Scalar>(absolute), static_cast<Scalar>(relative)};
    }

    /// Those of these rows; none if the file states none. Gurobi writes its default AbsTol, 1e-6, for each objective.
    /// In an LP it takes that for the noise in a reduced cost, and lets the objective lose nothing.
    [[nodiscard]] std::vector<Priority<Scalar>> priorities(const std::vector<Index>& objectives, bool is_lp) const {
        std::vector<Priority<Scalar>> all(priorities_.empty() ? 0 : objectives.size());
        for (std::size_t k = 0; k < all.size(); ++k) {
            if (const auto stated = priorities_.find(objectives[k]); stated != priorities_.end()) {
                all[k] = stated->second;
            }
            if (is_lp && all[k].absolute == from_decimal<Scalar>(1e-6)) {
                all[k].absolute = 0;
            }
        }
        return all;
    }

    void warn(std::size_t line, const std::string& cause) { warnings_.push_back(source_->message(line, cause)); }

    /// A warning that is dropped if the caller replaces the file's objectives.
    void warn_of_objectives(std::size_t line, const std::string& cause) {
        if (options_->objectives.empty()) {
            warn(line, cause);
        }
    }

    std::vector<std::string> take_warnings() {
        const auto crossed = std::ranges::find_if(
            columns, [](const Column& own) { return own.bounded_in > 0 && is_crossed(own.bounds); });
        if (crossed != columns.end()) {
            warn(crossed->bounded_in, "the lower bound of " + quoted_name(crossed->name) +
                                          " (0 unless one is given) is above its upper bound, so " +
                                          (crossed->semi_in > 0 ? "it can only be 0" : "the model is infeasible"));
        }
        return std::move(warnings_);
    }

private:
    void relax() {
        warn_of_dropped("integrality", &Column::integer_in);
        warn_of_dropped("semi-continuity", &Column::semi_in);
        for (Column& column : columns) {
            if (auto& [lower, upper] = column.bounds; column.semi_in > 0) {
                const bool is_only_zero = is_crossed(column.bounds);
                lower = is_only_zero || lower.value_or(0) > 0 ? std::optional<Scalar>(0) : lower;
                upper = is_only_zero || upper.value_or(0) < 0 ? std::optional<Scalar>(0) : upper;
            }
        }
    }

    void warn_of_dropped(const std::string& what, std::size_t Column::*line) {
        const Column* first = nullptr;
        std::size_t count = 0;
        for (const Column& column : columns) {
            if (column.*line > 0 && (++count == 1 || column.*line < first->*line)) {
                first = &column;
            }
        }
        if (first != nullptr) {
            const std::string others = count > 1 ? " and " + std::to_string(count - 1) + " more" : "";
            warn(first->*line, what + " is dropped for " + quoted_name(first->name) + others +
                                   ", so the answer is that of the relaxation");
        }
    }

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
    std::unordered_map<Index, Bounds<Scalar>> semi_ranges_;
    std::unordered_map<Index, Priority<Scalar>> priorities_; ///< by row
    bool has_weights_ = false;
};

} // namespace setopt::detail

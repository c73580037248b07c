#pragma once

// The table of a polyhedron's vertices.

#include "labels.hpp"
#include "table.hpp"

#include <setopt/model/senses.hpp>

#include <algorithm>
#include <functional>
#include <set>
#include <string>
#include <vector>

namespace cli {

inline constexpr Index longest_list = 20;
/// The most entries of x that a table shows unasked.
inline constexpr Index most_variables = 8;

/// The indices below `count`; if they are too many, a selection at even steps from the first to the last.
inline std::set<Index> spread_over(Index count) {
    std::set<Index> places;
    const Index shown = std::min(count, longest_list);
    for (Index k = 0; k < shown; ++k) {
        places.insert(shown == 1 ? 0 : k * (count - 1) / (shown - 1));
    }
    return places;
}

/// The first `count` entries.
template <class Entries>
Table::Cells cells_of(const Entries& entries, Index count) {
    Table::Cells cells;
    for (Index k = 0; k < count; ++k) {
        cells.push_back(spelled(entries.coeff(k)));
    }
    return cells;
}

template <class Entries>
Table::Cells cells_of(const Entries& entries, const std::vector<Index>& places) {
    Table::Cells cells;
    for (const Index k : places) {
        cells.push_back(spelled(entries.coeff(k)));
    }
    return cells;
}

inline Table::Cells cells_of(const std::vector<setopt::Sense>& senses) {
    Table::Cells cells;
    for (const setopt::Sense sense : senses) {
        cells.emplace_back(sense == setopt::Sense::min ? "(min)" : "(max)");
    }
    return cells;
}

/// More columns for the table, and their cells for each vertex.
struct VertexColumns {
    Table::Cells names; ///< those of the objectives too; or none, if there are no more
    std::function<Table::Cells(Index)> cells = [](Index /*vertex*/) { return Table::Cells(); };
};

template <class Scalar>
class Front {
public:
    /// The set must have a vertex.
    Front(const setopt::Polyhedron<Scalar>& set, const Labels<Scalar>& labels)
        : set_(&set), labels_(&labels), senses_(setopt::senses_of(labels.problem())), q_(set.vertices().cols()) {}

    /// An even selection, and the best vertex for each objective. If objectives have no sense, both extremes of each.
    [[nodiscard]] std::set<Index> shown_vertices() const {
        std::set<Index> shown = spread_over(set_->vertices().rows());
        for (Index i = 0; i < q_; ++i) {
            shown.insert({extreme_vertex(i, true), extreme_vertex(i, senses_.has_value())});
        }
        return shown;
    }

    /// A part of a set has no ideal or nadir point, since the rest may hold better and worse vertices.
    void write(std::ostream& stream, const VertexColumns& more, bool is_whole) const {
        Table table;
        table.add_heading(more.names.empty() ? labels_->objectives : more.names);
        if (senses_) {
            table.add_heading(cells_of(*senses_));
        }
        const std::set<Index> shown = shown_vertices();
        for (const Index k : shown) {
            table.add_row("vertex " + std::to_string(k + 1),
                          joined(cells_of(set_->vertices().row(k), q_), more.cells(k)));
        }
        if (is_whole) {
            add_corners(table);
        }
        Index left_out = set_->vertices().rows() - std::ssize(shown);
        if (!senses_ || !is_bounded()) {
            for (const auto& [label, list] : {std::pair("direction", &set_->directions()), {"line", &set_->lines()}}) {
                for (const Index k : spread_over(list->rows())) {
                    table.add_row(label, cells_of(list->row(k), q_));
                }
                left_out += std::max<Index>(0, list->rows() - longest_list);
            }
        }
        std::move(table).write(stream);
        if (left_out > 0) {
            stream << "  ... and " << left_out << " more between these, which --json lists\n";
        }
    }

private:
    static Table::Cells joined(Table::Cells cells, const Table::Cells& more) {
        cells.insert(cells.end(), more.begin(), more.end());
        return cells;
    }

    [[nodiscard]] bool is_minimized(Index i) const { return !senses_ || senses_->at(i) == setopt::Sense::min; }

    [[nodiscard]] Index extreme_vertex(Index i, bool is_best) const {
        const auto column = set_->vertices().col(i);
        return (is_minimized(i) == is_best ? std::min_element(column.begin(), column.end())
                                           : std::max_element(column.begin(), column.end())) -
               column.begin();
    }

    /// Whether the objective has a best value.
    [[nodiscard]] bool is_bounded(Index i) const {
        const auto improves = [&](const Scalar& entry) { return is_minimized(i) ? entry < 0 : entry > 0; };
        const auto directions = set_->directions().col(i);
        return std::none_of(directions.begin(), directions.end(), improves) && set_->lines().col(i).isZero(0);
    }

    [[nodiscard]] bool is_bounded() const {
        bool are_all = true;
        for (Index i = 0; i < q_; ++i) {
            are_all = are_all && is_bounded(i);
        }
        return are_all;
    }

    /// Adds the ideal point, and the nadir point if the front is bounded. If objectives have no sense, it adds the
    /// least and the greatest value of each over a bounded set.
    void add_corners(Table& table) const {
        const bool has_ranges =
            !senses_ && set_->directions().rows() + set_->lines().rows() == 0 && set_->vertices().rows() > 1;
        for (const bool is_best : {true, false}) {
            if (q_ > 1 && (has_ranges || (senses_ && (is_best || is_bounded())))) {
                Table::Cells cells;
                for (Index i = 0; i < q_; ++i) {
                    cells.push_back(is_bounded(i)     ? spelled(set_->vertices()(extreme_vertex(i, is_best), i))
                                    : is_minimized(i) ? "-inf"
                                                      : "inf");
                }
                table.add_row(senses_ ? (is_best ? "ideal" : "nadir") : (is_best ? "least" : "most"), cells);
            }
        }
    }

    const setopt::Polyhedron<Scalar>* set_;
    const Labels<Scalar>* labels_;
    std::optional<std::vector<setopt::Sense>> senses_;
    Index q_;
};

} // namespace cli

#pragma once

// The table of the front of a problem with integer variables.

#include "front.hpp"

#include <algorithm>
#include <optional>
#include <ostream>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace cli {

template <class Scalar>
class Pieces {
public:
    Pieces(const std::vector<setopt::Piece<Scalar>>& front, const Labels<Scalar>& labels)
        : front_(&front), labels_(&labels), senses_(setopt::senses_of(labels.problem())),
          q_(labels.problem().P.rows()) {
        for (Index k = 0; k < std::ssize(front); ++k) {
            for (Index i = 0; i < std::ssize(front[k].vertices); ++i) {
                places_.emplace_back(k, i);
            }
            is_bounded_ = is_bounded_ && front[k].directions.empty();
        }
    }

    /// Such as "35 points", or "4 pieces with 9 vertices".
    [[nodiscard]] std::string summary() const {
        return are_points() ? counted(std::ssize(places_), "point")
                            : counted(std::ssize(*front_), "piece") + " with " +
                                  counted(std::ssize(places_), "vertex", "vertices");
    }

    /// A part of a front has no ideal or nadir point.
    void write(std::ostream& stream, bool is_whole) const {
        if (places_.empty()) {
            return;
        }
        const auto [names, entries] = labels_->columns(shown_entries());
        Table table;
        table.add_heading(names);
        if (senses_) {
            table.add_heading(cells_of(*senses_));
        }
        const std::set<Index> shown = shown_vertices();
        bool has_open_end = false;
        for (const Index place : shown) {
            const auto [k, i] = places_[place];
            const setopt::Piece<Scalar>& piece = (*front_)[k];
            const bool is_open = i < std::ssize(piece.dominated) && piece.dominated[i];
            has_open_end = has_open_end || is_open;
            Table::Cells cells = cells_of(piece.vertices[i], q_);
            for (const Index j : entries) {
                cells.push_back(spelled(piece.points.at(i).coeff(j)));
            }
            table.add_row((are_points() ? "point " : "piece ") + std::to_string(k + 1) + (is_open ? ", open" : ""),
                          cells);
        }
        add_directions(table);
        if (is_whole && is_bounded_ && senses_ && q_ > 1) {
            add_corners(table);
        }
        std::move(table).write(stream);
        if (shown.size() < places_.size()) {
            stream << "  ... and " << places_.size() - shown.size() << " more between these, which --json lists\n";
        }
        if (!are_points()) {
            stream << "  outcomes lie between the vertices of one piece only"
                   << (has_open_end ? "; another piece dominates an open end\n" : "\n");
        }
    }

private:
    [[nodiscard]] bool are_points() const { return places_.size() == front_->size() && is_bounded_; }

    [[nodiscard]] const Scalar& entry(Index place, Index i) const {
        return (*front_)[places_[place].first].vertices[places_[place].second](i);
    }

    [[nodiscard]] Index extreme_vertex(Index i, bool is_best) const {
        const bool is_least = (!senses_ || senses_->at(i) == setopt::Sense::min) == is_best;
        Index extreme = 0;
        for (Index place = 1; place < std::ssize(places_); ++place) {
            if (is_least ? entry(place, i) < entry(extreme, i) : entry(place, i) > entry(extreme, i)) {
                extreme = place;
            }
        }
        return extreme;
    }

    /// An even selection, and the best vertex for each objective.
    [[nodiscard]] std::set<Index> shown_vertices() const {
        std::set<Index> shown = spread_over(std::ssize(places_));
        for (Index i = 0; i < q_; ++i) {
            shown.insert(extreme_vertex(i, true));
        }
        return shown;
    }

    /// Those that were asked for, or all of x; if that is too long, its integers; and else nothing.
    [[nodiscard]] std::vector<Index> shown_entries() const {
        const bool has_points = !front_->front().points.empty();
        if (has_points && (labels_->shown.entries || std::ssize(labels_->variables) <= most_variables)) {
            return labels_->entries(most_variables);
        }
        return has_points && std::ssize(labels_->integers) <= most_variables ? labels_->integers : std::vector<Index>();
    }

    void add_directions(Table& table) const {
        Index count = 0;
        for (std::size_t k = 0; k < front_->size(); ++k) {
            for (const setopt::Vector<Scalar>& direction : (*front_)[k].directions) {
                if (++count <= longest_list) {
                    table.add_row("piece " + std::to_string(k + 1) + ", direction", cells_of(direction, q_));
                }
            }
        }
    }

    /// With more than two objectives a vertex of a larger piece may be dominated, and so tells no nadir point.
    void add_corners(Table& table) const {
        for (const bool is_best : {true, false}) {
            if (is_best || q_ == 2 || are_points()) {
                Table::Cells cells;
                for (Index i = 0; i < q_; ++i) {
                    cells.push_back(spelled(entry(extreme_vertex(i, is_best), i)));
                }
                table.add_row(is_best ? "ideal" : "nadir", cells);
            }
        }
    }

    const std::vector<setopt::Piece<Scalar>>* front_;
    const Labels<Scalar>* labels_;
    std::optional<std::vector<setopt::Sense>> senses_;
    Index q_;
    std::vector<std::pair<Index, Index>> places_; ///< of all vertices: the piece, and the vertex in it
    bool is_bounded_ = true;
};

} // namespace cli

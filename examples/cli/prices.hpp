#pragma once

// The table of trade-off rates and multipliers.

#include "front.hpp"

#include <setopt/model/prices.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

namespace cli {

template <class Scalar>
class Prices {
public:
    /// `priced` are the prices of all facets, if they have been asked for. Otherwise those of a few are found, since a
    /// large image has far more facets than are shown.
    Prices(const setopt::Polyhedron<Scalar>& image, const Labels<Scalar>& labels,
           const std::vector<setopt::TradeOff<Scalar>>& priced)
        : labels_(&labels), q_(image.ambient_dimension()) {
        const std::vector<Index> facets = priced.empty() ? sloping_facets(image) : std::vector<Index>();
        count_ = std::ssize(priced) + std::ssize(facets);
        for (const Index k : spread_over(count_)) {
            shown_.push_back(priced.empty() ? trade_off(image, facets[k]).value() : priced[k]);
        }
        std::ranges::stable_sort(shown_, {}, &setopt::TradeOff<Scalar>::vertices);
    }

    void write(std::ostream& stream, bool is_approximate) const {
        if (shown_.empty()) {
            return;
        }
        const std::vector<Index> binding = binding_rows();
        std::vector<Index> rows = as_many_as_fit(binding);
        std::ranges::sort(rows);
        rows = shown_.front().multipliers.size() > 0 ? labels_->shown.rows.value_or(rows) : rows;
        Table::Cells names = price_names(labels_->problem(), rows);
        std::ranges::transform(names, names.begin(), printable);
        Table table;
        table.add_heading(names);
        for (const setopt::TradeOff<Scalar>& own : shown_) {
            Table::Cells cells = cells_of(own.rates.tail(q_ - 1), q_ - 1);
            for (const Index i : rows) {
                cells.push_back(spelled(own.multipliers.coeff(i)));
            }
            table.add_row(label(own), cells);
        }
        stream << "trade-offs: the change in " << labels_->objectives.front() << " for one more unit of "
               << (rows.empty() ? "another objective"
                   : q_ == 1    ? "a row's bound"
                                : "another objective or of a row's bound")
               << (is_approximate ? ", on the approximation\n" : "\n");
        std::move(table).write(stream);
        if (count_ > std::ssize(shown_)) {
            stream << "  ... and " << count_ - std::ssize(shown_) << " more, which --rates --output FILE.csv lists\n";
        }
        if (!labels_->shown.rows && binding.size() > rows.size()) {
            stream << "  ... and " << binding.size() - rows.size()
                   << " more rows with smaller multipliers; --rows chooses, and --output FILE.csv lists all\n";
        }
    }

private:
    /// Those on which the first objective changes with another; in the plane, in order along the front.
    [[nodiscard]] std::vector<Index> sloping_facets(const setopt::Polyhedron<Scalar>& image) const {
        const setopt::Matrix<Scalar>& all = image.facets();
        std::vector<Index> facets;
        for (Index k = 0; k < all.rows(); ++k) {
            if (all(k, 0) != 0 && !all.row(k).segment(1, q_ - 1).isZero(0)) {
                facets.push_back(k);
            }
        }
        if (q_ == 2) {
            std::ranges::sort(facets, {}, [&](Index k) { return static_cast<double>(Scalar(all(k, 1) / all(k, 0))); });
        }
        return facets;
    }

    /// The rows that have a multiplier on a facet that is shown, the largest first.
    [[nodiscard]] std::vector<Index> binding_rows() const {
        std::map<Index, double> sizes;
        for (const setopt::TradeOff<Scalar>& own : shown_) {
            for (typename setopt::SparseVector<Scalar>::InnerIterator entry(own.multipliers); entry; ++entry) {
                sizes[entry.index()] = std::max(sizes[entry.index()], std::abs(static_cast<double>(entry.value())));
            }
        }
        std::vector<Index> rows;
        rows.reserve(sizes.size());
        for (const auto& [row, size] : sizes) {
            rows.push_back(row);
        }
        std::ranges::stable_sort(rows, {}, [&](Index i) { return -sizes[i]; });
        return rows;
    }

    /// The first of the rows, at least one, whose names leave the table no wider than a screen.
    [[nodiscard]] std::vector<Index> as_many_as_fit(std::vector<Index> rows) const {
        constexpr std::size_t widest = 100;
        rows.resize(std::min<std::size_t>(rows.size(), most_variables));
        const auto width = [&] {
            std::size_t sum = 0;
            for (const std::string& name : price_names(labels_->problem(), rows)) {
                sum += name.size() + 2;
            }
            return sum;
        };
        while (rows.size() > 1 && width() > widest) {
            rows.pop_back();
        }
        return rows;
    }

    /// Beyond the plane, unbounded facets can have the same vertices, so each has its number too.
    [[nodiscard]] std::string label(const setopt::TradeOff<Scalar>& own) const {
        constexpr std::size_t longest = 4;
        const std::size_t count = own.vertices.size();
        std::string text = q_ > 2 ? "facet " + std::to_string(own.facet + 1) + ", " : "";
        text += count == 1 ? "at vertex" : q_ > 2 ? "at vertices" : "between vertices";
        for (std::size_t k = 0; k < std::min(count, longest); ++k) {
            text.append(k == 0 ? " " : count == 2 ? " and " : ", ").append(std::to_string(own.vertices[k] + 1));
        }
        return text + (count > longest ? ", ..." : "");
    }

    const Labels<Scalar>* labels_;
    Index q_;
    Index count_ = 0;
    std::vector<setopt::TradeOff<Scalar>> shown_;
};

} // namespace cli

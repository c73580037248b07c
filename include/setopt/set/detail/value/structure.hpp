#pragma once

// Once x is fixed, the constraints of a two-stage model fall apart into blocks, one or more for each scenario, and
//
//     F(x) = F_1(x) + ... + F_k(x).
//
// Each block sees x only through its rows. These, with the decisions' own costs, are the link: decisions that agree in
// it have the same value. Both are read from the matrix. A part without a cost only limits x, and belongs to no block.

#include <setopt/vector/detail/components.hpp>
#include <setopt/vector/detail/form/presolve_log.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
struct Block {
    StandardForm<Scalar> form;
    std::vector<Index> decisions; ///< the entries of x that it sees
    double share = 1;             ///< of the allowed error, since those of all blocks add up
};

template <Number Scalar>
class Structure {
public:
    /// A row of the link: entries of x, with their factors.
    using Row = std::vector<std::pair<Index, Scalar>>;

    explicit Structure(const StandardForm<Scalar>& form) {
        const Matrix<Scalar>& P = form.program.objectives;
        const auto has_cost = [&](Index j) { return !is_zero(largest_entry(P.col(j))); };
        std::vector<Part> parts = components(form.program.A, form.decisions);
        erase_where(parts, [&](const Part& part) { return std::ranges::none_of(part.columns, has_cost); });
        parts = packed(std::move(parts));

        const std::vector<Row> rows = rows_in_decisions(form);
        Index entries = 0;
        for (const Part& part : parts) {
            entries += part.entries;
        }
        for (Part& part : parts) {
            // The first block bears the decisions' own costs.
            for (Index i = 0; blocks.empty() && i < P.rows(); ++i) {
                link.push_back(rows[form.program.A.rows() + i]);
            }
            const std::size_t first = blocks.empty() ? 0 : link.size();
            for (const Index i : part.rows) {
                link.push_back(rows[i]);
            }
            const double share = (static_cast<double>(part.entries + 1) / static_cast<double>(entries + 1) +
                                  1 / static_cast<double>(parts.size())) /
                                 2;
            add_block(form, part, decisions_in(first), share);
        }
        if (blocks.size() == 1) {
            blocks.front().form.postsolve.outcomes = form.postsolve.outcomes;
        }
        shorten_link();
    }

    std::vector<Block<Scalar>> blocks;
    std::vector<Row> link;

    [[nodiscard]] Vector<Scalar> link_of(const Vector<Scalar>& x) const {
        Vector<Scalar> image = Vector<Scalar>::Zero(std::ssize(link));
        for (Index i = 0; i < image.size(); ++i) {
            for (const auto& [k, factor] : link[i]) {
                image(i) += factor * x(k);
            }
        }
        return image;
    }

    /// Whether a step from x changes the link by more than the rounding of both.
    [[nodiscard]] bool is_changed_by(const Vector<Scalar>& step, const Vector<Scalar>& x) const {
        return std::ranges::any_of(link, [&](const Row& row) {
            Scalar change = 0;
            double terms = 0;
            for (const auto& [k, factor] : row) {
                if (!is_zero(step(k))) {
                    change += factor * step(k);
                    terms += std::abs(tame(factor)) * (std::abs(tame(step(k))) + std::abs(tame(x(k))));
                }
            }
            return magnitude(change) > tolerance::of<Scalar>(tolerance::cancellation * terms);
        });
    }

private:
    /// Of the constraints, and then of the objectives.
    static std::vector<Row> rows_in_decisions(const StandardForm<Scalar>& form) {
        const Index m = form.program.A.rows();
        std::vector<Row> rows(static_cast<std::size_t>(m + form.objective_count()));
        for (Index k = 0; k < std::ssize(form.decisions); ++k) {
            for (typename SparseMatrix<Scalar>::InnerIterator entry(form.program.A, form.decisions[k]); entry;
                 ++entry) {
                rows[entry.row()].emplace_back(k, entry.value());
            }
            for (Index i = 0; i < form.objective_count(); ++i) {
                if (const Scalar& cost = form.program.objectives(i, form.decisions[k]); !is_zero(cost)) {
                    rows[m + i].emplace_back(k, cost);
                }
            }
        }
        return rows;
    }

    /// Those in the rows of the link from `first` on.
    [[nodiscard]] std::vector<Index> decisions_in(std::size_t first) const {
        std::vector<Index> seen;
        for (std::size_t i = first; i < link.size(); ++i) {
            for (const auto& entry : link[i]) {
                seen.push_back(entry.first);
            }
        }
        std::ranges::sort(seen);
        seen.erase(std::unique(seen.begin(), seen.end()), seen.end());
        return seen;
    }

    void add_block(const StandardForm<Scalar>& whole, const Part& part, std::vector<Index> decisions, double share) {
        std::vector<Index> columns;
        columns.reserve(decisions.size());
        for (const Index k : decisions) {
            columns.push_back(whole.decisions[k]);
        }
        StandardForm<Scalar> form = whole.with_program(program_of(part, columns, whole.program));
        for (Index j = std::ssize(part.columns); j < form.column_count(); ++j) {
            form.decisions.push_back(j);
        }
        if (!blocks.empty()) {
            form.program.objectives.rightCols(std::ssize(columns)).setZero();
        }
        // Among wide numbers a bound's rounding can matter, which only its row lets the LP see.
        form.first_fixed_column =
            !whole.conditioning.is_sensitive && !whole.conditioning.is_wide ? std::ssize(part.columns) : -1;
        form.postsolve.outcomes.shift.setZero();
        blocks.push_back({std::move(form), std::move(decisions), share});
    }

    /// Normalizes the rows and removes duplicates, which scenarios mostly are. A tiny factor could hide behind a large
    /// one, so its decision gets a row of its own.
    void shorten_link() {
        erase_where(link, [](const Row& row) { return row.empty(); });
        const auto size_of = [](const auto& entry) { return magnitude(entry.second); };
        for (std::size_t i = 0; i < link.size(); ++i) {
            const Row row = link[i];
            const Scalar least =
                size_of(std::ranges::max(row, {}, size_of)) * tolerance::of<Scalar>(1 / tolerance::far);
            for (const auto& entry : row) {
                if (size_of(entry) < least) {
                    link.push_back({entry});
                }
            }
        }
        for (Row& row : link) {
            const Scalar size = std::ranges::max(row, {}, size_of).second;
            for (auto& entry : row) {
                entry.second /= size;
            }
        }
        std::sort(link.begin(), link.end());
        link.erase(std::unique(link.begin(), link.end()), link.end());
    }
};

/// For the log.
template <Number Scalar>
std::string summary_of(const Structure<Scalar>& structure, const StandardForm<Scalar>& form) {
    std::string text = "structure: " + count_text(std::ssize(form.decisions), "decision") + ", seen through " +
                       count_text(std::ssize(structure.link), "row") + " by " +
                       count_text(std::ssize(structure.blocks), "block");
    const auto has_fewer_entries = [](const Block<Scalar>& left, const Block<Scalar>& right) {
        return left.form.program.A.nonZeros() < right.form.program.A.nonZeros();
    };
    const auto largest = std::max_element(structure.blocks.begin(), structure.blocks.end(), has_fewer_entries);
    return largest == structure.blocks.end() ? text : text + " of at most " + size_text(largest->form.program.A);
}

} // namespace setopt::detail

#pragma once

// What makes a large LP hard is mostly a few long columns, such as capacities or the first stage of a stochastic
// program, and sometimes a few long rows, such as a budget. Without them the matrix falls into blocks, or at least
// becomes very sparse.

#include <setopt/vector/detail/components.hpp>
#include <setopt/vector/detail/form/presolve_log.hpp>

#include <algorithm>
#include <iterator>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Each row and each column of a form is in the master, in one block, or a linking row.
struct Split {
    Part master;                     ///< the linking columns, with the small parts that only they touch
    std::vector<Index> linking_rows; ///< the master bounds their activities, which the blocks treat as objectives
    std::vector<Part> blocks;
    Index linking_columns = 0;

    void transfer(auto& archive) { archive(master, linking_rows, blocks, linking_columns); }

    /// Neighbouring blocks form a group, which has one cut for each query. More groups need fewer queries (Birge and
    /// Louveaux, 1988), but make the master dearer.
    [[nodiscard]] Index groups() const {
        const Index count = std::ssize(blocks);
        return std::min(count, std::clamp<Index>(count / 16, 16, 32));
    }
    [[nodiscard]] Index first_block(Index group) const { return group * std::ssize(blocks) / groups(); }
};

/// The lines of a matrix, longest first: the `most` longest, and one more.
class LongestLines {
public:
    LongestLines(std::vector<Index> lengths, Index most)
        : lengths_(std::move(lengths)), order_(first_indices(std::ssize(lengths_))) {
        const auto end = order_.begin() + std::min(most + 1, std::ssize(order_));
        std::partial_sort(order_.begin(), end, order_.end(),
                          [&](Index i, Index k) { return std::pair(lengths_[k], i) < std::pair(lengths_[i], k); });
        order_.erase(end, order_.end());
    }

    /// The counts, in ascending order, for which the first lines are more than `ratio` times as long as the rest.
    [[nodiscard]] std::vector<Index> gaps(Index ratio) const {
        std::vector<Index> counts;
        for (Index count = 1; count < std::ssize(order_); ++count) {
            if (lengths_[order_[count - 1]] > ratio * std::max<Index>(lengths_[order_[count]], 1)) {
                counts.push_back(count);
            }
        }
        return counts;
    }

    /// In ascending order.
    [[nodiscard]] std::vector<Index> first(Index count) const {
        std::vector<Index> lines(order_.begin(), order_.begin() + count);
        std::ranges::sort(lines);
        return lines;
    }

    /// Those that are far longer than the rest.
    [[nodiscard]] std::vector<Index> outliers() const {
        const std::vector<Index> counts = gaps(7);
        return first(counts.empty() ? 0 : counts.back());
    }

private:
    std::vector<Index> lengths_;
    std::vector<Index> order_;
};

class Splitter {
public:
    explicit Splitter(const StandardForm<double>& form) : form_(form), A_(form.program.A) {}

    Split find() && {
        // The values of a set problem are sums over its blocks only if no row links those.
        if (form_.decisions.empty()) {
            find_linking_rows();
        }
        split_.master.columns = form_.decisions.empty() ? find_linking_columns() : form_.decisions;
        split_.linking_columns = std::ssize(split_.master.columns);
        take_parts(components(A_, split_.master.columns, split_.linking_rows));
        return std::move(split_);
    }

private:
    using Entry = SparseMatrix<double>::InnerIterator;

    static constexpr Index most_rows = 16;
    static constexpr Index most_columns = 1000;

    void find_linking_rows() {
        std::vector<Index> lengths(static_cast<std::size_t>(A_.rows()));
        for (Index j = 0; j < A_.cols(); ++j) {
            for (Entry entry(A_, j); entry; ++entry) {
                ++lengths[entry.row()];
            }
        }
        split_.linking_rows = LongestLines(std::move(lengths), most_rows).outliers();
    }

    /// The fewest long columns without which the matrix falls apart; else all that are far longer than the rest.
    [[nodiscard]] std::vector<Index> find_linking_columns() const {
        std::vector<Index> lengths(static_cast<std::size_t>(A_.cols()));
        for (Index j = 0; j < A_.cols(); ++j) {
            lengths[j] = A_.col(j).nonZeros();
        }
        const LongestLines columns(std::move(lengths), std::min(most_columns, A_.cols() / 8));
        const auto largest_part = [&](Index count) {
            const std::vector<Part> parts = components(A_, columns.first(count), split_.linking_rows);
            return parts.empty() ? 0 : std::ranges::max_element(parts, {}, &Part::entries)->entries;
        };
        std::vector<Index> outliers = columns.outliers();
        std::vector<Index> counts = columns.gaps(1);
        counts.insert(counts.begin(), 0);
        erase_where(counts, [&](Index count) { return !outliers.empty() && count > 2 * std::ssize(outliers); });
        auto count = std::ranges::partition_point(
            counts, [&](Index own) { return 3 * largest_part(own) > A_.nonZeros() + A_.cols(); });
        if (count == counts.end()) {
            return outliers;
        }
        // Presolve can leave a few linking columns short, and each then still joins some blocks.
        Index largest = largest_part(*count);
        for (const Index most = *count * 5 / 4; count + 1 != counts.end() && count[1] <= most; ++count) {
            if (const Index before = std::exchange(largest, largest_part(count[1])); largest == before) {
                break;
            }
        }
        return columns.first(*count);
    }

    /// The master knows its own part exactly, and a block only by cuts. So it takes the small parts that are not among
    /// many alike, such as the rest of a first stage. In a set problem they must not add to the values.
    void take_parts(std::vector<Part> parts) {
        constexpr Index few_columns = 100;
        const auto has_cost = [&](Index j) { return !form_.program.objectives.col(j).isZero(0); };
        std::vector<Index> sizes(parts.size());
        std::ranges::transform(parts, sizes.begin(), &Part::entries);
        std::ranges::sort(sizes);
        Index taken = 0;
        std::vector<Index>& columns = split_.master.columns;
        std::vector<Index> other_rows = split_.linking_rows;
        for (Part& part : parts) {
            const Index alike = std::ranges::upper_bound(sizes, part.entries * 5 / 4) -
                                std::ranges::lower_bound(sizes, part.entries * 4 / 5);
            if ((alike <= 2 || alike * std::ssize(part.columns) <= few_columns) &&
                std::ssize(columns) + std::ssize(part.columns) <= split_.linking_columns + most_columns &&
                3 * (taken + part.entries) <= A_.nonZeros() &&
                (form_.decisions.empty() || std::ranges::none_of(part.columns, has_cost))) {
                columns.insert(columns.end(), part.columns.begin(), part.columns.end());
                taken += part.entries;
            } else {
                other_rows.insert(other_rows.end(), part.rows.begin(), part.rows.end());
                split_.blocks.push_back(std::move(part));
            }
        }
        split_.blocks = packed(std::move(split_.blocks));
        std::ranges::sort(other_rows);
        std::ranges::set_difference(first_indices(A_.rows()), other_rows, std::back_inserter(split_.master.rows));
    }

    const StandardForm<double>& form_;
    const SparseMatrix<double>& A_;
    Split split_;
};

/// For the log.
inline std::string summary_of(const Split& split) {
    return "decomposition: " + count_text(split.linking_columns, "linking column") + ", " +
           count_text(std::ssize(split.linking_rows), "linking row") + ", " +
           count_text(std::ssize(split.blocks), "block");
}

/// The program of a part, with the columns `shared` after its own, and the linking rows as further objectives.
inline lp::Program<double> program_of(const Part& part, const std::vector<Index>& shared, const Split& split,
                                      const lp::Program<double>& whole) {
    lp::Program<double> program = program_of(part, shared, whole);
    const Index q = whole.objectives.rows();
    program.objectives.conservativeResize(q + std::ssize(split.linking_rows), Eigen::NoChange);
    for (Index k = 0; k < program.A.cols(); ++k) {
        const Index j = k < std::ssize(part.columns) ? part.columns[k] : shared[k - std::ssize(part.columns)];
        for (Index i = q; i < program.objectives.rows(); ++i) {
            program.objectives(i, k) = whole.A.coeff(split.linking_rows[i - q], j);
        }
    }
    return program;
}

} // namespace setopt::detail

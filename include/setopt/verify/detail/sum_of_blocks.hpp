#pragma once

// Once x is fixed the constraints decompose into blocks, and F(x) + K is the Minkowski sum of K and the blocks'
// outcomes. A part that enters no objective only restricts x.

#include <setopt/core/detail/vectors.hpp>
#include <setopt/vector/detail/components.hpp>
#include <setopt/verify/detail/block_outcomes.hpp>
#include <setopt/verify/detail/separation.hpp>

#include <algorithm>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail::verification {

template <Number Field>
class SumOfBlocks {
public:
    SumOfBlocks(const SetMap& map, Scheduler& scheduler, int worker)
        : map_(map), graph_(map.graph<Field>()), generators_(in<Field>(map.generators)), scheduler_(scheduler),
          worker_(worker) {
        if (graph_.q() == 2 && map.has_interior && generators_.rows() == 2 && map.extreme_generators == 2) {
            for (const Index k : {0, 1}) {
                const Vector<Field> normal{{-generators_(k, 1), generators_(k, 0)}};
                const Field size = graph_.outcome_units().dot(normal.cwiseAbs());
                ends_.push_back(normal / (normal.dot(row_of(generators_, 1 - k)) > 0 ? size : -size));
            }
        }
        const SparseMatrix<Field> constraints = graph_.program.A.topRows(graph_.outcome_row(0));
        std::vector<Index> left_out = graph_.decisions;
        for (Index k = 0; k < generators_.rows(); ++k) {
            left_out.push_back(constraints.cols() - 1 - k);
        }
        std::vector<Part> parts = components(constraints, left_out);
        erase_where(parts, [&](const Part& part) {
            return std::ranges::none_of(part.columns, [&](Index j) { return has_cost(j); });
        });
        parts = packed(std::move(parts));
        add_blocks(parts);
        if (parts.size() > 1) {
            add_limits(parts, left_out);
        }
    }

    /// Whether many weighted sums cost less than one LP with all blocks.
    [[nodiscard]] bool is_quick() const { return blocks_.size() > 1 || !ends_.empty(); }
    [[nodiscard]] std::deque<BlockOutcomes<Field>>& all() { return blocks_; }

    void fix(const Vector<Field>& x, std::size_t weights) {
        x_ = x;
        for (BlockOutcomes<Field>& block : blocks_) {
            block.fix(x, weights);
        }
    }

    /// Whether the blocks confirm that the decision is feasible. With a single block they are not asked.
    bool confirm_decision() {
        if (!limits_ || !std::ranges::all_of(first_indices(x_.size()), [&](Index k) {
                const auto& [lower, upper] = graph_.program.columns[graph_.decisions[k]];
                return x_(k) >= lower.value_or(x_(k)) && x_(k) <= upper.value_or(x_(k));
            })) {
            return false;
        }
        limits_->fix(x_, 1);
        return limits_->is_feasible() && std::ranges::all_of(first_indices(std::ssize(blocks_)),
                                                             [&](Index b) { return started(b).is_feasible(); });
    }

    /// Minimizes w * y, and calls `visit(b, answer)` with the part of each block.
    template <class Visit>
    LpAnswer<Field> lowest(const Vector<Field>& w, double allowed_error, Visit visit) {
        const Vector<Field> none = Vector<Field>::Zero(x_.size());
        for (Index k = 0; k < generators_.rows(); ++k) {
            const Field fall = -generators_.row(k).dot(w);
            if (fall > 0 && fall > tolerance::of<Field>(tolerance::cancellation) *
                                       generators_.row(k).cwiseAbs().dot(w.cwiseAbs())) {
                return {lp::Status::unbounded, none, row_of(generators_, k), -fall};
            }
        }
        LpAnswer<Field> sum{lp::Status::optimal, x_, Vector<Field>::Zero(w.size()), 0, none};
        for (std::size_t b = 0; b < blocks_.size(); ++b) {
            const LpAnswer<Field>& part = started(b).lowest(w, allowed_error / static_cast<double>(blocks_.size()));
            if (part.status != lp::Status::optimal) {
                return {part.status, none, part.y, part.value};
            }
            sum.y += part.y;
            for (Index k = 0; k < part.slope.size(); ++k) {
                sum.slope(blocks_[b].seen[k]) += part.slope(k);
            }
            sum.error += part.error;
            sum.data_error += part.data_error;
            visit(b, part);
        }
        sum.value = w.dot(sum.y);
        scheduler_.heartbeat(worker_)(100 * std::ssize(blocks_));
        return sum;
    }

    LpAnswer<Field> lowest(const Vector<Field>& w, double allowed_error) {
        return lowest(w, allowed_error, [](std::size_t /*block*/, const LpAnswer<Field>& /*part*/) {});
    }

    /// The blocks' bases after the last weighted sum.
    [[nodiscard]] std::vector<lp::Basis> bases() {
        std::vector<lp::Basis> own;
        for (std::size_t b = 0; b < blocks_.size(); ++b) {
            if (!blocks_[b].has_front()) {
                own.resize(b);
                own.push_back(blocks_[b].basis());
            }
        }
        return own;
    }

    void start_near(const std::vector<lp::Basis>& earlier) {
        for (std::size_t b = 0; b < earlier.size(); ++b) {
            blocks_[b].start_near(earlier[b]);
        }
    }

    /// The least sum of the distances from y, each in its `unit`, starting from an outcome that has been `found`.
    /// Nothing if doubles stall, as they can among outcomes that lie very close together.
    std::optional<LpAnswer<Field>> distance(const Vector<Field>& y, const Vector<Field>& unit, LpAnswer<Field> found,
                                            double allowed_error) {
        constexpr int most_rounds = 500;
        Separation<Field> separation(y, unit, map_, scheduler_, worker_);
        Vector<Field> w;
        for (int round = 0; is_exact<Field> || round < most_rounds; ++round) {
            separation.add(found.y, found.status == lp::Status::optimal);
            const Field margin = separation.margin(allowed_error / 4);
            if (const Vector<Field> last = std::exchange(w, separation.normal()); round > 0 && w == last) {
                break;
            }
            if (found = lowest(w, allowed_error / 4); found.status == lp::Status::unbounded) {
                continue;
            }
            require_optimum(found);
            const Field rounding =
                tolerance::of<Field>(tolerance::roundings * machine_epsilon) * w.cwiseAbs().dot(y.cwiseAbs());
            if (margin - w.dot(found.y - y) <= tolerance::of<Field>(allowed_error) + rounding) {
                found.value = margin;
                found.error += separation.error();
                return found;
            }
        }
        return std::nullopt;
    }

private:
    BlockOutcomes<Field>& started(std::size_t b) {
        if (b == started_ && started_++ > 0 && blocks_[b].is_like(blocks_[b - 1])) {
            blocks_[b].start_as(blocks_[b - 1]);
        }
        return blocks_[b];
    }

    [[nodiscard]] bool has_cost(Index j) const { return !is_zero(largest_entry(graph_.program.objectives.col(j))); }

    /// The decisions' own costs go to the first block.
    void add_blocks(const std::vector<Part>& parts) {
        std::vector<Index> part_of(static_cast<std::size_t>(graph_.program.A.rows()), -1);
        for (Index b = 0; b < std::ssize(parts); ++b) {
            for (const Index i : parts[b].rows) {
                part_of[i] = b;
            }
        }
        std::vector<std::vector<Index>> seen(parts.size());
        for (Index k = 0; k < std::ssize(graph_.decisions); ++k) {
            const auto note = [&](Index b) {
                if (b >= 0 && (seen[b].empty() || seen[b].back() != k)) {
                    seen[b].push_back(k);
                }
            };
            note(has_cost(graph_.decisions[k]) ? 0 : -1);
            for (typename SparseMatrix<Field>::InnerIterator entry(graph_.program.A, graph_.decisions[k]); entry;
                 ++entry) {
                note(part_of[entry.row()]);
            }
        }
        for (std::size_t b = 0; b < parts.size(); ++b) {
            blocks_.emplace_back(graph_of(parts[b], seen[b], b == 0), seen[b], ends_, scheduler_, worker_);
        }
    }

    /// Collects the rows and columns that belong to no block.
    void add_limits(const std::vector<Part>& parts, const std::vector<Index>& left_out) {
        Part rest{first_indices(graph_.outcome_row(0)), first_indices(graph_.program.A.cols())};
        const auto strike = [](std::vector<Index>& all, const std::vector<Index>& some) {
            for (const Index k : some) {
                all[k] = -1;
            }
        };
        strike(rest.columns, left_out);
        for (const Part& part : parts) {
            strike(rest.rows, part.rows);
            strike(rest.columns, part.columns);
        }
        std::erase(rest.rows, -1);
        std::erase(rest.columns, -1);
        const std::vector<Index> all = first_indices(std::ssize(graph_.decisions));
        limits_.emplace(graph_of(rest, all, false), all, Vectors<Field>(), scheduler_, worker_);
    }

    [[nodiscard]] Graph<Field> graph_of(const Part& part, const std::vector<Index>& seen, bool with_own_costs) const {
        Graph<Field> own{{}, {}, graph_.outcome_units(), {}};
        std::vector<Index> columns;
        for (const Index k : seen) {
            own.decisions.push_back(std::ssize(part.columns) + std::ssize(columns));
            columns.push_back(graph_.decisions[k]);
        }
        own.program = program_of(part, columns, graph_.program);
        own.program.objectives.rightCols(with_own_costs ? 0 : std::ssize(columns)).setZero();
        return own;
    }

    const SetMap& map_;
    const Graph<Field>& graph_;
    Matrix<Field> generators_;
    Scheduler& scheduler_;
    int worker_;
    Vectors<Field> ends_; ///< the two normals of K, if the values are fronts in the plane
    std::deque<BlockOutcomes<Field>> blocks_;
    std::optional<BlockOutcomes<Field>> limits_; ///< the rest, if there are several blocks
    std::size_t started_ = 0;                    ///< how many blocks have a basis
    Vector<Field> x_;
};

} // namespace setopt::detail::verification

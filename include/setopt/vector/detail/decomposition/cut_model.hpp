#pragma once

// The master LP of Benders' method. It has the master's own columns x and rows, the linking rows, and for each group of
// blocks a vector that stands for its outcome, held by the cuts. It is a relaxation, so its minimum is a lower bound.

#include <setopt/vector/detail/decomposition/cut_pool.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Only one model at a time may use a pool.
class CutModel {
public:
    /// w * y <= level, for the outcome y.
    struct Cap {
        Vector<double> w;
        double level = 0;
    };

    /// With caps it has a copy of the outcomes for each. The copies share x, and each has only the cuts of its weight.
    CutModel(CutPool& pool, const Workspace<double>& space, std::vector<Cap> caps = {})
        : pool_(pool), space_(space), copies_(std::max<Index>(std::ssize(caps), 1)), columns_(pool.master.columns),
          caps_(std::move(caps)) {}

    /// Keeps x within `radius` of `centre`, in each entry.
    void confine(const Vector<double>& centre, const Vector<double>& radius) {
        for (Index j = 0; j < centre.size(); ++j) {
            const auto& [lower, upper] = pool_.master.columns[j];
            const double middle = std::clamp(centre(j), lower.value_or(-HUGE_VAL), upper.value_or(HUGE_VAL));
            set_bounds(j, {std::max(middle - radius(j), lower.value_or(-HUGE_VAL)),
                           std::min(middle + radius(j), upper.value_or(HUGE_VAL))});
        }
    }

    void release() {
        for (Index j = 0; j < pool_.master.A.cols(); ++j) {
            set_bounds(j, pool_.master.columns[j]);
        }
    }

    /// Minimizes the sum of the copies' outcomes, each under its weight. An empty weight counts as zero.
    lp::Status minimize(const Vectors<double>& weights) {
        catch_up();
        Vector<double> cost = Vector<double>::Zero(column_count());
        for (Index copy = 0; copy < std::ssize(weights); ++copy) {
            cost +=
                weights[copy].size() > 0 ? weighted_outcome(copy, weights[copy]) : Vector<double>::Zero(cost.size());
        }
        cost_size_ = std::max(largest_entry(cost), std::numeric_limits<double>::min());
        lp_->set_cost(cost / cost_size_);
        const lp::Status status = lp_->solve_roughly();
        if (status == lp::Status::optimal) {
            note_binding_cuts();
        }
        return status;
    }

    // These describe the last optimum.

    [[nodiscard]] double value() { return lp_->value() * cost_size_; }

    /// The value, less its error. Only the duals must be right for that. Among nearly parallel cuts, to make the point
    /// right too could take rationals.
    double bound() {
        const double allowed = tolerance::cut * (1 + std::abs(lp_->value()));
        const double error = lp_->certify_bound(tolerance::far * allowed);
        return (lp_->value() - error - allowed) * cost_size_;
    }

    /// It keeps the master's own rows and bounds to their rounding.
    Vector<double> exact_x() {
        const Index n = pool_.master.A.cols();
        if (!pool_.admits(lp_->point().head(n))) {
            lp_->certify(tolerance::cut * (1 + std::abs(lp_->value())));
        }
        return lp_->point().head(n);
    }

    /// The weights that the linking rows have in it.
    [[nodiscard]] Vector<double> prices() {
        return lp_->duals().segment(pool_.master.A.rows(), std::ssize(pool_.linking_bounds)) * -cost_size_;
    }

private:
    [[nodiscard]] Index first_column(Index copy, Index group) const {
        return pool_.master.A.cols() + (copy * pool_.groups + group) * std::ssize(pool_.live);
    }
    [[nodiscard]] Index column_count() const { return first_column(copies_, 0); }

    /// The factors of the columns in w * y. Where w is short, the linking rows have no weight.
    [[nodiscard]] Vector<double> weighted_outcome(Index copy, const Vector<double>& w) const {
        Vector<double> all = Vector<double>::Zero(pool_.master.objectives.rows());
        all.head(w.size()) = w;
        Vector<double> factors = Vector<double>::Zero(column_count());
        factors.head(pool_.master.A.cols()) = pool_.master.objectives.transpose() * all;
        for (Index group = 0; group < pool_.groups; ++group) {
            factors.segment(first_column(copy, group), std::ssize(pool_.live)) = all(pool_.live);
        }
        return factors;
    }

    void set_bounds(Index j, const Bounds<double>& bounds) {
        if (bounds != std::exchange(columns_[j], bounds) && lp_) {
            lp_->set_column_bounds(j, bounds);
        }
    }

    /// Calls `take(row, bounds)` for the cut in each copy that has it.
    void for_rows_of(const BlockCut& cut, auto take) const {
        const double size = std::max({largest_entry(cut.slope), largest_entry(cut.weights), machine_epsilon});
        for (Index copy = 0; copy < copies_; ++copy) {
            if (!caps_.empty() && !is_near(normalized(caps_[copy].w(pool_.live)), cut.weights, tolerance::residue)) {
                continue;
            }
            SparseVector<double> row = Vector<double>(cut.slope / -size).sparseView();
            row.conservativeResize(column_count());
            for (Index i = 0; i < cut.weights.size(); ++i) {
                if (cut.weights(i) != 0) {
                    row.insertBack(first_column(copy, cut.group) + i) = cut.weights(i) / size;
                }
            }
            take(row, Bounds<double>::at_least(cut.height / size));
        }
    }

    /// A back end gets only the cuts that it needs (lazy_rows.hpp), and never returns one. So the LP is built anew once
    /// it has been given many.
    void catch_up() {
        if (!lp_ || added_ > 4 * pool_.groups * copies_ + pool_.master.A.cols()) {
            build(drop_idle_cuts(lp_ ? lp_->basis() : lp::Basis()));
        }
        for (; known_ < pool_.cuts.size(); ++known_) {
            for_rows_of(pool_.cuts[known_], [&](const auto& row, const auto& bounds) {
                lp_->add_row(row, bounds);
                cut_of_row_.push_back(known_);
                ++added_;
            });
        }
    }

    /// Keeps the pool to a size at which the LP is quickly built. Returns the basis without the rows of those cuts.
    lp::Basis drop_idle_cuts(lp::Basis basis) {
        const auto most = static_cast<double>(40 * pool_.groups * copies_ + 20 * pool_.master.A.cols());
        std::vector<double> times;
        for (const BlockCut& cut : pool_.cuts) {
            times.push_back(static_cast<double>(cut.used));
        }
        if (static_cast<double>(times.size()) <= most) {
            return basis;
        }
        const double oldest = quantile(times, 1 - most / static_cast<double>(times.size()));
        const auto places = basis.end() - (basis.empty() ? 0 : std::ssize(cut_of_row_));
        for (Index row = 0; row < basis.end() - places; ++row) {
            if (places[row] != lp::Place::basic) {
                pool_.cuts[cut_of_row_[row]].used = pool_.clock;
            }
        }
        const auto is_idle = [&](const BlockCut& cut) { return static_cast<double>(cut.used) < oldest; };
        lp::Basis kept(basis.begin(), places);
        for (Index row = 0; row < basis.end() - places; ++row) {
            if (!is_idle(pool_.cuts[cut_of_row_[row]])) {
                kept.push_back(places[row]);
            }
        }
        erase_where(pool_.cuts, is_idle);
        return kept;
    }

    void build(lp::Basis basis) {
        lp::Program<double> program{{}, pool_.master.rows, columns_, Matrix<double>(0, column_count())};
        program.columns.resize(static_cast<std::size_t>(column_count()));
        std::vector<Eigen::Triplet<double>> entries;
        for (Index j = 0; j < pool_.master.A.cols(); ++j) {
            for (SparseMatrix<double>::InnerIterator entry(pool_.master.A, j); entry; ++entry) {
                entries.emplace_back(entry.row(), j, entry.value());
            }
        }
        const auto add_row = [&](const SparseVector<double>& row, const Bounds<double>& bounds) {
            for (SparseVector<double>::InnerIterator entry(row); entry; ++entry) {
                entries.emplace_back(std::ssize(program.rows), entry.index(), entry.value());
            }
            program.rows.push_back(bounds);
        };
        const Index outcomes = pool_.master.objectives.rows();
        const Index q = outcomes - std::ssize(pool_.linking_bounds);
        for (Index copy = 0; copy < copies_; ++copy) {
            for (Index i = q; i < outcomes; ++i) {
                add_row(weighted_outcome(copy, Vector<double>::Unit(outcomes, i)).sparseView(),
                        pool_.linking_bounds[i - q]);
            }
            if (!caps_.empty()) {
                add_row(weighted_outcome(copy, caps_[copy].w).sparseView(), Bounds<double>::at_most(caps_[copy].level));
            }
        }
        const Index first_cut = std::ssize(program.rows);
        cut_of_row_.clear();
        for (known_ = 0; known_ < pool_.cuts.size(); ++known_) {
            for_rows_of(pool_.cuts[known_], add_row);
            cut_of_row_.resize(program.rows.size() - first_cut, known_);
        }
        program.A = from_triplets(std::ssize(program.rows), column_count(), entries);
        lp_.emplace(program, space_, first_cut);
        if (!basis.empty()) {
            basis.resize(program.columns.size() + program.rows.size(), lp::Place::basic);
            lp_->set_basis(basis);
        }
        added_ = 0;
    }

    void note_binding_cuts() {
        const Vector<double>& duals = lp_->duals();
        ++pool_.clock;
        for (Index row = 0; row < std::ssize(cut_of_row_); ++row) {
            if (duals(duals.size() - std::ssize(cut_of_row_) + row) != 0) {
                pool_.cuts[cut_of_row_[row]].used = pool_.clock;
            }
        }
    }

    CutPool& pool_;
    const Workspace<double> space_;
    Index copies_;
    std::vector<Bounds<double>> columns_; ///< the bounds of x
    std::vector<Cap> caps_;

    std::optional<ScalarLp<double>> lp_;
    std::vector<std::size_t> cut_of_row_; ///< for the LP's last rows
    std::size_t known_ = 0;               ///< so many cuts of the pool
    Index added_ = 0;                     ///< rows, since the LP was built
    double cost_size_ = 1;
};

} // namespace setopt::detail

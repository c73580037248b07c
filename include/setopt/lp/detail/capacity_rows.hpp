#pragma once

#include <setopt/lp/detail/handle.hpp>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

namespace setopt::detail {

/// An LP whose last columns are always fixed. A row with just one other column, such as output <= capacity, is then a
/// bound on that column. The back end gets it as one, and so has a far smaller basis.
class CapacityRows final : public LpHandle<double> {
public:
    using Factory = std::function<std::unique_ptr<LpHandle<double>>(const lp::Program<double>&)>;

    /// The columns from `first_fixed` on must be fixed before each solve. With few such rows it is the back end itself.
    static std::unique_ptr<LpHandle<double>> wrap(const lp::Program<double>& program, Index first_fixed,
                                                  const lp::Settings& settings, const Factory& make) {
        std::vector<int> counts(program.rows.size());
        for (Index j = 0; j < first_fixed; ++j) {
            for (Entry entry(program.A, j); entry; ++entry) {
                ++counts[entry.row()];
            }
        }
        if (5 * std::ranges::count(counts, 1) <= std::ssize(counts)) {
            return make(program);
        }
        return std::unique_ptr<LpHandle<double>>(new CapacityRows(program, first_fixed, counts, settings, make));
    }

    void set_cost(const Vector<double>& cost) override {
        lp_->set_cost(cost_ = cost);
        weights_.resize(0);
    }

    void set_weights(const Vector<double>& weights) override { lp_->set_weights(weights_ = weights); }

    void set_column_bounds(Index column, const Bounds<double>& bounds) override {
        program_.columns[column] = bounds;
        lp_->set_column_bounds(column, bounds);
        is_stale_ = true;
    }

    void set_row_bounds(Index row, const Bounds<double>& bounds) override {
        program_.rows[row] = bounds;
        own_row_[row] >= 0 ? lp_->set_row_bounds(own_row_[row], bounds) : void(is_stale_ = true);
    }

    void add_row(const SparseVector<double>& /*row*/, const Bounds<double>& /*bounds*/) override {
        throw Error("an LP with capacity rows cannot grow");
    }

    lp::Status solve() override {
        pass_on_bounds();
        return crossing_ > tolerance::lp_doubt * settings_.feasibility ? lp::Status::infeasible : lp_->solve();
    }

    double value() override { return lp_->value(); }
    const Vector<double>& point() override { return lp_->point(); }
    const Vector<double>& ray() override { return lp_->ray(); }

    /// A row that sets the bound at which a column stands takes over its reduced cost.
    const Vector<double>& duals() override {
        const Vector<double>& own = lp_->duals();
        const Vector<double>& u = lp_->point();
        duals_.resize(std::ssize(own_row_));
        std::transform(own_row_.begin(), own_row_.end(), duals_.data(), [&](Index i) { return i < 0 ? 0 : own(i); });
        for (const Limited& limited : limited_) {
            const bool is_at_lower = limited.lower.row >= 0 && u(limited.column) == limited.lower.bound;
            const bool is_at_upper = limited.upper.row >= 0 && u(limited.column) == limited.upper.bound;
            if (const double cost = is_at_lower || is_at_upper ? reduced_cost(limited.column) : 0;
                cost > 0 ? is_at_lower : cost < 0 && is_at_upper) {
                const Limit& limit = cost > 0 ? limited.lower : limited.upper;
                duals_(limit.row) = cost / limit.factor;
            }
        }
        return duals_;
    }

    lp::Basis basis() override {
        lp::Basis whole = lp_->basis();
        if (whole.empty()) {
            return whole;
        }
        const lp::Basis rows(whole.begin() + columns(), whole.end());
        whole.resize(program_.columns.size());
        for (const Index i : own_row_) {
            whole.push_back(i < 0 ? lp::Place::basic : rows[i]);
        }
        for (const Limited& limited : limited_) {
            lp::Place& place = whole[limited.column];
            const Limit& limit = place == lp::Place::at_lower ? limited.lower : limited.upper;
            if ((place == lp::Place::at_lower || place == lp::Place::at_upper) && limit.row >= 0) {
                whole[columns() + limit.row] = across(std::exchange(place, lp::Place::basic), limit.factor);
            }
        }
        return whole;
    }

    /// One in which two such rows, or a row and a bound, hold the same column is ignored.
    void set_basis(const lp::Basis& whole) override {
        if (whole.empty()) {
            return;
        }
        pass_on_bounds();
        lp::Basis own(whole.begin(), whole.begin() + columns());
        for (Index i = 0; i < std::ssize(own_row_); ++i) {
            if (own_row_[i] >= 0) {
                own.push_back(whole[columns() + i]);
            }
        }
        for (const Capacity& capacity : capacities_) {
            if (const lp::Place place = whole[columns() + capacity.row]; place != lp::Place::basic) {
                own[limited_[capacity.limited].column] = across(place, capacity.factor);
            }
        }
        if (std::ranges::count(own, lp::Place::basic) == std::ssize(own) - columns()) {
            lp_->set_basis(own);
        }
    }

    double estimated_error(const DataLimits& limits) override {
        return lp_->estimated_error({std::max(limits.reach, reach_), limits.bound_relaxation, limits.cost_relaxation}) +
               ErrorModel{limits, reach_}.of_violation(crossing_);
    }

    double drift() override { return lp_->drift(); }
    std::optional<lp::Status> tighten(const DataLimits& limits) override { return lp_->tighten(limits); }
    [[nodiscard]] bool can_advance() const override { return lp_->can_advance(); }

    bool advance(Vector<double>& weights, const Vector<double>& goal) override {
        const bool has_moved = lp_->advance(weights, goal);
        weights_ = weights;
        return has_moved;
    }

private:
    using Entry = SparseMatrix<double>::InnerIterator;

    /// A row with one column that is not fixed.
    struct Capacity {
        Index row;
        std::size_t limited;
        double factor;
    };

    /// The tightest bound on one side of a column, and the row that sets it, if one does.
    struct Limit {
        double bound = 0;
        Index row = -1;
        double factor = 1;
    };

    struct Limited {
        Index column;
        Limit lower = {};
        Limit upper = {};
    };

    CapacityRows(const lp::Program<double>& program, Index first_fixed, const std::vector<int>& counts,
                 const lp::Settings& settings, const Factory& make)
        : program_(program), first_fixed_(first_fixed), settings_(settings), cost_(Vector<double>::Zero(columns())) {
        lp::Program<double> part{{}, {}, program.columns, program.objectives};
        for (std::size_t i = 0; i < counts.size(); ++i) {
            own_row_.push_back(counts[i] == 1 ? -1 : std::ssize(part.rows));
            if (counts[i] != 1) {
                part.rows.push_back(program.rows[i]);
            }
        }
        std::vector<Eigen::Triplet<double>> entries;
        for (Index j = 0; j < columns(); ++j) {
            for (Entry entry(program.A, j); entry; ++entry) {
                if (own_row_[entry.row()] >= 0) {
                    entries.emplace_back(own_row_[entry.row()], j, entry.value());
                } else if (j < first_fixed) {
                    if (limited_.empty() || limited_.back().column != j) {
                        limited_.push_back({j});
                    }
                    capacities_.push_back({entry.row(), limited_.size() - 1, entry.value()});
                }
            }
        }
        part.A = from_triplets(std::ssize(part.rows), columns(), entries);
        lp_ = make(part);
    }

    [[nodiscard]] Index columns() const { return program_.A.cols(); }

    /// From the side of a column to that of its row, and back.
    static lp::Place across(lp::Place place, double factor) {
        return (place == lp::Place::at_lower) == (factor > 0) ? lp::Place::at_lower : lp::Place::at_upper;
    }

    /// The duals of the capacity rows must still be zero.
    [[nodiscard]] double reduced_cost(Index column) const {
        double cost = weights_.size() > 0 ? weights_.dot(program_.objectives.col(column)) : cost_(column);
        for (Entry entry(program_.A, column); entry; ++entry) {
            cost -= duals_(entry.row()) * entry.value();
        }
        return cost;
    }

    void pass_on_bounds() {
        if (!std::exchange(is_stale_, false)) {
            return;
        }
        Vector<double> taken = Vector<double>::Zero(program_.A.rows());
        for (Index j = first_fixed_; j < columns(); ++j) {
            taken += program_.A.col(j) * program_.columns[j].lower.value_or(0);
        }
        for (Limited& limited : limited_) {
            const auto& [lower, upper] = program_.columns[limited.column];
            limited = {limited.column, {lower.value_or(-HUGE_VAL)}, {upper.value_or(HUGE_VAL)}};
        }
        for (const auto& [row, place, factor] : capacities_) {
            const auto& [lower, upper] = program_.rows[row];
            const double one = (lower.value_or(-HUGE_VAL) - taken(row)) / factor;
            const double other = (upper.value_or(HUGE_VAL) - taken(row)) / factor;
            Limited& limited = limited_[place];
            limited.lower =
                std::min(one, other) > limited.lower.bound ? Limit{std::min(one, other), row, factor} : limited.lower;
            limited.upper =
                std::max(one, other) < limited.upper.bound ? Limit{std::max(one, other), row, factor} : limited.upper;
        }
        crossing_ = 0;
        reach_ = 1;
        for (auto& [column, lower, upper] : limited_) {
            // Rounding can make two bounds cross. The column's own is then kept.
            if (lower.bound > upper.bound) {
                crossing_ = std::max(crossing_, lower.bound - upper.bound);
                lower.bound = upper.bound = lower.row < 0 ? lower.bound : upper.bound;
            }
            for (const Limit* limit : {&lower, &upper}) {
                reach_ = limit->row >= 0 ? std::max(reach_, std::abs(limit->bound)) : reach_;
            }
            const auto finite = [](double bound) { return std::isfinite(bound) ? std::optional(bound) : std::nullopt; };
            lp_->set_column_bounds(column, {finite(lower.bound), finite(upper.bound)});
        }
        beat(settings_.heartbeat, 20 * capacities_.size());
    }

    lp::Program<double> program_;
    Index first_fixed_;
    lp::Settings settings_;
    std::vector<Index> own_row_; ///< each row's number in the back end, or -1
    std::vector<Capacity> capacities_;
    std::vector<Limited> limited_;
    std::unique_ptr<LpHandle<double>> lp_;

    bool is_stale_ = true; ///< the back end's bounds are not those of the fixed columns
    double crossing_ = 0;  ///< the most by which a lower bound has passed an upper one
    double reach_ = 1;     ///< the largest bound that a row sets
    Vector<double> cost_;
    Vector<double> weights_; ///< in place of the cost, unless it is empty
    Vector<double> duals_;
};

} // namespace setopt::detail

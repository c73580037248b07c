#pragma once

#include <setopt/lp/detail/algebra/compressed_matrix.hpp>
#include <setopt/lp/detail/handle.hpp>
#include <setopt/lp/detail/row_tree.hpp>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Whether the rows are so many, and the columns so few, that a pivot costs more than a search in a tree of the rows.
inline bool is_tall(const lp::Program<double>& program) {
    return program.A.cols() > 0 && program.A.cols() <= 4 && program.A.rows() >= 1000;
}

/// An LP with far more rows than can bind. Its back end gets a row only once an answer has broken it.
class LazyRows final : public LpHandle<double> {
public:
    using Factory = std::function<std::unique_ptr<LpHandle<double>>(const lp::Program<double>&)>;

    /// The first `eager` rows are passed on at once. With `uses_tree`, rows that no longer bind are also taken back, so
    /// that no step looks at all rows.
    LazyRows(const lp::Program<double>& program, Index eager, const lp::Settings& settings, Factory make,
             bool uses_tree = false)
        : columns_(program.A.cols()), bounds_(program.rows), own_row_(program.rows.size(), -1), settings_(settings),
          make_(std::move(make)), part_{{}, {}, program.columns, program.objectives} {
        simplex::CompressedMatrix<double> by_column;
        for (Index j = 0; j < columns_; ++j) {
            by_column.append(SparseMatrix<double>::InnerIterator(program.A, j));
        }
        rows_.transpose(by_column, static_cast<int>(program.A.rows()));
        if (uses_tree) {
            tree_.emplace(Matrix<double>(program.A), bounds_);
        }
        hold_only(first_indices(eager));
    }

    void set_cost(const Vector<double>& cost) override {
        cost_ = cost;
        is_weighted_ = false;
        pass_on_cost();
    }

    void set_weights(const Vector<double>& weights) override {
        cost_ = weights;
        is_weighted_ = true;
        pass_on_cost();
    }

    void set_column_bounds(Index column, const Bounds<double>& bounds) override {
        lp_->set_column_bounds(column, bounds);
        part_.columns[column] = bounds;
    }

    void set_row_bounds(Index row, const Bounds<double>& bounds) override {
        bounds_[row] = bounds;
        if (own_row_[row] >= 0) {
            lp_->set_row_bounds(own_row_[row], bounds);
        }
        if (tree_ && row < first_added_) {
            tree_->admit(row, bounds);
        }
    }

    void add_row(const SparseVector<double>& row, const Bounds<double>& bounds) override {
        rows_.append(SparseVector<double>::InnerIterator(row));
        bounds_.push_back(bounds);
        own_row_.push_back(-1);
        lasting_.insert(std::ssize(own_row_) - 1);
        pass_on(std::ssize(own_row_) - 1);
    }

    lp::Status solve() override {
        if (tree_ && std::ssize(held_) > 8 * columns_ + std::ssize(lasting_)) {
            take_back_slack_rows();
        }
        const lp::Status status = solve_without_broken_rows();
        if (status != lp::Status::unbounded) {
            return status;
        }
        // A ray that breaks no row proves nothing unless all rows can hold.
        lp_->set_cost(Vector<double>::Zero(columns_));
        const lp::Status feasibility = solve_without_broken_rows();
        pass_on_cost();
        return feasibility == lp::Status::optimal ? solve_without_broken_rows() : feasibility;
    }

    double value() override { return lp_->value(); }
    const Vector<double>& point() override { return lp_->point(); }
    const Vector<double>& ray() override { return lp_->ray(); }

    const Vector<double>& duals() override {
        const Vector<double>& own = lp_->duals();
        duals_.resize(std::ssize(own_row_));
        std::transform(own_row_.begin(), own_row_.end(), duals_.data(), [&](Index i) { return i < 0 ? 0 : own(i); });
        return duals_;
    }

    lp::Basis basis() override {
        const lp::Basis own = lp_->basis();
        if (own.empty()) {
            return {};
        }
        lp::Basis whole(columns_ + own_row_.size());
        lp::Place* place = std::copy_n(own.data(), columns_, whole.data());
        for (const Index i : own_row_) {
            *place++ = i < 0 ? lp::Place::basic : own[columns_ + i];
        }
        return whole;
    }

    void set_basis(const lp::Basis& whole) override {
        if (whole.empty()) {
            return;
        }
        for (Index row = 0; row < std::ssize(own_row_); ++row) {
            if (own_row_[row] < 0 && whole[columns_ + row] != lp::Place::basic) {
                pass_on(row);
            }
        }
        lp::Basis own(columns_ + held_.size());
        std::copy_n(whole.data(), columns_, own.data());
        for (Index row = 0; row < std::ssize(own_row_); ++row) {
            if (own_row_[row] >= 0) {
                own[columns_ + own_row_[row]] = whole[columns_ + row];
            }
        }
        lp_->set_basis(own);
    }

    double estimated_error(const DataLimits& limits) override {
        return lp_->estimated_error(limits) + ErrorModel{limits}.of_violation(overlooked_);
    }

    double drift() override { return lp_->drift(); }

    /// Its pivots may follow an edge that only a row which is held back ends.
    std::optional<lp::Status> tighten(const DataLimits& limits) override {
        std::optional<lp::Status> status = lp_->tighten(limits);
        while (status && breaks_rows(*status)) {
            const lp::Status loose = solve_without_broken_rows();
            status = loose == lp::Status::optimal ? lp_->tighten(limits).value_or(loose) : loose;
        }
        return status;
    }

private:
    void pass_on_cost() { is_weighted_ ? lp_->set_weights(cost_) : lp_->set_cost(cost_); }

    void pass_on(Index row) {
        SparseVector<double> entries(columns_);
        rows_.for_each(static_cast<int>(row), [&](int j, double value) { entries.insertBack(j) = value; });
        lp_->add_row(entries, bounds_[row]);
        own_row_[row] = std::ssize(held_);
        held_.push_back(row);
    }

    /// On a new back end.
    void hold_only(std::vector<Index> rows) {
        for (const Index row : std::exchange(held_, std::move(rows))) {
            own_row_[row] = -1;
        }
        std::vector<Eigen::Triplet<double>> entries;
        part_.rows.clear();
        for (const Index row : held_) {
            own_row_[row] = std::ssize(part_.rows);
            part_.rows.push_back(bounds_[row]);
            rows_.for_each(static_cast<int>(row),
                           [&](int j, double value) { entries.emplace_back(own_row_[row], j, value); });
        }
        part_.A = from_triplets(std::ssize(held_), columns_, entries);
        lp_ = make_(part_);
        part_.A = {};
    }

    void take_back_slack_rows() {
        const lp::Basis before = lp_->basis();
        std::vector<Index> kept;
        lp::Basis basis(before.begin(), before.begin() + (before.empty() ? 0 : columns_));
        for (const Index row : held_) {
            const lp::Place place = before.empty() ? lp::Place::basic : before[columns_ + own_row_[row]];
            if (place != lp::Place::basic || lasting_.contains(row)) {
                kept.push_back(row);
                basis.push_back(place);
            }
        }
        hold_only(std::move(kept));
        lp_->set_basis(before.empty() ? before : basis);
        pass_on_cost();
    }

    lp::Status solve_without_broken_rows() {
        lp::Status status = lp_->solve();
        while (breaks_rows(status)) {
            status = lp_->solve();
        }
        return status;
    }

    /// Whether the answer of this status does. Some of them are then passed on.
    bool breaks_rows(lp::Status status) {
        return (status == lp::Status::optimal && pass_on_broken(lp_->point(), false)) ||
               (status == lp::Status::unbounded && pass_on_broken(lp_->ray(), true));
    }

    /// Rows that end in the same column mostly break together, so only the worst of them is passed on.
    bool pass_on_broken(const Vector<double>& u, bool is_ray) {
        std::vector<Indexed<double>> worst(static_cast<std::size_t>(columns_) + 1, {-1, settings_.feasibility});
        overlooked_ = 0;
        const auto visit = [&](Index row) {
            if (own_row_[row] >= 0) {
                return;
            }
            double activity = 0;
            int end = 0;
            rows_.for_each(static_cast<int>(row), [&](int j, double value) {
                activity += value * u(j);
                end = j + 1;
            });
            const auto& [lower, upper] = bounds_[row];
            const double excess =
                std::max(lower ? (is_ray ? 0 : *lower) - activity : 0, upper ? activity - (is_ray ? 0 : *upper) : 0);
            overlooked_ = std::max(overlooked_, excess);
            if (excess > worst[end].value) {
                worst[end] = {row, excess};
            }
        };
        for (Index row = 0; !tree_ && row < rows_.size(); ++row) {
            visit(row);
        }
        beat(settings_.heartbeat, tree_ ? 50 * tree_->search(u, is_ray, overlooked_, visit) : Index{rows_.entries()});
        const std::size_t before = held_.size();
        for (const auto& [row, excess] : worst) {
            if (row >= 0) {
                pass_on(row);
            }
            if (row >= 0 && is_ray) {
                lasting_.insert(row);
            }
        }
        return held_.size() > before;
    }

    Index columns_;
    simplex::CompressedMatrix<double> rows_;
    std::vector<Bounds<double>> bounds_;
    std::vector<Index> own_row_; ///< each row's number in the back end, or -1
    std::vector<Index> held_;    ///< the rows of the back end
    /// Never taken back: added rows, which the tree does not know, and those that have ended a ray. Along an edge that
    /// seems endless, the back end would take a slight fall of the cost for rounding.
    std::set<Index> lasting_;
    Index first_added_ = std::ssize(bounds_);
    std::optional<RowTree> tree_;
    double overlooked_ = 0; ///< the most by which the last answer breaks a row that is held back
    lp::Settings settings_;
    Factory make_;
    lp::Program<double> part_; ///< its columns are up to date
    Vector<double> cost_ = Vector<double>::Zero(columns_);
    bool is_weighted_ = false; ///< `cost_` holds weights
    std::unique_ptr<LpHandle<double>> lp_;
    Vector<double> duals_;
};

} // namespace setopt::detail

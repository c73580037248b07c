#pragma once

#include <setopt/lp/detail/algebra/compressed_matrix.hpp>
#include <setopt/lp/detail/handle.hpp>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

namespace setopt::detail {

/// An LP with far more rows than can bind. Its back end gets a row only once an answer has broken it.
class LazyRows final : public LpHandle<double> {
public:
    using Factory = std::function<std::unique_ptr<LpHandle<double>>(const lp::Program<double>&)>;

    /// The first `eager` rows are passed on at once.
    LazyRows(const lp::Program<double>& program, Index eager, const lp::Settings& settings, const Factory& make)
        : columns_(program.A.cols()), bounds_(program.rows), own_row_(program.rows.size(), -1), settings_(settings) {
        const lp::Program<double> part{
            program.A.topRows(eager), {bounds_.begin(), bounds_.begin() + eager}, program.columns, program.objectives};
        simplex::CompressedMatrix<double> by_column;
        for (Index j = 0; j < columns_; ++j) {
            by_column.append(SparseMatrix<double>::InnerIterator(program.A, j));
        }
        rows_.transpose(by_column, static_cast<int>(program.A.rows()));
        lp_ = make(part);
        for (; passed_ < eager; ++passed_) {
            own_row_[passed_] = passed_;
        }
    }

    void set_cost(const Vector<double>& cost) override { lp_->set_cost(cost); }
    void set_weights(const Vector<double>& weights) override { lp_->set_weights(weights); }
    void set_column_bounds(Index column, const Bounds<double>& bounds) override {
        lp_->set_column_bounds(column, bounds);
    }

    void set_row_bounds(Index row, const Bounds<double>& bounds) override {
        if (own_row_[row] >= 0) {
            lp_->set_row_bounds(own_row_[row], bounds);
        } else {
            bounds_[row] = bounds;
        }
    }

    void add_row(const SparseVector<double>& row, const Bounds<double>& bounds) override {
        lp_->add_row(row, bounds);
        own_row_.push_back(passed_++);
    }

    lp::Status solve() override {
        while (true) {
            const lp::Status status = lp_->solve();
            if (status == lp::Status::optimal && pass_on_broken(lp_->point(), false)) {
                continue;
            }
            // A ray that breaks no row proves nothing unless all rows can hold.
            if (status != lp::Status::unbounded || !(pass_on_broken(lp_->ray(), true) || pass_on_all())) {
                return status;
            }
        }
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
        lp::Basis own(columns_ + passed_);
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

    std::optional<lp::Status> tighten(const DataLimits& limits) override {
        const std::optional<lp::Status> status = lp_->tighten(limits);
        return status == lp::Status::optimal && pass_on_broken(lp_->point(), false) ? solve() : status;
    }

private:
    void pass_on(Index row) {
        SparseVector<double> entries(columns_);
        rows_.for_each(static_cast<int>(row), [&](int j, double value) { entries.insertBack(j) = value; });
        lp_->add_row(entries, bounds_[row]);
        own_row_[row] = passed_++;
    }

    bool pass_on_all() {
        const Index before = passed_;
        for (Index row = 0; row < rows_.size(); ++row) {
            if (own_row_[row] < 0) {
                pass_on(row);
            }
        }
        return passed_ > before;
    }

    /// Rows that end in the same column mostly break together, so only the worst of them is passed on.
    bool pass_on_broken(const Vector<double>& u, bool is_ray) {
        std::vector<Indexed<double>> worst(static_cast<std::size_t>(columns_) + 1, {-1, settings_.feasibility});
        overlooked_ = 0;
        for (Index row = 0; row < rows_.size(); ++row) {
            if (own_row_[row] >= 0) {
                continue;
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
        }
        if (settings_.heartbeat != nullptr) {
            (*settings_.heartbeat)(rows_.entries());
        }
        const Index before = passed_;
        for (const auto& [row, excess] : worst) {
            if (row >= 0) {
                pass_on(row);
            }
        }
        return passed_ > before;
    }

    Index columns_;
    simplex::CompressedMatrix<double> rows_;
    std::vector<Bounds<double>> bounds_; ///< up to date for the rows that are held back
    std::vector<Index> own_row_;         ///< each row's number in the back end, or -1
    Index passed_ = 0;
    double overlooked_ = 0; ///< the most by which the last answer breaks a row that is held back
    lp::Settings settings_;
    std::unique_ptr<LpHandle<double>> lp_;
    Vector<double> duals_;
};

} // namespace setopt::detail

#pragma once

#include <setopt/lp/detail/factorization/elimination.hpp>
#include <setopt/lp/detail/simplex/engine.hpp>

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace setopt::detail::simplex {

/// A sparse LU factorization of a basis B, with Forrest and Tomlin's update.
///
/// Vectors are numbered by elimination step while they are solved for. An update appends a step and gives the one it
/// replaces an inverse pivot of zero, which wipes out whatever reaches it, so nothing is ever deleted from U.
template <Number Scalar>
class Factor {
public:
    /// If the heartbeat throws, only `factor` may follow.
    explicit Factor(Heartbeat* heartbeat) { x_.heartbeat = heartbeat; }

    /// Factors the matrix of the `chosen` lines. It is ready only if no repairs are returned.
    std::vector<Repair> factor(const CompressedMatrix<Scalar>& lines, const std::vector<int>& chosen) {
        size_ = size_of(chosen);
        factor_operations_ = elimination_.run(lines, chosen, base_, x_.heartbeat);
        operations_ += factor_operations_;
        update_operations_ = 0;
        invert(base_.rows, step_of_row_);
        invert(base_.columns, step_of_position_);
        if (size_of(base_.rows) < size_) {
            return repairs();
        }
        base_.lower.renumber(step_of_row_);
        base_.upper.renumber(step_of_position_);
        lower_by_row_.transpose(base_.lower, size_);
        upper_by_column_.transpose(base_.upper, size_);
        base_.lower.seal();
        lower_by_row_.seal();
        base_.upper.seal(base_.inverse_pivots.data());
        upper_by_column_.seal(base_.inverse_pivots.data());
        spikes_.clear();
        etas_.clear();
        replaced_.clear();
        if (std::exchange(solving_, false) || size_of(x_.values) < size_ + most_updates() + word_bits) {
            x_.resize(size_ + most_updates() + word_bits);
        }
        return {};
    }

    /// FTRAN: replaces `vector`, by rows, with B^-1 `vector`, by positions. `entering` marks the next `update`'s
    /// column.
    void solve(WorkVector<Scalar>& vector, bool entering = false) {
        Scalar* x = load(vector, step_of_row_);
        operations_ += base_.lower.template sweep<true>(x_);
        for (int k = 0; k < updates(); ++k) {
            x_.set(size_ + k, etas_.dot(k, x));
            x[replaced_[k]] = 0;
        }
        if (entering) {
            keep(spike_);
        }
        for (int step = steps() - 1; step >= size_; --step) {
            x[step] *= base_.inverse_pivots[step];
            if (!is_noise(x[step])) {
                x_.add_line(spikes_, step - size_, -x[step]);
            }
        }
        operations_ += upper_by_column_.template sweep<false>(x_);
        divide();
        unload(vector, base_.columns, step_of_position_);
    }

    /// BTRAN: the same with B^-T, from positions to rows. `leaving` marks the unit vector of the next `update`.
    void solve_transposed(WorkVector<Scalar>& vector, bool leaving = false) {
        Scalar* x = load(vector, step_of_position_);
        operations_ += base_.upper.template sweep<true>(x_);
        divide();
        for (int step = size_; step < steps(); ++step) {
            if (const Scalar& inverse = base_.inverse_pivots[step]; !is_zero(inverse)) {
                x_.set(step, (x[step] - spikes_.dot(step - size_, x)) * inverse);
            }
        }
        if (leaving) {
            keep(eta_);
        }
        for (int step = steps() - 1; step >= size_; --step) {
            if (!is_noise(x[step])) {
                x_.add_line(etas_, step - size_, x[step]);
            }
            x[step] = 0;
        }
        operations_ += lower_by_row_.template sweep<false>(x_);
        unload(vector, base_.rows, step_of_row_);
    }

    /// Puts the entering column at `position`, where its solution has the entry `pivot`.
    void update(int position, const Scalar& pivot) {
        assert(!is_zero(pivot));
        const int old = std::exchange(step_of_position_[position], steps());
        base_.inverse_pivots[old] = 0;
        if (old < size_) {
            base_.upper.scale(old, 0);
            upper_by_column_.scale(old, 0);
        }
        base_.inverse_pivots.push_back(Scalar(1) / pivot);
        base_.columns.push_back(position);
        replaced_.push_back(old);
        spikes_.append(spike_, 0);
        etas_.append(eta_, 0);
    }

    /// Whether the updates have by now cost more than a new factorization.
    [[nodiscard]] bool is_worn() const {
        return updates() >= most_updates() || update_operations_ > factor_operations_;
    }

    std::int64_t take_operations() { return std::exchange(operations_, 0); }

private:
    [[nodiscard]] int most_updates() const { return std::max(250, size_ / 32); }
    [[nodiscard]] int updates() const { return size_of(replaced_); }
    [[nodiscard]] int steps() const { return size_ + updates(); }

    void invert(const std::vector<int>& order, std::vector<int>& inverse) const {
        inverse.assign(size_, -1);
        for (int step = 0; step < size_of(order); ++step) {
            inverse[order[step]] = step;
        }
    }

    [[nodiscard]] std::vector<Repair> repairs() const {
        std::vector<Repair> found;
        for (int position = 0, row = 0; position < size_; ++position) {
            if (step_of_position_[position] < 0) {
                while (step_of_row_[row] >= 0) {
                    ++row;
                }
                found.push_back({position, row++});
            }
        }
        return found;
    }

    Scalar* load(WorkVector<Scalar>& vector, const std::vector<int>& step_of) {
        solving_ = true;
        x_.dense = !is_exact<Scalar> && is_dense(vector.count());
        if (x_.dense) {
            vector.for_each(
                [x = x_.values.data(), steps = step_of.data(), from = vector.data()](int k) { x[steps[k]] = from[k]; });
        } else {
            vector.for_each([&](int k) { x_.set(step_of[k], vector[k]); });
        }
        vector.clear();
        const int extra = 4 * updates() + (spikes_.entries() + etas_.entries()) / 3;
        update_operations_ += extra;
        operations_ += extra;
        return x_.values.data();
    }

    [[nodiscard]] bool is_dense(int count) const { return 5 * count > size_; }

    /// Applies the pivots of the first factorization.
    void divide() {
        x_.for_each(size_, [x = x_.values.data(), inverses = base_.inverse_pivots.data(), size = size_](int step) {
            if (step < size) {
                x[step] *= inverses[step];
            }
        });
    }

    void unload(WorkVector<Scalar>& vector, const std::vector<int>& index_of, const std::vector<int>& step_of) {
        Scalar* x = x_.values.data();
        if (!is_exact<Scalar> && is_dense(x_.dense ? count_significant(x, steps()) : x_.marked())) {
            drop_noise(x, steps());
            gather(vector.make_dense(), x, step_of);
            std::fill_n(x, steps(), Scalar(0));
            operations_ += size_;
        } else {
            for (const int step : significant()) {
                vector.push(index_of[step], x[step]);
            }
            x_.for_each(steps(), [x](int step) { x[step] = 0; });
            operations_ += x_.dense ? size_ : 2 * vector.count();
        }
        std::ranges::fill(x_.marks, 0);
        solving_ = false;
    }

    /// The steps whose entries are not noise, found without a branch for each.
    std::span<const int> significant() {
        listed_.resize(x_.values.size());
        std::size_t count = 0;
        x_.for_each(steps(), [&count, listed = listed_.data(), x = x_.values.data()](int step) {
            listed[count] = step;
            count += is_noise(x[step]) ? 0 : 1;
        });
        return {listed_.data(), count};
    }

    void keep(CompressedMatrix<Scalar>& line) {
        line.clear();
        line.append(significant(), x_.values.data());
    }

    int size_ = 0;
    Elimination<Scalar> elimination_;
    Triangles<Scalar> base_;
    Triangle<Scalar> lower_by_row_;
    Triangle<Scalar> upper_by_column_;
    std::vector<int> step_of_row_;
    std::vector<int> step_of_position_;
    CompressedMatrix<Scalar> spikes_; ///< the column of U that each update adds
    CompressedMatrix<Scalar> etas_;   ///< the combination of rows that becomes its row
    std::vector<int> replaced_;       ///< the step that it retires
    CompressedMatrix<Scalar> spike_;  ///< with the eta, for the next update
    CompressedMatrix<Scalar> eta_;
    std::vector<int> listed_;
    MarkedVector<Scalar> x_; ///< zero between solves
    bool solving_ = false;
    std::int64_t operations_ = 0;
    std::int64_t factor_operations_ = 0;
    std::int64_t update_operations_ = 0;
};

} // namespace setopt::detail::simplex

#pragma once

#include <setopt/lp/detail/elimination.hpp>

#include <cstdint>
#include <utility>
#include <vector>

namespace setopt::detail::simplex {

/// A column of a singular basis that depends on the others, and a row whose slack can take its position.
struct Repair {
    int position;
    int row;
};

/// A sparse LU factorization of a basis B, with Forrest and Tomlin's update.
///
/// Vectors are numbered by elimination step while they are solved for. An update appends a step and gives the one it
/// replaces an inverse pivot of zero, which wipes out whatever reaches it, so nothing is ever deleted from U.
template <Number Scalar>
class Factor {
public:
    static constexpr int most_updates = 250;

    /// Factors the matrix of the `chosen` lines. It is ready only if no repairs are returned.
    std::vector<Repair> factor(const Lines<Scalar>& lines, const std::vector<int>& chosen) {
        size_ = size_of(chosen);
        factor_operations_ = elimination_.run(lines, chosen, base_);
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
        for (first_lower_ = 0; first_lower_ < size_ && base_.lower.length(first_lower_) == 0;) {
            ++first_lower_;
        }
        spikes_.clear();
        etas_.clear();
        replaced_.clear();
        work_.assign(size_ + most_updates, Scalar(0));
        return {};
    }

    /// Replaces `vector`, by rows, with B^-1 `vector`, by positions. `entering` says that `update` will bring it in.
    void solve(WorkVector<Scalar>& vector, bool entering = false) {
        Scalar* x = load(vector, step_of_row_);
        scan_up(x, first_lower_, size_, [&](int step) { spread(base_.lower, step, step); });
        for (int k = 0; k < updates(); ++k) {
            x[size_ + k] = etas_.dot(k, x);
            x[replaced_[k]] = 0;
        }
        if (entering) {
            keep(spike_);
        }
        scan_down(x, size_, steps(), [&](int step) { substitute(spikes_, step - size_, step); });
        scan_down(x, 0, size_, [&](int step) { substitute(upper_by_column_, step, step); });
        unload(vector, base_.columns, steps());
    }

    /// The same with B^-T, from positions to rows. `leaving` says that this is the unit vector of the next `update`.
    void solve_transposed(WorkVector<Scalar>& vector, bool leaving = false) {
        Scalar* x = load(vector, step_of_position_);
        scan_up(x, 0, size_, [&](int step) { substitute(base_.upper, step, step); });
        for (int step = size_; step < steps(); ++step) {
            if (const Scalar& inverse = base_.inverse_pivots[step]; !is_zero(inverse)) {
                x[step] = (x[step] - spikes_.dot(step - size_, x)) * inverse;
            }
        }
        if (leaving) {
            keep(eta_);
        }
        scan_down(x, size_, steps(), [&](int step) {
            spread(etas_, step - size_, step);
            x[step] = 0;
        });
        scan_down(x, first_lower_, size_, [&](int step) { spread(lower_by_row_, step, step); });
        unload(vector, base_.rows, size_);
    }

    /// Puts the entering column at `position`, where its solution has the entry `pivot`.
    void update(int position, const Scalar& pivot) {
        const int old = std::exchange(step_of_position_[position], steps());
        base_.inverse_pivots[old] = 0;
        base_.inverse_pivots.push_back(Scalar(1) / pivot);
        base_.columns.push_back(position);
        replaced_.push_back(old);
        append(spikes_, spike_);
        append(etas_, eta_);
    }

    /// Whether the updates have by now cost more than a new factorization.
    [[nodiscard]] bool is_worn() const { return updates() >= most_updates || update_operations_ > factor_operations_; }

    std::int64_t take_operations() { return std::exchange(operations_, 0); }

private:
    using Entries = std::vector<std::pair<int, Scalar>>;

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
        vector.for_each([&](int k) { work_[step_of[k]] = vector[k]; });
        vector.clear();
        const int extra = updates() + (spikes_.entries() + etas_.entries()) / 3;
        update_operations_ += extra;
        operations_ += extra + size_ / 4;
        return work_.data();
    }

    void unload(WorkVector<Scalar>& vector, const std::vector<int>& index_of, int end) {
        scan_up(work_.data(), 0, end, [&](int step) {
            if (!is_noise(work_[step])) {
                vector.push(index_of[step], work_[step]);
            }
            work_[step] = 0;
        });
        if (!is_exact<Scalar> && 4 * vector.count() > size_) {
            vector.make_dense();
        }
    }

    void spread(const Lines<Scalar>& lines, int line, int step) {
        if (!is_noise(work_[step])) {
            lines.add_to(work_.data(), line, work_[step]);
            operations_ += 2 + lines.length(line) / 2;
        }
    }

    void substitute(const Lines<Scalar>& lines, int line, int step) {
        work_[step] *= base_.inverse_pivots[step];
        if (!is_noise(work_[step])) {
            lines.add_to(work_.data(), line, -work_[step]);
            operations_ += 2 + lines.length(line) / 2;
        }
    }

    void keep(Entries& entries) const {
        entries.clear();
        scan_up(work_.data(), 0, steps(), [&](int step) {
            if (!is_noise(work_[step])) {
                entries.emplace_back(step, work_[step]);
            }
        });
    }

    static void append(Lines<Scalar>& lines, const Entries& entries) {
        for (const auto& [step, value] : entries) {
            lines.push(step, value);
        }
        lines.close();
    }

    int size_ = 0;
    int first_lower_ = 0; ///< the steps before it change no rows
    Elimination<Scalar> elimination_;
    Triangles<Scalar> base_;
    Lines<Scalar> lower_by_row_;
    Lines<Scalar> upper_by_column_;
    std::vector<int> step_of_row_;
    std::vector<int> step_of_position_;
    Lines<Scalar> spikes_;      ///< the column of U that each update adds
    Lines<Scalar> etas_;        ///< the combination of rows that becomes its row
    std::vector<int> replaced_; ///< the step that it retires
    Entries spike_;
    Entries eta_;
    std::vector<Scalar> work_; ///< zero between solves
    std::int64_t operations_ = 0;
    std::int64_t factor_operations_ = 0;
    std::int64_t update_operations_ = 0;
};

} // namespace setopt::detail::simplex

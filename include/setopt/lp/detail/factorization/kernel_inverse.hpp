#pragma once

#include <setopt/lp/detail/factorization/inverse.hpp>

#include <algorithm>
#include <vector>

namespace setopt::detail::simplex {

/// B^-1 for a matrix with many nonzeros, whose LU factors would be full. It inverts only the kernel: the k basic
/// columns of A in the k rows whose slacks are nonbasic. All its work is in vector instructions, and grows with k.
class KernelInverse final : public Inverse<double> {
public:
    using Work = WorkVector<double>;

    explicit KernelInverse(System<double>& system) : system_(&system), factor_(system.heartbeat) {}

    std::vector<Repair> factor() override {
        const Partition& partition = system_->partition;
        if (auto repairs = factor_.factor(system_->equations.by_column(), partition.basic); !repairs.empty()) {
            return repairs;
        }
        rows_ = system_->equations.rows();
        height_ = padded(rows_);
        width_ = padded(std::min(rows_, slacks()) + 1);
        members_.clear();
        active_.clear();
        for (int row = 0; row < rows_; ++row) {
            if (!partition.is_basic(slacks() + row)) {
                active_.push_back(row);
            }
        }
        by_row_.resize(rows_);
        kernel_.resize(width_);
        for (int position = 0; position < rows_; ++position) {
            if (partition.basic[position] < slacks()) {
                by_row_.clear();
                by_row_.push(position, 1);
                factor_.solve_transposed(by_row_);
                gather(add_member(position, partition.basic[position]), by_row_.data(), active_);
                system_->operations += factor_.take_operations();
                system_->beat();
            }
        }
        updates_ = 0;
        return {};
    }

    void solve(Work& vector, bool /*entering*/) override {
        const int k = size_of(active_);
        gather(kernel_.data(), vector.data(), active_);
        solution_.resize(k);
        for (int s = 0; s < k; ++s) {
            solution_[s] = dot(inverse(s), kernel_.data(), k);
        }
        // The basic slacks are the rows' activities less the right-hand side.
        sums_.assign(height_, 0);
        add_multiple(sums_.data(), -1.0, vector.data(), rows_);
        add_combination<double>(sums_.data(), solution_, column(0), height_, height_);
        double* result = vector.make_dense();
        for (int position = 0, first = slacks(); position < rows_; ++position) {
            result[position] = sums_[std::max(system_->partition.basic[position] - first, 0)];
        }
        for (int s = 0; s < k; ++s) {
            result[members_[s]] = solution_[s];
        }
        system_->operations += rows_ + k * (4 + (k + rows_) / lanes<double>);
    }

    void solve_transposed(Work& vector, bool leaving) override {
        const int k = size_of(active_);
        solution_.resize(k);
        gather(solution_.data(), vector.data(), members_);
        by_row_.clear();
        vector.for_each([&](int position) {
            if (const int row = system_->partition.basic[position] - slacks(); row >= 0 && vector[position] != 0) {
                by_row_.push(row, -vector[position]);
            }
        });
        subtract_slack_rows();
        std::fill_n(kernel_.begin(), padded(k), 0);
        add_combination<double>(kernel_.data(), solution_, inverse(0), width_, padded(k));
        for (int r = 0; r < k; ++r) {
            if (!is_noise(kernel_[r])) {
                by_row_.push(active_[r], kernel_[r]);
            }
        }
        if (leaving) {
            leaving_row_.clear();
            leaving_row_.insert(leaving_row_.end(), kernel_.begin(), kernel_.begin() + k);
        }
        vector.clear();
        by_row_.for_each([&](int row) { vector.push(row, by_row_[row]); });
        system_->operations += k * (4 + k / lanes<double>);
    }

    /// The usual update of an inverse, on a kernel that gains a row if a slack leaves and loses one if a slack enters.
    void update(int position, int slot, const Work& tableau_column) override {
        const int leaving = system_->partition.basic[position];
        const int entering = system_->partition.nonbasic[slot];
        if (leaving >= slacks()) {
            for (int s = 0; s < size_of(members_); ++s) {
                inverse(s)[active_.size()] = 0;
            }
            active_.push_back(leaving - slacks());
            leaving_row_.push_back(-1);
        } else {
            remove_member(position);
        }
        const int k = size_of(active_);
        const double factor = -1 / tableau_column[position];
        for (int s = 0; s < size_of(members_); ++s) {
            add_multiple(inverse(s), factor * tableau_column[members_[s]], leaving_row_.data(), k);
        }
        if (entering < slacks()) {
            add_multiple(add_member(position, entering), factor, leaving_row_.data(), k);
        } else {
            remove_active(entering - slacks());
        }
        ++updates_;
        system_->operations += rows_ / 2 + k * (4 + k / lanes<double>);
    }

    [[nodiscard]] bool is_worn() const override { return updates_ > 200 + 4 * size_of(active_); }

private:
    /// The first variable that is a slack.
    [[nodiscard]] int slacks() const { return system_->equations.columns(); }
    double* inverse(int member) { return inverse_.data() + Index{member} * width_; }
    double* column(int member) { return columns_.data() + Index{member} * height_; }

    /// Returns the new member's row of the inverse, which is zero.
    double* add_member(int position, int variable) {
        const int s = size_of(members_);
        members_.push_back(position);
        inverse_.resize(Index{s + 1} * width_);
        columns_.resize(Index{s + 1} * height_);
        std::fill_n(inverse(s), width_, 0);
        std::fill_n(column(s), height_, 0);
        system_->equations.by_column().add_to(column(s), variable, 1);
        return inverse(s);
    }

    /// Both move the last one into the gap.
    void remove_member(int position) {
        const auto s = static_cast<int>(std::ranges::find(members_, position) - members_.begin());
        const int last = size_of(members_) - 1;
        if (s != last) {
            std::copy_n(inverse(last), active_.size(), inverse(s));
            std::copy_n(column(last), height_, column(s));
            members_[s] = members_[last];
        }
        members_.pop_back();
    }

    void remove_active(int row) {
        const auto r = std::ranges::find(active_, row) - active_.begin();
        active_[r] = active_.back();
        active_.pop_back();
        for (int s = 0; s < size_of(members_); ++s) {
            inverse(s)[r] = inverse(s)[active_.size()];
        }
    }

    /// Takes the part of the rows in `by_row_` off the members' right-hand side.
    void subtract_slack_rows() {
        const bool few = by_row_.count() * lanes<double> < rows_;
        for (int s = 0; s < size_of(members_) && by_row_.count() > 0; ++s) {
            double sum = few ? 0 : dot(column(s), by_row_.data(), rows_);
            if (few) {
                by_row_.for_each([&, entries = column(s)](int row) { sum += entries[row] * by_row_[row]; });
            }
            solution_[s] -= sum;
        }
        system_->operations += size_of(members_) * (few ? by_row_.count() / 2 : rows_ / lanes<double>);
    }

    System<double>* system_;
    Factor<double> factor_; ///< gives the inverse afresh
    int rows_ = 0;
    int updates_ = 0;
    std::vector<int> members_; ///< the positions of the basic columns
    std::vector<int> active_;  ///< the rows whose slacks are nonbasic
    int width_ = 0;
    Aligned<double> inverse_; ///< a row for each member, an entry for each active row
    int height_ = 0;
    Aligned<double> columns_; ///< each member's column of A, in full
    Aligned<double> leaving_row_;
    Aligned<double> kernel_;   ///< by active row
    Aligned<double> solution_; ///< by member
    Aligned<double> sums_;
    Work by_row_;
};

} // namespace setopt::detail::simplex

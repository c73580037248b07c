#pragma once

#include <setopt/lp/detail/simplex/engine.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace setopt::detail::simplex {

/// The tableau itself, stored by rows. The columns of the nonbasic slacks are those of B^-1.
template <Number Scalar>
class TableauEngine final : public Engine<Scalar> {
public:
    using Work = WorkVector<Scalar>;

    explicit TableauEngine(System<Scalar>& system)
        : system_(&system), slots_(system.equations.columns()), stride_(padded(slots_)) {}

    /// Starts from T = A and pivots each basic column in, on its largest entry in a row whose slack has to leave.
    std::vector<Repair> factor() override {
        rows_ = system_->equations.rows();
        reserve();
        std::fill_n(line(0), Index{rows_} * stride_, Scalar(0));
        for (int i = 0; i < rows_; ++i) {
            system_->equations.by_row().add_to(line(i), i, 1);
        }
        Partition reached(rows_, slots_);
        std::vector<int> dependent;
        for (const int variable : partition().basic) {
            if (variable >= slots_) {
                continue;
            }
            if (const int position = best_row(variable, reached); position >= 0) {
                exchange(position, variable);
                reached.exchange(position, variable);
                system_->beat();
            } else {
                dependent.push_back(variable);
            }
        }
        pivots_ = 0;
        if (!dependent.empty()) {
            return repairs(dependent, reached);
        }
        if (!std::equal(reached.where.begin(), reached.where.end(), partition().where.begin())) {
            reorder(reached);
        }
        return {};
    }

    bool extend() override {
        const int last = rows_++;
        reserve();
        std::fill_n(line(last), stride_, Scalar(0));
        system_->equations.by_row().for_each(last, [&](int variable, const Scalar& value) {
            if (partition().is_basic(variable)) {
                add_multiple(line(last), value, line(partition().position(variable)), stride_);
            } else {
                line(last)[partition().slot(variable)] += value;
            }
        });
        return true;
    }

    [[nodiscard]] bool is_worn() const override {
        return !is_exact<Scalar> && pivots_ > 200 + 10 * std::min(rows_, slots_);
    }

    void column(int slot, Work& result) override {
        Scalar* values = result.make_dense();
        for (int i = 0; i < rows_; ++i) {
            values[i] = line(i)[slot];
        }
    }

    void row(int position, Work& result) override { std::copy_n(line(position), slots_, result.make_dense()); }

    void pivot(int position, int slot, const Work& /*column*/) override {
        exchange(position, slot);
        ++pivots_;
    }

    void combine_columns(const Work& weights, Work& result) override {
        Scalar* values = result.make_dense();
        const bool few = weights.count() * lanes<Scalar> < slots_;
        for (int i = 0; i < rows_; ++i) {
            Scalar sum = few ? Scalar(0) : dot(line(i), weights.data(), slots_);
            if (few) {
                weights.for_each([&, row = line(i)](int slot) { add_product(sum, row[slot], weights[slot]); });
            }
            values[i] = sum;
        }
        system_->operations += rows_ * (few ? weights.count() : slots_ / lanes<Scalar>);
    }

    void combine_rows(Work& weights, const Work& /*wanted*/, Work& result) override {
        result.clear();
        add_combination<Scalar>(result.make_dense(), {weights.data(), static_cast<std::size_t>(rows_)}, line(0),
                                stride_, slots_);
        system_->operations += rows_ + count_significant(weights.data(), rows_) * (slots_ / lanes<Scalar>) / 2;
    }

    void solve(Work& vector) override {
        by_slot_.resize(slots_);
        kept_ = vector.values();
        for (int i = 0; i < rows_; ++i) {
            if (!partition().is_basic(slots_ + i) && !is_zero(kept_[i])) {
                by_slot_.push(partition().slot(slots_ + i), kept_[i]);
            }
        }
        combine_columns(by_slot_, vector);
        for (int i = 0; i < rows_; ++i) {
            if (partition().is_basic(slots_ + i)) {
                vector.data()[partition().position(slots_ + i)] -= kept_[i];
            }
        }
    }

    void solve_transposed(Work& vector) override {
        if (by_slot_.size() != slots_) {
            by_slot_.resize(slots_);
        }
        kept_ = vector.values();
        combine_rows(vector, by_slot_, by_slot_);
        Scalar* values = vector.make_dense();
        for (int i = 0; i < rows_; ++i) {
            const int slack = slots_ + i;
            values[i] =
                partition().is_basic(slack) ? -kept_[partition().position(slack)] : by_slot_[partition().slot(slack)];
        }
    }

private:
    [[nodiscard]] const Partition& partition() const { return system_->partition; }
    Scalar* line(int position) { return entries_.data() + Index{position} * stride_; }

    void reserve() { entries_.resize(Index{rows_} * stride_); }

    void add_line(Scalar* target, const Scalar& factor, int position) {
        add_multiple(target, factor, line(position), stride_);
        if constexpr (is_exact<Scalar>) {
            beat(system_->heartbeat, factor, stride_);
        } else {
            system_->operations += 2 + stride_ / lanes<Scalar>;
        }
    }

    void exchange(int position, int slot) {
        Scalar* pivot_row = line(position);
        const Scalar factor = Scalar(-1) / std::exchange(pivot_row[slot], Scalar(-1));
        for (int j = 0; j < stride_; ++j) {
            pivot_row[j] *= factor;
        }
        // All entries of the column are taken out first: a vector load just after a store into it would stall.
        kept_.resize(rows_);
        for (int i = 0; i < rows_; ++i) {
            kept_[i] = i == position ? Scalar(0) : std::exchange(line(i)[slot], Scalar(0));
        }
        for (int i = 0; i < rows_; ++i) {
            if (!is_noise(kept_[i])) {
                add_line(line(i), kept_[i], position);
            }
        }
    }

    [[nodiscard]] bool must_leave(int position, const Partition& reached) const {
        return !partition().is_basic(reached.basic[position]);
    }

    int best_row(int slot, const Partition& reached) {
        int best = -1;
        auto largest = tolerance::of<Scalar>(tolerance::lp_zero);
        for (int i = 0; i < rows_; ++i) {
            if (must_leave(i, reached) && magnitude(line(i)[slot]) > largest) {
                largest = magnitude(line(i)[slot]);
                best = i;
            }
        }
        return best;
    }

    [[nodiscard]] std::vector<Repair> repairs(const std::vector<int>& dependent, const Partition& reached) const {
        std::vector<Repair> found;
        for (int i = 0; i < rows_; ++i) {
            if (must_leave(i, reached)) {
                found.push_back({partition().position(dependent[found.size()]), i});
            }
        }
        return found;
    }

    void reorder(const Partition& reached) {
        Aligned<Scalar> old(entries_.size());
        old.swap(entries_);
        for (int i = 0; i < rows_; ++i) {
            Scalar* source = old.data() + Index{reached.position(partition().basic[i])} * stride_;
            for (int j = 0; j < stride_; ++j) {
                line(i)[j] = std::move(source[j < slots_ ? reached.slot(partition().nonbasic[j]) : j]);
            }
        }
        system_->operations += Index{rows_} * stride_;
    }

    System<Scalar>* system_;
    int slots_;
    int stride_;
    int rows_ = 0;
    int pivots_ = 0;
    Aligned<Scalar> entries_; ///< the stride keeps each row aligned
    Aligned<Scalar> kept_;
    Work by_slot_;
};

} // namespace setopt::detail::simplex

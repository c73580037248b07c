#pragma once

#include <setopt/lp/detail/engine.hpp>

#include <cstdint>
#include <vector>

namespace setopt::detail::simplex {

/// The revised simplex method: rows and columns of the tableau are computed from a sparse factorization.
template <Number Scalar>
class SparseEngine final : public Engine<Scalar> {
public:
    using Work = WorkVector<Scalar>;

    explicit SparseEngine(System<Scalar>& system) : system_(&system) {}

    std::vector<Repair> factor() override {
        multipliers_.resize(equations().rows());
        products_.resize(equations().variables());
        return factor_.factor(equations().by_column(), partition().basic);
    }

    bool extend() override { return false; }
    [[nodiscard]] bool is_worn() const override { return factor_.is_worn(); }

    void column(int slot, Work& result) override {
        result.clear();
        equations().by_column().for_each(partition().nonbasic[slot],
                                         [&](int row, const Scalar& value) { result.push(row, value); });
        factor_.solve(result, true);
        result.for_each([values = result.data()](int position) { values[position] = -values[position]; });
    }

    void row(int position, Work& result) override {
        multipliers_.clear();
        multipliers_.push(position, 1);
        factor_.solve_transposed(multipliers_, true);
        multiply(multipliers_, result);
    }

    void pivot(int position, int /*slot*/, const Work& column) override {
        factor_.update(position, -column[position]);
        system_->operations += factor_.take_operations();
    }

    void combine_columns(const Work& weights, Work& result) override {
        result.clear();
        Scalar* sum = result.make_dense();
        const Lines<Scalar>& columns = equations().by_column();
        weights.for_each([&](int slot) {
            const int variable = partition().nonbasic[slot];
            columns.add_to(sum, variable, -weights[slot]);
            system_->operations += 2 + columns.length(variable) / 2;
        });
        factor_.solve(result);
    }

    void combine_rows(Work& weights, const Work& wanted, Work& result) override {
        factor_.solve_transposed(weights);
        if (wanted.is_dense()) {
            multiply(weights, result);
            return;
        }
        result.clear();
        const Lines<Scalar>& columns = equations().by_column();
        wanted.for_each([&](int slot) {
            const int variable = partition().nonbasic[slot];
            result.push(slot, -columns.dot(variable, weights.data()));
            system_->operations += 2 + columns.length(variable) / 2;
        });
    }

    void solve(Work& vector) override {
        factor_.solve(vector);
        system_->operations += factor_.take_operations();
    }

    void solve_transposed(Work& vector) override {
        factor_.solve_transposed(vector);
        system_->operations += factor_.take_operations();
    }

private:
    Equations<Scalar>& equations() { return system_->equations; }
    const Partition& partition() { return system_->partition; }

    /// -N^T multipliers, by slot.
    void multiply(const Work& multipliers, Work& result) {
        Scalar* products = products_.data();
        std::int64_t operations = 0;
        multipliers.for_each([&](int row) {
            if (!is_zero(multipliers[row])) {
                operations += equations().add_row_to(products, row, -multipliers[row]);
            }
        });
        const int slots = result.size();
        if (!is_exact<Scalar> && 8 * operations > slots) {
            Scalar* values = result.make_dense();
            const int* nonbasic = partition().nonbasic.data();
            for (int slot = 0; slot < slots; ++slot) {
                values[slot] = products[nonbasic[slot]];
            }
            std::fill(products_.begin(), products_.end(), Scalar(0));
            system_->operations += operations + slots / 2;
            return;
        }
        result.clear();
        scan_up(products, 0, size_of(products_), [&](int variable) {
            if (!partition().is_basic(variable) && !is_noise(products[variable])) {
                result.push(partition().slot(variable), products[variable]);
            }
            products[variable] = 0;
        });
        system_->operations += 3 * operations + slots / 8;
    }

    System<Scalar>* system_;
    Factor<Scalar> factor_;
    Work multipliers_;
    std::vector<Scalar> products_; ///< by variable; zero between calls
};

} // namespace setopt::detail::simplex

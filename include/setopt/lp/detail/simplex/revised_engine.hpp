#pragma once

#include <setopt/lp/detail/factorization/kernel_inverse.hpp>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

namespace setopt::detail::simplex {

/// The revised simplex method: rows and columns of the tableau are computed by solving with the basis.
template <Number Scalar>
class RevisedEngine final : public Engine<Scalar> {
public:
    using Work = WorkVector<Scalar>;

    explicit RevisedEngine(System<Scalar>& system) : system_(&system), inverse_(new_inverse(system)) {}

    std::vector<Repair> factor() override {
        multipliers_.resize(equations().rows());
        products_.resize(equations().variables());
        return inverse_->factor();
    }

    bool extend() override { return false; }
    [[nodiscard]] bool is_worn() const override { return inverse_->is_worn(); }

    void column(int slot, Work& result) override {
        result.clear();
        equations().by_column().for_each(partition().nonbasic[slot],
                                         [&](int row, const Scalar& value) { result.push(row, value); });
        inverse_->solve(result, true);
        result.for_each([values = result.data()](int position) { values[position] = -values[position]; });
    }

    void row(int position, Work& result) override {
        multipliers_.clear();
        multipliers_.push(position, 1);
        inverse_->solve_transposed(multipliers_, true);
        multiply(multipliers_, result);
    }

    void pivot(int position, int slot, const Work& column) override { inverse_->update(position, slot, column); }

    void combine_columns(const Work& weights, Work& result) override {
        result.clear();
        const CompressedMatrix<Scalar>& columns = equations().by_column();
        int entries = 0;
        weights.for_each([&](int slot) { entries += columns.length(partition().nonbasic[slot]); });
        const bool is_sparse = 8 * entries < result.size();
        Scalar* sum = is_sparse ? products_.data() : result.make_dense();
        weights.for_each([&](int slot) { columns.add_to(sum, partition().nonbasic[slot], -weights[slot]); });
        if (is_sparse) {
            weights.for_each([&](int slot) {
                columns.for_each(partition().nonbasic[slot], [&](int row, const Scalar& /*entry*/) {
                    if (!is_zero(sum[row])) {
                        result.push(row, std::exchange(sum[row], Scalar(0)));
                    }
                });
            });
        }
        system_->operations += 2 * weights.count() + entries;
        solve(result);
    }

    void combine_rows(Work& weights, const Work& wanted, Work& result) override {
        solve_transposed(weights);
        if (wanted.is_dense()) {
            multiply(weights, result);
            return;
        }
        result.clear();
        const CompressedMatrix<Scalar>& columns = equations().by_column();
        wanted.for_each([&](int slot) {
            const int variable = partition().nonbasic[slot];
            result.push(slot, -columns.dot(variable, weights.data()));
            system_->operations += 2 + columns.length(variable) / 2;
        });
    }

    void solve(Work& vector) override { inverse_->solve(vector, false); }

    void solve_transposed(Work& vector) override { inverse_->solve_transposed(vector, false); }

private:
    static Inverse<Scalar>* new_inverse(System<Scalar>& system) {
        if constexpr (!is_exact<Scalar>) {
            const Equations<Scalar>& A = system.equations;
            if (Index{A.by_row().entries()} * 8 > Index{A.rows()} * A.columns()) {
                return new KernelInverse(system);
            }
        }
        return new SparseInverse<Scalar>(system);
    }

    Equations<Scalar>& equations() { return system_->equations; }
    const Partition& partition() { return system_->partition; }

    /// -N^T multipliers, by slot.
    void multiply(const Work& multipliers, Work& result) {
        Scalar* products = products_.data();
        const CompressedMatrix<Scalar>& rows = equations().by_row();
        const int slots = result.size();
        std::int64_t entries = 0;
        const bool is_dense = !is_exact<Scalar> && multipliers.is_dense();
        if (is_dense) {
            system_->operations += equations().subtract_rows(products, multipliers.data());
        } else {
            multipliers.for_each([&](int row) {
                if (!is_zero(multipliers[row])) {
                    system_->operations += equations().add_row_to(products, row, -multipliers[row]);
                    entries += 1 + rows.length(row);
                }
            });
        }
        if (is_dense || (!is_exact<Scalar> && 4 * entries > slots)) {
            gather(result.make_dense(), products, partition().nonbasic);
            std::ranges::fill(products_, Scalar(0));
            system_->operations += slots / 2;
            return;
        }
        result.clear();
        const auto collect = [&](int variable, const Scalar& /*entry*/) {
            if (!is_noise(products[variable]) && !partition().is_basic(variable)) {
                result.push(partition().slot(variable), products[variable]);
            }
            products[variable] = 0;
        };
        multipliers.for_each([&](int row) {
            if (!is_zero(multipliers[row])) {
                rows.for_each(row, collect);
                collect(slots + row, products[slots + row]);
            }
        });
        system_->operations += 2 * entries;
    }

    System<Scalar>* system_;
    std::unique_ptr<Inverse<Scalar>> inverse_;
    Work multipliers_;
    Aligned<Scalar> products_; ///< by variable; zero between calls
};

} // namespace setopt::detail::simplex

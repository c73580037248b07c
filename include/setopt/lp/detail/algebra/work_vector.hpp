#pragma once

#include <setopt/lp/detail/algebra/kernels.hpp>

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstdint>
#include <vector>

namespace setopt::detail::simplex {

/// A vector stored in full, with a list of its nonzeros unless it is marked dense.
template <Number Scalar>
class WorkVector {
public:
    void resize(int size) {
        values_.assign(size, Scalar(0));
        indices_.resize(size + 1);
        count_ = 0;
        dense_ = false;
    }

    void clear() {
        for_each([values = data()](int k) { values[k] = 0; });
        count_ = 0;
        dense_ = false;
    }

    /// Sets an entry that is still zero.
    void push(int index, const Scalar& value) {
        assert(count_ < size() && is_zero(values_[index]));
        values_[index] = value;
        indices_[count_++] = index;
    }

    /// Room for a list of indices that are about to be pushed, in that order, onto the cleared vector.
    int* list() { return indices_.data(); }

    /// Gives up the list, so that any entry may be written.
    Scalar* make_dense() {
        dense_ = true;
        return data();
    }

    [[nodiscard]] int size() const { return size_of(values_); }
    [[nodiscard]] bool is_dense() const { return dense_; }
    /// How many entries `for_each` visits.
    [[nodiscard]] int count() const { return dense_ ? size() : count_; }
    [[nodiscard]] const Aligned<Scalar>& values() const { return values_; }
    [[nodiscard]] const Scalar* data() const { return values_.data(); }
    [[nodiscard]] Scalar* data() { return values_.data(); }
    const Scalar& operator[](int index) const { return values_[index]; }

    /// Visits the index of each nonzero, and perhaps of zeros. A `visit` without branches is vectorized.
    template <class Visit>
    void for_each(Visit visit) const {
        const int visits = count();
        if (dense_) {
            for (int k = 0; k < visits; ++k) {
                visit(k);
            }
        } else {
            for (int k = 0; k < visits; ++k) {
                visit(indices_[k]);
            }
        }
    }

    /// Visits the indices that pass `test`, which should be branch-free and rarely true. A visit may tighten the test.
    template <class Test, class Visit>
    void for_each_passing(const Test& test, const Visit& visit) const {
        const auto visit_if = [&](int k) {
            if ((!is_exact<Scalar> || !is_zero(values_[k])) && test(k)) {
                visit(k);
            }
        };
        if (is_exact<Scalar> || !dense_) {
            for_each(visit_if);
            return;
        }
        constexpr int chunk = 32;
        for (int first = 0; first < size(); first += chunk) {
            const int count = std::min(chunk, size() - first);
            std::uint64_t passed = 0;
            for (Index k = 0; k < count; ++k) {
                passed |= static_cast<std::uint64_t>(test(first + k)) << k;
            }
            for (; passed != 0; passed &= passed - 1) {
                visit_if(first + std::countr_zero(passed));
            }
        }
    }

    /// target += factor * this
    void add_to(Scalar* target, const Scalar& factor) const {
        if (dense_) {
            add_multiple(target, factor, data(), size());
        } else {
            for_each([&](int k) { add_product(target[k], factor, values_[k]); });
        }
    }
    void add_to(Aligned<Scalar>& target, const Scalar& factor) const { add_to(target.data(), factor); }

private:
    Aligned<Scalar> values_;
    std::vector<int> indices_;
    int count_ = 0;
    bool dense_ = false;
};

} // namespace setopt::detail::simplex

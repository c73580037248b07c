#pragma once

#include <setopt/lp/detail/exact/fraction_free.hpp>
#include <setopt/lp/detail/factorization/factor.hpp>
#include <setopt/lp/interface.hpp>

#include <numeric>
#include <vector>

namespace setopt::detail::simplex {

/// The kernel K of a basis, in rationals: the basic columns of A, in the rows whose slacks are nonbasic. Its transpose
/// is what is factored, since A is given by rows.
template <std::same_as<Rational> Scalar>
class ExactKernel {
public:
    explicit ExactKernel(Heartbeat* heartbeat) : sparse_(heartbeat), dense_(heartbeat) {}

    /// Returns whether the kernel is square and nonsingular.
    bool factor(const CompressedMatrix<Scalar>& A, const lp::Basis& basis) {
        gather(A, basis);
        const int size = size_of(rows_);
        if (size != size_of(columns_)) {
            return false;
        }
        if (work_.size() != size) {
            work_.resize(size);
        }
        is_dense_ = 2 * Index{entries_.entries()} > Index{size} * size;
        if (is_dense_) {
            return dense_.factor(entries_);
        }
        numbers_.resize(size);
        std::iota(numbers_.begin(), numbers_.end(), 0);
        return sparse_.factor(entries_, numbers_).empty();
    }

    [[nodiscard]] const std::vector<int>& rows() const { return rows_; }

    /// Solves K x = b, with b_i = `given(i)` for each of its rows, and calls `take(j, x_j)` for each of its columns.
    template <class Given, class Take>
    void solve(const Given& given, const Take& take) {
        load(rows_, given);
        is_dense_ ? dense_.solve_transposed(work_) : sparse_.solve_transposed(work_);
        unload(columns_, take);
    }

    /// The same with the transpose, from columns to rows.
    template <class Given, class Take>
    void solve_transposed(const Given& given, const Take& take) {
        load(columns_, given);
        is_dense_ ? dense_.solve(work_) : sparse_.solve(work_);
        unload(rows_, take);
    }

private:
    void gather(const CompressedMatrix<Scalar>& A, const lp::Basis& basis) {
        const int columns = size_of(basis) - A.size();
        columns_.clear();
        numbers_.resize(columns);
        for (int j = 0; j < columns; ++j) {
            numbers_[j] = basis[j] == lp::Place::basic ? size_of(columns_) : -1;
            if (numbers_[j] >= 0) {
                columns_.push_back(j);
            }
        }
        rows_.clear();
        entries_.clear();
        for (int i = 0; i < A.size(); ++i) {
            if (basis[columns + i] != lp::Place::basic) {
                rows_.push_back(i);
                A.for_each(i, [&](int j, const Scalar& value) {
                    if (numbers_[j] >= 0) {
                        entries_.push(numbers_[j], value);
                    }
                });
                entries_.close();
            }
        }
    }

    template <class Given>
    void load(const std::vector<int>& indices, const Given& given) {
        work_.clear();
        for (int k = 0; k < size_of(indices); ++k) {
            work_.push(k, given(indices[k]));
        }
    }

    template <class Take>
    void unload(const std::vector<int>& indices, const Take& take) const {
        for (int k = 0; k < size_of(indices); ++k) {
            take(indices[k], work_[k]);
        }
    }

    std::vector<int> rows_;
    std::vector<int> columns_;
    std::vector<int> numbers_;
    CompressedMatrix<Scalar> entries_;
    bool is_dense_ = false;
    Factor<Scalar> sparse_;
    FractionFree dense_;
    WorkVector<Scalar> work_;
};

} // namespace setopt::detail::simplex

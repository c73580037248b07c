#pragma once

#include <setopt/lp/detail/algebra/compressed_matrix.hpp>

#include <numeric>
#include <utility>
#include <vector>

namespace setopt::detail::simplex {

/// Bareiss's elimination of a dense matrix of rationals. It stays in integers, and so saves the greatest common divisor
/// after each operation, which takes most of the time of fractions.
class FractionFree {
public:
    explicit FractionFree(Heartbeat* heartbeat) : heartbeat_(heartbeat) {}

    /// Factors the square matrix with the given columns, and returns whether it is nonsingular.
    bool factor(const CompressedMatrix<Rational>& columns) {
        load(columns);
        for (int step = 0; step < size_; ++step) {
            if (!find_pivot(step)) {
                return false;
            }
            for (int i = step + 1; i < size_; ++i) {
                for (int j = step + 1; j < size_; ++j) {
                    eliminate(at(i, j), at(i, step), at(step, j), step);
                }
                beat(size_ - step, step);
            }
        }
        return true;
    }

    /// Replaces `vector` with the solution of M x = vector.
    void solve(WorkVector<Rational>& vector) {
        Rational* entries = vector.make_dense();
        clear_denominators([&](int k) -> const Rational& { return entries[rows_[k]]; });
        substitute([&](int i, int j) -> const mpz_class& { return at(i, j); });
        for (int k = 0; k < size_; ++k) {
            numerators_[k] *= scales_[k];
            write(k, entries[k]);
        }
    }

    void solve_transposed(WorkVector<Rational>& vector) {
        Rational* entries = vector.make_dense();
        clear_denominators([&](int k) -> const Rational& { return entries[k]; });
        for (int k = 0; k < size_; ++k) {
            numerators_[k] *= scales_[k];
        }
        substitute([&](int i, int j) -> const mpz_class& { return at(j, i); });
        for (int k = 0; k < size_; ++k) {
            write(k, entries[rows_[k]]);
        }
    }

private:
    mpz_class& at(int row, int column) { return entries_[Index{row} * size_ + column]; }

    /// target = value * multiple, for a multiple of its denominator.
    static void scale(mpz_class& target, const Rational& value, const mpz_class& multiple) {
        mpz_divexact(target.get_mpz_t(), multiple.get_mpz_t(), value.gmp().get_den_mpz_t());
        target *= value.gmp().get_num();
    }

    static void include_denominator(mpz_class& multiple, const Rational& value) {
        if (mpz_divisible_p(multiple.get_mpz_t(), value.gmp().get_den_mpz_t()) == 0) {
            multiple = lcm(multiple, value.gmp().get_den());
        }
    }

    void load(const CompressedMatrix<Rational>& columns) {
        size_ = columns.size();
        entries_.resize(std::max(entries_.size(), static_cast<std::size_t>(size_) * size_));
        scales_.resize(size_);
        numerators_.resize(size_);
        rows_.resize(size_);
        std::iota(rows_.begin(), rows_.end(), 0);
        std::fill_n(entries_.begin(), Index{size_} * size_, 0);
        for (int j = 0; j < size_; ++j) {
            scales_[j] = 1;
            columns.for_each(j, [&](int /*row*/, const Rational& value) { include_denominator(scales_[j], value); });
            columns.for_each(j, [&](int row, const Rational& value) { scale(at(row, j), value, scales_[j]); });
        }
    }

    bool find_pivot(int step) {
        for (int i = step; i < size_; ++i) {
            if (sgn(at(i, step)) != 0) {
                std::swap(rows_[i], rows_[step]);
                for (int j = 0; j < size_ && i != step; ++j) {
                    at(i, j).swap(at(step, j));
                }
                return true;
            }
        }
        return false;
    }

    /// entry = (entry * pivot - left * above) / the pivot before, which divides exactly.
    void eliminate(mpz_class& entry, const mpz_class& left, const mpz_class& above, int step) {
        mpz_mul(product_.get_mpz_t(), entry.get_mpz_t(), at(step, step).get_mpz_t());
        mpz_submul(product_.get_mpz_t(), left.get_mpz_t(), above.get_mpz_t());
        if (step == 0) {
            entry.swap(product_);
        } else {
            mpz_divexact(entry.get_mpz_t(), product_.get_mpz_t(), at(step - 1, step - 1).get_mpz_t());
        }
    }

    void beat(int count, int step) {
        if (heartbeat_ != nullptr) {
            const auto limbs = static_cast<std::int64_t>(mpz_size(at(step, step).get_mpz_t()));
            (*heartbeat_)(count * (operation_work<Rational> / 2 + 2 * limbs * limbs));
        }
    }

    template <class Entry>
    void clear_denominators(const Entry& entry) {
        denominator_ = 1;
        for (int k = 0; k < size_; ++k) {
            include_denominator(denominator_, entry(k));
        }
        for (int k = 0; k < size_; ++k) {
            scale(numerators_[k], entry(k), denominator_);
        }
    }

    /// The factors of the transpose are the transposed factors. By Cramer's rule, x times the last pivot is integral.
    template <class Factors>
    void substitute(const Factors& factors) {
        for (int step = 0; step < size_; ++step) {
            for (int i = step + 1; i < size_; ++i) {
                eliminate(numerators_[i], factors(i, step), numerators_[step], step);
            }
            beat(2 * (size_ - step), step);
        }
        const mpz_class& determinant = at(size_ - 1, size_ - 1);
        for (int i = size_ - 1; i >= 0; --i) {
            product_ = numerators_[i] * determinant;
            for (int j = i + 1; j < size_; ++j) {
                mpz_submul(product_.get_mpz_t(), factors(i, j).get_mpz_t(), numerators_[j].get_mpz_t());
            }
            mpz_divexact(numerators_[i].get_mpz_t(), product_.get_mpz_t(), at(i, i).get_mpz_t());
        }
        denominator_ *= determinant;
    }

    void write(int k, Rational& target) const {
        target.gmp().get_num() = numerators_[k];
        target.gmp().get_den() = denominator_;
        target.gmp().canonicalize();
    }

    Heartbeat* heartbeat_;
    int size_ = 0;
    std::vector<mpz_class> entries_; ///< by rows: both triangular factors
    std::vector<mpz_class> scales_;  ///< the factor that made each column integral
    std::vector<int> rows_;          ///< the row that each step pivots on
    std::vector<mpz_class> numerators_;
    mpz_class denominator_;
    mpz_class product_;
};

} // namespace setopt::detail::simplex

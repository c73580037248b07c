#pragma once

#include <setopt/core/scalar.hpp>

#include <utility>

namespace setopt::detail::simplex {

/// A sum of products that is reduced to lowest terms only at its end. The entries of a basic solution share most of
/// their denominator, so the common one seldom grows.
class FractionSum {
public:
    void add_product(const Rational& left, const Rational& right) {
        if (is_zero(left) || is_zero(right)) {
            return;
        }
        mpz_class& common = sum_.get_den();
        own_ = left.gmp().get_den() * right.gmp().get_den();
        if (own_ != common) {
            mpz_tdiv_qr(share_.get_mpz_t(), rest_.get_mpz_t(), common.get_mpz_t(), own_.get_mpz_t());
            if (sgn(rest_) != 0) {
                rest_ = gcd(rest_, own_);
                mpz_divexact(share_.get_mpz_t(), common.get_mpz_t(), rest_.get_mpz_t());
                mpz_divexact(own_.get_mpz_t(), own_.get_mpz_t(), rest_.get_mpz_t());
                common *= own_;
                sum_.get_num() *= own_;
            }
            share_ *= left.gmp().get_num();
        } else {
            share_ = left.gmp().get_num();
        }
        mpz_addmul(sum_.get_num_mpz_t(), share_.get_mpz_t(), right.gmp().get_num_mpz_t());
    }

    Rational reduced() && {
        sum_.canonicalize();
        return Rational(std::move(sum_));
    }

private:
    mpq_class sum_;
    mpz_class own_;
    mpz_class share_;
    mpz_class rest_;
};

} // namespace setopt::detail::simplex

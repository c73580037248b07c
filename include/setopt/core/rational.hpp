#pragma once

#include <setopt/core/detail/float_environment.hpp>
#include <setopt/core/error.hpp>

#include <Eigen/Core>
#include <gmpxx.h>

#include <bit>
#include <cmath>
#include <compare>
#include <concepts>
#include <cstdint>
#include <ostream>
#include <string>
#include <type_traits>
#include <utility>

namespace setopt {
namespace detail {

/// GMP takes no integer that is wider than `long`, and that may have only 32 bits.
template <class Word = long, std::integral Integer>
void assign_integer(mpz_class& target, Integer value) {
    if constexpr (sizeof(Integer) <= sizeof(Word)) {
        target = static_cast<std::conditional_t<std::is_signed_v<Integer>, long, unsigned long>>(value);
    } else {
        const auto bits = static_cast<std::make_unsigned_t<Integer>>(value);
        const bool is_negative = std::cmp_less(value, 0);
        const auto size = is_negative ? ~bits + 1 : bits;
        mpz_import(target.get_mpz_t(), 1, 1, sizeof(size), 0, 0, &size);
        target *= is_negative ? -1 : 1;
    }
}

} // namespace detail

/// An exact fraction. Unlike mpq_class it has no expression templates, which Eigen cannot hold, and it throws where
/// GMP would abort.
class Rational {
public:
    // GMP never throws. Containers move only what says so, and callers need no code for unwinding. The operations are
    // marked cold because their time is spent in GMP: the code around them is then optimized for size, which is quicker
    // to compile.
    Rational() noexcept = default;
    [[gnu::cold]] Rational(const Rational&) noexcept = default;
    [[gnu::cold]] Rational& operator=(const Rational&) noexcept = default;
    [[gnu::cold]] Rational(Rational&&) noexcept = default;
    [[gnu::cold]] Rational& operator=(Rational&&) noexcept = default;
    ~Rational() = default;

    template <std::integral Integer>
    [[gnu::cold]] Rational(Integer value) noexcept // NOLINT(google-explicit-constructor): nothing is lost
    {
        detail::assign_integer(value_.get_num(), value);
    }

    template <std::integral Numerator, std::integral Denominator>
    Rational(Numerator numerator, Denominator denominator) : Rational(numerator) {
        *this /= Rational(denominator);
    }

    /// The double's binary value: 0.1 does not become 1/10.
    [[gnu::cold]] explicit Rational(double value) {
        if (!std::isfinite(value)) {
            throw InputError("a Rational cannot hold NaN or infinity");
        }
        value_ = value;
    }

    /// `value` must be in lowest terms, as GMP's arithmetic leaves it.
    explicit Rational(mpq_class value) : value_(std::move(value)) {}

    /// The nearest double.
    [[gnu::cold]] explicit operator double() const {
        const double truncated = value_.get_d();
        const double beyond = std::nextafter(truncated, sign() * HUGE_VAL);
        if (sign() == 0 || !std::isfinite(beyond)) {
            return truncated;
        }
        const mpq_class midpoint = (mpq_class(truncated) + mpq_class(beyond)) / 2;
        const int side = cmp(value_, midpoint) * sign();
        const bool is_odd = std::bit_cast<std::uint64_t>(truncated) % 2 == 1; // a tie goes to the even one
        return side > 0 || (side == 0 && is_odd) ? beyond : truncated;
    }

    [[nodiscard]] const mpq_class& gmp() const { return value_; }
    [[nodiscard]] mpq_class& gmp() { return value_; }
    [[nodiscard]] int sign() const { return sgn(value_); }
    /// "7/3", or "7" for an integer.
    [[nodiscard]] std::string str() const { return value_.get_str(); }

    [[gnu::cold]] Rational& operator+=(const Rational& other) noexcept {
        value_ += other.value_;
        return *this;
    }
    [[gnu::cold]] Rational& operator-=(const Rational& other) noexcept {
        value_ -= other.value_;
        return *this;
    }
    [[gnu::cold]] Rational& operator*=(const Rational& other) noexcept {
        value_ *= other.value_;
        return *this;
    }
    [[gnu::cold]] Rational& operator/=(const Rational& other) {
        value_ /= other.as_divisor();
        return *this;
    }

    [[gnu::cold]] friend Rational operator+(const Rational& left, const Rational& right) noexcept {
        return evaluated(left.value_ + right.value_);
    }
    [[gnu::cold]] friend Rational operator-(const Rational& left, const Rational& right) noexcept {
        return evaluated(left.value_ - right.value_);
    }
    [[gnu::cold]] friend Rational operator*(const Rational& left, const Rational& right) noexcept {
        return evaluated(left.value_ * right.value_);
    }
    [[gnu::cold]] friend Rational operator/(const Rational& left, const Rational& right) {
        return evaluated(left.value_ / right.as_divisor());
    }
    [[gnu::cold]] friend Rational operator-(const Rational& value) noexcept { return evaluated(-value.value_); }
    [[gnu::cold]] friend Rational abs(const Rational& value) noexcept { return evaluated(abs(value.value_)); }

    friend bool operator==(const Rational& left, const Rational& right) noexcept { return left.value_ == right.value_; }
    [[gnu::cold]] friend std::strong_ordering operator<=>(const Rational& left, const Rational& right) noexcept {
        return cmp(left.value_, right.value_) <=> 0;
    }
    friend std::ostream& operator<<(std::ostream& stream, const Rational& value) { return stream << value.str(); }

private:
    static Rational evaluated(const auto& expression) {
        Rational result;
        result.value_ = expression;
        return result;
    }

    [[nodiscard]] const mpq_class& as_divisor() const {
        if (sign() == 0) {
            throw InputError("division of a Rational by zero");
        }
        return value_;
    }

    mpq_class value_;
};

} // namespace setopt

// NOLINTBEGIN(readability-identifier-naming): Eigen fixes these names
template <>
struct Eigen::NumTraits<setopt::Rational> : Eigen::GenericNumTraits<setopt::Rational> {
    enum { IsInteger = 0, IsSigned = 1, RequireInitialization = 1, ReadCost = 6, AddCost = 150, MulCost = 150 };
    static setopt::Rational epsilon() { return 0; }
    static setopt::Rational dummy_precision() { return 0; }
    static int digits10() { return 0; }
};
// NOLINTEND(readability-identifier-naming)

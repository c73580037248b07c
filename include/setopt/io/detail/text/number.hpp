#pragma once

#include <setopt/core/scalar.hpp>
#include <setopt/io/detail/text/source.hpp>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <string>
#include <string_view>

namespace setopt::detail {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

[[noreturn]] inline void refuse_number(std::string_view text) {
    const std::string_view word = text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
    if (is_keyword(word, "inf") || is_keyword(word, "infinity") || is_keyword(word, "nan")) {
        throw InputError(excerpt(text) + " is not a finite number; leave out a bound that has no limit");
    }
    if (text.find(',') != std::string_view::npos) {
        throw InputError(excerpt(text) +
                         " holds a comma; write a decimal point, and no separators in or between numbers");
    }
    throw InputError(excerpt(text) + " is not a number such as 3, -0.25, 1e-6 or 7/3");
}

/// Reads a number from left to right, as [sign] digits [. digits] [e [sign] digits] or [sign] digits / digits.
/// Fortran writes d for e.
class ExactNumberParser {
public:
    explicit ExactNumberParser(std::string_view text) : text_(text), rest_(text) {
        if (text.size() > FileLimits::number_length) {
            throw InputError(excerpt(text) + " is above the limit of " + std::to_string(FileLimits::number_length) +
                             " characters for a number");
        }
    }

    Rational parse() {
        const bool negative = take_sign();
        const std::string_view whole = take_digits();
        mpq_class value = take('/') ? fraction(whole) : decimal(whole);
        if (!rest_.empty()) {
            refuse_number(text_);
        }
        value.canonicalize();
        if (negative) {
            value = -value;
        }
        return Rational(std::move(value));
    }

private:
    bool take(char wanted) {
        const bool found = !rest_.empty() && lower_case(rest_.front()) == wanted;
        rest_.remove_prefix(found ? 1 : 0);
        return found;
    }

    bool take_sign() { return !take('+') && take('-'); }

    std::string_view take_digits() {
        const std::string_view digits(rest_.begin(), std::find_if_not(rest_.begin(), rest_.end(), is_digit));
        rest_.remove_prefix(digits.size());
        return digits;
    }

    [[nodiscard]] mpz_class integer(const std::string& digits) const {
        if (digits.empty()) {
            refuse_number(text_);
        }
        return mpz_class(digits, 10);
    }

    long take_exponent() {
        const bool negative = take_sign();
        const mpz_class exponent = integer(std::string(take_digits()));
        if (exponent > FileLimits::exponent) {
            throw InputError(excerpt(text_) + " has an exponent beyond the limit of " +
                             std::to_string(FileLimits::exponent));
        }
        return negative ? -exponent.get_si() : exponent.get_si();
    }

    mpq_class fraction(std::string_view numerator) {
        const mpz_class denominator = integer(std::string(take_digits()));
        if (denominator == 0 && rest_.empty()) {
            throw InputError(excerpt(text_) + " divides by zero");
        }
        return {integer(std::string(numerator)), denominator};
    }

    mpq_class decimal(std::string_view whole) {
        const std::string_view decimals = take('.') ? take_digits() : std::string_view();
        const mpz_class digits = integer(std::string(whole).append(decimals));
        const long exponent = (take('e') || take('d') ? take_exponent() : 0) - std::ssize(decimals);
        mpz_class power;
        mpz_ui_pow_ui(power.get_mpz_t(), 10, static_cast<unsigned long>(std::labs(exponent)));
        return exponent < 0 ? mpq_class(digits, power) : mpq_class(digits * power);
    }

    std::string_view text_;
    std::string_view rest_;
};

/// The nearest double; refuses a number that would become infinite or zero.
inline double to_double(const Rational& exact, std::string_view text) {
    const auto value = static_cast<double>(exact);
    if (!is_finite(value) || (value == 0 && exact.sign() != 0)) {
        throw InputError(excerpt(text) + " is outside the range of doubles; rescale, or use exact arithmetic");
    }
    return value;
}

template <Number Scalar>
Scalar from_exact(const Rational& exact) {
    if constexpr (is_exact<Scalar>) {
        return exact;
    } else {
        return to_double(exact, exact.str());
    }
}

/// The decimal that a number was read from.
inline Rational decimal_of(double value) { return as_written(value); }
inline const Rational& decimal_of(const Rational& value) { return value; }

/// The sum of the decimals that two numbers were read from, so that 0.1 + 0.2 is 0.3.
template <Number Scalar>
Scalar decimal_sum(const Scalar& left, const Scalar& right) {
    return is_zero(left) || is_zero(right) ? left + right : from_exact<Scalar>(decimal_of(left) + decimal_of(right));
}

template <Number Scalar>
Matrix<double> nearest_doubles(const Matrix<Scalar>& matrix) {
    Matrix<double> rounded(matrix.rows(), matrix.cols());
    for (Index i = 0; i < matrix.size(); ++i) {
        rounded(i) = static_cast<double>(matrix(i));
        if (!is_finite(rounded(i)) || (rounded(i) == 0 && !is_zero(matrix(i)))) {
            throw InputError("the answer is outside the range of doubles; ask for it in exact arithmetic (--exact)");
        }
    }
    return rounded;
}

/// An integer, a decimal with or without exponent, or a fraction. Both scalars accept the same spellings.
template <Number Scalar>
Scalar parse_number(std::string_view text) {
    // Most numbers are read by from_chars, which knows no plus sign; the exact parser takes the rest, and the errors.
    const char* const start = text.data() + (text.starts_with('+') && !text.starts_with("+-") ? 1 : 0);
    const char* const end = text.data() + text.size();
    const auto is_read = [&](auto& value) {
        if constexpr (requires { std::from_chars(start, end, value); }) { // libc++ before 20 reads no doubles
            const auto [stop, error] = std::from_chars(start, end, value);
            return error == std::errc() && stop == end && text.size() <= FileLimits::number_length;
        } else {
            return false;
        }
    };
    if constexpr (is_exact<Scalar>) {
        long integer = 0;
        return is_read(integer) ? Rational(integer) : ExactNumberParser(text).parse();
    } else {
        double value = 0;
        return is_read(value) && is_finite(value) ? value : to_double(ExactNumberParser(text).parse(), text);
    }
}

} // namespace setopt::detail

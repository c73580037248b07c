#pragma once

#include <setopt/core/rational.hpp>

#include <Eigen/Core>
#include <Eigen/SparseCore>

#include <array>
#include <charconv>
#include <cmath>
#include <concepts>
#include <cstdlib>
#include <string>
#include <string_view>

namespace setopt {

/// The number types that the library computes in.
template <class T>
concept Number = std::same_as<T, double> || std::same_as<T, Rational>;

using Index = Eigen::Index;

template <class Scalar = double>
using Vector = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>;
template <class Scalar = double>
using Matrix = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;
template <class Scalar = double>
using SparseVector = Eigen::SparseVector<Scalar>;
template <class Scalar = double>
using SparseMatrix = Eigen::SparseMatrix<Scalar>;

namespace detail {

template <class Scalar>
inline constexpr bool is_exact = std::same_as<Scalar, Rational>;

inline bool is_zero(double value) { return value == 0; }
inline bool is_zero(const Rational& value) { return value.sign() == 0; }

inline bool is_finite(double value) { return std::isfinite(value); }
inline bool is_finite(const Rational& /*value*/) { return true; }

inline double magnitude(double value) { return std::abs(value); }
inline Rational magnitude(const Rational& value) { return abs(value); }

/// A double within one unit in the last place; quicker than the nearest.
inline double approximate(double value) { return value; }
inline double approximate(const Rational& value) { return value.gmp().get_d(); }

inline double log2_magnitude(double value) { return std::log2(std::abs(value)); }

inline double log2_magnitude(const Rational& value) {
    long above = 0;
    long below = 0;
    const double ratio =
        mpz_get_d_2exp(&above, value.gmp().get_num_mpz_t()) / mpz_get_d_2exp(&below, value.gmp().get_den_mpz_t());
    return std::log2(std::abs(ratio)) + static_cast<double>(above - below);
}

/// The shortest decimal that reads back as the finite `value`: 0.1 becomes 1/10.
inline Rational as_written(double value) {
    std::array<char, 32> buffer{};
    const char* end =
        std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, std::chars_format::scientific).ptr;
    const std::string_view text(buffer.data(), static_cast<std::size_t>(end - buffer.data()));
    std::string digits(text.substr(0, text.find('e')));
    long exponent = std::stol(std::string(text.substr(digits.size() + 1)));
    if (const auto point = digits.find('.'); point != std::string::npos) {
        digits.erase(point, 1);
        exponent -= static_cast<long>(digits.size() - point);
    }
    mpz_class power;
    mpz_ui_pow_ui(power.get_mpz_t(), 10, static_cast<unsigned long>(std::labs(exponent)));
    const mpq_class mantissa{mpz_class(digits, 10)};
    return Rational(exponent < 0 ? mpq_class(mantissa / power) : mpq_class(mantissa * power));
}

/// A number that a user gave as a double, in the scalar of the computation.
template <Number Scalar>
Scalar from_decimal(double value) {
    if constexpr (is_exact<Scalar>) {
        return as_written(value);
    } else {
        return value;
    }
}

} // namespace detail
} // namespace setopt

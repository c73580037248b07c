#pragma once

// What the numbers that users give mean: decimals as written, or rounded results that need scaling and a tolerance.

#include <setopt/core/check.hpp>
#include <setopt/enumeration/rows.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>

namespace setopt::detail {

/// A copy of any dense or sparse Eigen expression, which must be finite.
template <Number Scalar, class Derived>
Matrix<Scalar> checked_dense(const std::string& name, const Eigen::EigenBase<Derived>& matrix) {
    Matrix<Scalar> dense(matrix.derived());
    require_finite(name, dense);
    return dense;
}

/// An integer that doubles hold exactly, or a decimal too short to be the result of rounding.
inline bool is_written(double value) {
    constexpr double largest_exact_integer = 0x1p53;
    constexpr std::ptrdiff_t longest_mantissa = 14; // 13 digits and the point
    if (value == std::trunc(value) && std::abs(value) <= largest_exact_integer) {
        return true;
    }
    std::array<char, 32> text{};
    char* end = std::to_chars(text.begin(), text.end(), std::abs(value), std::chars_format::scientific).ptr;
    return std::find(text.data(), end, 'e') - text.data() <= longest_mantissa;
}

inline bool is_written(const Matrix<double>& data) {
    return std::all_of(data.data(), data.data() + data.size(), [](double value) { return is_written(value); });
}

inline Matrix<Rational> all_as_written(const Matrix<double>& data) {
    Matrix<Rational> exact(data.rows(), data.cols());
    std::transform(data.data(), data.data() + data.size(), exact.data(), as_written);
    return exact;
}

/// The sign of a * b. In doubles it is 0 if the terms cancel to within the incidence tolerance.
template <class Left, class Right>
int product_sign(const Left& a, const Right& b) {
    using Scalar = typename Left::Scalar;
    Scalar sum = 0;
    Scalar room = 0;
    for (Index j = 0; j < a.size(); ++j) {
        const Scalar term = a(j) * b(j);
        sum += term;
        if constexpr (!is_exact<Scalar>) {
            room += tolerance::incidence * std::abs(term);
        }
    }
    return static_cast<int>(sum > room) - static_cast<int>(sum < -room);
}

} // namespace setopt::detail

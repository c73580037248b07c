#pragma once

// Tells exact decimals in users' data from rounded results, which need scaling and a tolerance.

#include <setopt/core/detail/check.hpp>
#include <setopt/core/detail/numbers.hpp>
#include <setopt/core/detail/scaling.hpp>
#include <setopt/enumeration/detail/rows.hpp>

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
    char* end =
        std::to_chars(text.data(), text.data() + text.size(), std::abs(value), std::chars_format::scientific).ptr;
    return std::find(text.data(), end, 'e') - text.data() <= longest_mantissa;
}

inline bool is_written(const Matrix<double>& data) {
    return std::all_of(data.data(), data.data() + data.size(), [](double value) { return is_written(value); });
}

/// Powers of two for the columns of rounded data, which bring the entries of each row near each other.
inline Vector<double> column_scales(const Matrix<double>& data) {
    const Matrix<double> sizes = rows::normalized(data).cwiseAbs();
    CurtisReid scaling(data.rows() + data.cols());
    for (Index j = 0; j < data.cols(); ++j) {
        const double residue = tolerance::rounding_residue * largest_entry(sizes.col(j));
        for (Index i = 0; i < data.rows(); ++i) {
            if (sizes(i, j) > residue) {
                scaling.add_entry(i, data.rows() + j, std::log2(sizes(i, j)));
            }
        }
    }
    scaling.solve();
    return Vector<double>::NullaryExpr(data.cols(),
                                       [&](Index j) { return power_of_two(scaling.exponent(data.rows() + j)); });
}

/// The sign of a * b. In doubles it is 0 if the terms cancel to within the incidence tolerance.
template <class Left, class Right>
int product_sign(const Left& a, const Right& b) {
    using Scalar = typename Left::Scalar;
    const Scalar sum = a.dot(b);
    const Scalar limit = is_exact<Scalar> ? Scalar(0) : Scalar(tolerance::incidence) * a.cwiseAbs().dot(b.cwiseAbs());
    return static_cast<int>(sum > limit) - static_cast<int>(sum < -limit);
}

} // namespace setopt::detail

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

/// Powers of two for the columns, which bring the entries of each row near each other whatever the units.
inline Vector<double> balancing_factors(const Matrix<double>& data) {
    constexpr int sweeps = 12;
    if (data.size() == 0) {
        return Vector<double>::Ones(data.cols());
    }
    const Matrix<double> sizes = rows::normalized(data).cwiseAbs();
    Matrix<double> counts = Matrix<double>::Zero(data.rows(), data.cols());
    Matrix<double> exponents = counts;
    for (Index j = 0; j < data.cols(); ++j) {
        const double residue = tolerance::rounding_residue * sizes.col(j).maxCoeff();
        for (Index i = 0; i < data.rows(); ++i) {
            if (sizes(i, j) > residue) {
                counts(i, j) = 1;
                exponents(i, j) = std::log2(sizes(i, j));
            }
        }
    }
    Vector<double> shifts = Vector<double>::Zero(data.cols());
    for (int sweep = 0; sweep < sweeps; ++sweep) {
        for (Index i = 0; i < data.rows(); ++i) {
            exponents.row(i) -= counts.row(i) * (exponents.row(i).sum() / std::max(1.0, counts.row(i).sum()));
        }
        for (Index j = 0; j < data.cols(); ++j) {
            const double mean = exponents.col(j).sum() / std::max(1.0, counts.col(j).sum());
            exponents.col(j) -= counts.col(j) * mean;
            shifts(j) -= mean;
        }
    }
    return shifts.unaryExpr([](double shift) { return std::exp2(std::round(shift)); });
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

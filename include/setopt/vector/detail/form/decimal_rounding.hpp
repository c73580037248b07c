#pragma once

#include <setopt/core/detail/compensated.hpp>
#include <setopt/core/detail/tolerance.hpp>
#include <setopt/core/scalar.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace setopt::detail {

/// Turns 33.599999999999994 into 33.6: a double that is within rounding of a short decimal becomes that decimal.
class DecimalRounding {
public:
    /// `size` is that of the numbers whose rounding is in the value. It may also move by this `share` of itself.
    explicit DecimalRounding(double size = 0, double share = 0)
        : tolerance_(tolerance::cancellation * size), share_(share) {
        const double digits = size > 0 ? std::clamp(9 - std::ceil(std::log10(size)), -22.0, 22.0) : 0;
        (digits < 0 ? step_ : steps_per_unit_) = std::pow(10.0, std::abs(digits));
    }

    double operator()(double value) const {
        const double rounded = std::nearbyint(value * steps_per_unit_ / step_) * step_ / steps_per_unit_;
        return (std::abs(rounded - value) <= std::max(tolerance_, share_ * std::abs(value)) ? rounded : value) + 0.0;
    }
    Rational operator()(Rational value) const { return value; }

    void transfer(auto& archive) { archive(tolerance_, share_, step_, steps_per_unit_); }

private:
    double tolerance_;
    double share_;
    double step_ = 1;
    double steps_per_unit_ = 1;
};

/// For each column, the most by which another variable must move to make up for a unit of it, as next to a big M.
template <Number Scalar>
std::vector<double> column_levers(const SparseMatrix<Scalar>& A) {
    std::vector<double> least(static_cast<std::size_t>(A.rows()), HUGE_VAL);
    std::vector<double> levers(static_cast<std::size_t>(A.cols()), 1);
    for (const bool is_least_known : {false, true}) {
        for (Index j = 0; j < A.cols(); ++j) {
            for (typename SparseMatrix<Scalar>::InnerIterator entry(A, j); entry; ++entry) {
                const double size = std::abs(approximate(entry.value()));
                least[entry.row()] = std::min(least[entry.row()], size);
                levers[j] = is_least_known ? std::max(levers[j], size / least[entry.row()]) : 1;
            }
        }
    }
    return levers;
}

} // namespace setopt::detail

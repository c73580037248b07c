#pragma once

#include <setopt/core/detail/compensated.hpp>
#include <setopt/core/detail/vectors.hpp>
#include <setopt/enumeration/detail/ray_arithmetic.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace setopt::detail {

/// Writes an integer vector as doubles with a largest entry of magnitude 1, and returns the logarithm of the divisor.
inline double round_ray(std::span<const Rational> exact, std::span<double> rounded) {
    const auto bits = [](const Rational& entry) { return mpz_sizeinbase(entry.gmp().get_num_mpz_t(), 2); };
    long most = 0;
    for (const Rational& entry : exact) {
        most = std::max(most, static_cast<long>(bits(entry)));
    }
    for (std::size_t i = 0; i < exact.size(); ++i) {
        long exponent = 0;
        const double mantissa = mpz_get_d_2exp(&exponent, exact[i].gmp().get_num_mpz_t());
        rounded[i] = std::ldexp(mantissa, static_cast<int>(exponent - most));
    }
    return static_cast<double>(most) + std::log2(make_primitive(rounded));
}

/// The sign of the product of two vectors that `round_ray` wrote, if rounding cannot have changed it; else 0.
inline int certain_sign(std::span<const double> left, std::span<const double> right) {
    constexpr double underflow = 1e-290;
    double sum = 0;
    double terms = 0;
    for (std::size_t i = 0; i < left.size(); ++i) {
        sum += left[i] * right[i];
        terms += std::abs(left[i] * right[i]);
    }
    const double error = static_cast<double>(left.size() + 8) * machine_epsilon * terms + underflow;
    return static_cast<int>(sum > error) - static_cast<int>(sum < -error);
}

/// The integer vectors behind the rays, the lines and the present cut of a cone in doubles.
class ExactRays {
public:
    Vector<Rational> cut;
    Vectors<Rational> lines;

    explicit ExactRays(Index dimension) : dimension_(static_cast<std::size_t>(dimension)) {
        for (Index i = 0; i < dimension; ++i) {
            lines.push_back(Vector<Rational>::Unit(dimension, i));
        }
    }

    void resize(std::size_t slots) {
        coordinates_.resize(slots * dimension_);
        logarithms_.resize(slots);
    }

    [[nodiscard]] std::span<Rational> ray(int slot) { return {&coordinates_[slot * dimension_], dimension_}; }
    [[nodiscard]] std::span<const Rational> ray(int slot) const {
        return {&coordinates_[slot * dimension_], dimension_};
    }

    void round(int slot, std::span<double> rounded) { logarithms_[slot] = round_ray(ray(slot), rounded); }

    /// The coefficient of the rounded `parent` in the rounded `child`, given the exact one, `factor` / `divisor`.
    [[nodiscard]] double share(int parent, int child, const Rational& factor, const Rational& divisor) const {
        return std::exp2(log2_magnitude(factor) - log2_magnitude(divisor) + logarithms_[parent] - logarithms_[child]);
    }

private:
    std::size_t dimension_;
    std::vector<Rational> coordinates_;
    std::vector<double> logarithms_;
};

} // namespace setopt::detail

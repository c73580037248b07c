#pragma once

// Vertex enumeration by cddlib. Its doubles have a fixed tolerance and fail silently, so every sign that they decide is
// checked. On any doubt its rationals take over, and rays that rounding in the input has split are merged again.

#include <setopt/enumeration/detail/cdd_library.hpp>
#include <setopt/enumeration/detail/pointed.hpp>

#include <array>
#include <concepts>
#include <cstdint>
#include <optional>
#include <utility>

namespace setopt {
namespace detail::cdd {

/// The extreme rays for H of full column rank, unless `is_trusted(run)` fails after some row.
template <Number Scalar, class Trust>
std::optional<Matrix<Scalar>> run_while(const Matrix<Scalar>& H, Order order, const enumeration::Settings& settings,
                                        Trust is_trusted) {
    constexpr std::int64_t nanoseconds_per_entry = is_exact<Scalar> ? 300 : 10;
    for (Run<Scalar> run(H, order); run.is_started() && is_trusted(run); run.add_next_row()) {
        if (run.is_finished()) {
            return run.rays();
        }
        if (settings.heartbeat != nullptr) {
            (*settings.heartbeat)(nanoseconds_per_entry * (run.fresh_count() * H.size() + run.ray_count()));
        }
    }
    return std::nullopt;
}

/// In few dimensions no order makes large cones, and a shuffle makes the fewest rays.
inline std::array<Order, 2> orders_to_try(Index dimension) {
    constexpr Index few = 6;
    return dimension <= few ? std::array{Order::shuffled, Order::lexicographic}
                            : std::array{Order::lexicographic, Order::shuffled};
}

/// The rays that cddlib finds in doubles, if it gets every incidence of a ray and a hyperplane right.
template <std::same_as<double> Real>
std::optional<Matrix<Real>> rays_in_doubles(const Matrix<Real>& H, const enumeration::Settings& settings) {
    const Matrix<Real> normals = H.transpose();
    const auto is_right = [&](const Vector<Real>& ray, Index row, bool lies_on) {
        const double distance = std::abs(normals.col(row).dot(ray));
        return lies_on ? distance <= settings.tolerance : distance > settings.tolerance;
    };
    // Larger rows make cddlib's tolerance finer. It also depends on each ray's smallest entry, so no one factor fits.
    for (const double factor : {16.0, 512.0, 0.5}) {
        for (const Order order : orders_to_try(H.cols())) {
            if (auto rays = run_while<Real>(H * factor, order, settings,
                                            [&](const Run<Real>& run) { return run.all_decisions(is_right); })) {
                return rays;
            }
        }
    }
    return std::nullopt;
}

template <Number Scalar>
Matrix<Scalar> extreme_rays(const Matrix<Scalar>& H, const enumeration::Settings& settings) {
    if constexpr (is_exact<Scalar>) {
        auto rays = run_while(H, orders_to_try(H.cols()).front(), settings, [](const auto& /*run*/) { return true; });
        if (!rays) {
            throw NumericalError("cddlib found no basis of the inequalities");
        }
        return std::move(*rays);
    } else {
        const Matrix<Scalar> scaled = rows::normalized(H);
        std::optional<Matrix<Scalar>> rays = rays_in_doubles(scaled, settings);
        return rays ? std::move(*rays) : merged_exact_rays(scaled, settings, extreme_rays<Rational>);
    }
}

} // namespace detail::cdd

namespace enumeration {

/// The back end on cddlib, for doubles and rationals. It can be stopped between two rows.
struct Cdd {
    template <Number Scalar>
    static Generators<Scalar> enumerate(const Matrix<Scalar>& H, const Settings& settings = {}) {
        return detail::enumerate_across_lines(H, settings, detail::cdd::extreme_rays<Scalar>);
    }
};

} // namespace enumeration
} // namespace setopt

#pragma once

// Vertex enumeration by cddlib. Its doubles have a fixed tolerance and fail silently, so every sign that they decide is
// checked. On any doubt its rationals take over, and rays that rounding in the input has split are merged again.

#include <setopt/enumeration/cdd_library.hpp>
#include <setopt/enumeration/rows.hpp>

#include <optional>
#include <vector>

namespace setopt {
namespace detail::cdd {

/// Adds all rows, unless `accept(count)` rejects the last `count` rays.
template <Number Scalar, class Accept>
bool finish(Run<Scalar>& run, Index size, const enumeration::Settings& settings, Accept accept) {
    constexpr std::int64_t nanoseconds_per_entry = is_exact<Scalar> ? 300 : 10;
    for (; run.is_started(); run.add_next_row()) {
        if (!accept(run.fresh_count())) {
            return false;
        }
        if (run.is_finished()) {
            return true;
        }
        if (settings.heartbeat != nullptr) {
            (*settings.heartbeat)(nanoseconds_per_entry * (run.fresh_count() * size + run.ray_count()));
        }
    }
    return false;
}

/// The extreme rays, for H of full column rank.
inline Matrix<Rational> extreme_rays(const Matrix<Rational>& H, const enumeration::Settings& settings) {
    Run<Rational> run(H);
    if (!finish(run, H.size(), settings, [](std::int64_t /*count*/) { return true; })) {
        throw NumericalError("cddlib found no basis of the inequalities");
    }
    return rows::normalized(run.rays());
}

/// The rays that cddlib finds in doubles, if it sees every ray on just the hyperplanes that it is on.
inline std::optional<Matrix<double>> rays_in_doubles(const Matrix<double>& H, const enumeration::Settings& settings) {
    constexpr double sharpening = 16; // larger rows bring cddlib's tolerance nearer to ours
    Run<double> run(H * sharpening);
    Vector<double> products(H.rows());
    const auto has_right_signs = [&](std::int64_t count) {
        bool agrees = true;
        run.visit_last(count, [&](const Vector<double>& ray, const auto& lies_on) {
            products.noalias() = H * ray;
            const double limit = settings.tolerance * ray.cwiseAbs().maxCoeff();
            for (Index i = 0; i < H.rows() && agrees; ++i) {
                agrees = lies_on(i) ? std::abs(products(i)) <= limit : std::abs(products(i)) > limit;
            }
        });
        return agrees;
    };
    if (!finish(run, H.size(), settings, has_right_signs)) {
        return std::nullopt;
    }
    return rows::normalized(run.rays());
}

/// Whether some hyperplane holds all the rays.
inline bool is_flat(const Matrix<double>& rays, const Matrix<double>& H, double tolerance) {
    const auto sets = rows::incidence(H, rays, tolerance);
    return std::any_of(sets.begin(), sets.end(), [&](const auto& set) { return std::ssize(set) == rays.rows(); });
}

inline Matrix<double> rays_in_rationals(const Matrix<double>& H, const enumeration::Settings& settings) {
    Matrix<double> rays = rows::cast<double>(extreme_rays(rows::cast<Rational>(H), settings));
    if (is_flat(rays, H, settings.tolerance)) {
        // Rounding can make the two sides of an implied equation cross, which cuts off much. The mean row is positive
        // on the cone, so adding a little of it moves each side outward.
        Matrix<double> widened = H;
        widened.rowwise() += H.colwise().mean() * (settings.tolerance * tolerance::widening);
        rays = rows::cast<double>(extreme_rays(rows::cast<Rational>(widened), settings));
    }
    return rows::select(rays, rows::maximal_proper(rows::incidence(rays, H, settings.tolerance), H.rows()));
}

inline Matrix<double> extreme_rays(const Matrix<double>& H, const enumeration::Settings& settings) {
    const Matrix<double> scaled = rows::normalized(H);
    std::optional<Matrix<double>> rays = rays_in_doubles(scaled, settings);
    return rays ? std::move(*rays) : rays_in_rationals(scaled, settings);
}

} // namespace detail::cdd

namespace enumeration {

/// The back end on cddlib, for doubles and rationals. It can be stopped between two rows.
struct Cdd {
    template <Number Scalar>
    static Generators<Scalar> enumerate(const Matrix<Scalar>& H, const Settings& settings = {}) {
        const detail::rows::Span<Scalar> span(H, settings.tolerance);
        Generators<Scalar> result{Matrix<Scalar>(0, H.cols()), detail::rows::normalized(span.complement())};
        if (span.rank() == 0) {
            return result;
        }
        // Setting all but the pivot coordinates to zero cuts across the lines, and leaves a pointed cone.
        std::vector<Index> nonzero;
        for (Index i = 0; i < H.rows(); ++i) {
            if ((H.row(i).array() != Scalar(0)).any()) {
                nonzero.push_back(i);
            }
        }
        const Matrix<Scalar> section = detail::rows::select(H, nonzero)(Eigen::all, span.pivots());
        const Matrix<Scalar> rays = detail::cdd::extreme_rays(section, settings);
        result.rays.setZero(rays.rows(), H.cols());
        result.rays(Eigen::all, span.pivots()) = rays;
        return result;
    }
};

} // namespace enumeration
} // namespace setopt

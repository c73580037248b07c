#pragma once

#include <setopt/enumeration/detail/ray_arithmetic.hpp>
#include <setopt/vector/detail/accuracy.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace setopt::detail {

class Fields;

/// Homogeneous coordinates in which an image lies around the origin and has an extent near 1 in each objective, so
/// that one absolute tolerance fits. A point is (y, 1), a direction (d, 0), and (w, s) stands for w * y + s >= 0.
/// Rationals need no such care, and keep their coordinates.
template <Number Scalar>
class NormalizedCoordinates {
public:
    NormalizedCoordinates() = default;

    /// `least` is as in `Extents`.
    NormalizedCoordinates(const StandardForm<Scalar>& form, const std::vector<ImagePoint<Scalar>>& points,
                          const Vector<double>& least)
        : q_(form.objective_count()), centre_(Vector<Scalar>::Zero(q_)), unit_(Vector<Scalar>::Ones(q_)),
          resolution_(Vector<double>::Zero(q_)) {
        if constexpr (!is_exact<Scalar>) {
            const Extents extents(form, points, least);
            for (Index i = 0; i < q_; ++i) {
                fit(form, points, extents.unit(i), i);
                // An objective that seems to have no extent may have a tiny one, and that would be its unit.
                const double wanted =
                    extents.is_flat[i] && least.size() == 0
                        ? 0
                        : std::min(tolerance::prominence * unit_(i), tolerance::vertex_share * extents.unit(i));
                const double size = std::abs(centre_(i)) + std::abs(form.postsolve.outcomes.from_user(i, 0));
                const double rounding = tolerance::roundings * machine_epsilon * std::max(unit_(i), size);
                is_finer_than_print_ =
                    is_finer_than_print_ || rounding > tolerance::hull_incidence / tolerance::roundings * unit_(i);
                resolution_(i) =
                    std::max({wanted, rounding, 2 * tolerance::cut_margin * form.conditioning.widened(0)}) / unit_(i);
            }
        }
    }

    /// How far a point must pass the halfspace to count as a new vertex.
    [[nodiscard]] Scalar resolution([[maybe_unused]] std::span<const Scalar> halfspace) const {
        if constexpr (is_exact<Scalar>) {
            return 0;
        } else {
            double sum = tolerance::roundings * machine_epsilon * std::abs(halfspace.back());
            for (Index i = 0; i < q_; ++i) {
                sum += std::abs(halfspace[i]) * resolution_(i);
            }
            return sum;
        }
    }

    /// Whether the halfspace cuts off the point by more than the resolution, the rounding and `error`.
    [[nodiscard]] bool separates(const Vector<Scalar>& halfspace, const Vector<Scalar>& point,
                                 [[maybe_unused]] double error = 0) const {
        if constexpr (is_exact<Scalar>) {
            return halfspace.dot(point) < 0;
        } else {
            const double terms = halfspace.cwiseAbs().dot(point.cwiseAbs());
            return -halfspace.dot(point) > resolution(entries(halfspace)) * point(point.size() - 1) +
                                               tolerance::roundings * machine_epsilon * terms + error;
        }
    }

    void transfer(auto& archive) { archive(q_, centre_, unit_, resolution_, is_finer_than_print_); }

    /// Whether a hull in it can hold features that the user's coordinates are too large to show.
    [[nodiscard]] bool is_finer_than_print() const { return is_finer_than_print_; }

    /// The resolution of each objective, in the form's coordinates.
    [[nodiscard]] Vector<double> resolutions() const requires(!is_exact<Scalar>) {
        return resolution_.cwiseProduct(unit_);
    }

    [[nodiscard]] const Vector<Scalar>& unit() const { return unit_; }
    [[nodiscard]] const Scalar& least_unit() const { return *std::min_element(unit_.data(), unit_.data() + q_); }

    [[nodiscard]] Vector<Scalar> from_point(const Vector<Scalar>& y) const { return lift(y, 1); }
    [[nodiscard]] Vector<Scalar> from_direction(const Vector<Scalar>& d) const { return lift(d, 0); }

    [[nodiscard]] Vector<Scalar> from_halfspace(const Vector<Scalar>& w, const Scalar& offset) const {
        Vector<Scalar> h(q_ + 1);
        h << w.cwiseProduct(unit_), centre_.dot(w) - offset;
        return h;
    }

    [[nodiscard]] Vector<Scalar> to_direction(std::span<const Scalar> ray) const {
        return Vector<Scalar>::Map(ray.data(), q_).cwiseProduct(unit_);
    }

    [[nodiscard]] Vector<Scalar> to_point(std::span<const Scalar> ray) const {
        return centre_ + 1 / ray.back() * to_direction(ray);
    }

    [[nodiscard]] Facet<Scalar> to_halfspace(std::span<const Scalar> ray) const {
        Vector<Scalar> w = Vector<Scalar>::Map(ray.data(), q_);
        if constexpr (!is_exact<Scalar>) {
            w.array() /= unit_.array();
        }
        Scalar offset = centre_.dot(w) - ray.back();
        return {std::move(w), std::move(offset), {}};
    }

private:
    template <Number Own>
    friend void describe(Fields& field, NormalizedCoordinates<Own>& coordinates);

    [[nodiscard]] Vector<Scalar> lift(const Vector<Scalar>& y, int last) const {
        Vector<Scalar> lifted(q_ + 1);
        for (Index i = 0; i < q_; ++i) {
            lifted(i) = is_exact<Scalar> ? y(i) : (y(i) - last * centre_(i)) / unit_(i);
        }
        lifted(q_) = last;
        return lifted;
    }

    /// The first point is from the middle of the image. Others may be outliers, such as where a huge bound or a
    /// penalty comes into play; the coordinates then fit the middle, and see them from afar.
    void fit(const StandardForm<double>& form, const std::vector<ImagePoint<double>>& points, double whole, Index i) {
        const double middle = points.front().y(i);
        double size = 0;
        for (const auto& [j, value] : points.front().u) {
            size += std::abs(form.program.objectives(i, j) * value);
        }
        size = std::max(size, 1.0);
        double below = 0;
        double above = 0;
        for (const ImagePoint<double>& point : points) {
            below = std::max(below, middle - point.y(i));
            above = std::max(above, point.y(i) - middle);
        }
        const double extent = std::min(below + above, tolerance::outlier * (size + std::min(below, above)));
        const double unit =
            extent <= tolerance::negligible * size ? size : std::max(extent, tolerance::least_extent * size);
        centre_(i) = middle;
        unit_(i) = std::exp2(std::round(std::log2(std::min(unit, tolerance::widest_unit * whole))));
    }

    Index q_ = 0;
    Vector<Scalar> centre_;
    Vector<Scalar> unit_;
    Vector<double> resolution_;
    bool is_finer_than_print_ = false;
};

} // namespace setopt::detail

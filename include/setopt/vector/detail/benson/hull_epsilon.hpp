#pragma once

#include <setopt/vector/detail/benson/image_options.hpp>
#include <setopt/vector/detail/benson/normalized_coordinates.hpp>
#include <setopt/vector/detail/benson/stretch.hpp>

#include <span>
#include <vector>

namespace setopt::detail {

/// How far epsilon lets the image pass each facet of a hull: by a move along c, or under a cone without interior by a
/// stretch about a centre, as stretch.hpp explains.
template <Number Scalar>
class HullEpsilon {
public:
    using Outcomes = std::vector<const Vector<Scalar>*>;

    HullEpsilon(const ImageOptions<Scalar>& options, bool has_interior)
        : size(options.epsilon), step(options.epsilon_step), has_interior_(has_interior) {}

    const Scalar size;
    const Vector<Scalar> step;

    /// Of the stretch; empty if there is none.
    [[nodiscard]] const Vector<Scalar>& centre() const { return centre_; }

    /// The depth that corresponds to an epsilon of 1 at a facet.
    [[nodiscard]] Scalar unit_depth(std::span<const Scalar> ray,
                                    const NormalizedCoordinates<Scalar>& coordinates) const {
        if (!has_interior_) {
            return centre_.size() == 0
                       ? Scalar(0)
                       : stretch_ * lifted_centre_.dot(Vector<Scalar>::Map(ray.data(), std::ssize(ray))) / size;
        }
        Scalar sum = 0;
        for (Index i = 0; i < step.size(); ++i) {
            if (!is_zero(ray[i])) {
                sum += ray[i] * step(i) / coordinates.unit()(i);
            }
        }
        return sum;
    }

    /// From now on it stretches about the middle of the points, by a `multiple` of what epsilon allows.
    void recentre(const Outcomes& points, int multiple, const NormalizedCoordinates<Scalar>& coordinates) {
        centre_ = middle_of(points);
        lifted_centre_ = coordinates.from_point(centre_);
        stretch_ = multiple * allowed_stretch(points);
    }

    /// Whether the points have spread so far since then that the stretch is too large.
    [[nodiscard]] bool is_overstretched(const Outcomes& points) const { return allowed_stretch(points) < stretch_; }

private:
    [[nodiscard]] Scalar allowed_stretch(const Outcomes& points) const {
        const auto point = [&](Index k) -> const Vector<Scalar>& { return *points[k]; };
        return largest_stretch<Scalar>(std::ssize(points), point, centre_, step * size);
    }

    bool has_interior_;
    Vector<Scalar> centre_;
    Vector<Scalar> lifted_centre_;
    Scalar stretch_ = 0;
};

} // namespace setopt::detail

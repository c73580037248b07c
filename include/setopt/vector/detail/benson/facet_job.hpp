#pragma once

#include <setopt/vector/detail/benson/approximation.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace setopt::detail {

/// The step of the dual algorithm: it accepts a facet of the hull, or finds a point or a direction beyond it. The tilt
/// is that of the payoff table.
template <Number Scalar>
Separation<Scalar> separate_facet(const Vector<Scalar>& ray, const Scalar& allowed_depth,
                                  const NormalizedCoordinates<Scalar>& coordinates, const Vector<Scalar>& tilt,
                                  bool keep_u, WeightedSums<Scalar>& sums) {
    const Facet<Scalar> facet = coordinates.to_halfspace(entries(ray));
    const Scalar size = largest_entry(facet.w);
    if (is_zero(size)) {
        return {-ray(ray.size() - 1), std::nullopt, std::nullopt};
    }
    if (auto bracket = sums.bracket(facet.w, facet.offset - allowed_depth, allowed_depth / 2)) {
        auto cut = bracket->point ? std::optional(coordinates.from_point(bracket->point->y)) : std::nullopt;
        return {facet.offset - bracket->lower, std::move(cut), std::move(bracket->point)};
    }
    if (const lp::Status status = sums.minimize_roughly(facet.w); status != lp::Status::optimal) {
        if (status == lp::Status::unbounded) {
            Vector<Scalar> h = normalized(coordinates.from_direction(sums.space.form.outcome(sums.ray())));
            if (h.dot(ray) < -tolerance::of<Scalar>(tolerance::direction)) {
                return {std::nullopt, std::move(h), std::nullopt};
            }
        }
        throw NumericalError("it cannot be told whether a weighted sum has a minimum");
    }

    Separation<Scalar> separation;
    // Records a bound on the depth, and returns the depth as measured.
    const auto take_depth = [&](double allowed_error) -> Scalar {
        const Bound<Scalar> least = sums.bound(allowed_error);
        separation.depth = facet.offset - least.value + tolerance::of<Scalar>(least.error) * size;
        return facet.offset - least.value;
    };
    // Records the optimum, and returns whether it passes the facet.
    const auto take_optimum = [&] {
        separation.point = sums.point(keep_u);
        separation.cut = coordinates.from_point(separation.point->y);
        return coordinates.separates(ray, *separation.cut, separation.point->error * approximate(size));
    };
    // The tilted weight finds a vertex. In the plane a point inside an edge does no harm, and is not worth a second LP.
    if (const Scalar rough = facet.offset - sums.bound(HUGE_VAL).value; facet.w.size() > 2 && rough > allowed_depth) {
        take_depth(approximate(rough) / approximate(size) / tolerance::far);
        if (sums.minimize(facet.w + size * tilt) == lp::Status::optimal && take_optimum()) {
            return separation;
        }
        sums.support(facet.w);
    }
    // Along an axis, the resolution may be what tells a tiny extent from none.
    const auto weights = std::count_if(facet.w.begin(), facet.w.end(), [](const Scalar& w) { return !is_zero(w); });
    const double resolution = approximate(coordinates.resolution(entries(ray))) / approximate(size);
    const double allowed_error = weights == 1 ? std::min(sums.allowed_error(), resolution / 2) : sums.allowed_error();
    if (take_depth(allowed_error) <= allowed_depth || !take_optimum()) {
        return {std::move(separation.depth), std::nullopt, std::nullopt};
    }
    return separation;
}

/// `separate_facet` as a job for threads and ranks.
template <Number Scalar>
struct FacetJob {
    static constexpr JobKind kind = JobKind::facet;
    using Answer = Separation<Scalar>;

    struct Question {
        Vector<Scalar> ray;
        Scalar allowed_depth;

        void transfer(auto& archive) { archive(ray, allowed_depth); }
    };

    NormalizedCoordinates<Scalar> coordinates;
    Vector<Scalar> tilt;
    bool keep_u = false;

    Answer operator()(const Question& question, Oracle<Scalar>& oracle) const {
        return separate_facet(question.ray, question.allowed_depth, coordinates, tilt, keep_u, oracle);
    }

    void transfer(auto& archive) { archive(coordinates, tilt, keep_u); }
};

} // namespace setopt::detail

#pragma once

// The minimality gap. A set A passes a set B by at most the share s if A is a subset of B - s * step. The step lies
// inside the cone, and is no longer than the extent in any objective; under the orthant it is the extents.

#include <setopt/vector/detail/accuracy.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

namespace setopt::detail {

/// Rounds a share up to a double; 0 if it is not positive.
template <Number Scalar>
double rounded_up(const Scalar& share) {
    return share > 0 ? std::nextafter(approximate(share), HUGE_VAL) * (1 + machine_epsilon) : 0;
}

/// Inside the solver an unknown gap is infinite.
inline std::optional<double> known(double gap) { return std::isfinite(gap) ? std::optional(gap) : std::nullopt; }

template <Number Scalar>
struct Gap {
    double share = 0;         ///< the allowed gap
    Vector<Scalar> step = {}; ///< empty if no gap can be measured, and then none is allowed

    void transfer(auto& archive) { archive(share, step); }

    [[nodiscard]] Gap half() const { return {share / 2, step}; }
};

/// The `Gap` of a bounded problem, with its step from the extents of these vertices. Empty if the cone has no interior.
template <Number Scalar>
Gap<Scalar> gap_by(const std::vector<ImagePoint<Scalar>>& vertices, const StandardForm<Scalar>& form, double share) {
    if (!form.cone.has_interior || form.cone.normals.empty()) {
        return {};
    }
    const Extents measured(form, vertices, {});
    Vector<Scalar> extents(form.objective_count());
    for (Index i = 0; i < extents.size(); ++i) {
        // An objective in which these points agree may still vary between them.
        const double extent = measured.unit(i) * (measured.is_flat[i] ? tolerance::accuracy : 1 - tolerance::accuracy);
        if (!std::isnormal(extent)) {
            return {};
        }
        extents(i) = Scalar(extent);
    }
    Vector<Scalar> step = Vector<Scalar>::Zero(extents.size());
    for (const Vector<Scalar>& generator : form.cone.rays()) {
        step += generator / largest_entry(generator.cwiseQuotient(extents));
    }
    return {share, step / largest_entry(step.cwiseQuotient(extents))};
}

/// The facets of y + C.
template <Number Scalar>
std::vector<Facet<Scalar>> facets_at(const Vector<Scalar>& y, const StandardForm<Scalar>& form) {
    std::vector<Facet<Scalar>> facets;
    for (const Vector<Scalar>& z : form.cone.normals) {
        facets.push_back({z, z.dot(y), {}});
    }
    return facets;
}

/// How far the image passes the set with these facets, which is the most that any decision can gain on that set. The
/// points must be within the step `epsilon` of optimal for each normal.
template <Number Scalar>
double gap_to_image(const std::vector<Facet<Scalar>>& facets, const std::vector<ImagePoint<Scalar>>& points,
                    const Vector<Scalar>& epsilon, const Gap<Scalar>& gap) {
    double worst = 0;
    for (const auto& [w, offset, vertices, directions] : facets) {
        for (const ImagePoint<Scalar>& point : points) {
            worst = std::max(worst, rounded_up<Scalar>((offset - w.dot(point.y - epsilon)) / w.dot(gap.step)));
        }
    }
    return worst;
}

} // namespace setopt::detail

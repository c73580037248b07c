#pragma once

// Accuracy is a distance between sets, with each objective in units of its extent over the vertices. Along a normal w
// a distance d therefore counts as d / sum |w_i| extent_i.

#include <setopt/core/detail/compensated.hpp>
#include <setopt/vector/detail/form/standard_form.hpp>
#include <setopt/vector/detail/image.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
Vector<double> absolute(const Vector<Scalar>& w) {
    return converted(w, [](const Scalar& entry) { return std::abs(approximate(entry)); });
}

/// The units of accuracy for some points, in the coordinates of a standard form.
struct Extents {
    Vector<double> unit;       ///< the extent; without one the size, and at least the user's 1
    Vector<double> size;       ///< the largest distance from the user's origin
    Vector<double> spread;     ///< the extent, however small
    std::vector<bool> is_flat; ///< the points agree to within their errors
    bool is_unclear = false;   ///< in some flat objective they differ by more than rounding

    /// No unit is less than that in `least`, if that is given.
    template <Number Scalar>
    Extents(const StandardForm<Scalar>& form, const std::vector<ImagePoint<Scalar>>& points,
            const Vector<double>& least)
        : unit(form.objective_count()), size(form.objective_count()), spread(form.objective_count()) {
        double error = 0;
        for (const ImagePoint<Scalar>& point : points) {
            error = std::max(error, point.error);
        }
        for (Index i = 0; i < unit.size(); ++i) {
            const auto [low, high] =
                std::minmax_element(points.begin(), points.end(),
                                    [i](const auto& left, const auto& right) { return left.y(i) < right.y(i); });
            const Scalar origin = form.postsolve.outcomes.from_user(i, 0);
            const double extent = approximate(Scalar(high->y(i) - low->y(i)));
            const double own_size = approximate(std::max(magnitude(low->y(i)), magnitude(high->y(i))));
            size(i) = approximate(std::max(magnitude(low->y(i) - origin), magnitude(high->y(i) - origin)));
            const double rounding =
                form.conditioning.widened(0) + tolerance::roundings * machine_epsilon * std::max(own_size, 1.0);
            is_flat.push_back(extent <= (is_exact<Scalar> ? 0 : 2 * (error + rounding)));
            is_unclear = is_unclear || (is_flat[i] && extent > 2 * rounding);
            spread(i) = extent;

            if (least.size() > 0) {
                unit(i) = std::max(extent, least(i));
            } else {
                unit(i) = is_flat[i] ? std::max(size(i), 1 / std::abs(approximate(form.postsolve.outcomes.scale(i))))
                                     : extent;
            }
        }
    }

    /// What printing hides, in each objective.
    [[nodiscard]] Vector<double> blur() const { return size * (8 * tolerance::roundings * machine_epsilon); }

    template <Number Scalar>
    [[nodiscard]] double along(const Vector<Scalar>& w) const {
        return absolute(w).dot(unit);
    }

    /// A displacement by `step(i)` in each objective, in these units.
    template <class Step>
    [[nodiscard]] double measure(Step step) const {
        double largest = 0;
        for (Index i = 0; i < unit.size(); ++i) {
            largest = std::max(largest, std::abs(step(i)) / unit(i));
        }
        return largest;
    }
};

/// Errors are measured at facets. A cone with an interior keeps corners blunt; without one, a thin set can reach far
/// beyond a corner and still pass no facet by much. And if it is hardly wider than the `resolution`, thinning would
/// take its opposite facets for one.
template <Number Scalar>
bool is_too_thin(const Image<Scalar>& image, const StandardForm<Scalar>& form, const Extents& extents,
                 const Vector<double>& resolution) {
    if (form.cone.has_interior) {
        return false;
    }
    constexpr double clearance = 16;
    const double least = tolerance::thin * extents.measure([&](Index i) { return extents.spread(i); });
    const Vector<double> widths = (least * extents.unit).cwiseMax(clearance * (resolution + extents.blur()));
    return std::ranges::any_of(image.facets, [&](const Facet<Scalar>& given) {
        const Facet<Scalar> facet = normalized(given);
        const double width = absolute(facet.w).dot(widths);
        return std::ranges::all_of(image.directions, [&](const Vector<Scalar>& d) { return is_parallel(facet, d); }) &&
               std::ranges::all_of(image.vertices, [&](const ImagePoint<Scalar>& vertex) {
                   return approximate(Scalar(facet.w.dot(vertex.y) - facet.offset)) < width;
               });
    });
}

/// The most by which a vertex misses a facet that it is said to lie on, and a step of one extent along each generator
/// of the cone then passes that facet.
inline double misfit(const Image<double>& image, const Vectors<double>& generators, const Extents& extents) {
    Vectors<double> steps;
    for (const Vector<double>& generator : generators) {
        steps.emplace_back(generator / extents.measure([&](Index i) { return generator(i); }));
    }
    double worst = 0;
    for (const Facet<double>& facet : image.facets) {
        double largest = 0;
        for (const int vertex : facet.vertices) {
            largest = std::max(largest, std::abs(facet.w.dot(image.vertices[vertex].y) - facet.offset));
        }
        for (const Vector<double>& step : steps) {
            largest += std::max(0.0, -facet.w.dot(step));
        }
        worst = std::max(worst, largest / extents.along(facet.w));
    }
    for (const Facet<double>& equation : image.equations) {
        for (const ImagePoint<double>& vertex : image.vertices) {
            worst = std::max(worst, std::abs(equation.w.dot(vertex.y) - equation.offset) / extents.along(equation.w));
        }
    }
    return worst;
}

/// Rounding a generator of the cone tilts the facets along it. That shows in an objective whose extent dwarfs the
/// generator's entry for it.
inline double tilt_by_rounding(const Vectors<double>& generators, const Extents& extents) {
    double worst = 0;
    for (const Vector<double>& generator : generators) {
        const double length = extents.measure([&](Index i) { return extents.is_flat[i] ? 0 : generator(i); });
        for (Index i = 0; i < generator.size(); ++i) {
            if (generator(i) != 0 && !extents.is_flat[i]) {
                worst = std::max(worst, machine_epsilon * length * extents.unit(i) / std::abs(generator(i)));
            }
        }
    }
    return worst;
}

/// Adds to the accuracy of an image what its vertices and their printing cost. An objective without extent gets one
/// value throughout, since its noise would pass for an extent.
template <Number Scalar>
void add_vertex_errors(Image<Scalar>& image, const StandardForm<Scalar>& form, const Extents& extents) {
    const double printing =
        extents.measure([&](Index i) { return machine_epsilon * extents.size(i) + 2 * form.conditioning.noise; });
    image.accuracy.printing = printing;
    image.has_unclear_extent = extents.is_unclear;
    image.accuracy.error += 2 * printing;
    if constexpr (!is_exact<Scalar>) {
        const Vector<double> first = image.vertices.front().y;
        double error = 0;
        for (ImagePoint<double>& vertex : image.vertices) {
            for (Index i = 0; i < first.size(); ++i) {
                error = std::max(error, vertex.error + (extents.is_flat[i] ? std::abs(vertex.y(i) - first(i)) : 0));
                vertex.y(i) = extents.is_flat[i] ? first(i) : vertex.y(i);
            }
        }
        constexpr int tidied_numbers = 3; // a vertex, a normal and an offset
        image.accuracy.error +=
            extents.measure([&](Index) { return error; }) + 2 * misfit(image, form.cone.generators, extents) +
            tilt_by_rounding(form.cone.generators, extents) + tidied_numbers * tolerance::cancellation;
        for (Index i = 0; i < first.size(); ++i) {
            image.unit(i) = std::min(image.unit(i), extents.unit(i));
        }
    }
}

} // namespace setopt::detail

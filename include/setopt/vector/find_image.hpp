#pragma once

#include <setopt/vector/inner_approximation.hpp>
#include <setopt/vector/outer_approximation.hpp>
#include <setopt/vector/refinement.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Returns false if the solve was stopped.
template <Number Scalar>
bool refine(Approximation<Scalar>& approximation, Oracle<Scalar>& oracle) {
    try {
        Refinement<Scalar>(approximation, oracle).run();
        return true;
    } catch (const Stopped&) {
        return false;
    }
}

/// The dual algorithm, from a survey that found a point.
template <Number Scalar>
Image<Scalar> approximate_from_inside(Oracle<Scalar>& oracle, const Survey<Scalar>& first,
                                      const Request<Scalar>& request) {
    InnerApproximation<Scalar> inner(oracle, first, request);
    bool stopped = first.stopped;
    try {
        inner.span_affine_hull(oracle);
    } catch (const Stopped&) {
        stopped = true;
    }
    stopped = stopped || !refine(inner, oracle);
    std::optional<Scalar> gap = stopped && !oracle.form().generators.empty() ? inner.gap() : std::nullopt;
    Image<Scalar> image = inner.take_image();
    image.stopped = stopped;
    image.gap = std::move(gap);
    return image;
}

/// All of F(x) + C, or all of a cone's image. A stop is thrown on, since a part of either is of no use.
template <Number Scalar>
Image<Scalar> whole_image(Oracle<Scalar>& oracle, double coarseness = 1) {
    const Survey<Scalar> first = survey(oracle);
    if (first.stopped) {
        throw Stopped{};
    }
    if (first.points.empty()) {
        throw NumericalError("a set that must have a point appears to be empty");
    }
    Image<Scalar> image = approximate_from_inside(oracle, first, {.coarseness = coarseness});
    if (image.stopped) {
        throw Stopped{};
    }
    return image;
}

/// The hull of feasible points and of the directions of `recession`. After a stop it takes only as many points as a
/// moment allows, and then no longer vouches for `gap`.
template <Number Scalar>
Image<Scalar> hull_of(std::vector<Attained<Scalar>> points, const Image<Scalar>& recession, Oracle<Scalar>& oracle,
                      const Survey<Scalar>& first, bool stopped, std::optional<Scalar> gap) {
    constexpr double moment = 0.3;
    Monitor& monitor = oracle.context().monitor;
    InnerApproximation<Scalar> hull(oracle, first, {});
    for (const Vector<Scalar>& direction : recession_generators(recession)) {
        hull.add_direction(direction);
    }
    std::optional<double> deadline;
    for (Attained<Scalar>& point : points) {
        if (!deadline && (stopped || monitor.is_stopped())) {
            deadline = monitor.seconds() + moment;
        }
        if (deadline && monitor.seconds() > *deadline) {
            stopped = true;
            gap.reset();
            break;
        }
        hull.add_point(std::move(point));
    }
    hull.cone().catch_up();
    Image<Scalar> image = hull.take_image();
    image.stopped = stopped;
    image.gap = std::move(gap);
    return image;
}

/// The form for the primal algorithm: ordered by the image's recession cone, with distances along the user's c where
/// epsilon makes that matter and c is not too lopsided for an LP.
template <Number Scalar>
StandardForm<Scalar> ordered_by(const Image<Scalar>& recession, StandardForm<Scalar> form, bool is_approximate) {
    if (!recession.facets.empty()) {
        form.normals.clear();
        for (const Facet<Scalar>& facet : recession.facets) {
            form.normals.push_back(normalized(facet.w));
        }
    }
    const Vector<Scalar> c = normalized(form.epsilon_step);
    const auto is_well_inside = [&](const Vector<Scalar>& z) { return dot(z, c) * 10'000 > dot(z, form.c); };
    if (is_approximate && std::all_of(form.normals.begin(), form.normals.end(), is_well_inside)) {
        form.c = c;
    }
    return form;
}

/// The primal algorithm, from a survey that found a point.
template <Number Scalar>
Image<Scalar> approximate_from_outside(Oracle<Scalar>& given, const Survey<Scalar>& first,
                                       const Request<Scalar>& request) {
    Image<Scalar> recession;
    recession.directions = given.form().generators;
    if (!first.rays.empty()) {
        const StandardForm<Scalar> homogeneous = recession_form(given.form());
        Oracle<Scalar> oracle(homogeneous, given.context());
        recession = whole_image(oracle);
        if (recession.facets.empty()) {
            return approximate_from_inside(given, first, request); // the whole space has nothing to cut
        }
    }
    const StandardForm<Scalar> form = ordered_by(recession, given.form(), request.epsilon > 0);
    Oracle<Scalar> oracle(form, given.context(), 0, {std::nullopt, given.start().support, {}});
    const Survey<Scalar> second = first.rays.empty() ? first : survey(oracle);
    if (second.stopped || second.points.empty()) {
        return approximate_from_inside(given, first, request);
    }
    OuterApproximation<Scalar> outer(oracle, second, request);
    if (!refine(outer, oracle)) {
        return hull_of(outer.take_points(), recession, given, first, true, outer.gap());
    }
    Image<Scalar> image = outer.take_image();
    if (request.epsilon > 0) {
        return hull_of<Scalar>(std::move(image.vertices), recession, given, first, false, std::nullopt);
    }
    image.directions = recession.directions;
    image.lines = recession.lines;
    return image;
}

/// The upper image, as far as the options ask for it and time allows. `first` must have found a point.
template <Number Scalar>
Image<Scalar> find_image(Oracle<Scalar>& oracle, const Survey<Scalar>& first) {
    Context<Scalar>& context = oracle.context();
    const bool is_ordered = !oracle.form().generators.empty();
    const Request<Scalar> request{is_ordered ? from_decimal<Scalar>(context.options.epsilon) : Scalar(0), true, true};
    std::optional<Image<Scalar>> image;
    if (context.options.algorithm == Algorithm::primal && is_ordered && !first.stopped) {
        try {
            image = approximate_from_outside(oracle, first, request);
        } catch (const Stopped&) { // before its first cut; the hull of the survey is what there is
        }
    }
    if (!image) {
        image = approximate_from_inside(oracle, first, request);
    }
    context.monitor.publish([&](Progress& progress) {
        progress.vertices = image->vertices.size();
        progress.facets = image->facets.size();
        progress.gap.reset();
    });
    return std::move(*image);
}

} // namespace setopt::detail

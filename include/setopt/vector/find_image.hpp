#pragma once

#include <setopt/core/quantifiers.hpp>
#include <setopt/vector/inner_approximation.hpp>
#include <setopt/vector/outer_approximation.hpp>
#include <setopt/vector/refinement.hpp>

#include <optional>
#include <utility>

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
    Image<Scalar> image = stopped ? inner.take_part() : inner.take_image(true);
    image.stopped = stopped;
    image.gap = std::move(gap);
    return image;
}

/// All of F(x) + C, or all of a cone's image. A stop is thrown on, since a part of either is of no use.
template <Number Scalar>
Image<Scalar> whole_image(Oracle<Scalar>& oracle, const Survey<Scalar>& first, const Request<Scalar>& request) {
    if (first.stopped) {
        throw Stopped{};
    }
    if (first.points.empty()) {
        throw NumericalError("a set that must have a point appears to be empty");
    }
    Image<Scalar> image = approximate_from_inside(oracle, first, request);
    if (image.stopped) {
        throw Stopped{};
    }
    if (!image.accuracy.is_enough()) {
        throw NumericalError("a value is not accurate enough");
    }
    return image;
}

template <Number Scalar>
Image<Scalar> whole_image(Oracle<Scalar>& oracle) {
    return whole_image(oracle, survey(oracle, survey_weights(oracle.form())), {.is_part = true});
}

/// Where weighted sums are unbounded, a survey's points may lie far out along a ray and say nothing of the vertices.
/// This finds the recession cone, and surveys again with its normals.
template <Number Scalar>
void follow_rays(Oracle<Scalar>& oracle, Survey<Scalar>& first) {
    try {
        const StandardForm<Scalar> homogeneous = recession_form(oracle.form());
        Oracle<Scalar> cone_oracle(homogeneous, oracle.context());
        first.recession = whole_image(cone_oracle);
    } catch (const Stopped&) {
        first.stopped = true;
        return;
    }
    Vectors<Scalar> normals;
    for (const Facet<Scalar>& facet : first.recession->facets) {
        normals.push_back(normalized(facet.w));
    }
    for (const Facet<Scalar>& equation : first.recession->equations) {
        normals.push_back(normalized(equation.w));
        normals.push_back(scaled(normals.back(), -1));
    }
    Survey<Scalar> second = survey(oracle, std::move(normals));
    if (!second.rays.empty() || (second.points.empty() && !second.stopped)) {
        throw NumericalError("the recession cone of the image does not fit the image");
    }
    second.rays = std::move(first.rays);
    second.recession = std::move(first.recession);
    if (second.points.empty()) {
        second.points = std::move(first.points);
    }
    first = std::move(second);
}

/// The hull of feasible points and of the survey's directions. After a stop it takes only as many points as a moment
/// allows, and then no longer vouches for `gap`.
template <Number Scalar>
Image<Scalar> hull_of(List<Attained<Scalar>> points, Oracle<Scalar>& oracle, const Survey<Scalar>& first, bool stopped,
                      std::optional<Scalar> gap) {

    Monitor& monitor = oracle.context().monitor;
    InnerApproximation<Scalar> hull(oracle, first, {});
    std::optional<double> deadline;
    for (Attained<Scalar>& point : points) {
        if (!deadline && (stopped || monitor.is_stopped())) {
            deadline = monitor.seconds() + Monitor::moment;
        }
        if (deadline && monitor.seconds() > *deadline) {
            stopped = true;
            gap.reset();
            break;
        }
        hull.add_point(std::move(point));
    }
    hull.catch_up();
    Image<Scalar> image = stopped ? hull.take_part() : hull.take_image(false);
    image.stopped = stopped;
    image.gap = std::move(gap);
    return image;
}

/// The form for the primal algorithm: ordered by the image's recession cone, with distances along the user's c where
/// epsilon makes that matter and c is not too lopsided for an LP.
template <Number Scalar>
StandardForm<Scalar> ordered_by(const Vectors<Scalar>& normals, StandardForm<Scalar> form, bool is_approximate) {
    form.normals = normals;
    const Vector<Scalar> c = normalized(form.epsilon_step);
    const auto is_well_inside = [&](const Vector<Scalar>& z) { return dot(z, c) * 10'000 > dot(z, form.c); };
    if (is_approximate && all_of(form.normals, is_well_inside)) {
        form.c = c;
    }
    return form;
}

/// The dual algorithm, from points that an earlier pass has found.
template <std::same_as<double> Real>
Image<Real> resume_from_inside(List<Attained<Real>> points, Oracle<Real>& oracle, const Survey<Real>& first,
                               const Request<Real>& request, bool is_unclear = false) {
    Survey<Real> known = first;
    known.points.append(points.begin(), points.end());
    try {
        sharpen(oracle, known.points, is_unclear);
    } catch (const Stopped&) {
        return hull_of<Real>(std::move(points), oracle, first, true, std::nullopt);
    }
    return approximate_from_inside(oracle, known, request);
}

/// The primal algorithm, from a survey that found a point. Where doubles are not enough for it, the dual one goes on
/// from its points.
template <Number Scalar>
Image<Scalar> approximate_from_outside(Oracle<Scalar>& given, const Survey<Scalar>& first,
                                       const Request<Scalar>& request) {
    const StandardForm<Scalar> form = ordered_by(first.weights, given.form(), request.epsilon > 0);
    typename Oracle<Scalar>::Start start = given.start();
    start.distance.clear();
    Oracle<Scalar> oracle(form, given.context(), 0, start);
    OuterApproximation<Scalar> outer(oracle, first, request);
    try {
        if (!refine(outer, oracle)) {
            const std::optional<Scalar> gap = outer.gap();
            return hull_of(outer.take_points(), given, first, true, gap);
        }
    } catch (const NumericalError&) {
        if constexpr (!is_exact<Scalar>) {
            return resume_from_inside(outer.take_points(), given, first, request);
        }
        throw;
    }
    Image<Scalar> image = outer.take_image();
    if (request.epsilon > 0) {
        image = hull_of<Scalar>(std::move(image.vertices), given, first, false, std::nullopt);
    } else {
        image.directions = first.recession ? first.recession->directions : form.generators;
        image.lines = first.recession ? first.recession->lines : Vectors<Scalar>();
    }
    if constexpr (!is_exact<Scalar>) {
        outer.assess(image, request.epsilon == 0);
    }

    return image;
}

/// The upper image, as far as the options ask for it and time allows. `first` must have found a point.
template <Number Scalar>
Image<Scalar> find_image(Oracle<Scalar>& oracle, const Survey<Scalar>& first) {
    Context<Scalar>& context = oracle.context();
    const bool is_ordered = !oracle.form().generators.empty();
    const Request<Scalar> request{is_ordered ? from_decimal<Scalar>(context.options.epsilon) : Scalar(0), true, true};
    // An image that is the whole space has no weights, and nothing to cut.
    const bool is_primal =
        context.options.algorithm == Algorithm::primal && is_ordered && !first.stopped && !first.weights.empty();
    Image<Scalar> image =
        is_primal ? approximate_from_outside(oracle, first, request) : approximate_from_inside(oracle, first, request);
    if constexpr (!is_exact<Scalar>) {
        // The survey may have misjudged the extents.
        if (!image.stopped && (!image.accuracy.is_enough() || image.has_unclear_extent)) {
            image = resume_from_inside(std::move(image.vertices), oracle, first, request, image.has_unclear_extent);
        }
    }
    context.monitor.publish([&](Progress& progress) {
        progress.vertices = image.vertices.size();
        progress.facets = image.facets.size();
        progress.gap.reset();
    });
    return image;
}

} // namespace setopt::detail

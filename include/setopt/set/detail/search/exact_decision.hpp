#pragma once

// Where doubles fail at one decision, rationals take over for that decision alone.

#include <setopt/set/detail/domain.hpp>
#include <setopt/set/detail/search/improve.hpp>
#include <setopt/vector/detail/as_meant.hpp>
#include <setopt/vector/detail/form/user_units.hpp>

#include <utility>

namespace setopt::detail {

template <std::same_as<double> Real>
StandardForm<Rational> exact_form(const StandardForm<Real>& form) {
    const auto exact = [](const auto& numbers) { return converted(numbers, as_fraction); };

    StandardForm<Rational> twin;
    twin.program = {exact(form.program.A), exact(form.program.rows), exact(form.program.columns),
                    exact(form.program.objectives)};
    twin.decisions = form.decisions;
    twin.normals = exact(form.normals);
    twin.generators = exact(form.generators);
    twin.extreme_generators = form.extreme_generators;
    twin.has_interior = form.has_interior;
    twin.c = exact(form.c);
    twin.epsilon_step = exact(form.epsilon_step);
    twin.outcome_units = {exact(form.outcome_units.scale), exact(form.outcome_units.shift)};
    twin.extents = form.extents;
    twin.resolution_scale = form.resolution_scale;
    return twin;
}

template <std::same_as<Rational> Exact>
Image<double> rounded(const Image<Exact>& exact, Vector<double> unit) {
    const ToDouble near;
    Image<double> image;
    for (const ImagePoint<Exact>& vertex : exact.vertices) {
        image.vertices.push_back({converted(vertex.y, near), {}, converted(normalized(vertex.weight), near)});
    }
    for (const auto& [from, to] : {std::pair(&exact.directions, &image.directions), {&exact.lines, &image.lines}}) {
        for (const Vector<Exact>& direction : *from) {
            to->push_back(converted(normalized(direction), near));
        }
    }
    for (const auto& [from, to] : {std::pair(&exact.facets, &image.facets), {&exact.equations, &image.equations}}) {
        for (const Facet<Exact>& facet : *from) {
            const Facet<Exact> scaled_down = normalized(facet);
            to->push_back({converted(scaled_down.w, near), near(scaled_down.offset), facet.vertices});
        }
    }
    image.unit = std::move(unit);
    image.accuracy = exact.accuracy;
    return image;
}

/// The decision of the domain that is nearest to x, with its value; if it is `to_improve`, a minimizer above that.
template <std::same_as<Rational> Exact>
Decision<Exact> exact_decision(const Vector<Exact>& x, bool to_improve, Oracle<Exact>& oracle) {
    lp::Basis basis;
    const std::optional<Vector<Exact>> start =
        nearest_in_domain<Exact>(x, Vector<Exact>::Ones(x.size()), oracle, basis);
    if (!start) {
        throw NumericalError("the problem is feasible only to within the rounding of its data");
    }
    ValueFunction<Exact> values(oracle);
    Decision<Exact> decision = values.with_lists(values.at(*start, to_improve));
    if (to_improve) {
        decision.gap = HUGE_VAL;
        improve<Exact>(decision, {}, values, oracle);
    }

    const StandardForm<Exact>& form = oracle.form();
    if (!prepare_rounding(*decision.value, form, form.extents, tolerance::prominence)) {
        throw NumericalError("a value is too thin for doubles to tell what it holds");
    }
    return decision;
}

/// `in_doubles()`, and if that fails, `exact_decision`.
template <Number Scalar, class InDoubles>
Decision<Scalar> with_exact_fallback([[maybe_unused]] const Vector<Scalar>& x, [[maybe_unused]] bool to_improve,
                                     [[maybe_unused]] Oracle<Scalar>& oracle, InDoubles in_doubles) {
    if constexpr (is_exact<Scalar>) {
        return in_doubles();
    } else {
        try {
            return in_doubles();
        } catch (const NumericalError&) {
            ++oracle.context().counts.exact_decisions;
        }
        oracle.forget_lps();
        const StandardForm<Rational> form = exact_form(oracle.form());
        Context<Rational> context(oracle.context());
        Oracle<Rational> exact(form, context, oracle.worker());
        const Decision<Rational> found = exact_decision(converted(x, as_fraction), to_improve, exact);
        return {converted(found.x, ToDouble()), rounded(*found.value, form.resolution_scale)};
    }
}

} // namespace setopt::detail

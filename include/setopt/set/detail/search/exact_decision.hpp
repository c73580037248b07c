#pragma once

// Where doubles fail at one decision, rationals take over for that decision alone.

#include <setopt/set/detail/search/printed_decision.hpp>
#include <setopt/vector/detail/form/user_units.hpp>
#include <setopt/vector/detail/precision/as_meant.hpp>

#include <functional>
#include <memory>
#include <utility>

namespace setopt::detail {

template <std::same_as<double> Real>
StandardForm<Rational> exact_form(const StandardForm<Real>& form) {
    const auto exact = [](const auto& numbers) { return converted(numbers, as_fraction); };
    const auto& [A, rows, columns, objectives] = form.program;
    const ScaledCone<Real>& cone = form.cone;
    const AffineMap<Real>& outcomes = form.postsolve.outcomes;
    const AffineMap<Real>& units = form.postsolve.columns;
    return {{exact(A), exact(rows), exact(columns), exact(objectives)},
            form.decisions,
            {exact(cone.normals), exact(cone.generators), cone.extreme_generators, cone.has_interior, exact(cone.c)},
            {{exact(outcomes.scale), exact(outcomes.shift)},
             {exact(units.scale), exact(units.shift)},
             form.postsolve.kept_columns},
            {}};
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

/// The decision of the domain that is nearest to x, or if it is `to_improve` a minimizer above that, with the value
/// that it has as printed. `print` gives the user's doubles for a decision.
template <std::same_as<Rational> Exact>
Decision<Exact> exact_decision(const Vector<Exact>& x, bool to_improve, const Workspace<Exact>& space,
                               const std::function<Vector<double>(const Vector<Exact>&)>& print) {
    lp::Basis basis;
    const std::optional<Vector<Exact>> start =
        nearest_in_domain<Exact>(x, Vector<Exact>::Ones(x.size()), space, {}, basis);
    if (!start) {
        throw NumericalError("the problem is feasible only to within the rounding of its data");
    }
    ValueFunction<Exact> values(space);
    const std::unique_ptr<Oracle<Exact>> oracle = make_oracle(space);
    Decision<Exact> decision = values.with_lists(values.at(*start, to_improve));
    if (to_improve) {
        decision.gap = HUGE_VAL;
        improve<Exact>(decision, {}, values, *oracle);
    }
    auto printed = DecisionPrinter<Exact>(decision, {}, values, *oracle).judge(print(decision.x));
    if (printed.error > tolerance::gain) {
        throw NumericalError("the rounding of a decision matters");
    }
    decision.value = std::move(printed.decision.value);
    if (!prepare_rounding(*decision.value, space.form, space.scale.extents, tolerance::prominence)) {
        throw NumericalError("a value is too thin for doubles to tell what it holds");
    }
    return decision;
}

/// `attempt()`, and if that fails in doubles, `exact_decision`.
template <Number Scalar, class Attempt>
Decision<Scalar> with_exact_fallback([[maybe_unused]] const Vector<Scalar>& x, [[maybe_unused]] bool to_improve,
                                     [[maybe_unused]] const Workspace<Scalar>& space, Attempt attempt) {
    if constexpr (is_exact<Scalar>) {
        return attempt();
    } else {
        Decision<Scalar> decision;
        if (space.context.ladder.try_or_climb(Rung::exact_decision, [&] { decision = attempt(); })) {
            return decision;
        }
        const StandardForm<Rational> form = exact_form(space.form);
        const ImageScale<Rational> scale{space.scale.extents, space.scale.resolution};
        Context<Rational> context(space.context);
        const auto print = [&](const Vector<Rational>& own) {
            return UserUnits<Scalar>(space).decision(converted(own, ToDouble()));
        };
        const Decision<Rational> found = exact_decision<Rational>(converted(x, as_fraction), to_improve,
                                                                  {form, scale, context, space.worker}, print);
        return {converted(found.x, ToDouble()), rounded(*found.value, scale.resolution)};
    }
}

} // namespace setopt::detail

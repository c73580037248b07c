#pragma once

// From a problem in doubles to the same problem in rationals, and from exact answers back to doubles.

#include <setopt/core/detail/numbers.hpp>
#include <setopt/core/detail/short_fraction.hpp>
#include <setopt/lp/detail/derived_programs.hpp>
#include <setopt/polyhedron/polyhedron.hpp>
#include <setopt/vector/problem.hpp>
#include <setopt/vector/result.hpp>

#include <algorithm>
#include <cmath>
#include <optional>

namespace setopt::detail {

inline bool is_short(const Matrix<double>& numbers) {
    return std::all_of(numbers.data(), numbers.data() + numbers.size(), [](double own) { return is_short(own); });
}

/// Whether no number is rounded. Otherwise rounding may have broken coincidences that rationals would then miss.
inline bool has_unrounded_data(const VectorProblem<double>& problem) {
    bool is_all_short =
        !problem.cone || is_short(all_generators(*problem.cone)) || is_short(all_normals(*problem.cone));
    const Constraints<double>& given = problem.constraints;
    for_each_number(given.B, given.rows, given.columns, problem.P,
                    [&](double number) { is_all_short = is_all_short && (is_short(number) || is_written(number)); });
    return is_all_short;
}

template <std::same_as<double> Real>
VectorProblem<Rational> as_meant(const VectorProblem<Real>& problem) {
    const auto meant = [](double number) { return as_meant(number); };
    const Constraints<Real>& given = problem.constraints;
    VectorProblem<Rational> exact{{converted(given.B, meant), converted(given.rows, meant),
                                   converted(given.columns, meant), given.row_names, given.column_names},
                                  converted(problem.P, meant)};
    if (const auto& cone = problem.cone) {
        exact.cone = is_short(all_normals(*cone)) && !is_short(all_generators(*cone))
                         ? Cone<Rational>::from_inequalities(converted(all_normals(*cone), meant))
                         : Cone<Rational>::from_generators(converted(all_generators(*cone), meant));
    }
    exact.sense = problem.sense;
    exact.c = problem.c ? std::optional(converted(*problem.c, meant)) : std::nullopt;
    return exact;
}

struct ToDouble {
    double operator()(const Rational& exact) const {
        const auto nearest = static_cast<double>(exact);
        if (!std::isfinite(nearest) || (!is_zero(exact) && !std::isnormal(nearest))) {
            throw NumericalError("the answer holds a number beyond the range of doubles");
        }
        return nearest;
    }
};

template <std::same_as<Rational> Exact>
Polyhedron<double> rounded(const Polyhedron<Exact>& set) {
    if (!set.is_defined()) {
        return {};
    }
    const Description<Exact>& lists = inside(set).lists(Given::generators);
    Description<double> near{converted(lists.vertices, ToDouble()), converted(lists.directions, ToDouble()),
                             converted(lists.lines, ToDouble()), converted(lists.facets, ToDouble()),
                             converted(lists.equations, ToDouble())};
    return trusted(std::move(near), !set.has_deferred_facets(), inside(set).remains());
}

inline std::optional<Witness<double>> rounded(const std::optional<Witness<Rational>>& witness) {
    return witness
               ? std::optional(Witness<double>{converted(witness->x, ToDouble()), converted(witness->y, ToDouble())})
               : std::nullopt;
}

template <std::same_as<Rational> Exact>
Result<double> rounded_summary(const Result<Exact>& exact) {
    const ToDouble near;
    return {exact.status,
            rounded(exact.image),
            converted(exact.c, near),
            near(exact.epsilon),
            rounded(exact.witness),
            exact.gap ? std::optional(near(*exact.gap)) : std::nullopt,
            exact.statistics,
            exact.accuracy,
            exact.conflict,
            converted(exact.centre, near)};
}

template <std::same_as<Rational> Exact>
VectorResult<double> rounded(const VectorResult<Exact>& exact) {
    return {rounded_summary<Exact>(exact),
            converted(exact.points, ToDouble()),
            converted(exact.directions, ToDouble()),
            converted(exact.multipliers, ToDouble()),
            exact.incidence,
            exact.has_points};
}

} // namespace setopt::detail

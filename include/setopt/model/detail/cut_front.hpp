#pragma once

// Whether a bound on an objective cuts the front off. By convexity, dropping the bound can only move those facets of
// the image whose vertices all lie on it. With two objectives that is one facet, and so one LP.

#include <setopt/model/detail/objective_rows.hpp>
#include <setopt/model/prices.hpp>
#include <setopt/vector/benson.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// The facets whose vertices are all among these, which are in ascending order.
template <Number Scalar>
std::vector<Index> facets_within(const Polyhedron<Scalar>& image, const std::vector<Index>& vertices) {
    const Index q = image.ambient_dimension();
    std::vector<Index> facets;
    for (Index f = 0; f < image.facets().rows(); ++f) {
        const auto is_on_facet = [&](Index i) {
            double slack = -approximate(image.facets()(f, q));
            double size = std::abs(slack);
            for (Index k = 0; k < q; ++k) {
                const double term = approximate(image.facets()(f, k)) * approximate(image.vertices()(i, k));
                slack += term;
                size += std::abs(term);
            }
            return slack <= tolerance::accuracy * (1 + size);
        };
        // The first test is only the quicker one.
        if (std::ranges::any_of(vertices, is_on_facet) && std::ranges::includes(vertices, vertices_on(image, f))) {
            facets.push_back(f);
        }
    }
    return facets;
}

/// Whether one of the facets moves if the row loses its bound.
template <Number Scalar>
bool moves_without(const ObjectiveBound& bound, const VectorProblem<Scalar>& problem, const Result<Scalar>& result,
                   const std::vector<Index>& facets, const Options& options) {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point start = Clock::now();
    const Index q = problem.P.rows();
    VectorProblem<Scalar> sum{problem.constraints, {}};
    const Bounds<Scalar>& given = problem.constraints.rows[bound.row];
    const Bounds<Scalar> loose{bound.is_upper ? given.lower : std::nullopt,
                               bound.is_upper ? std::nullopt : given.upper};
    const auto minimum_under = [&](const Bounds<Scalar>& bounds) {
        const double spent = std::chrono::duration<double>(Clock::now() - start).count();
        const double left = std::max(0.0, std::max(1.0, result.statistics.seconds) - spent);
        sum.constraints.rows[bound.row] = bounds;
        const Polyhedron<Scalar> values = preparatory_image(sum, {.time_limit = left, .stop = options.stop});
        return values.lines().rows() > 0 || values.is_empty() ? std::nullopt : std::optional(values.vertices()(0, 0));
    };
    return std::ranges::any_of(facets, [&](Index f) {
        const Matrix<Scalar> w = result.image.facets().row(f).head(q);
        sum.P = w.lazyProduct(problem.P);
        Scalar noise = 0;
        for (Index k = 0; k < q; ++k) {
            noise += magnitude(w(k)) * tolerance::of<Scalar>(tolerance::accuracy) *
                     (1 + largest_entry(result.image.vertices().col(k)));
        }
        const std::optional<Scalar> least = minimum_under(loose);
        const Scalar& level = result.image.facets()(f, q);
        // The facet of an approximation is not at the minimum.
        return !least || (*least < level - noise &&
                          (is_zero(result.epsilon) || *least < minimum_under(given).value_or(level) - noise));
    });
}

/// What a bound on objective k does to the result; empty if nothing.
template <Number Scalar>
std::string effect_of(const ObjectiveBound& bound, Index k, const VectorProblem<Scalar>& problem,
                      const Result<Scalar>& result, const Options& options) {
    if (result.status == Status::infeasible) {
        return "may be why there is no feasible point";
    }
    if (result.status != Status::solved || !result.image.is_defined() || result.image.is_empty()) {
        return "";
    }
    const auto column = result.image.vertices().col(k);
    const double extent = approximate(Scalar(column.maxCoeff() - column.minCoeff()));
    // The front of integer variables, or of an approximation, can stop short of a bound that cuts it.
    const bool is_continuous = problem.constraints.is_continuous();
    const double reach = tolerance::accuracy * approximate(largest_entry(column)) +
                         (!is_continuous        ? (extent > 0 ? extent : HUGE_VAL)
                          : k < result.c.size() ? std::abs(approximate(result.epsilon) * approximate(result.c(k)))
                                                : 0);
    std::vector<Index> near = first_indices(column.size());
    std::erase_if(near, [&](Index i) { return std::abs(approximate(column(i)) - bound.value) > reach; });
    if (near.empty()) {
        return "";
    }
    if (is_continuous && result.image.equations().rows() == 0) {
        try {
            return moves_without(bound, problem, result, facets_within(result.image, near), options)
                       ? "cuts the front off"
                       : "";
        } catch (const Interrupted&) { // then the doubt remains
        } catch (const NumericalError&) {
        }
    }
    return "may cut the front off";
}

} // namespace setopt::detail

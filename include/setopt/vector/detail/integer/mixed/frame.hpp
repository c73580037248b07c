#pragma once

// The coordinates of a mixed front are v = (z - origin) / unit for the criteria z, so that the front is about as large
// as the unit cube. Distances are measured along its diagonal.

#include <setopt/vector/detail/integer/choices.hpp>
#include <setopt/vector/detail/integer/extension.hpp>
#include <setopt/vector/detail/integer/mixed/slice.hpp>
#include <setopt/vector/detail/integer/search.hpp>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace setopt::detail {
namespace tolerance {

/// In the units of a frame: an outcome this close to a slice lies in it.
inline constexpr double mixed_margin = 1e-10;

} // namespace tolerance

template <Number Scalar>
Vector<Scalar> criteria_at(const IntegerForm<Scalar>& form, const Terms<Scalar>& u) {
    Vector<Scalar> z = Vector<Scalar>::Zero(form.criterion_count());
    for (const auto& [j, value] : u) {
        if (j < form.criteria().cols()) {
            z += value * form.criteria().col(j);
        }
    }
    return z;
}

template <Number Scalar>
struct Frame {
    Vector<Scalar> origin;
    Vector<Scalar> unit;

    /// For a point of the program, or with `last` = 0 for a direction.
    [[nodiscard]] Vector<Scalar> place(const IntegerForm<Scalar>& form, const Terms<Scalar>& u, int last = 1) const {
        return homogeneous((criteria_at(form, u) - origin * Scalar(last)).cwiseQuotient(unit), last);
    }

    /// For w * z >= t.
    [[nodiscard]] Vector<Scalar> facet(const Vector<Scalar>& w, const Scalar& t) const {
        return homogeneous(-w.cwiseProduct(unit), t - w.dot(origin)) / w.dot(unit);
    }

    static Vector<Scalar> homogeneous(Vector<Scalar> v, const Scalar& last) {
        v.conservativeResize(v.size() + 1);
        v(v.size() - 1) = last;
        return v;
    }
};

/// How much each criterion grows along a direction in the cone that is as long as the extents of some outcomes allow.
template <Number Scalar>
Vector<Scalar> criterion_extents(const Matrix<Scalar>& outcomes, const IntegerSearch<Scalar>& search) {
    Vector<Scalar> extents(outcomes.cols());
    for (Index i = 0; i < extents.size(); ++i) {
        const Scalar size = largest_entry(outcomes.col(i));
        const Scalar extent = outcomes.col(i).maxCoeff() - outcomes.col(i).minCoeff();
        extents(i) = extent > Scalar(tolerance::incidence) * size ? extent : std::max<Scalar>(size, 1);
    }
    const Slack<Scalar> step = relative_slack<Scalar>(1, ordering_cone(search.problem).generators(), extents);
    return (search.form.Z * step.c * step.epsilon).cwiseAbs();
}

/// From the payoff table. No unit is so small that the rounding of a criterion's terms would show.
template <Number Scalar>
Frame<Scalar> frame_of(const IntegerSearch<Scalar>& search) {
    constexpr double least_share = 1e-4;
    const IntegerForm<Scalar>& form = search.form;
    const std::vector<IntegerPoint<Scalar>>& points = search.findings.points;
    Matrix<Scalar> outcomes(std::ssize(points), search.problem.P.rows());
    for (Index k = 0; k < outcomes.rows(); ++k) {
        outcomes.row(k) = search.outcome(user_point(form, points[k].u)).transpose();
    }
    Frame<Scalar> frame{points.front().z, criterion_extents(outcomes, search)};
    for (Index i = 0; i < form.criterion_count(); ++i) {
        double unit = tame(frame.unit(i));
        for (const auto& [z, u] : points) {
            frame.origin(i) = std::min(frame.origin(i), z(i));
            for (const auto& [j, value] : u) {
                unit = std::max(unit, least_share * tame(magnitude(value * form.criteria()(i, j))));
            }
        }
        frame.unit(i) = Scalar(power_of_two(std::floor(std::log2(unit))));
    }
    return frame;
}

/// Under an epsilon the slice takes only an eighth of it, since LPs are cheap and the rest saves MILPs.
/// Raises `error` to how far its lists may be off.
template <Number Scalar>
Slice<Scalar> find_slice(const Vector<Scalar>& choice, const Frame<Scalar>& frame, IntegerSearch<Scalar>& search,
                         double& error) {
    const IntegerForm<Scalar>& form = search.form;
    const lp::Program<Scalar>& program = form.program.relaxation;
    const Index p = form.criterion_count();
    VectorProblem<Scalar> problem{{program.A, program.rows, Choices<Scalar>(form).bounds(choice)}, form.criteria()};
    Options options = search.context.monitor.limits_left();
    if (search.slack.epsilon > 0) {
        problem.c = search.along_c();
        options.epsilon = approximate(search.slack.epsilon * (*problem.c)(p - 1) / 8);
    }
    const VectorResult<Scalar> result = solve_vector(problem, options, search.context.backends);
    search.context.counts.lps += result.statistics.lps;
    if (result.status == Status::stopped) {
        throw Stopped{};
    }
    if (result.status != Status::solved) {
        throw NumericalError("integers that have an outcome appear to have no front");
    }
    Slice<Scalar> slice;
    slice.choice = choice;
    for (const SparseVector<Scalar>& point : result.points) {
        Vector<Scalar> u = point;
        for (Index j = 0; j < u.size(); ++j) {
            u(j) = clamped(u(j), problem.constraints.columns[j]);
        }
        slice.vertices.push_back(frame.place(form, slice.points.emplace_back(terms_of(u))));
    }
    for (const SparseVector<Scalar>& ray : result.directions) {
        slice.directions.push_back(frame.place(form, slice.rays.emplace_back(terms_of(Vector<Scalar>(ray))), 0));
    }
    const Matrix<Scalar>& facets = result.image.facets();
    for (Index k = 0; k < facets.rows(); ++k) {
        slice.facets.push_back(frame.facet(facets.row(k).head(p).transpose(), facets(k, p)));
    }
    Vector<Scalar> least = slice.vertices.front();
    Vector<Scalar> most = least;
    for (const Vector<Scalar>& vertex : slice.vertices) {
        least = least.cwiseMin(vertex);
        most = most.cwiseMax(vertex);
    }
    error = std::max(error, result.accuracy.value_or(0) * tame(largest_entry(Vector<Scalar>(most - least))));
    return slice;
}

} // namespace setopt::detail

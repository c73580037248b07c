#pragma once

// The convex hull of some attained outcomes, as the image of a result.

#include <setopt/vector/detail/integer/hull.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace setopt::detail {

/// An outcome y = P u, in the user's terms.
template <Number Scalar>
struct Attained {
    Vector<Scalar> y;
    SparseVector<Scalar> u;
};

/// These findings. Where only integers count, each outcome is the nearest double to the true one, so that equal values
/// are printed alike.
template <Number Scalar>
std::vector<Attained<Scalar>> attained(const IntegerSearch<Scalar>& search, const std::vector<Index>& chosen) {
    const Matrix<Scalar>& P = search.problem.P;
    const bool is_rounded =
        !is_exact<Scalar> && search.form.is_pure() &&
        !std::all_of(P.data(), P.data() + P.size(), [](const Scalar& entry) { return entry == floor_of(entry); });
    const Matrix<Rational> meant =
        is_rounded ? converted(P, [](const Scalar& entry) { return Rational(exactly(entry)); }) : Matrix<Rational>();
    std::vector<Attained<Scalar>> outcomes;
    for (const Index k : chosen) {
        const SparseVector<Scalar> u = user_point(search.form, search.findings.points[k].u);
        outcomes.push_back({search.outcome(u), u});
        for (Index i = 0; i < meant.rows(); ++i) {
            Rational sum;
            for (typename SparseVector<Scalar>::InnerIterator entry(u); entry; ++entry) {
                sum += meant(i, entry.index()) * exactly(entry.value());
            }
            outcomes.back().y(i) = static_cast<Scalar>(sum);
        }
    }
    return outcomes;
}

/// The point that has most weight in a convex combination of `count` points.
template <Number Scalar>
Index heaviest(const SparseVector<Scalar>& combination, Index count) {
    Indexed<Scalar> best{0, 0};
    for (typename SparseVector<Scalar>::InnerIterator entry(combination); entry && entry.index() < count; ++entry) {
        if (entry.value() > best.value) {
            best = {entry.index(), entry.value()};
        }
    }
    return best.index;
}

/// Sets the image, the points and the incidence, and adds to the accuracy. There must be an outcome. After a stop the
/// facets may be deferred.
template <Number Scalar>
void take_hull(VectorResult<Scalar>& result, const std::vector<Attained<Scalar>>& outcomes,
               const IntegerSearch<Scalar>& search) {
    Matrix<Scalar> y(search.problem.P.rows(), std::ssize(outcomes));
    for (Index k = 0; k < y.cols(); ++k) {
        y.col(k) = outcomes[k].y;
    }
    VectorProblem<Scalar> problem = combinations_of(y, open_directions(search));
    problem.cone = search.problem.cone;
    problem.sense = search.problem.sense;
    const bool is_stopped = result.status == Status::stopped;
    Options options = is_stopped ? Options{.time_limit = Monitor::moment} : search.context.monitor.limits_left();
    options.incidence = search.context.options.incidence && !is_stopped;
    VectorResult<Scalar> hull = solve_vector(problem, options, search.context.backends);
    const bool has_facets = hull.status != Status::stopped;
    if (!has_facets && !is_stopped) {
        throw Stopped{};
    }
    result.accuracy = std::max(result.accuracy.value_or(0), has_facets ? *hull.accuracy : 0);
    result.incidence = std::move(hull.incidence);
    if (hull.status == Status::no_solution) {
        result.image = hull.image;
        return;
    }

    // The vertices become the outcomes themselves, to the last digit.
    Description<Scalar> lists = has_facets ? inside(hull.image).lists(Given::generators) : no_lists<Scalar>(y.rows());
    if (!has_facets) {
        lists.directions =
            ordering_cone(problem).generators().transpose() * Scalar(problem.sense == Sense::min ? 1 : -1);
    } else if (search.recession) {
        lists.directions = search.recession->image.directions();
        lists.lines = search.recession->image.lines();
    }
    std::vector<Index> shown = first_indices(has_facets ? std::ssize(hull.points) : y.cols());
    lists.vertices.resize(std::ssize(shown), y.rows());
    for (Index k = 0; k < std::ssize(shown); ++k) {
        shown[k] = has_facets ? heaviest(hull.points[k], y.cols()) : k;
        lists.vertices.row(k) = y.col(shown[k]).transpose();
    }
    const std::vector<Index> order = sort_rows(lists.vertices);
    std::vector<Index> place(order.size());
    for (Index k = 0; k < std::ssize(order); ++k) {
        place[order[k]] = k;
        if (result.has_points) {
            result.points.push_back(outcomes[shown[order[k]]].u);
        }
    }
    for (std::vector<Index>& members : result.incidence) {
        std::ranges::transform(members, members.begin(), [&](Index k) { return k < std::ssize(place) ? place[k] : k; });
        std::ranges::sort(members);
    }
    result.image = trusted(std::move(lists), has_facets, nullptr);
}

/// For a convex hull or a pure front: adds what the criteria resolve, against their extents over the image. On a
/// lattice a front misses nothing. It throws if that is less than a solved result promises.
template <std::same_as<double> Real>
void take_accuracy(VectorResult<Real>& result, const IntegerSearch<Real>& search) {
    const IntegerForm<Real>& form = search.form;
    const Matrix<Real>& vertices = inside(result.image).lists(Given::generators).vertices;
    const Vector<Real> slack = search.slack.epsilon * search.along_c();
    for (Index i = 0; i < form.criterion_count(); ++i) {
        const Vector<Real> values = vertices * Vector<Real>(form.Z.row(i).transpose());
        const double printed = largest_entry(values);
        const double extent = values.maxCoeff() - values.minCoeff();
        const double unit =
            extent > tolerance::cancellation * printed ? extent : std::max(printed, largest_entry(form.Z.row(i)));
        const double size = std::abs(values(0) - form.shift(i)) + extent;
        const double missed =
            !result.front ? tolerance::safety * tolerance::prominence * extent + tolerance::milp_gain * (1 + size)
            : form.is_on_lattice[i] || slack(i) >= form.step(i) ? 0
                                                                : form.step(i);
        const double accuracy = (missed + tolerance::roundings * machine_epsilon * printed) / unit;
        const double printable = 2 * tolerance::printing_roundings * machine_epsilon * printed / unit;
        if (accuracy > std::max(tolerance::accuracy, printable) && result.status != Status::stopped) {
            throw NumericalError("the accuracy in doubles is only " + short_text(accuracy));
        }
        result.accuracy = std::max(*result.accuracy, accuracy);
    }
}

} // namespace setopt::detail

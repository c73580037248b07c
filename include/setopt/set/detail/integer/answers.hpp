#pragma once

// The members of `IntegerExplorer`, which a file that uses the compiled solver need not read.

#include <setopt/set/detail/integer/explorer.hpp>
#include <setopt/set/detail/integer/solver.hpp>

#ifndef SETOPT_COMPILED
#include <setopt/set/detail/explorer/answers.hpp>
#endif

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
IntegerExplorer<Scalar>::IntegerExplorer(SetProblem<Scalar> problem, Options options, const Backends<Scalar>& backends,
                                         MilpFactory<Scalar> make_milp)
    : problem_(std::move(problem)), options_(std::move(options)), backends_(backends), make_milp_(make_milp) {
    require_convex_values(problem_);
    Context<Scalar> context(options_, backends_);
    context.monitor.enter(Phase::image, 0);
    IntegerSearch<Scalar> search(problem_.relaxation(), context, make_milp_);
    or_interrupted([&] { search.find_payoff_table(); });
    is_unbounded_ = search.recession.has_value();
    extremes_.setZero(std::max<Index>(1, std::ssize(search.findings.points)), problem_.relaxation().P.rows());
    for (Index k = 0; k < std::ssize(search.findings.points); ++k) {
        extremes_.row(k) = search.outcome(user_point(search.form, search.findings.points[k].u)).transpose();
    }
}

template <Number Scalar>
void IntegerExplorer<Scalar>::check_decision(const Vector<Scalar>& x) const {
    require_count("x", x.size(), "entries", std::ssize(problem_.decisions()), "one for each decision");
    require_finite("x", x);
}

template <Number Scalar>
void IntegerExplorer<Scalar>::require_bounded() const {
    if (is_unbounded_) {
        refuse("the minimizers of an unbounded set problem are found only among continuous decisions; bound it, or "
               "relax it");
    }
}

/// With a relative epsilon of `share`.
template <Number Scalar>
VectorResult<Scalar> IntegerExplorer<Scalar>::hull_of(const VectorProblem<Scalar>& problem, double share,
                                                      const Monitor& clock) const {
    Options options = clock.limits_left();
    options.threads = options_.threads;
    options.progress = options_.progress;
    options.relative_epsilon = share;
    options.supported = true;
    return solve_integer(problem, options, backends_, make_milp_);
}

template <Number Scalar>
Polyhedron<Scalar> IntegerExplorer<Scalar>::value(const Vector<Scalar>& x) const {
    check_decision(x);
    Vector<Scalar> rounded = x;
    return ExplorerCore<Scalar>(slice_through(problem_, rounded), options_, backends_).value(rounded);
}

template <Number Scalar>
bool IntegerExplorer<Scalar>::is_in_domain(const Vector<Scalar>& x) const {
    check_decision(x);
    Vector<Scalar> rounded = x;
    return !fractional_decision(problem_, x) &&
           ExplorerCore<Scalar>(slice_through(problem_, rounded), options_, backends_).is_in_domain(rounded);
}

template <Number Scalar>
Evaluation<Scalar> IntegerExplorer<Scalar>::evaluate(const Vector<Scalar>& x) const {
    check_decision(x);
    require_bounded();
    Context<Scalar> context(options_, backends_);
    const Yardstick<Scalar> yardstick(problem_.relaxation(), extremes_);
    IntegerImprover<Scalar> improver(problem_, yardstick, context, make_milp_);
    Evaluation<Scalar> answer;
    try {
        context.monitor.enter(Phase::minimizers, 1);
        improver.improve(x, {});
    } catch (const Stopped&) {
        if (!improver.given) {
            throw Interrupted();
        }
        answer.is_stopped = true;
    }
    const Candidate<Scalar>& best = improver.best;
    answer.x = improver.given->x;
    answer.value = improver.given->value;
    if (best.x != answer.x) {
        answer.better = {best.x, options_.values ? best.value : Polyhedron<Scalar>()};
        for (const Vector<Scalar>& y : row_list(best.value.vertices())) {
            answer.gain = std::max(answer.gain, approximate(yardstick.miss(answer.value, y)));
        }
    }
    answer.is_minimizer = !answer.better && !answer.is_stopped;
    if (options_.minimality_gap > 0 && std::isfinite(best.gap)) {
        answer.minimality_gap = best.gap;
    }
    answer.accuracy = improver.accuracy;
    answer.statistics = context.run->statistics();
    answer.statistics.milps = improver.rivals.milps;
    if (answer.is_stopped) {
        throw Unfinished(std::move(answer));
    }
    return answer;
}

/// What beats a decision that holds the points holds them too, so any one can be improved.
template <Number Scalar>
SetResult<Scalar> IntegerExplorer<Scalar>::choose(const Matrix<Scalar>& points) const {
    if (points.rows() > 0) {
        require_count("points", points.cols(), "columns", problem_.relaxation().P.rows(), "one for each objective");
    }
    require_finite("points", points);
    require_bounded();
    Context<Scalar> context(options_, backends_);
    const Yardstick<Scalar> yardstick(problem_.relaxation(), extremes_);
    Vectors<Scalar> targets = row_list(points);
    VectorResult<Scalar> reachable = hull_of(holding(problem_, targets), options_.minimality_gap, context.monitor);
    if (!is_exact<Scalar> && reachable.status == Status::infeasible) {
        // A point that was printed may be off by its last digits.
        for (Vector<Scalar>& y : targets) {
            y += tolerance::of<Scalar>(tolerance::typed) * yardstick.of_size;
        }
        reachable = hull_of(holding(problem_, targets), options_.minimality_gap, context.monitor);
    }
    SetResult<Scalar> result;
    static_cast<Result<Scalar>&>(result) = reachable;
    IntegerImprover<Scalar> improver(problem_, yardstick, context, make_milp_);
    if (!reachable.points.empty()) {
        try {
            improver.improve(decision_of(problem_, reachable.points[reachable.points.size() / 2]), targets);
        } catch (const Stopped&) {
            result.gap = std::exchange(result.status, Status::stopped) == Status::solved ? result.epsilon : result.gap;
        }
        add_minimizer(result, improver.best, options_);
        result.accuracy = std::max(result.accuracy.value_or(0), improver.accuracy);
    } else if (result.status == Status::stopped) {
        throw Interrupted();
    }
    result.statistics.lps += context.counts.lps;
    result.statistics.milps += improver.rivals.milps;
    result.statistics.seconds = context.monitor.seconds();
    if (result.status == Status::stopped) {
        throw Unfinished(std::move(result));
    }
    return result;
}

template <Number Scalar>
Coverage IntegerExplorer<Scalar>::coverage(std::span<const Vector<Scalar>> decisions) const {
    require_bounded();
    if (decisions.empty() || !std::ranges::all_of(decisions, [&](const auto& x) { return is_in_domain(x); })) {
        return {};
    }
    const VectorResult<Scalar> hull = hull_of(problem_.relaxation(), 0, Monitor(options_));
    if (hull.status == Status::stopped) {
        throw Interrupted();
    }
    const Yardstick<Scalar> yardstick(problem_.relaxation(), hull.image.vertices());
    const auto margin = tolerance::of<Scalar>(tolerance::typed_gain);
    const Matrix<Scalar> generators = ordering_cone(problem_.relaxation()).generators();
    const Index q = generators.rows();
    // Each generator of the cone leaves some facet on which a minimal point lies.
    const auto is_minimal = [&](const Vector<Scalar>& y) {
        Vector<Scalar> tight = Vector<Scalar>::Zero(q);
        for (const Vector<Scalar>& facet : row_list(hull.image.facets())) {
            if (facet.head(q).dot(y - margin * yardstick.blur) <= facet(q)) {
                tight += facet.head(q);
            }
        }
        return std::all_of(generators.colwise().begin(), generators.colwise().end(),
                           [&](const auto& g) { return product_sign(g, tight) != 0; });
    };
    Vectors<Scalar> unreached = row_list(hull.image.vertices());
    bool reaches_minimal_points = true;
    for (const Vector<Scalar>& x : decisions) {
        const Polyhedron<Scalar> own = value(x);
        erase_where(unreached, [&](const Vector<Scalar>& y) { return yardstick.miss(own, y) <= margin; });
        reaches_minimal_points = reaches_minimal_points && std::ranges::any_of(row_list(own.vertices()), is_minimal);
    }
    return {unreached.empty(), reaches_minimal_points};
}

} // namespace setopt::detail

#pragma once

#include <setopt/core/tour.hpp>
#include <setopt/vector/frame.hpp>
#include <setopt/vector/share_out.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace setopt::detail {

/// The oracle's last optimum.
template <Number Scalar>
Attained<Scalar> last_optimum(Oracle<Scalar>& oracle, bool keep_u) {
    Vector<Scalar> u = oracle.point();
    Vector<Scalar> y = oracle.outcome(u);
    if (oracle.settle(y)) {
        u = oracle.point();
        y = oracle.outcome(u);
    }
    Attained<Scalar> found{std::move(y), {}, oracle.normal(), oracle.error()};
    if (keep_u) {
        const auto is_kept = [](const Scalar& value) { return !is_zero(value); };
        found.u.reserve(static_cast<std::size_t>(std::count_if(u.data(), u.data() + u.size(), is_kept)));
        for (Index j = 0; j < u.size(); ++j) {
            if (is_kept(u(j))) {
                found.u.push_back({j, u(j)});
            }
        }
    }
    return found;
}

/// A first look at an image: its optimum for some extreme weights, and before them for one in their middle.
template <Number Scalar>
struct Survey {
    Vectors<Scalar> weights;
    List<std::optional<Scalar>> minima; ///< for each weight looked at; absent where it is unbounded
    List<Attained<Scalar>> points;      ///< none if the problem is infeasible
    Vectors<Scalar> rays;               ///< feasible directions along which a weighted sum falls
    /// Added to a weight, this small generic one makes the optimum a vertex rather than a point inside a face.
    Vector<Scalar> tilt;
    bool stopped = false;
    std::optional<Image<Scalar>> recession = std::nullopt; ///< of an unbounded image, once it is known
    double error = 0;                                      ///< of the minima
};

/// The normals of the cone or, without a cone, both senses of each axis.
template <Number Scalar>
Vectors<Scalar> survey_weights(const StandardForm<Scalar>& form) {
    Vectors<Scalar> weights = form.normals;
    for (Index i = 0; form.generators.empty() && i < form.objective_count(); ++i) {
        weights.push_back(unit_vector<Scalar>(form.objective_count(), i));
        weights.push_back(scaled(weights.back(), -1));
    }
    return weights;
}

/// Returns false if the problem is infeasible.
template <Number Scalar>
bool survey_middle(Oracle<Scalar>& oracle, Survey<Scalar>& survey) {
    const lp::Status status = oracle.minimize(survey.tilt);
    if (status == lp::Status::optimal) {
        oracle.take_as_reference();
        survey.points.push_back(last_optimum(oracle, true));
    }
    return status != lp::Status::infeasible;
}

/// What one weight shows: a minimum with its point, or a ray.
template <Number Scalar>
struct Sighting {
    std::optional<Scalar> minimum;
    std::optional<Attained<Scalar>> point;
    std::optional<Vector<Scalar>> ray;
    double error = 0; ///< of the minimum
};

template <Number Scalar>
Sighting<Scalar> sight(Oracle<Scalar>& oracle, const Vector<Scalar>& w, const Vector<Scalar>& tilt) {
    const lp::Status status = oracle.minimize(w);
    if (status == lp::Status::infeasible) {
        throw NumericalError("the constraints appear feasible for one cost and infeasible for another");
    }
    if (status == lp::Status::unbounded) {
        return {std::nullopt, std::nullopt, normalized(oracle.ray())};
    }
    Sighting<Scalar> seen{oracle.minimum(), last_optimum(oracle, true), std::nullopt, oracle.error()};
    if (oracle.minimize(moved(w, 1, tilt)) == lp::Status::optimal) {
        seen.point = last_optimum(oracle, true);
    }
    return seen;
}

template <Number Scalar>
void survey_extremes(Oracle<Scalar>& oracle, Survey<Scalar>& survey) {
    arrange_as_tour(survey.weights, [](const Vector<Scalar>& w) { return w; });
    List<Sighting<Scalar>> seen(survey.weights.size());
    share_out(oracle, seen.size(), [&](Oracle<Scalar>& own, Dispenser& items) {
        while (const std::optional<std::size_t> item = items.next()) {
            seen[*item] = sight(own, survey.weights[*item], survey.tilt);
        }
    });
    for (auto& [minimum, point, ray, error] : seen) {
        survey.error = std::max(survey.error, error);
        survey.minima.push_back(std::move(minimum));
        if (point) {
            survey.points.push_back(std::move(*point));
        } else {
            survey.rays.push_back(std::move(*ray));
        }
    }
}

/// The first point sets the scale. If it is an outlier, such as where a huge bound comes into play, another must.
template <Number Scalar>
void demote_outlier(List<Attained<Scalar>>& points) {
    const auto size = [](const Attained<Scalar>& point) {
        double largest = 1;
        for (const auto& [j, value] : point.u) {
            largest = std::max(largest, std::abs(approximate(value)));
        }
        return largest;
    };
    for (Attained<Scalar>& point : points) {
        if (size(points.front()) > tolerance::far * size(point) && !point.u.empty()) {
            std::swap(points.front(), point);
        }
    }
}

/// With its weights and its tilt, before any LP.
template <Number Scalar>
Survey<Scalar> blank_survey(const Oracle<Scalar>& oracle, Vectors<Scalar> weights) {
    Survey<Scalar> blank{std::move(weights), {}, {}, {}, zeros<Scalar>(oracle.form().objective_count())};
    for (Index k = 0; k < std::ssize(blank.weights); ++k) {
        const auto share = generic_number<Scalar>(k);
        blank.tilt = moved(blank.tilt, share * Scalar(tolerance::tilt), blank.weights[k]);
    }
    return blank;
}

/// An LP's error counts against the image's extents, which only the points show. So they are found again, with more
/// precision, until their errors are small against the extents that they have. The oracle keeps that precision.
template <std::same_as<double> Real>
void sharpen(Oracle<Real>& oracle, List<Attained<Real>>& points, bool is_unclear = false) {
    for (double reached = HUGE_VAL;;) {
        const Extents extents(oracle.form(), points, {});
        const Frame<Real> frame(oracle.form(), points, {});
        double allowed = HUGE_VAL;
        for (Index i = 0; i < extents.unit.size(); ++i) {
            allowed = std::min(allowed, tolerance::lp_share * std::min(extents.unit(i), frame.unit()(i)));
        }
        // Only the last digits can tell no extent from a tiny one.
        const double goal = is_unclear || extents.is_unclear ? 0 : allowed;
        const bool is_finer = goal < reached / 2;
        oracle.allow_error(reached = std::min(goal, reached));
        for (Attained<Real>& point : points) {
            if (is_finer && point.error > oracle.allowed_error() &&
                oracle.minimize(point.weight) == lp::Status::optimal) {
                point = last_optimum(oracle, true);
            }
        }
        if (!is_finer) {
            return oracle.allow_error(allowed);
        }
    }
}

template <Number Scalar>
Survey<Scalar> survey(Oracle<Scalar>& oracle, Vectors<Scalar> weights) {
    const StandardForm<Scalar>& form = oracle.form();
    Survey<Scalar> found = blank_survey(oracle, std::move(weights));
    try {
        if (form.contradictory || !survey_middle(oracle, found)) {
            return found;
        }
        survey_extremes(oracle, found);
        if (found.points.empty()) {
            oracle.support(zeros<Scalar>(form.objective_count()));
            found.points.push_back(last_optimum(oracle, true));
        }
        demote_outlier(found.points);
    } catch (const Stopped&) {
        found.stopped = true;
    }
    return found;
}

} // namespace setopt::detail

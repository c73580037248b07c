#pragma once

// The payoff table: min w * P u for each extreme weight w, which is a normal of the ordering cone. The problem is
// bounded exactly if all these minima exist. Their points show the size of the image, and start both of Benson's
// algorithms.

#include <setopt/core/detail/kd_order.hpp>
#include <setopt/vector/detail/benson/envelope.hpp>
#include <setopt/vector/detail/benson/normalized_coordinates.hpp>
#include <setopt/vector/detail/parallel_for.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// What one weight shows: a minimum with its point, or a ray.
template <Number Scalar>
struct PayoffRow {
    std::optional<Scalar> minimum;
    std::optional<ImagePoint<Scalar>> point;
    std::optional<Vector<Scalar>> ray;
    double error = 0; ///< of the minimum

    [[nodiscard]] bool is_found() const { return point || ray; }
    void transfer(auto& archive) { archive(minimum, point, ray, error); }
};

/// `points[0]` is the optimum for `tilt`, an interior weight, unless that is unbounded or an outlier.
template <Number Scalar>
struct PayoffTable {
    Vectors<Scalar> weights;
    std::vector<std::optional<Scalar>> minima; ///< for each weight looked at; absent where it is unbounded
    std::vector<ImagePoint<Scalar>> points;    ///< none if the problem is infeasible
    Vectors<Scalar> rays;                      ///< feasible directions along which a weighted sum falls
    /// Added to a weight, this small generic one makes the optimum a vertex rather than a point inside a face.
    Vector<Scalar> tilt;

    std::optional<Image<Scalar>> recession = std::nullopt; ///< of an unbounded image, once it is known
    double error = 0;                                      ///< of the minima
    Envelope envelope = {};                                ///< in the plane: optima that bound all weighted sums

    Vector<double> least_extents = {}; ///< lower bounds, if the points are no vertices and may spread too far

    std::vector<PayoffRow<Scalar>> rows = {}; ///< by weight, while they are being found
};

template <Number Scalar>
PayoffRow<Scalar> payoff_row(Oracle<Scalar>& oracle, const Vector<Scalar>& w, const Vector<Scalar>& tilt) {
    const lp::Status status = oracle.minimize(w);
    if (status == lp::Status::infeasible) {
        throw NumericalError("the constraints appear feasible for one cost and infeasible for another");
    }
    if (status == lp::Status::unbounded) {
        return {std::nullopt, std::nullopt, normalized(oracle.ray())};
    }
    ImagePoint<Scalar> point = oracle.point(true); // which may refine the minimum too
    auto [minimum, error] = oracle.bound(HUGE_VAL);
    PayoffRow<Scalar> seen{std::move(minimum), std::move(point), std::nullopt, error};
    if (oracle.minimize(w + tilt) == lp::Status::optimal) {
        seen.point = oracle.point(true);
    }
    return seen;
}

template <Number Scalar>
struct PayoffJob {
    static constexpr JobKind kind = JobKind::payoff_row;
    using Question = Vector<Scalar>;
    using Answer = PayoffRow<Scalar>;

    Vector<Scalar> tilt;

    Answer operator()(const Question& w, Oracle<Scalar>& oracle) const { return payoff_row(oracle, w, tilt); }
    void transfer(auto& archive) { archive(tilt); }
};

/// The first point sets the scale. If it is an outlier, as at a huge bound, this swaps it with a smaller one.
template <Number Scalar>
void demote_outlier(std::vector<ImagePoint<Scalar>>& points) {
    const auto size = [](const ImagePoint<Scalar>& point) {
        double largest = 1;
        for (const auto& [j, value] : point.u) {
            largest = std::max(largest, std::abs(approximate(value)));
        }
        return largest;
    };
    for (ImagePoint<Scalar>& point : points) {
        if (size(points.front()) > tolerance::far * size(point) && !point.u.empty()) {
            std::swap(points.front(), point);
        }
    }
}

/// A table with only its weights and its tilt.
template <Number Scalar>
PayoffTable<Scalar> blank_payoff_table(const StandardForm<Scalar>& form, Vectors<Scalar> weights) {
    PayoffTable<Scalar> blank{std::move(weights), {}, {}, {}, Vector<Scalar>::Zero(form.objective_count())};
    for (Index k = 0; k < std::ssize(blank.weights); ++k) {
        const auto share = generic_number<Scalar>(k);
        blank.tilt = blank.tilt + share * Scalar(tolerance::tilt) * blank.weights[k];
    }
    return blank;
}

/// An LP's error counts against the image's extents, which only the points show. So they are found again, with more
/// precision, until their errors are small against the extents that they have. The oracle keeps that precision.
template <std::same_as<double> Real>
void resolve_to_extents(Oracle<Real>& oracle, std::vector<ImagePoint<Real>>& points, bool is_unclear = false) {
    for (double reached = HUGE_VAL;;) {
        const Extents extents(oracle.space.form, points, {});
        const NormalizedCoordinates<Real> coordinates(oracle.space.form, points, {});
        double allowed = HUGE_VAL;
        for (Index i = 0; i < extents.unit.size(); ++i) {
            allowed = std::min(allowed, tolerance::lp_share * std::min(extents.unit(i), coordinates.unit()(i)));
        }
        // Only the last digits can tell no extent from a tiny one.
        const double goal = is_unclear || extents.is_unclear ? 0 : allowed;
        const bool is_finer = goal < reached / 2;
        oracle.error_goal = reached = std::min(goal, reached);
        for (ImagePoint<Real>& point : points) {
            if (is_finer && point.error > oracle.allowed_error() &&
                oracle.minimize(point.weight) == lp::Status::optimal) {
                point = oracle.point(true);
            }
        }
        if (!is_finer) {
            oracle.error_goal = allowed;
            return;
        }
    }
}

// A blank table is filled in three steps. After a stop it holds what was found until then.

/// Finds the optimum for the tilt. Returns false if the problem is infeasible.
template <Number Scalar>
bool begin_payoff_table(PayoffTable<Scalar>& payoff, Oracle<Scalar>& oracle) {
    const lp::Status status = oracle.space.form.contradictory ? lp::Status::infeasible : oracle.minimize(payoff.tilt);
    if (status == lp::Status::infeasible) {
        return false;
    }
    if (status == lp::Status::optimal) {
        oracle.take_as_reference();
        payoff.points.push_back(oracle.point(true));
    }
    sort_in_kd_order(payoff.weights, [](const Vector<Scalar>& w) { return w; });
    payoff.rows.resize(payoff.weights.size());
    return true;
}

/// Solves the weighted sums whose rows are still missing.
template <Number Scalar>
void find_payoff_rows(PayoffTable<Scalar>& payoff, Oracle<Scalar>& oracle, const Journal& journal) {
    const auto ask = [&](std::size_t k, int /*worker*/) {
        return payoff.rows[k].is_found() ? std::nullopt : std::optional(payoff.weights[k]);
    };
    const auto take = [&](std::size_t k, PayoffRow<Scalar> row) { payoff.rows[k] = std::move(row); };
    share_out(oracle, journal, payoff.rows.size(), PayoffJob<Scalar>{payoff.tilt}, ask, take);
}

template <Number Scalar>
void finish_payoff_table(PayoffTable<Scalar>& payoff, Oracle<Scalar>& oracle) {
    for (auto& [minimum, point, ray, error] : std::exchange(payoff.rows, {})) {
        payoff.error = std::max(payoff.error, error);
        payoff.minima.push_back(std::move(minimum));
        if (point) {
            payoff.points.push_back(std::move(*point));
        } else {
            payoff.rays.push_back(std::move(*ray));
        }
    }
    if (payoff.points.empty()) {
        oracle.support(Vector<Scalar>::Zero(payoff.tilt.size()));
        payoff.points.push_back(oracle.point(true));
    }
    demote_outlier(payoff.points);
}

template <Number Scalar>
void fill_payoff_table(PayoffTable<Scalar>& payoff, Oracle<Scalar>& oracle) {
    if (begin_payoff_table(payoff, oracle)) {
        find_payoff_rows(payoff, oracle, {});
        finish_payoff_table(payoff, oracle);
    }
}

template <Number Scalar>
PayoffTable<Scalar> payoff_table(Oracle<Scalar>& oracle, Vectors<Scalar> weights) {
    PayoffTable<Scalar> payoff = blank_payoff_table(oracle.space.form, std::move(weights));
    fill_payoff_table(payoff, oracle);
    return payoff;
}

} // namespace setopt::detail

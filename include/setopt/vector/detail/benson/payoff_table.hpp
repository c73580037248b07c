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

/// The oracle's last optimum.
template <Number Scalar>
ImagePoint<Scalar> last_optimum(Oracle<Scalar>& oracle, bool keep_u) {
    Vector<Scalar> u = oracle.point();
    Vector<Scalar> y = oracle.outcome(u);
    if (oracle.refine_point_if_needed(y)) {
        u = oracle.point();
        y = oracle.outcome(u);
    }
    oracle.require_decision_in_domain();
    ImagePoint<Scalar> found{std::move(y), {}, oracle.normal(), oracle.error()};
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

/// What one weight shows: a minimum with its point, or a ray.
template <Number Scalar>
struct PayoffRow {
    std::optional<Scalar> minimum;
    std::optional<ImagePoint<Scalar>> point;
    std::optional<Vector<Scalar>> ray;
    double error = 0; ///< of the minimum

    void transfer(auto& archive) { archive(minimum, point, ray, error); }
};

/// The first point is for a weight in the middle of the others.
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
    // In the plane.
    std::vector<ImagePoint<Scalar>> walked = {}; ///< further points, which a hull may take over
    Envelope envelope = {};

    std::vector<std::optional<PayoffRow<Scalar>>> rows = {}; ///< by weight, while they are being found

    void transfer(auto& archive) { archive(weights, minima, points, rays, tilt, recession, error, rows); }
};

/// Returns false if the problem is infeasible.
template <Number Scalar>
bool add_middle_point(Oracle<Scalar>& oracle, PayoffTable<Scalar>& payoff) {
    const lp::Status status = oracle.minimize(payoff.tilt);
    if (status == lp::Status::optimal) {
        oracle.take_as_reference();
        payoff.points.push_back(last_optimum(oracle, true));
    }
    return status != lp::Status::infeasible;
}

template <Number Scalar>
PayoffRow<Scalar> payoff_row(Oracle<Scalar>& oracle, const Vector<Scalar>& w, const Vector<Scalar>& tilt) {
    const lp::Status status = oracle.minimize(w);
    if (status == lp::Status::infeasible) {
        throw NumericalError("the constraints appear feasible for one cost and infeasible for another");
    }
    if (status == lp::Status::unbounded) {
        return {std::nullopt, std::nullopt, normalized(oracle.ray())};
    }
    PayoffRow<Scalar> seen{oracle.minimum(), last_optimum(oracle, true), std::nullopt, oracle.error()};
    if (oracle.minimize(w + tilt) == lp::Status::optimal) {
        seen.point = last_optimum(oracle, true);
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

template <Number Scalar>
void add_extreme_points(Oracle<Scalar>& oracle, PayoffTable<Scalar>& payoff, const Journal& journal) {
    if (payoff.rows.empty()) {
        sort_in_kd_order(payoff.weights, [](const Vector<Scalar>& w) { return w; });
        payoff.rows.resize(payoff.weights.size());
    }
    const auto find_rows = [&] {
        share_out(
            oracle, journal, payoff.rows.size(), PayoffJob<Scalar>{payoff.tilt},
            [&](std::size_t k, int /*worker*/) {
                return payoff.rows[k] ? std::nullopt : std::optional(payoff.weights[k]);
            },
            [&](std::size_t k, PayoffRow<Scalar> row) { payoff.rows[k] = std::move(row); });
    };
    journal.track("first table", find_rows, payoff,
                  journal.is_open() ? oracle.start() : typename Oracle<Scalar>::Start());
    for (std::optional<PayoffRow<Scalar>>& row : std::exchange(payoff.rows, {})) {
        auto& [minimum, point, ray, error] = *row;
        payoff.error = std::max(payoff.error, error);
        payoff.minima.push_back(std::move(minimum));
        if (point) {
            payoff.points.push_back(std::move(*point));
        } else {
            payoff.rays.push_back(std::move(*ray));
        }
    }
}

/// The first point sets the scale. If it is an outlier, such as where a huge bound comes into play, another must.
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

/// With its weights and its tilt, before any LP.
template <Number Scalar>
PayoffTable<Scalar> blank_payoff_table(const Oracle<Scalar>& oracle, Vectors<Scalar> weights) {
    PayoffTable<Scalar> blank{std::move(weights), {}, {}, {}, Vector<Scalar>::Zero(oracle.form().objective_count())};
    for (Index k = 0; k < std::ssize(blank.weights); ++k) {
        const auto share = generic_number<Scalar>(k);
        blank.tilt = blank.tilt + share * Scalar(tolerance::tilt) * blank.weights[k];
    }
    return blank;
}

/// An LP's error counts against the image's extents, which only the points show. So they are found again, with more
/// precision, until their errors are small against the extents that they have. The oracle keeps that precision.
template <std::same_as<double> Real>
void sharpen(Oracle<Real>& oracle, std::vector<ImagePoint<Real>>& points, bool is_unclear = false) {
    for (double reached = HUGE_VAL;;) {
        const Extents extents(oracle.form(), points, {});
        const NormalizedCoordinates<Real> coordinates(oracle.form(), points, {});
        double allowed = HUGE_VAL;
        for (Index i = 0; i < extents.unit.size(); ++i) {
            allowed = std::min(allowed, tolerance::lp_share * std::min(extents.unit(i), coordinates.unit()(i)));
        }
        // Only the last digits can tell no extent from a tiny one.
        const double goal = is_unclear || extents.is_unclear ? 0 : allowed;
        const bool is_finer = goal < reached / 2;
        oracle.allow_error(reached = std::min(goal, reached));
        for (ImagePoint<Real>& point : points) {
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

/// After a stop, the table holds what was found until then. It goes on with one that comes from the journal.
template <Number Scalar>
void fill_payoff_table(PayoffTable<Scalar>& payoff, Oracle<Scalar>& oracle, const Journal& journal = {}) {
    const StandardForm<Scalar>& form = oracle.form();
    if (form.contradictory || (payoff.rows.empty() && !add_middle_point(oracle, payoff))) {
        return;
    }
    add_extreme_points(oracle, payoff, journal);
    if (payoff.points.empty()) {
        oracle.support(Vector<Scalar>::Zero(form.objective_count()));
        payoff.points.push_back(last_optimum(oracle, true));
    }
    demote_outlier(payoff.points);
}

template <Number Scalar>
PayoffTable<Scalar> payoff_table(Oracle<Scalar>& oracle, Vectors<Scalar> weights) {
    PayoffTable<Scalar> payoff = blank_payoff_table(oracle, std::move(weights));
    fill_payoff_table(payoff, oracle);
    return payoff;
}

} // namespace setopt::detail

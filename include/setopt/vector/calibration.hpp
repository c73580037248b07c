#pragma once

// The matrix says how large rows and columns are against each other, but not how large the solutions are: bounds may
// stand for infinity, and the whole problem may lie far from the origin. A survey shows it, and if need be the problem
// is moved and magnified until its solutions vary by about 1.

#include <setopt/vector/find_image.hpp>
#include <setopt/vector/standardize.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

namespace setopt::detail {

/// A u with twice the digits: far from the origin, its difference from the bounds has few of them left.
inline List<Compensated> row_activities(const SparseMatrix<double>& A, const Vector<double>& u, bool as_meant) {
    List<Compensated> activities(static_cast<std::size_t>(A.rows()));
    for (Index j = 0; j < A.cols(); ++j) {
        for (SparseMatrix<double>::InnerIterator entry(A, j); entry && u(j) != 0; ++entry) {
            activities[entry.row()].add_product(as_meant ? Datum(entry.value()).number : Compensated{entry.value()},
                                                {u(j)});
        }
    }
    return activities;
}

/// What the surveyed points show.
struct Magnitudes {
    double size = 0;      ///< of the points, or of what they miss the bounds by
    double variation = 0; ///< the distance over which things change
};

inline Magnitudes measure(const StandardForm<double>& form, const List<Attained<double>>& points) {
    const Vector<double> first = points.front().dense_u(form.column_count());
    Magnitudes found{largest_entry(first), 0};
    // The nearest other point counts, as the farthest may be an outlier.
    double spread = HUGE_VAL;
    for (const Attained<double>& point : points) {
        const double distance = largest_entry(moved(point.dense_u(form.column_count()), -1, first));
        spread = distance > tolerance::same * found.size ? std::min(spread, distance) : spread;
    }
    spread = std::isfinite(spread) ? spread : 0;
    List<double> slacks;
    const double residue = 100 * tolerance::cancellation * found.size;
    const auto note = [&](const Bounds<double>& bounds, double value) {
        for (const double slack : {value - bounds.lower.value_or(value), bounds.upper.value_or(value) - value}) {
            found.size = std::max(found.size, -slack);
            if (slack > residue) {
                slacks.push_back(slack);
            }
        }
    };
    const List<Compensated> activities = row_activities(form.program.A, first, false);
    for (std::size_t i = 0; i < activities.size(); ++i) {
        note(form.program.rows[i], activities[i].value());
    }
    for (Index j = 0; j < first.size(); ++j) {
        note(form.program.columns[j], first(j));
    }
    const double room = slacks.empty() ? (spread > 0 ? spread : found.size) : quantile(slacks, 0.25);
    found.size = std::max(found.size, std::min(spread, room));
    found.variation = std::max(spread, std::min(found.size, room));
    return found;
}

/// The largest error in the constraints' data, as seen at `origin`. Huge bounds that play no part there do not count.
inline double noise_at(const lp::Program<double>& program, const Vector<double>& origin) {
    double noise = 0;
    for (const auto* list : {&program.rows, &program.columns}) {
        for_each_bound(*list, [&, reach = 100 * largest_entry(origin)](Index, double bound) {
            noise = std::max(noise, std::abs(bound) < reach ? Datum(bound).rounding : 0);
        });
    }
    for (Index j = 0; j < origin.size(); ++j) {
        for (SparseMatrix<double>::InnerIterator entry(program.A, j); entry; ++entry) {
            noise = std::max(noise, Datum(entry.value()).rounding * std::abs(origin(j)));
        }
    }
    return noise;
}

inline void move_origin(StandardForm<double>& form, const Vector<double>& origin) {
    form.noise = std::max(form.noise, noise_at(form.program, origin));
    const List<Compensated> activities = row_activities(form.program.A, origin, true);
    for_each_bound(form.program.rows, [&](Index i, double& b) { b = difference(Datum(b).number, activities[i]); });
    for_each_bound(form.program.columns, [&](Index j, double& b) { b = difference(Datum(b).number, {origin(j)}); });
    for (Index i = 0; i < form.objective_count(); ++i) {
        Compensated shift{form.outcome_units.shift(i)};
        for (Index j = 0; j < origin.size(); ++j) {
            shift.add_product(Datum(form.program.objectives(i, j)).number, {form.outcome_units.scale(i) * origin(j)});
        }
        form.outcome_units.shift(i) = shift.value();
    }

    for (Index j = 0; j < origin.size(); ++j) {
        const Index user = form.user_columns[j];
        form.column_units.shift(user) = form.column_units.to_user(user, origin(j));
    }
}

/// Makes `unit` the new 1.
inline void change_unit(StandardForm<double>& form, double unit) {
    for (auto* list : {&form.program.rows, &form.program.columns}) {
        for_each_bound(*list, [&](Index, double& bound) { bound /= unit; });
    }
    form.outcome_units.scale = scaled(form.outcome_units.scale, unit);
    form.column_units.scale = scaled(form.column_units.scale, unit);
    form.row_scale = divided(form.row_scale, unit);
    form.epsilon_step = divided(form.epsilon_step, unit);
    form.noise /= unit;
}

/// The size of the objectives before any cancellation.
inline double objective_terms(const StandardForm<double>& form, const List<Attained<double>>& points) {
    double largest = 0;
    for (const Attained<double>& point : points) {
        for (const auto& [j, value] : point.u) {
            largest = std::max(largest, std::abs(value) * largest_entry(column_of(form.program.objectives, j)));
        }
    }
    return largest;
}

/// Returns whether the form has changed, so that it needs a new survey.
inline bool calibrate(StandardForm<double>& form, const List<Attained<double>>& points) {
    using tolerance::far;
    const auto [size, variation] = measure(form, points);
    const bool is_far_out = size > far * variation;
    // What is large but leaves the objectives alone, such as an idle loop, must not push them below the noise.
    const double terms = objective_terms(form, points);
    const double extent = std::min(is_far_out ? variation : size, terms > 0 ? far * far * terms : HUGE_VAL);
    if (extent <= 100 * form.widened(0) || (!is_far_out && extent > 1 / far && extent < far)) {
        return false;
    }
    const auto unit = power_of_two<double>(std::log2(extent));
    if (is_far_out) {
        // Only what is far out at every point moves, and by a round amount, so that simple bounds stay simple.
        Vector<double> origin = points.front().dense_u(form.column_count());
        Vector<double> nearest = origin.cwiseAbs();
        for (const Attained<double>& point : points) {
            nearest = nearest.cwiseMin(point.dense_u(form.column_count()).cwiseAbs());
        }
        for (Index j = 0; j < origin.size(); ++j) {
            origin(j) = nearest(j) > 16 * unit && nearest(j) > std::abs(origin(j)) / 2
                            ? std::round(origin(j) / unit) * unit
                            : 0;
        }
        move_origin(form, origin);
    }
    change_unit(form, unit);
    return true;
}

/// A problem in standard form, calibrated, with the oracle and the survey that showed it.
template <Number Scalar>
struct Prepared {
    Prepared(const VectorProblem<Scalar>& problem, const Reading& reading, Context<Scalar>& context)
        : form(Standardizer<Scalar>(problem, reading).build()), follows_rays_(reading.follows_rays) {
        if constexpr (is_exact<Scalar>) {
            look(context);
            if (context.is_rounded && !first.points.empty()) {
                form.units = form.extents = Extents(form, first.points, {}).unit;
            }
        } else {
            if (!finds_point(context) && !form.contradictory) {
                look_through_rounding(context);
            }
            for (int round = 0; round < 3 && is_feasible() && calibrate(form, first.points); ++round) {
                look(context);
            }
            measure_extents();
            choose_printing();
        }
    }
    Prepared(const Prepared&) = delete;
    Prepared& operator=(const Prepared&) = delete;
    ~Prepared() = default;

    [[nodiscard]] bool is_infeasible() const { return !first.stopped && first.points.empty(); }

    StandardForm<Scalar> form;
    std::optional<Oracle<Scalar>> oracle;
    Survey<Scalar> first;

private:
    [[nodiscard]] bool is_feasible() const { return !first.stopped && !first.points.empty(); }

    void look(Context<Scalar>& context) {
        oracle.emplace(form, context, 0, oracle ? oracle->start() : typename Oracle<Scalar>::Start());
        first = survey(*oracle, survey_weights(form));
        if (follows_rays_ && is_feasible() && !first.rays.empty()) {
            follow_rays(*oracle, first);
        }
    }

    void measure_extents() requires(!is_exact<Scalar>) {
        if (first.points.empty()) {
            return;
        }
        try {
            sharpen(*oracle, first.points);
        } catch (const Stopped&) {
            first.stopped = true;
        }
        form.extents = Extents(form, first.points, {}).unit;
        form.units = Frame<double>(form, first.points, {}).unit().cwiseMin(form.extents);
        oracle->allow_error(std::nullopt);
    }

    void choose_printing() requires(!is_exact<Scalar>) {
        const List<double> levers = column_levers(form.program.A);
        for (std::size_t j = 0; j < levers.size(); ++j) {
            const double scale = form.column_units.scale(form.user_columns[j]);
            form.column_tidy.push_back(Tidy(scale * std::min(1.0, form.least_unit()) / levers[j], 2 * machine_epsilon));
        }
    }

    /// A stop counts as a point, since nothing more is to be tried.
    bool finds_point(Context<Scalar>& context) {
        try {
            look(context);
            return !is_infeasible();
        } catch (const NumericalError&) {
            return false;
        }
    }

    /// Far from the origin, rounding alone can part bounds that were meant to meet. A point found with that much room
    /// only shows where to move the origin; the next survey judges by the rounding at that place.
    void look_through_rounding(Context<Scalar>& context) {
        double largest = 0;
        for (auto* list : {&form.program.rows, &form.program.columns}) {
            for_each_bound(*list, [&](Index, double bound) { largest = std::max(largest, std::abs(bound)); });
        }
        form.noise = 100 * std::numeric_limits<double>::epsilon() * std::min(largest, 1e9);
        const bool is_found = form.widened(0) > tolerance::feasibility && finds_point(context) && is_feasible();
        form.noise = 0;
        if (is_found) {
            calibrate(form, first.points);
        }
        look(context);
    }

    bool follows_rays_;
};

} // namespace setopt::detail

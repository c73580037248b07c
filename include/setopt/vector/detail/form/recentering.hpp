#pragma once

// The matrix says how large rows and columns are against each other, but not how large the solutions are: bounds may
// stand for infinity, and the whole problem may lie far from the origin. The payoff table shows it, and if need be the
// problem is moved and magnified until its solutions vary by about 1.

#include <setopt/core/detail/compensated.hpp>
#include <setopt/core/detail/scaling.hpp>
#include <setopt/vector/detail/form/standard_form.hpp>
#include <setopt/vector/detail/image.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

namespace setopt::detail {

/// The product A u in double-double, since far from the origin most digits cancel against the bounds.
inline std::vector<Compensated> row_activities(const SparseMatrix<double>& A, const Vector<double>& u, bool as_meant) {
    std::vector<Compensated> activities(static_cast<std::size_t>(A.rows()));
    for (Index j = 0; j < A.cols(); ++j) {
        for (SparseMatrix<double>::InnerIterator entry(A, j); entry && u(j) != 0; ++entry) {
            activities[entry.row()].add_product(as_meant ? Datum(entry.value()).number : Compensated{entry.value()},
                                                {u(j)});
        }
    }
    return activities;
}

/// What the points of the payoff table show.
struct PayoffScales {
    double size = 0;      ///< of the points, or of what they miss the bounds by
    double variation = 0; ///< the distance over which things change
};

inline PayoffScales measure(const StandardForm<double>& form, const std::vector<ImagePoint<double>>& points) {
    const Vector<double> first = points.front().dense_u(form.column_count());
    PayoffScales found{largest_entry(first), 0};
    // The nearest other point counts, as the farthest may be an outlier.
    double spread = HUGE_VAL;
    for (const ImagePoint<double>& point : points) {
        const double distance = largest_entry(point.dense_u(form.column_count()) - first);
        spread = distance > tolerance::same * found.size ? std::min(spread, distance) : spread;
    }
    spread = std::isfinite(spread) ? spread : 0;
    std::vector<double> slacks;
    const double residue = tolerance::recentering * tolerance::cancellation * found.size;
    const auto note = [&](const Bounds<double>& bounds, double value) {
        for (const double slack : {value - bounds.lower.value_or(value), bounds.upper.value_or(value) - value}) {
            found.size = std::max(found.size, -slack);
            if (slack > residue) {
                slacks.push_back(slack);
            }
        }
    };
    const std::vector<Compensated> activities = row_activities(form.program.A, first, false);
    for (std::size_t i = 0; i < activities.size(); ++i) {
        note(form.program.rows[i], activities[i].value());
    }
    for (Index j = 0; j < first.size(); ++j) {
        note(form.program.columns[j], first(j));
    }
    const double typical_slack = slacks.empty() ? (spread > 0 ? spread : found.size) : quantile(slacks, 0.25);
    found.size = std::max(found.size, std::min(spread, typical_slack));
    found.variation = std::max(spread, std::min(found.size, typical_slack));
    return found;
}

/// The largest error in the constraints' data, as seen at `origin`. Huge bounds that play no part there do not count.
inline double noise_at(const lp::Program<double>& program, const Vector<double>& origin) {
    double noise = 0;
    for (const auto* list : {&program.rows, &program.columns}) {
        for_each_bound(*list, [&, reach = tolerance::recentering * largest_entry(origin)](Index, double bound) {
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
    form.conditioning.noise = std::max(form.conditioning.noise, noise_at(form.program, origin));
    const std::vector<Compensated> activities = row_activities(form.program.A, origin, true);
    for_each_bound(form.program.rows, [&](Index i, double& b) { b = difference(Datum(b).number, activities[i]); });
    for_each_bound(form.program.columns, [&](Index j, double& b) { b = difference(Datum(b).number, {origin(j)}); });
    for (Index i = 0; i < form.objective_count(); ++i) {
        const Datum constant(form.postsolve.outcomes.shift(i));
        Compensated shift = constant.number;
        for (Index j = 0; j < origin.size(); ++j) {
            shift.add_product(Datum(form.program.objectives(i, j)).number,
                              {form.postsolve.outcomes.scale(i) * origin(j)});
        }
        form.postsolve.outcomes.shift(i) = shift.value();
        // The rounding of a constant from presolve shows once the constant cancels.
        if (2 * std::abs(shift.value()) < std::abs(constant.number.high)) {
            form.conditioning.noise =
                std::max(form.conditioning.noise, constant.rounding / std::abs(form.postsolve.outcomes.scale(i)));
        }
    }

    for (Index j = 0; j < origin.size(); ++j) {
        const Index user = form.postsolve.kept_columns[j];
        form.postsolve.columns.shift(user) = form.postsolve.columns.to_user(user, origin(j));
    }
}

/// Makes `unit` the new 1.
inline void change_unit(StandardForm<double>& form, double unit) {
    for (auto* list : {&form.program.rows, &form.program.columns}) {
        for_each_bound(*list, [&](Index, double& bound) { bound /= unit; });
    }
    form.postsolve.outcomes.scale = form.postsolve.outcomes.scale * unit;
    form.postsolve.columns.scale = form.postsolve.columns.scale * unit;
    form.postsolve.row_scale = form.postsolve.row_scale / unit;
    form.conditioning.noise /= unit;
}

/// The size of the objectives before any cancellation.
inline double objective_terms(const StandardForm<double>& form, const std::vector<ImagePoint<double>>& points) {
    double largest = 0;
    for (const ImagePoint<double>& point : points) {
        for (const auto& [j, value] : point.u) {
            largest = std::max(largest, std::abs(value) * largest_entry(form.program.objectives.col(j)));
        }
    }
    return largest;
}

/// Nothing if the form can stay. Otherwise the new one needs a new payoff table.
inline std::optional<StandardForm<double>> recentered(const StandardForm<double>& form,
                                                      const std::vector<ImagePoint<double>>& points) {
    using tolerance::far;
    const auto [size, variation] = measure(form, points);
    const bool is_far_out = size > far * variation;
    // What is large but leaves the objectives alone, such as an idle loop, must not push them below the noise.
    const double terms = objective_terms(form, points);
    const double extent = std::min(is_far_out ? variation : size, terms > 0 ? far * far * terms : HUGE_VAL);
    // Points that are far nearer to the origin than any bound, or to each other, differ by noise.
    const std::vector<double> bounds = bound_sizes(form.program);
    const double noise =
        form.conditioning.widened(bounds.empty() ? 0 : tolerance::cancellation * std::ranges::min(bounds));
    if (extent <= tolerance::recentering * noise || (!is_far_out && extent > 1 / far && extent < far)) {
        return std::nullopt;
    }
    if (std::abs(std::log2(extent)) > widest_exponent) {
        throw NumericalError("the problem's numbers span more than doubles can hold");
    }
    const double unit = power_of_two(std::log2(extent));
    StandardForm<double> moved = form;
    if (is_far_out) {
        // Only what is far out at every point moves, and by a round amount, so that simple bounds stay simple.
        Vector<double> origin = points.front().dense_u(form.column_count());
        Vector<double> nearest = origin.cwiseAbs();
        for (const ImagePoint<double>& point : points) {
            nearest = nearest.cwiseMin(point.dense_u(form.column_count()).cwiseAbs());
        }
        for (Index j = 0; j < origin.size(); ++j) {
            origin(j) = nearest(j) > tolerance::outlier * unit && nearest(j) > std::abs(origin(j)) / 2
                            ? std::round(origin(j) / unit) * unit
                            : 0;
        }
        move_origin(moved, origin);
    }
    change_unit(moved, unit);
    moved.conditioning = conditioning_of(moved.program, moved.conditioning.noise);
    return moved;
}

/// Moves a form that has the scales of an earlier run to that run's origin.
inline void move_as_before(StandardForm<double>& form, const Postsolve<double>& earlier, double noise) {
    Vector<double> origin(form.column_count());
    for (Index j = 0; j < origin.size(); ++j) {
        const Index user = earlier.kept_columns[j];
        origin(j) = earlier.columns.shift(user) / earlier.columns.scale(user);
    }
    if (largest_entry(origin) > 0) {
        move_origin(form, origin);
    }
    form.postsolve = earlier;
    form.conditioning = conditioning_of(form.program, noise);
}

} // namespace setopt::detail

#pragma once

#include <setopt/core/detail/short_fraction.hpp>
#include <setopt/core/detail/tolerance.hpp>
#include <setopt/core/detail/vectors.hpp>
#include <setopt/core/error.hpp>
#include <setopt/lp/detail/derived_programs.hpp>
#include <setopt/lp/interface.hpp>
#include <setopt/vector/detail/form/decimal_rounding.hpp>

#include <algorithm>
#include <span>
#include <vector>

namespace setopt::detail {

/// The user's coordinates are shift + scale * ours, entry by entry.
template <Number Scalar>
struct AffineMap {
    Vector<Scalar> scale;
    Vector<Scalar> shift;

    void transfer(auto& archive) { archive(scale, shift); }

    [[nodiscard]] Scalar to_user(Index i, const Scalar& value) const { return shift(i) + scale(i) * value; }
    [[nodiscard]] Scalar from_user(Index i, const Scalar& value) const { return (value - shift(i)) / scale(i); }
};

/// A problem as the algorithms see it: a minimization, presolved, and scaled so that typical numbers are near 1.
template <Number Scalar>
struct StandardForm {
    lp::Program<Scalar> program; ///< its objectives are P
    std::vector<Index> decisions;
    bool contradictory = false; ///< some bounds alone show that it is infeasible

    /// The ordering cone. Both senses of each equation come after the normals, and of each line after the generators.
    Vectors<Scalar> normals;
    Vectors<Scalar> generators;
    std::size_t extreme_generators = 0; ///< so many are no lines
    bool has_interior = true;
    Vector<Scalar> c; ///< well inside the cone, with a largest entry of magnitude 1; all ones if there is no inside
    Vector<Scalar> epsilon_step; ///< the user's c

    AffineMap<Scalar> outcome_units; ///< the scales are negative for `max`
    AffineMap<Scalar> column_units;  ///< for each of the user's columns
    std::vector<Index> user_columns;
    std::vector<Index> user_rows;
    Vector<Scalar> row_scale; ///< our row is this multiple of the user's
    /// The rounding error in the bounds. It is large only if the problem lay far from the origin.
    double noise = 0;
    /// Of the image, once it has been looked at: the units of accuracy, and the scale on which it is resolved, which is
    /// finer if some vertices are far out. Rationals need neither, unless their answers are rounded.
    Vector<double> extents;
    Vector<double> resolution_scale;

    /// Scaling has left numbers of very different sizes, among which a small true number can pass for noise.
    bool is_wide = false;
    /// More precision costs little, since it is small, or is needed for a big M. And it means something, since no
    /// number is rounded.
    bool affords_precision = false;

    std::vector<DecimalRounding> column_rounding; ///< how each column is printed; empty in rationals

    Index first_lazy_row = -1;     ///< of those that seldom bind, if there are any
    Index first_fixed_column = -1; ///< in a block of a value, where the decisions come last; it is never stored

    void transfer(auto& archive) {
        archive(program.A, program.rows, program.columns, program.objectives, decisions, contradictory, normals,
                generators, extreme_generators, has_interior, c, epsilon_step, outcome_units, column_units,
                user_columns, user_rows, row_scale, noise, extents, resolution_scale, is_wide, affords_precision,
                column_rounding, first_lazy_row);
    }

    /// The cone, the outcomes' units and the precision, for another program with the same objectives.
    [[nodiscard]] StandardForm without_program() const {
        StandardForm form;
        form.normals = normals;
        form.generators = generators;
        form.extreme_generators = extreme_generators;
        form.has_interior = has_interior;
        form.c = c;
        form.epsilon_step = epsilon_step;
        form.outcome_units = outcome_units;
        form.noise = noise;
        form.extents = extents;
        form.resolution_scale = resolution_scale;
        form.is_wide = is_wide;
        form.affords_precision = affords_precision;
        return form;
    }

    [[nodiscard]] Index objective_count() const { return program.objectives.rows(); }
    [[nodiscard]] Index column_count() const { return program.A.cols(); }

    [[nodiscard]] std::span<const Vector<Scalar>> cone_rays() const { return {generators.data(), extreme_generators}; }
    [[nodiscard]] bool has_lines() const { return extreme_generators < generators.size(); }

    /// Whether its images are fronts: they lie in the plane, under a cone with two sides.
    [[nodiscard]] bool is_front() const { return objective_count() == 2 && has_interior && normals.size() == 2; }

    /// How far a distance of 1 moves the halfspace of a normal: along c, or without an interior every way.
    [[nodiscard]] Scalar give(const Vector<Scalar>& z) const { return has_interior ? z.dot(c) : z.cwiseAbs().sum(); }

    /// `base`, or more if the data's own rounding calls for it.
    [[nodiscard]] double widened(double base) const { return std::max(base, tolerance::noise_margin * noise); }

    /// Whether no number is rounded.
    [[nodiscard]] bool has_unrounded_data() const requires(!is_exact<Scalar>) {
        bool are_short = true;
        for_each_number(program.A, program.rows, program.columns, program.objectives,
                        [&](double number) { are_short = are_short && is_short(number); });
        return are_short;
    }

    [[nodiscard]] bool has_big_m() const requires(!is_exact<Scalar>) {
        double least = HUGE_VAL;
        double most = 0;
        for (Index j = 0; j < column_count(); ++j) {
            for (typename SparseMatrix<Scalar>::InnerIterator entry(program.A, j); entry; ++entry) {
                least = entry.value() != 0 ? std::min(least, std::abs(entry.value())) : least;
                most = std::max(most, std::abs(entry.value()));
            }
        }
        return most > tolerance::big_m * least;
    }

    /// After each change to the program.
    void measure_width() {
        if constexpr (!is_exact<Scalar>) {
            constexpr Index few_entries = 500;
            double least = 1;
            double most = 1;
            for_each_number(program.A, program.rows, program.columns, program.objectives, [&](double number) {
                least = number != 0 ? std::min(least, std::abs(number)) : least;
                most = std::max(most, std::abs(number));
            });
            is_wide = most > tolerance::wide * least;
            affords_precision = (program.A.nonZeros() < few_entries || has_big_m()) && has_unrounded_data();
        }
    }

    [[nodiscard]] double least_unit() const { return resolution_scale.size() == 0 ? 1 : resolution_scale.minCoeff(); }

    [[nodiscard]] Vector<Scalar> outcome(const Vector<Scalar>& u) const {
        Vector<Scalar> y = Vector<Scalar>::Zero(objective_count());
        if constexpr (!is_exact<Scalar>) {
            if (y.size() == 2) { // one vector instruction, which is cheaper than a test for zero
                return Eigen::Matrix2Xd::Map(program.objectives.data(), 2, u.size()).lazyProduct(u);
            }
        }

        for (Index j = 0; j < u.size(); ++j) {
            for (Index i = 0; !is_zero(u(j)) && i < y.size(); ++i) {
                y(i) += program.objectives(i, j) * u(j);
            }
        }
        return y;
    }

    [[nodiscard]] Vector<Scalar> decision(const Vector<Scalar>& u) const { return u(decisions); }

    /// The magnitudes of the bounds that are not zero.
    [[nodiscard]] std::vector<double> bound_sizes() const requires(!is_exact<Scalar>) {
        std::vector<double> sizes;
        for (const auto* list : {&program.rows, &program.columns}) {
            for_each_bound(*list, [&](Index, const Scalar& bound) { sizes.push_back(std::abs(bound)); });
        }
        std::erase(sizes, 0);
        return sizes;
    }

    /// Rounding an entry must show neither in the image nor in the smaller bounds.
    void choose_rounding() requires(!is_exact<Scalar>) {
        const std::vector<double> bounds = bound_sizes();
        const double size = std::min({1.0, least_unit(), bounds.empty() ? 1 : tolerance::far * quantile(bounds, 0.25)});
        const std::vector<double> levers = column_levers(program.A);
        for (std::size_t j = 0; j < levers.size(); ++j) {
            column_rounding.emplace_back(column_units.scale(user_columns[j]) * size / levers[j], 2 * machine_epsilon);
        }
    }

    /// Entry j of a point, as the user gets it. An LP's point may miss a bound by its tolerance, but a capacity of
    /// -1e-12 would puzzle its user.
    [[nodiscard]] Scalar user_entry(Index j, const Scalar& value) const {
        const auto& [lower, upper] = program.columns[j];
        const Index user = user_columns[j];
        Scalar entry =
            column_units.to_user(user, lower && value < *lower ? *lower : (upper && value > *upper ? *upper : value));
        if constexpr (!is_exact<Scalar>) {
            if (std::abs(column_units.shift(user)) > tolerance::wide * (std::abs(entry) + column_units.scale(user))) {
                throw NumericalError("a point is so far from the others that it has lost its digits");
            }
            entry = column_rounding[j](entry);
        }
        return entry;
    }

    /// The decision that x will be printed as. Between nearly parallel rows its last digits change its value.
    [[nodiscard]] Vector<Scalar> as_printed(Vector<Scalar> x) const {
        if constexpr (!is_exact<Scalar>) {
            for (Index k = 0; k < x.size(); ++k) {
                const Index user = user_columns[decisions[k]];
                const Datum printed(user_entry(decisions[k], x(k)));
                x(k) = printed.number.above({column_units.shift(user)}) / column_units.scale(user);
            }
        }
        return x;
    }

    [[nodiscard]] bool cone_contains(const Vector<Scalar>& direction) const {
        const Scalar tolerance = tolerance::of<Scalar>(tolerance::direction) * largest_entry(direction);
        return std::ranges::all_of(normals, [&](const auto& z) { return z.dot(direction) >= -tolerance; });
    }
};

/// Entry j of w * P, with what is only a rounding residue set to zero.
template <Number Scalar>
Scalar weighted_column(const StandardForm<Scalar>& form, const Vector<Scalar>& w, Index j) {
    Scalar sum = 0;
    double size = 0;
    for (Index i = 0; i < w.size(); ++i) {
        if (const Scalar& entry = form.program.objectives(i, j); !is_zero(entry)) {
            sum += w(i) * entry;
            size += std::abs(approximate(w(i)) * approximate(entry));
        }
    }
    return !is_exact<Scalar> && std::abs(approximate(sum)) <= tolerance::cancellation * size ? Scalar(0) : sum;
}

/// The same problem with each finite bound at 0. Its feasible set is the recession cone, and its map is G.
template <Number Scalar>
StandardForm<Scalar> recession_form(StandardForm<Scalar> form) {
    form.program = homogeneous(std::move(form.program));
    form.measure_width();
    form.outcome_units.shift.setZero();
    form.column_units.shift.setZero();

    form.noise = 0;
    form.extents = form.resolution_scale = Vector<double>::Ones(form.objective_count());
    return form;
}

} // namespace setopt::detail

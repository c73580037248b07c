#pragma once

#include <setopt/lp/detail/simplex/engine.hpp>
#include <setopt/lp/detail/simplex/range.hpp>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <functional>
#include <memory>
#include <vector>

namespace setopt::detail::simplex {

using lp::Place;

/// A program at a basis: the values of the basic variables and the reduced costs of the others. Pivots update both,
/// and `refresh_*` recomputes them from the equations.
template <Number Scalar>
struct Dictionary : System<Scalar> {
    using System<Scalar>::equations;
    using System<Scalar>::partition;
    using System<Scalar>::operations;

    std::unique_ptr<Engine<Scalar>> engine;
    bool factored = false;
    int pivots_since_factor = 0;

    // By variable.
    std::vector<Range<Scalar>> ranges;
    Aligned<Scalar> costs;
    Aligned<Scalar> point; ///< its basic entries are those of the last refresh
    lp::Basis places;

    // By position.
    Aligned<Scalar> values;
    std::vector<Range<Scalar>> basic_ranges;

    // By slot. The last two are masks of 1 or 0, which avoid branches.
    Aligned<Scalar> reduced_costs;
    Aligned<double> may_rise;
    Aligned<double> may_fall;

    bool values_stale = true;
    /// An estimate of the error that pivots have left in the reduced costs; infinite after a change of cost.
    double cost_drift = infinity;

    explicit Dictionary(const lp::Program<Scalar>& program)
        : System<Scalar>{Equations<Scalar>(program.A), Partition(size_of(program.rows), size_of(program.columns))},
          costs(equations.variables()), point(costs), places(costs.size(), Place::basic), values(rows()),
          reduced_costs(columns()), may_rise(columns()), may_fall(columns()) {
        ranges.reserve(costs.size());
        for (const auto& bounds : program.columns) {
            ranges.push_back(Range<Scalar>::of(bounds));
            put(size_of(ranges) - 1, Place::at_lower);
        }
        for (const auto& bounds : program.rows) {
            ranges.push_back(Range<Scalar>::of(bounds));
        }
        basic_ranges.insert(basic_ranges.end(), ranges.begin() + columns(), ranges.end());
        scratch_.resize(rows());
    }

    [[nodiscard]] int rows() const { return equations.rows(); }
    [[nodiscard]] int columns() const { return equations.columns(); }

    /// Moves a nonbasic variable, and leaves the basic ones to the caller.
    void put(int variable, Place wanted) {
        assert(!partition.is_basic(variable));
        const Range<Scalar>& range = ranges[variable];
        const Place place = places[variable] = range.allowed(wanted);
        point[variable] = range.value_at(place);
        may_rise[partition.slot(variable)] = place != Place::at_upper && !range.is_fixed() ? 1 : 0;
        may_fall[partition.slot(variable)] = place != Place::at_lower && !range.is_fixed() ? 1 : 0;
    }

    void set_range(int variable, const Range<Scalar>& range) {
        ranges[variable] = range;
        if (partition.is_basic(variable)) {
            basic_ranges[partition.position(variable)] = range;
        } else {
            // It stays where it is, if that is still a bound.
            const auto is_at = [&](const Extended<Scalar>& bound) {
                return exists(bound) && finite(bound) == point[variable];
            };
            move(variable, is_at(range.lower)   ? Place::at_lower
                           : is_at(range.upper) ? Place::at_upper
                                                : places[variable]);
        }
    }

    /// `put`, with the basic variables left to the next refresh.
    void move(int variable, Place wanted) {
        const Scalar before = point[variable];
        put(variable, wanted);
        values_stale = values_stale || point[variable] != before;
    }

    void add_row(const SparseVector<Scalar>& row, const Range<Scalar>& range) {
        equations.add_row(row);
        partition.add_slack();
        ranges.push_back(range);
        basic_ranges.push_back(range);
        costs.push_back(0);
        point.push_back(0);
        values.push_back(0);
        places.push_back(Place::basic);
        scratch_.resize(rows());
        values_stale = true;
        factored = factored && engine->extend();
    }

    /// Swaps a basic and a nonbasic variable in the partition, but not in the engine.
    void exchange(int position, int slot, Place leaves_to) {
        const int entering = partition.nonbasic[slot];
        partition.exchange(position, slot);
        places[entering] = Place::basic;
        values[position] = point[entering];
        basic_ranges[position] = ranges[entering];
        put(partition.nonbasic[slot], leaves_to);
    }

    void forget_all_but_the_basis() {
        factored = false;
        values_stale = true;
        cost_drift = infinity;
    }

    /// `exchange`, after which everything is computed anew.
    void replace(int position, int slot, Place leaves_to) {
        exchange(position, slot, leaves_to);
        forget_all_but_the_basis();
    }

    /// Returns false if the basis was singular, and slacks have replaced some of it.
    bool factor() {
        bool regular = true;
        for (auto repairs = engine->factor(); !repairs.empty(); repairs = engine->factor()) {
            for (const auto& [position, row] : repairs) {
                replace(position, partition.slot(columns() + row), Place::at_lower);
            }
            regular = false;
        }
        factored = true;
        pivots_since_factor = 0;
        return regular;
    }

    /// How fast the cost falls when the variable in `slot` moves the better way; not positive if it cannot.
    [[nodiscard]] Scalar gain(int slot) const {
        const Scalar& cost = reduced_costs[slot];
        if constexpr (is_exact<Scalar>) {
            return (cost.sign() < 0 ? may_rise : may_fall)[slot] > 0 ? abs(cost) : Scalar(0);
        } else {
            return std::max(-cost * may_rise[slot], cost * may_fall[slot]);
        }
    }

    [[nodiscard]] Scalar violation(int position) const { return basic_ranges[position].violation(values[position]); }

    /// Iterative refinement of the basic entries of `z`, by variable, towards (A | -I) z = 0.
    void polish(Aligned<Scalar>& z) {
        find_residual(z, true);
        correct(z);
    }

    /// Returns whether the equations hold; they fail only if the factorization has lost accuracy. Values that satisfy
    /// them already are left alone: at an ill-conditioned basis, a correction would only turn zeros into noise.
    bool refresh_values() {
        for (int position = 0; position < rows(); ++position) {
            point[partition.basic[position]] = values[position];
        }
        bool settled = false;
        for (int pass = 0; pass < most_passes && !settled; ++pass) {
            const double residual = find_residual(point, false);
            settled = (!is_exact<Scalar> && is_noise(residual)) || correct(point) <= tolerance::lp_settled ||
                      (pass > 0 && residual <= tolerance::lp_accurate * size(point));
        }
        for (int position = 0; position < rows(); ++position) {
            values[position] = point[partition.basic[position]];
        }
        operations += 2 * rows();
        values_stale = !settled;
        return settled;
    }

    /// Corrects the `duals`, by row, towards reduced costs of zero for the basic variables, given the present ones.
    void correct_duals(Aligned<Scalar>& duals, const Aligned<Scalar>& reduced) {
        Scalar* residual = scratch_.make_dense();
        for (int position = 0; position < rows(); ++position) {
            residual[position] = reduced[partition.basic[position]];
        }
        solve_scaled(&Engine<Scalar>::solve_transposed);
        scratch_.add_to(duals, 1);
    }

    /// The reduced costs of all variables under the given duals.
    const Aligned<Scalar>& price(const Aligned<Scalar>& cost, const Aligned<Scalar>& duals, bool precisely = false) {
        priced_ = cost;
        in_parts(duals, precisely,
                 [&](const Scalar* part) { operations += equations.subtract_rows(priced_.data(), part); });
        return priced_;
    }

    /// Writes the reduced costs of `cost`, by slot, and returns whether they are accurate. A fresh factorization may
    /// take several passes of refinement, but an updated one must come close at once.
    bool reduce(const Aligned<Scalar>& cost, Scalar* reduced) {
        duals_.assign(rows(), Scalar(0));
        correct_duals(duals_, cost);
        const double scale = std::max(1.0, size(duals_));
        const double first_error = basic_error(price(cost, duals_)) / scale;
        double error = first_error;
        for (int pass = 1; pass < most_passes && error > tolerance::lp_accurate; ++pass) {
            correct_duals(duals_, priced_);
            error = basic_error(price(cost, duals_)) / scale;
        }
        gather(reduced, priced_.data(), partition.nonbasic);
        operations += 2 * rows() + columns() / 2;
        const double allowed = std::max(tolerance::lp_decayed, tolerance::lp_noise * equations.largest());
        return (pivots_since_factor == 0 ? error : first_error) <= allowed;
    }

    bool refresh_reduced_costs() {
        const bool accurate = reduce(costs, reduced_costs.data());
        cost_drift = accurate ? 0 : infinity;
        return accurate;
    }

    /// The largest magnitude, as a scale for rounding errors. Rationals have none.
    static double size(const Aligned<Scalar>& vector) {
        if constexpr (is_exact<Scalar>) {
            return 0;
        } else {
            return largest_magnitude(vector);
        }
    }

private:
    static constexpr int most_passes = 3;

    /// Leaves (A | -I) z in `scratch_`, and returns its size.
    double find_residual(const Aligned<Scalar>& z, bool precisely) {
        scratch_.clear();
        Scalar* residual = scratch_.make_dense();
        in_parts(z, precisely, [&](const Scalar* part) { operations += equations.add_image(residual, part); });
        return size(scratch_.values());
    }

    /// Removes that residual, and returns the largest change.
    double correct(Aligned<Scalar>& z) {
        const double change = solve_scaled(&Engine<Scalar>::solve);
        scratch_.for_each([&](int position) { z[partition.basic[position]] -= scratch_[position]; });
        return change;
    }

    [[nodiscard]] double basic_error(const Aligned<Scalar>& reduced) const {
        double error = 0;
        for (const int variable : partition.basic) {
            error = std::max(error, std::abs(approximate(reduced[variable])));
        }
        return error;
    }

    /// Solves for `scratch_` at unit size, since engines drop tiny entries. Returns the size of the solution.
    double solve_scaled(void (Engine<Scalar>::*solve)(WorkVector<Scalar>&)) {
        if constexpr (is_exact<Scalar>) {
            (*engine.*solve)(scratch_);
            return 0;
        } else {
            double* entries = scratch_.data();
            const double largest = largest_magnitude(entries, rows());
            if (largest < std::numeric_limits<double>::min()) {
                return 0;
            }
            const double scale = leading_bit(largest);
            scratch_.for_each([entries, inverse = 1 / scale](int k) { entries[k] *= inverse; });
            (*engine.*solve)(scratch_);
            scratch_.for_each([entries, scale](int k) { entries[k] *= scale; });
            return largest_magnitude(entries, rows());
        }
    }

    /// Calls `use` on the vector, or `precisely` on its leading 30 bits and then on the rest. With short entries in A,
    /// such as scaled integers, the first product is exact, and a residual comes out with far more than 53 good bits.
    template <class Use>
    void in_parts(const Aligned<Scalar>& vector, bool precisely, const Use& use) {
        if constexpr (!is_exact<Scalar>) {
            if (precisely) {
                const double rounder = 0x1.8p23 * leading_bit(largest_magnitude(vector));
                part_.resize(vector.size());
                std::transform(vector.begin(), vector.end(), part_.begin(),
                               [rounder](double value) { return (value + rounder) - rounder; });
                use(part_.data());
                std::transform(vector.begin(), vector.end(), part_.begin(), part_.begin(), std::minus<>());
                use(part_.data());
                return;
            }
        }
        use(vector.data());
    }

    WorkVector<Scalar> scratch_;
    Aligned<Scalar> duals_;
    Aligned<Scalar> priced_;
    Aligned<Scalar> part_;
};

} // namespace setopt::detail::simplex

#pragma once

#include <setopt/lp/detail/simplex/dictionary.hpp>

#include <cassert>
#include <cmath>
#include <cstdint>

namespace setopt::detail::simplex {

/// How a run of the primal or dual method, or one of its iterations, ends.
enum class Outcome {
    going,   ///< the run continues; only an iteration returns this
    done,    ///< nothing is left to improve, as far as the updated values show
    endless, ///< no variable blocks the step, on a fresh factorization
    trouble, ///< the basis was singular, or the pivots ran out or kept failing
};

/// What the primal and the dual method have in common: a pivot's row and column, their checks, and the exchange.
template <Number Scalar>
struct Pivoting : Dictionary<Scalar> {
    using Base = Dictionary<Scalar>;
    using Base::engine;
    using Base::partition;

    Scalar feasibility = 0; ///< the tolerances in force
    Scalar optimality = 0;
    Scalar doubtful_value = 0; ///< a violation or reduced cost this small proves no infeasibility or unboundedness
    Scalar doubtful_cost = 0;
    std::int64_t pivots_left = 0;
    std::int64_t pivots = 0;

    WorkVector<Scalar> row;
    WorkVector<Scalar> column;
    WorkVector<Scalar> by_slot;
    WorkVector<Scalar> by_position;

    explicit Pivoting(const lp::Program<Scalar>& program) : Base(program) {}

    void size_vectors() {
        if (column.size() != this->rows() || row.size() != this->columns()) {
            row.resize(this->columns());
            by_slot.resize(this->columns());
            column.resize(this->rows());
            by_position.resize(this->rows());
        }
    }

    [[nodiscard]] bool is_fresh() const { return is_exact<Scalar> || this->pivots_since_factor == 0; }

    /// Factors anew and recomputes the values and reduced costs. Returns false if the basis is as good as singular.
    bool renew() {
        return this->factor() && (is_exact<Scalar> || (this->refresh_values() && this->refresh_reduced_costs()));
    }

    /// The change of all variables per unit of the one in `slot`, whose column is the present one.
    Aligned<Scalar>& edge(int slot) {
        edge_.assign(this->point.size(), Scalar(0));
        edge_[partition.nonbasic[slot]] = 1;
        column.for_each([&](int position) { edge_[partition.basic[position]] = column[position]; });
        if constexpr (!is_exact<Scalar>) {
            this->polish(edge_);
        }
        return edge_;
    }

    /// Whether the row and the column agree on the pivot, and a small one survives iterative refinement.
    bool is_sound(int position, int slot) {
        if constexpr (is_exact<Scalar>) {
            return true;
        } else {
            const double pivot = column[position];
            const double allowed =
                std::abs(pivot) * (is_fresh() ? tolerance::lp_disagreement : tolerance::lp_agreement);
            return std::abs(pivot - row[slot]) < allowed &&
                   (std::abs(pivot) > tolerance::lp_small_pivot ||
                    std::abs(pivot - edge(slot)[partition.basic[position]]) < allowed);
        }
    }

    /// The entering variable changes by `step`, and its reduced cost `cost` is priced out.
    void pivot(int position, int slot, const Scalar& step, const Scalar& cost, Place leaves_to) {
        assert(this->factored && !is_zero(row[slot]) && !is_zero(column[position]));
        const Scalar dual_step = cost / row[slot];
        if constexpr (!is_exact<Scalar>) {
            const double ignored = std::abs((this->reduced_costs[slot] - cost) / row[slot]);
            // A pivot that is small for its row leaves its error in all later rows, until the basis is refactored.
            const double size = std::abs(row[slot]);
            growth_ = std::max({this->pivots_since_factor == 0 ? 1 : growth_, size, 1 / size});
            this->cost_drift += ignored + drift_of(dual_step);
        }
        this->values_stale = true;
        if (!is_zero(step)) {
            column.add_to(this->values, step);
        }
        if (!is_zero(cost)) {
            row.add_to(this->reduced_costs, -dual_step);
        }
        this->reduced_costs[slot] = dual_step;
        engine->pivot(position, slot, column);
        this->exchange(position, slot, leaves_to);
        this->values[position] += step;
        ++this->pivots_since_factor;
        ++pivots;
        this->operations += 100 + 2 * column.count() + row.count();
    }

    /// The error that this multiple of the last pivot's row leaves in reduced costs.
    [[nodiscard]] double drift_of(double multiple) const {
        return std::max(tolerance::lp_accurate, growth_ * machine_epsilon) * (1 + std::abs(multiple));
    }

    /// Repeats `iterate`, and calls `rate_all` whenever all values are new.
    template <class RateAll, class Iterate>
    Outcome run(const RateAll& rate_all, const Iterate& iterate) {
        constexpr int most_setbacks = 20;
        rate_all();
        for (int setbacks = 0;;) {
            if (!this->factored || engine->is_worn()) {
                // If the basis needs refactoring within three pivots, the pivots are driven by rounding errors.
                setbacks = !this->factored && this->pivots_since_factor < 3 ? setbacks + 1 : 0;
                if (setbacks > most_setbacks || !renew()) {
                    return Outcome::trouble;
                }
                rate_all();
            }
            if (const Outcome outcome = iterate(); outcome != Outcome::going) {
                return outcome;
            }
            if (!is_exact<Scalar> && --pivots_left < 0) {
                return Outcome::trouble;
            }
            this->beat();
        }
    }

    /// Ends an iteration without a pivot, so that the next one starts on a fresh factorization.
    Outcome retry() {
        this->factored = false;
        return Outcome::going;
    }

private:
    Aligned<Scalar> edge_;
    double growth_ = 1;
};

} // namespace setopt::detail::simplex

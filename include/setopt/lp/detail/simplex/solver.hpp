#pragma once

// The simplex method for   minimize c * z   subject to   (A | -I) z = 0   and bounds on z.
//
// A basis B fixes the other variables at bounds, which gives the values z_B = -B^-1 N z_N, the duals y = B^-T c_B and
// the reduced costs d = c_N - N^T y. It is optimal if the values keep their bounds and each d_j has the sign that its
// bound allows. The primal method keeps the first and works towards the second, and the dual method the other way
// round.

#include <setopt/lp/detail/simplex/crash.hpp>
#include <setopt/lp/detail/simplex/dual.hpp>
#include <setopt/lp/detail/simplex/parametric.hpp>
#include <setopt/lp/detail/simplex/primal.hpp>

#include <algorithm>
#include <optional>
#include <utility>

namespace setopt::detail::simplex {

/// Alternates the dual and the primal method until values that were recomputed from the equations pass both tests.
template <Number Scalar>
class Solver : public Pivoting<Scalar> {
public:
    using Pivoting<Scalar>::partition;
    using Pivoting<Scalar>::rows;
    using Pivoting<Scalar>::columns;

    Solver(const lp::Program<Scalar>& program, const lp::Settings& settings)
        : Pivoting<Scalar>(program), settings_(settings) {
        this->heartbeat = settings.heartbeat;
    }
    Solver(const Solver&) = delete;
    Solver(Solver&&) = delete;
    Solver& operator=(const Solver&) = delete;
    Solver& operator=(Solver&&) = delete;
    ~Solver() = default;

    template <template <class> class Kind>
    void use() {
        this->engine.reset(new Kind<Scalar>(*this));
        this->factored = false;
    }

    void set_basis(const lp::Basis& basis) {
        is_cold_ = false;
        pivot_towards(basis);
        for (int variable = 0, position = 0; variable < size_of(basis); ++variable) {
            if (basis[variable] == Place::basic && !partition.is_basic(variable)) {
                while (basis[partition.basic[position]] == Place::basic) {
                    ++position;
                }
                this->replace(position, partition.slot(variable), Place::at_lower);
                forget_edges();
            }
        }
        for (const int variable : partition.nonbasic) {
            this->move(variable, basis[variable]);
        }
    }

    /// Tightens the tolerances for the next solve only. What counts as infeasible or unbounded stays the same.
    void tighten_once(double feasible_to, double optimal_to) { tighter_ = {feasible_to, optimal_to}; }

    /// If tightened solves keep stalling, the infeasibilities are rounding errors, which substitution shows sooner.
    [[nodiscard]] bool does_tightening_pay() const { return stalled_ < 2 || 4 * stalled_ < tightened_; }

    void forget_edges() {
        primal_.invalidate();
        dual_.invalidate();
        if (parametric_) {
            parametric_->invalidate();
        }
    }

    lp::Status solve() {
        const bool is_tighter = tighter_.has_value();
        lp::Status status = lp::Status::failed;
        pivot_within_limits([&] {
            if (std::exchange(is_cold_, false)) {
                approach_optimum();
            }
            if (is_tighter) {
                // With tolerances near rounding errors a degenerate LP can pivot for ever. It then keeps the usual
                // ones.
                const Index all_pivots = std::exchange(this->pivots_left, 20 + rows() / 4);
                ++tightened_;
                status = run_rounds();
                if (status != lp::Status::failed) {
                    return;
                }
                ++stalled_;
                this->pivots_left = all_pivots;
                set_tolerances();
            }
            status = run_rounds();
        });
        return status;
    }

    Parametric<double>& parametric() requires(!is_exact<Scalar>) {
        return parametric_ ? *parametric_ : parametric_.emplace(*this);
    }

    /// `Parametric::advance`, with a low limit on pivots: where it stalls, steepest-edge pricing does better.
    std::optional<double> advance() requires(!is_exact<Scalar>) {
        std::optional<double> multiple;
        pivot_within_limits([&] {
            this->pivots_left = 100 + rows();
            multiple = refresh() ? parametric().advance() : std::nullopt;
        });
        if (!multiple) {
            forget_edges();
        }
        return multiple;
    }

    /// After `unbounded`.
    void read_ray(Vector<Scalar>& ray) {
        const Aligned<Scalar>& direction = this->edge(primal_.slot());
        ray.resize(columns());
        for (int j = 0; j < columns(); ++j) {
            ray[j] = primal_.sign() * direction[j];
        }
    }

private:
    template <class Work>
    void pivot_within_limits(const Work& work) {
        this->size_vectors();
        this->pivots_left = 10'000 + Index{50} * (rows() + columns());
        set_tolerances();
        try {
            work();
        } catch (...) {
            // The heartbeat may stop a solve in the middle of a pivot.
            dual_.restore_costs();
            this->forget_all_but_the_basis();
            forget_edges();
            throw;
        }
        this->beat();
    }

    /// A near basis is reached by updates, which cost less than a new factorization. Small pivots are left to that.
    void pivot_towards([[maybe_unused]] const lp::Basis& basis) {
        if constexpr (!is_exact<Scalar>) {
            constexpr int most_updates = 24;
            const auto leaves = [&](int variable) { return basis[variable] != Place::basic; };
            if (!this->factored ||
                std::ranges::count_if(partition.basic, leaves) > std::min(most_updates, rows() / 4)) {
                return;
            }
            this->size_vectors();
            for (int slot = 0; slot < columns() && !this->engine->is_worn(); ++slot) {
                if (leaves(partition.nonbasic[slot])) {
                    continue;
                }
                this->engine->column(slot, this->column);
                int position = -1;
                double largest = tolerance::lp_small_pivot;
                this->column.for_each([&](int k) {
                    if (std::abs(this->column[k]) > largest && leaves(partition.basic[k])) {
                        largest = std::abs(this->column[position = k]);
                    }
                });
                if (position < 0) {
                    return;
                }
                this->engine->row(position, this->row);
                if (!this->is_sound(position, slot)) {
                    return;
                }
                this->pivot(position, slot, 0, 0, basis[partition.basic[position]]);
                this->cost_drift = infinity;
                forget_edges();
            }
        }
    }

    lp::Status run_rounds() {
        constexpr int most_rounds = 24;
        std::optional<lp::Status> status;
        for (int round = 0; !status; ++round) {
            status = round < most_rounds && this->pivots_left >= 0 ? run(round) : lp::Status::failed;
        }
        return *status;
    }

    /// A large LP first runs from the slack basis with wide tolerances. The resulting basis is only a warm start.
    void approach_optimum() {
        if constexpr (!is_exact<Scalar>) {
            constexpr int few_variables = 500;
            if (rows() + columns() < few_variables) {
                return;
            }
            crash(*this);
            this->feasibility = this->optimality = tolerance::lp_rough;
            if (!refresh() || dual_.run(true) != Outcome::done || !refresh() || primal_.run() != Outcome::done) {
                this->forget_all_but_the_basis();
                forget_edges();
            }
            set_tolerances();
        }
    }

    void set_tolerances() {
        this->feasibility = tolerance::of<Scalar>(std::max(tolerance::lp_noise, settings_.feasibility));
        this->optimality = tolerance::of<Scalar>(std::max(tolerance::lp_noise, settings_.optimality));
        this->doubtful_value = tolerance::of<Scalar>(tolerance::lp_doubt) * this->feasibility;
        this->doubtful_cost = tolerance::of<Scalar>(tolerance::lp_doubt) * this->optimality;
        if (const auto tighter = std::exchange(tighter_, std::nullopt)) {
            this->feasibility = std::min(this->feasibility, tolerance::of<Scalar>(tighter->feasibility));
            this->optimality = std::min(this->optimality, tolerance::of<Scalar>(tighter->optimality));
        }
    }

    /// For when the primal and the dual method keep undoing each other's pivots because of rounding errors.
    void widen_tolerances() {
        if constexpr (!is_exact<Scalar>) {
            const auto widen = [](double& allowed, double doubtful, const Aligned<double>& data) {
                const double widest = std::max(doubtful, tolerance::lp_noise * largest_magnitude(data));
                allowed = std::max(allowed, std::min(4 * allowed, widest));
            };
            widen(this->feasibility, this->doubtful_value, this->point);
            widen(this->optimality, this->doubtful_cost, this->reduced_costs);
        }
    }

    /// Returns false if the values are not to be trusted.
    bool refresh() {
        constexpr int drift_share = 4;
        if (!this->factored && !this->factor()) {
            forget_edges();
        }
        const bool drifted = this->cost_drift * drift_share > approximate(this->optimality);
        return (!this->values_stale || this->refresh_values()) && (!drifted || this->refresh_reduced_costs());
    }

    std::optional<lp::Status> run(int round) {
        constexpr int patient_rounds = 5;
        if (round >= patient_rounds) {
            widen_tolerances();
        }
        if (!refresh()) {
            this->factored = false;
            return this->is_fresh() ? std::optional(lp::Status::failed) : std::nullopt;
        }
        const bool feasible = holds_for_all(rows(), [&](int k) { return this->violation(k) <= this->feasibility; });
        if (feasible && holds_for_all(columns(), [&](int k) { return this->gain(k) <= this->optimality; })) {
            return lp::Status::optimal;
        }
        const Outcome outcome = feasible ? primal_.run() : dual_.run();
        if (outcome == Outcome::trouble) {
            forget_edges();
        }
        if (outcome == Outcome::endless) {
            return feasible ? lp::Status::unbounded : lp::Status::infeasible;
        }
        return std::nullopt;
    }

    /// Without an early exit, so that it is vectorized.
    template <class Test>
    static bool holds_for_all(int count, const Test& test) {
        std::int64_t failures = 0;
        for (int k = 0; k < count; ++k) {
            failures += test(k) ? 0 : 1;
        }
        return failures == 0;
    }

    lp::Settings settings_;
    std::optional<lp::Settings> tighter_;
    std::int64_t tightened_ = 0; ///< solves with tightened tolerances
    std::int64_t stalled_ = 0;   ///< those of them that stalled
    Primal<Scalar> primal_{*this};
    Dual<Scalar> dual_{*this};
    std::optional<Parametric<double>> parametric_;
    bool is_cold_ = true;
};

} // namespace setopt::detail::simplex

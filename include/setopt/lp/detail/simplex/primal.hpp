#pragma once

#include <setopt/lp/detail/simplex/pricing.hpp>
#include <setopt/lp/detail/simplex/primal_step.hpp>

#include <cstdint>

namespace setopt::detail::simplex {

/// The primal simplex method, from a feasible basis.
template <Number Scalar>
class Primal {
public:
    explicit Primal(Pivoting<Scalar>& state) : lp_(&state), step_(state) {}

    Outcome run() {
        if (lp_->pivots != last_pivot_) {
            pricing_.invalidate();
        }
        step_.reset();
        const Outcome outcome = lp_->run([&] { rate_all(); }, [&] { return iterate(); });
        last_pivot_ = lp_->pivots;
        return outcome;
    }

    void invalidate() { pricing_.invalidate(); }

    /// After `endless`: the slot of the variable along which the LP is unbounded, and its direction.
    [[nodiscard]] int slot() const { return step_.slot; }
    [[nodiscard]] int sign() const { return step_.sign; }

private:
    void rate_all() {
        pricing_.prepare(lp_->partition.nonbasic, lp_->equations.variables());
        const auto rate = pricing_.rater(lp_->optimality);
        for (int slot = 0, slots = lp_->columns(); slot < slots; ++slot) {
            rate(slot, lp_->gain(slot));
        }
    }

    Outcome iterate() {
        const int slot = pricing_.best();
        if (slot < 0) {
            return Outcome::done;
        }
        using End = typename PrimalStep<Scalar>::End;
        const End end = step_.find(slot, lp_->reduced_costs[slot] < 0 ? 1 : -1);
        if (end == End::flip) {
            step_.flip();
            pricing_.dismiss(slot);
        } else if (end == End::pivot) {
            pivot();
        }
        return end == End::none ? endless() : end == End::unsound ? lp_->retry() : Outcome::going;
    }

    /// The ray proves unboundedness, unless its reduced cost may be a rounding error. Then the tolerance is widened.
    Outcome endless() {
        if (const Scalar slope = lp_->gain(step_.slot); slope <= lp_->doubtful_cost) {
            lp_->optimality = 2 * slope;
            rate_all();
            return Outcome::going;
        }
        return lp_->is_fresh() && lp_->cost_drift == 0 ? Outcome::endless : lp_->retry();
    }

    void pivot() {
        if constexpr (!is_exact<Scalar>) {
            const int entering = lp_->partition.nonbasic[step_.slot];
            const double length = pricing_.project(entering, lp_->column, lp_->partition.basic, lp_->by_position);
            lp_->engine->combine_rows(lp_->by_position, lp_->row, lp_->by_slot);
            pricing_.update(step_.slot, entering, length, lp_->row, lp_->by_slot);
        }
        step_.pivot();
        if (pricing_.is_valid()) {
            pricing_.rate_along(lp_->row, lp_->optimality, [lp = lp_](int slot) { return lp->gain(slot); });
        } else {
            rate_all();
        }
    }

    Pivoting<Scalar>* lp_;
    Pricing<Scalar> pricing_;
    PrimalStep<Scalar> step_;
    std::int64_t last_pivot_ = 0; ///< edge weights stay valid unless another method has pivoted since
};

} // namespace setopt::detail::simplex

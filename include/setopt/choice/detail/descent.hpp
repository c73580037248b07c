#pragma once

#include <setopt/choice/detail/face.hpp>
#include <setopt/choice/detail/solvers.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail::choice {

/// Minimizes one function after another over a region, which `keep` narrows. What it has found outlasts a stop.
template <Number Scalar>
class Descent {
public:
    Descent(const VectorProblem<Scalar>& problem, Solvers<Scalar>& solvers)
        : region(problem), solvers_(&solvers), own_rows_(problem.constraints.rows.size()) {}

    Region<Scalar> region;
    std::optional<Vector<Scalar>> point; ///< the latest optimum
    Vector<Scalar> ray;                  ///< after `unbounded`
    std::vector<Restriction> conflict;   ///< after `infeasible`, if the region is the problem's own
    double accuracy = 0;                 ///< the worst of any optimum, against its size

    /// Returns `solved`, `infeasible` or `unbounded`. A stop throws `Interrupted`.
    Status minimize(const Terms<Scalar>& cost) { return take(solve(cost, false)); }

    /// The same, and from now on only the optima count.
    Status narrow(const Terms<Scalar>& cost) {
        const VectorResult<Scalar> result = solve(cost, true);
        const Status status = take(result);
        if (status == Status::solved &&
            (result.multipliers.empty() || !restrict_to_face<Scalar>(region, cost, result.multipliers.front()))) {
            keep(cost);
        }
        return status;
    }

    /// From now on the function may exceed its value at the point by at most `loss`.
    void keep(const Terms<Scalar>& terms, const Scalar& loss = 0) {
        const Sum<Scalar> sum = sum_at(terms, *point);
        kept_.push_back({region.add_at_most(terms, sum.value() + loss), sum.size()});
    }

private:
    Status take(const VectorResult<Scalar>& result) {
        if (!result.points.empty()) {
            point = Vector<Scalar>(result.points.front());
        }
        if (result.status == Status::stopped) {
            throw Interrupted();
        }
        accuracy = std::max(accuracy, result.accuracy.value_or(0));
        conflict = result.conflict;
        if (result.witness) {
            ray = result.witness->x;
            return Status::unbounded;
        }
        return result.status;
    }

    /// The rounding of an optimum can leave no point that keeps it. The kept rows then give way in small steps.
    VectorResult<Scalar> solve(const Terms<Scalar>& cost, bool with_multipliers) {
        const Extras extras{.conflict = !point && region.rows.size() == own_rows_, .multipliers = with_multipliers};
        for (double share = tolerance::cancellation;; share *= tolerance::easing) {
            const bool can_ease = !is_exact<Scalar> && !kept_.empty() && share < tolerance::accuracy;
            try {
                VectorResult<Scalar> result = solvers_->solve(region.minimizing(cost), extras);
                if (result.status != Status::infeasible || !point) {
                    return result;
                }
                throw NumericalError("a set that must have a point appears to be empty");
            } catch (const NumericalError&) {
                if (!can_ease) {
                    throw;
                }
            }
            for (const auto& [row, size] : kept_) {
                *region.rows[row].upper += Scalar(share * size);
            }
            accuracy = std::max(accuracy, tolerance::safety * share);
        }
    }

    Solvers<Scalar>* solvers_;
    std::size_t own_rows_;
    std::vector<Indexed<double>> kept_; ///< rows, with the size of their terms
};

} // namespace setopt::detail::choice

#pragma once

#include <setopt/choice/detail/face.hpp>
#include <setopt/choice/detail/solvers.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail::choice {

/// Minimizes one function after another over a region that narrows. What it has found outlasts a stop.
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
    Status minimize(const Terms<Scalar>& cost) { return take(solve(&cost, false)); }

    /// The same, and from now on only the optima count.
    Status narrow(const Terms<Scalar>& cost) {
        const VectorResult<Scalar> result = solve(&cost, !is_eased_);
        const Status status = take(result);
        if (status != Status::solved) {
            return status;
        }
        keep(cost);
        if (!result.multipliers.empty() && !is_eased_) {
            wide_rows_.insert(wide_rows_.end(), region.rows.begin() + std::ssize(wide_rows_), region.rows.end());
            wide_columns_.insert(wide_columns_.end(), region.columns.begin() + std::ssize(wide_columns_),
                                 region.columns.end());
            if (restrict_to_face(region, cost, result.multipliers.front())) {
                region.rows.back() = Bounds<Scalar>::free();
            }
        }
        return status;
    }

    /// From now on the function may exceed its value at the point by at most `loss`.
    void keep(const Terms<Scalar>& terms, const Scalar& loss = 0) {
        const Sum<Scalar> sum = sum_at(terms, *point);
        double size = sum.size();
        for (const auto& [j, factor] : terms) {
            size = std::max(size, std::abs(approximate(factor)));
        }
        kept_.push_back({region.add_at_most(terms, sum.value() + loss), size});
    }

    /// The problem's own image, over the region.
    VectorResult<Scalar> image() { return solve(nullptr, false); }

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

    /// Without a cost, for the problem's own objectives.
    VectorResult<Scalar> solve(const Terms<Scalar>* cost, bool with_multipliers) {
        const Extras extras{.conflict = !point && region.rows.size() == own_rows_, .multipliers = with_multipliers};
        for (double share = tolerance::cancellation;; share *= tolerance::easing) {
            try {
                auto result = solvers_->solve(cost != nullptr ? region.minimizing(*cost) : region.restricted(), extras);
                if (result.status != Status::infeasible || !point) {
                    return result;
                }
                throw NumericalError("a set that must have a point appears to be empty");
            } catch (const NumericalError&) {
                if (is_exact<Scalar> || kept_.empty() || share > tolerance::accuracy) {
                    throw;
                }
            }
            ease(share);
        }
    }

    /// Rounding can leave no point that keeps the optima. Rows then take the place of the faces, and give way a little.
    void ease(double share) {
        is_eased_ = true;
        std::ranges::copy(std::exchange(wide_rows_, {}), region.rows.begin());
        std::ranges::copy(std::exchange(wide_columns_, {}), region.columns.begin());
        for (const auto& [row, size] : kept_) {
            *region.rows[row].upper += Scalar(share * size);
        }
        accuracy = std::max(accuracy, tolerance::safety * share);
    }

    Solvers<Scalar>* solvers_;
    std::size_t own_rows_;
    std::vector<Indexed<double>> kept_; ///< rows, with the size of their terms
    // The bounds as they are without the faces.
    std::vector<Bounds<Scalar>> wide_rows_;
    std::vector<Bounds<Scalar>> wide_columns_;
    bool is_eased_ = false;
};

} // namespace setopt::detail::choice

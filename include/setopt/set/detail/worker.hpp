#pragma once

// The bookkeeping of phase 2: how threads share the targets, and learn of each other's minimizers.

#include <setopt/set/detail/minimizer_values.hpp>
#include <setopt/set/detail/search/tie_breaker.hpp>

#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// One thread's part in a solution.
template <Number Scalar>
class Worker {
public:
    Worker(Solution<Scalar>& solution, Oracle<Scalar>& oracle)
        : solution_(solution), oracle_(oracle), breaker_(oracle) {}

    /// Whether a minimizer that this worker knows of reaches the target. It then owns it.
    bool is_reached(Target<Scalar>& target) {
        for (std::size_t k = known_.size(); k-- > 0;) {
            if (reaches(*known_[k], target, oracle_)) {
                target.owner = k;
                ++oracle_.context().counts[Shortcut::skipped_vertex];
                return true;
            }
        }
        return false;
    }

    /// One that reaches the target. Where doubles fail, rationals find it.
    Decision<Scalar> find_minimizer(const Target<Scalar>& target) {
        return with_exact_fallback(target.x, true, oracle_, [&] { return search(target); });
    }

    /// It joins the solution at this worker's next turn.
    void add(Decision<Scalar> minimizer, Target<Scalar>& target) { found_.emplace(std::move(minimizer), &target); }

    /// Only in turn: hands in what it has found, and learns what the others have.
    void synchronize() {
        if (found_) {
            solution_.add(std::move(found_->first), *found_->second);
            found_.reset();
        }
        while (known_.size() < solution_.minimizers.size()) {
            known_.push_back(&solution_.minimizers[known_.size()]);
        }
    }

    Decision<Scalar> value_of_minimizer(std::size_t k) { return with_value(known_[k]->x, oracle_, warm_start_); }

private:
    Decision<Scalar> search(const Target<Scalar>& target) {
        // Any multiple of a direction does as well, so no tie among directions can be broken.
        const bool breaks_ties = oracle_.context().options.method == Method::fast && !target.is_direction();
        Decision<Scalar> found{target.x, std::nullopt};
        const ReachedPoint<Scalar> reached = breaks_ties ? breaker_.narrow(found.x, target.reached) : target.reached;
        if (breaks_ties && reached.face.movable.empty()) {
            ++oracle_.context().counts[Shortcut::tie_break];
            return found;
        }
        found = improve(std::move(found), reached, solution_.upper_image, oracle_, warm_start_);
        const StandardForm<Scalar>& form = oracle_.form();
        if (!is_exact<Scalar> && !target.is_direction() &&
            shortfall(*found.value, reached.y, form) > 2 * allowed_miss(form)) {
            throw NumericalError("a search for a better decision has lost its vertex");
        }
        breaker_.remember(found.x);
        return found;
    }

    Solution<Scalar>& solution_;
    Oracle<Scalar>& oracle_;
    TieBreaker<Scalar> breaker_;
    WarmStart<Scalar> warm_start_;
    std::vector<const Decision<Scalar>*> known_;
    std::optional<std::pair<Decision<Scalar>, Target<Scalar>*>> found_;
};

/// Calls `settle(target, worker)` for each target without an owner. One search can take long, so workers that find none
/// left start on the values that will be needed anyway.
template <Number Scalar, class Settle>
void for_each_open_target(Solution<Scalar>& solution, Oracle<Scalar>& oracle, Settle settle) {
    std::vector<Target<Scalar>*> open;
    for (Target<Scalar>& target : solution.targets) {
        if (!target.owner) {
            open.push_back(&target);
        }
    }
    std::size_t unsettled = open.size();
    std::vector<Decision<Scalar>> values(oracle.context().options.values ? solution.needed_for_sure : 0);
    parallel_for(oracle, open.size() + values.size(), [&](Oracle<Scalar>& own, WorkQueue& items) {
        Worker<Scalar> worker(solution, own);
        std::size_t settled = 0;
        const auto in_turn = [&] {
            worker.synchronize();
            unsettled -= std::exchange(settled, 0);
            return unsettled > 0;
        };
        while (const std::optional<std::size_t> item = items.next(in_turn)) {
            if (*item < open.size()) {
                settle(*open[*item], worker);
                ++settled;
                count_one_done(own);
            } else {
                values[*item - open.size()] = worker.value_of_minimizer(*item - open.size());
            }
        }
    });
    for (std::size_t k = 0; k < values.size(); ++k) {
        if (values[k].value) {
            solution.minimizers[k] = std::move(values[k]);
        }
    }
}

} // namespace setopt::detail

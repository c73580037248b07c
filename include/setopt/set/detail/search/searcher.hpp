#pragma once

#include <setopt/set/detail/search/exact_decision.hpp>
#include <setopt/set/detail/search/tie_breaker.hpp>
#include <setopt/set/detail/solution.hpp>

#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// One worker's part in phase 2: it finds a minimizer for a target, or the value of a decision.
template <Number Scalar>
class Searcher {
public:
    /// Once it has used up a `budget` of work, it gives each further target only one round, which bounds its gap.
    Searcher(Gap<Scalar> gap, std::optional<std::int64_t> budget, Oracle<Scalar>& oracle)
        : gap_(std::move(gap)), deadline_(budget ? oracle.space.heartbeat().work() + *budget : never), oracle_(oracle),
          values_(oracle.space) {}

    /// The minimizers that this worker has been told of: a prefix of `Solution::minimizers`.
    std::vector<Shared<Decision<Scalar>>> known;

    /// If a known minimizer reaches the target, makes it the owner and returns nothing. Otherwise returns a new one.
    std::optional<Decision<Scalar>> settle(Target<Scalar>& target) {
        for (std::size_t k = known.size(); k-- > 0;) {
            const bool is_good_enough = known[k].get()->gap <= gap_.share || deadline_ != never;
            if (is_good_enough && reaches(*known[k].get(), target, oracle_)) {
                target.owner = k;
                ++space_.context.counts[Shortcut::skipped_vertex];
                return std::nullopt;
            }
        }
        return with_exact_fallback(target.x, true, space_, [&] { return search(target); });
    }

    /// x with its value. The fallback to rationals may project x onto the domain.
    Decision<Scalar> with_value(const Vector<Scalar>& x, const Vectors<Scalar>& kept) {
        return with_exact_fallback(x, false, space_,
                                   [&] { return values_.with_lists(values_.at(x, false), gap_, kept); });
    }

private:
    static constexpr std::int64_t never = std::numeric_limits<std::int64_t>::max();
    static constexpr int few_rounds = 2;

    Decision<Scalar> search(const Target<Scalar>& target) {
        Decision<Scalar> found = space_.context.options.method == Method::textbook
                                     ? improve_textbook<Scalar>({target.x}, oracle_)
                                     : search_fast(target);
        if (!is_exact<Scalar> && !target.is_direction() && found.value &&
            shortfall(*found.value, target.reached.y, space_.scale) > 2 * allowed_miss(space_.scale)) {
            throw NumericalError("a search for a better decision has lost its vertex");
        }
        return found;
    }

    Decision<Scalar> search_fast(const Target<Scalar>& target) {
        Decision<Scalar> found{target.x};
        ReachedPoint<Scalar> reached = target.reached;
        if (ProgramBuilder<Scalar>::has_tall_copies(space_.form) && !target.is_direction()) {
            break_tie(found.x, reached);
            if (reached.face.movable.empty()) {
                ++space_.context.counts[Shortcut::tie_break];
                return found;
            }
        } else if (costly_minimizer_ && !target.is_direction()) {
            // Neighbouring vertices tend to leave the same decisions open, and to be served by the same choice of them.
            found.x = nearest_that_reaches(*costly_minimizer_, reached, space_).value_or(found.x);
            ++space_.context.counts[Shortcut::borrowed_start];
        }
        found.gap = HUGE_VAL;
        FastSearch<Scalar> search(found, reached, gap_, values_, space_);
        search.run(deadline_);
        if (costly_minimizer_ || search.rounds() > few_rounds) {
            costly_minimizer_ = found.x;
        }
        return found;
    }

    /// This is only a shortcut, so a failure leaves all as it was.
    void break_tie(Vector<Scalar>& x, ReachedPoint<Scalar>& reached) {
        const auto narrow = [&] {
            Vector<Scalar> moved = x;
            TieBreaker<Scalar>& breaker = breaker_ ? *breaker_ : breaker_.emplace(space_, values_.structure);
            if (std::optional<std::vector<Index>> movable = breaker.narrow(moved, reached)) {
                x = std::move(moved);
                reached.face.movable = std::move(*movable);
            }
        };
        if (!space_.context.ladder.try_or_climb(Rung::general_method, narrow)) {
            breaker_.reset();
        }
    }

    Gap<Scalar> gap_;
    std::int64_t deadline_;
    Oracle<Scalar>& oracle_;
    const Workspace<Scalar>& space_ = oracle_.space;
    ValueFunction<Scalar> values_;
    std::optional<TieBreaker<Scalar>> breaker_;
    std::optional<Vector<Scalar>> costly_minimizer_; ///< the last minimizer, once a search has been long
};

} // namespace setopt::detail

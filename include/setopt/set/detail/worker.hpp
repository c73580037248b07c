#pragma once

#include <setopt/set/detail/search/tie_breaker.hpp>
#include <setopt/set/detail/solution.hpp>
#include <setopt/set/detail/value_oracle.hpp>

#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// One thread's part in phase 2.
template <Number Scalar>
class Worker {
public:
    /// The upper image is null unless it is whole.
    Worker(const Image<Scalar>* upper_image, Oracle<Scalar>& oracle)
        : upper_image_(upper_image), oracle_(oracle), breaker_(oracle) {}

    /// The first minimizers of the solution.
    std::vector<Shared<Decision<Scalar>>> known;

    /// Nothing if a known minimizer reaches the target, and then owns it. Otherwise a new one that does.
    std::optional<Decision<Scalar>> settle(Target<Scalar>& target) {
        for (std::size_t k = known.size(); k-- > 0;) {
            if (reaches(*known[k].get(), target, oracle_)) {
                target.owner = k;
                ++oracle_.context().counts[Shortcut::skipped_vertex];
                return std::nullopt;
            }
        }
        return with_exact_fallback(target.x, true, oracle_, [&] { return search(target); });
    }

    /// Rationals may move x into the domain.
    Decision<Scalar> with_value(const Vector<Scalar>& x) {
        return with_exact_fallback(x, false, oracle_, [&] { return next_value(x, oracle_, warm_start_); });
    }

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
        found = improve(std::move(found), reached, upper_image_, oracle_, warm_start_);
        const StandardForm<Scalar>& form = oracle_.form();
        if (!is_exact<Scalar> && !target.is_direction() &&
            shortfall(*found.value, reached.y, form) > 2 * allowed_miss(form)) {
            throw NumericalError("a search for a better decision has lost its vertex");
        }
        breaker_.remember(found.x);
        return found;
    }

    const Image<Scalar>* upper_image_;
    Oracle<Scalar>& oracle_;
    TieBreaker<Scalar> breaker_;
    WarmStart<Scalar> warm_start_;
};

} // namespace setopt::detail

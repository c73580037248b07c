#pragma once

#include <setopt/core/monitor.hpp>
#include <setopt/core/team.hpp>
#include <setopt/enumeration/incremental.hpp>
#include <setopt/enumeration/recomputed_cone.hpp>
#include <setopt/lp/handle.hpp>
#include <setopt/vector/result.hpp>

#include <atomic>
#include <concepts>
#include <cstdint>
#include <memory>

namespace setopt::detail {

template <Number Scalar>
using LpPointer = std::unique_ptr<LpHandle<Scalar>>;

/// A pair of policies, as run-time values.
template <Number Scalar>
struct Backends {
    LpPointer<Scalar> (*make_lp)(const lp::Program<Scalar>&, const lp::Settings&);
    std::unique_ptr<ShrinkingCone<Scalar>> (*make_cone)(Index dimension, const enumeration::Settings&, Team*);
};

template <LpBackend Lp, EnumerationBackend<typename Lp::Scalar> Enumeration>
Backends<typename Lp::Scalar> backends_of() {
    using Scalar = typename Lp::Scalar;
    return {&LpModel<Lp>::make,
            [](Index dimension, const enumeration::Settings& settings, [[maybe_unused]] Team* team) {
                using Pointer = std::unique_ptr<ShrinkingCone<Scalar>>;
                if constexpr (std::same_as<Enumeration, enumeration::Incremental<Scalar>>) {
                    return Pointer(new DoubleDescription<Scalar>(dimension, settings, team));
                } else {
                    return Pointer(new RecomputedCone<Scalar>(
                        dimension, settings, [](const Matrix<Scalar>& H, const enumeration::Settings& own) {
                            return Enumeration::enumerate(H, own);
                        }));
                }
            }};
}

/// What all parts of one solve share.
template <Number Scalar>
struct Context {
    Context(const Options& chosen, const Backends<Scalar>& policies)
        : options(chosen), backends(policies), monitor(chosen), team(chosen.threads, monitor) {}

    /// Solves and counts an LP. A back end's failure becomes an exception, so that it cannot pass for an answer.
    lp::Status solve(LpHandle<Scalar>& lp, int worker) {
        team.heartbeat(worker)(is_exact<Scalar> ? 20'000 : 500);
        lps.fetch_add(1, std::memory_order_relaxed);
        const lp::Status status = lp.solve();
        if (status == lp::Status::failed) {
            throw NumericalError("the LP back end failed");
        }
        return status;
    }

    /// For an LP that in exact arithmetic is known to have an optimum.
    void solve_to_optimum(LpHandle<Scalar>& lp, int worker) {
        if (solve(lp, worker) != lp::Status::optimal) {
            throw NumericalError("an LP that must have an optimum appears to have none");
        }
    }

    /// Runs `job`. After a numerical failure it runs again from the start, by another route (see `attempt`).
    template <class Job>
    auto with_recovery(Job job) {
        for (attempt = 0;; ++attempt) {
            try {
                return job();
            } catch (const NumericalError&) {
                if (is_exact<Scalar> || attempt + 1 == std::ssize(tolerance::by_attempt)) {
                    throw;
                }
            }
        }
    }

    [[nodiscard]] double tolerance_factor() const {
        return tolerance::by_attempt.at(static_cast<std::size_t>(attempt));
    }

    [[nodiscard]] Statistics statistics() const { return {lps, minimality_lps, monitor.seconds()}; }

    const Options& options;
    Backends<Scalar> backends;
    Monitor monitor;
    Team team;
    /// Each attempt breaks ties in another way, and draws the line between zero and non-zero elsewhere.
    int attempt = 0;
    std::atomic<std::int64_t> lps = 0;
    std::atomic<std::int64_t> minimality_lps = 0;
};

} // namespace setopt::detail

#pragma once

#include <setopt/core/monitor.hpp>
#include <setopt/core/team.hpp>
#include <setopt/vector/backends.hpp>
#include <setopt/vector/result.hpp>

#include <atomic>
#include <cstdint>
#include <memory>

namespace setopt::detail {

/// The counts behind `Statistics`. Any worker may add to them.
struct Counts {
    std::atomic<std::int64_t> lps = 0;
    std::atomic<std::int64_t> minimality_lps = 0;
    RaisedLps raised_lps;
    std::atomic<std::int64_t> exact_hulls = 0;
    std::atomic<std::int64_t> exact_decisions = 0;
    std::atomic<std::int64_t> exact_solves = 0;
};

/// What one solve keeps when it goes from doubles to rationals.
struct Run {
    explicit Run(const Options& options) : monitor(options), team(options.threads, monitor) {}

    Monitor monitor;
    Team team;
    Counts counts;
};

/// What all parts of one solve share.
template <Number Scalar>
struct Context {
    Context(const Options& chosen, const Backends<Scalar>& policies)
        : options(chosen), backends(policies), run(std::make_shared<Run>(chosen)) {}

    /// For the parts that doubles could not decide.
    explicit Context(const Context<double>& rough) requires is_exact<Scalar>
        : options(rough.options), backends(built_in_backends<Scalar>()), run(rough.run), is_rounded(true) {}

    /// Solves and counts an LP. Its verdict is the back end's, and an optimum is not yet certified.
    lp::Status solve_roughly(OwnLp<Scalar>& lp, int worker) {
        team.heartbeat(worker)(is_exact<Scalar> ? 20'000 : 500);
        counts.lps.fetch_add(1, std::memory_order_relaxed);
        const lp::Status status = lp.solve();
        if (status == lp::Status::failed) {
            throw NumericalError("the LP back end failed");
        }
        return status;
    }

    [[nodiscard]] Statistics statistics() const {
        return {counts.lps,
                counts.minimality_lps,
                monitor.seconds(),
                counts.raised_lps.refined,
                counts.raised_lps.exact,
                counts.exact_hulls,
                counts.exact_decisions,
                counts.exact_solves};
    }

    const Options& options;
    Backends<Scalar> backends;
    std::shared_ptr<Run> run;
    Monitor& monitor = run->monitor;
    Team& team = run->team;
    Counts& counts = run->counts;
    bool is_rounded = false; ///< its exact answers will be rounded to doubles
};

} // namespace setopt::detail

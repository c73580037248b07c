#pragma once

#include <setopt/core/detail/checkpoint.hpp>
#include <setopt/core/detail/float_environment.hpp>
#include <setopt/core/detail/thread_pool.hpp>
#include <setopt/vector/detail/long_lps.hpp>
#include <setopt/vector/detail/phase_log.hpp>
#include <setopt/vector/detail/precision/ladder.hpp>
#include <setopt/vector/result.hpp>

#include <cstdint>

namespace setopt::detail {

/// What a resumed solve must know of the runs before it.
struct EarlierRuns {
    std::int64_t work = 0; ///< it decides when threads are worth starting
    std::int64_t barely_infeasible = 0;
};

inline void describe(Fields& field, EarlierRuns& runs) {
    field("work", runs.work);
    field("barely feasible LPs", runs.barely_infeasible);
}

/// The clock, the threads and the counts of one solve. They last when it goes from doubles to rationals.
struct Run {
    explicit Run(const Options& options) : monitor(options), pool(options.threads, monitor, options.ranks.get()) {}

    void open_checkpoint(const Options& options, Identity identity) {
        checkpoint.open(options, identity);
        EarlierRuns earlier;
        Journal(checkpoint, "").restore("run", earlier);
        pool.carry_over(earlier.work);
        counts.raised_lps.barely_infeasible = earlier.barely_infeasible;
        checkpoint.always_write("run", [this] {
            return as_record(EarlierRuns{pool.heartbeat(0).work(), counts.raised_lps.barely_infeasible});
        });
        long_lps.open();
        monitor.on_poll = [this] { checkpoint.save_if_due(); };
    }

    [[nodiscard]] Statistics statistics() const {
        return {counts.lps,
                counts.minimality_lps,
                monitor.seconds(),
                counts.raised_lps.refined,
                counts.raised_lps.exact(),
                counts.exact_hulls,
                counts.exact_decisions,
                counts.exact_solves};
    }

    DefaultFloatEnvironment arithmetic;
    Monitor monitor;
    Checkpoint checkpoint{monitor};
    LongLps long_lps{checkpoint};
    ThreadPool pool;
    Counts counts;
    Ladder ladder{counts, monitor};
    PhaseLog phases{counts, monitor};
};

} // namespace setopt::detail

#pragma once

#include <setopt/core/detail/checkpoint.hpp>
#include <setopt/core/detail/float_environment.hpp>
#include <setopt/core/detail/thread_pool.hpp>
#include <setopt/lp/detail/precision/certified_lp.hpp>
#include <setopt/vector/result.hpp>

#include <array>
#include <atomic>
#include <cstdint>

namespace setopt::detail {

/// The ways in which phase 2 saves work. Each is counted, so that tests can show that it was taken.
enum class Shortcut : std::uint8_t {
    unique_decision, ///< one decision alone reaches the vertex
    skipped_vertex,  ///< an earlier minimizer reaches it
    tangent,         ///< a tangent shows without an LP that a decision does not
    tie_break,       ///< one decision alone minimizes a few weighted sums
    borrowed_start,  ///< a search starts next to the last minimizer
    cached_sum,      ///< an earlier LP confirms a facet of a value
    basis_jump,      ///< an LP starts from the basis of a similar one
    spare_minimizer, ///< one is dropped
    count
};

/// Any worker may add to these.
struct Counts {
    std::atomic<std::int64_t> lps = 0;
    std::atomic<std::int64_t> minimality_lps = 0;
    RaisedLps raised_lps;
    std::atomic<std::int64_t> exact_hulls = 0;
    std::atomic<std::int64_t> exact_decisions = 0;
    std::atomic<std::int64_t> exact_solves = 0;
    std::array<std::atomic<std::int64_t>, static_cast<std::size_t>(Shortcut::count)> shortcuts{};

    std::atomic<std::int64_t>& operator[](Shortcut shortcut) {
        return shortcuts.at(static_cast<std::size_t>(shortcut));
    }

    /// All but the shortcuts.
    [[nodiscard]] auto all() {
        return std::array{
            &lps,         &minimality_lps,  &raised_lps.refined, &raised_lps.exact, &raised_lps.barely_infeasible,
            &exact_hulls, &exact_decisions, &exact_solves};
    }
};

/// The clock, the threads and the counts of one solve. They last when it goes from doubles to rationals.
struct Run {
    explicit Run(const Options& options) : monitor(options), pool(options.threads, monitor, options.ranks.get()) {}

    /// The work done decides when threads and rationals are worth it, so it is carried over.
    void open_checkpoint(const Options& options, Identity identity) {
        checkpoint.open(options, identity);
        std::int64_t work = 0;
        std::int64_t barely_infeasible = 0;
        Journal(checkpoint, "").restore("run", work, barely_infeasible);
        pool.carry_over(work);
        counts.raised_lps.barely_infeasible = barely_infeasible;
        checkpoint.always_write("run", [this](Archive& archive) {
            archive.write(pool.heartbeat(0).work(), counts.raised_lps.barely_infeasible.load());
            return true;
        });
        monitor.chore = [this] { checkpoint.save_if_due(); };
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

    DefaultFloatEnvironment arithmetic;
    Monitor monitor;
    Checkpoint checkpoint{monitor};
    ThreadPool pool;
    Counts counts;
};

} // namespace setopt::detail

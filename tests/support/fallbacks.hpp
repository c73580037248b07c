#pragma once

// A solve that falls back to rationals gives the right answer even if the algorithm in doubles is broken. So a test of
// doubles must also say how much it leaves to rationals.

#include "support/catch.hpp"

#include <setopt/core/options.hpp>
#include <setopt/vector/result.hpp>

#include <cstdint>

namespace support {

/// Single LPs may still go to rationals, which confirm each verdict of "infeasible" or "unbounded".
inline void check_only_lps_fell_back(const setopt::Statistics& statistics) {
    CHECK(statistics.exact_hulls == 0);
    CHECK(statistics.exact_decisions == 0);
    CHECK(statistics.exact_solves == 0);
}

inline void check_no_fallback(const setopt::Statistics& statistics) {
    check_only_lps_fell_back(statistics);
    CHECK(statistics.exact_lps == 0);
}

/// As `Options::log`, for a function that gives no statistics. It allows refinement, and the verdicts of single LPs.
inline void fail_on_fallback(const setopt::LogEntry& entry) {
    if (entry.topic == setopt::Topic::precision) {
        CHECK_THAT(entry.message, mentions(" refined") || mentions("doubles found no optimum"));
    }
}

/// For a run of problems of which some do need rationals. It gives shares, for the test to bound.
class Fallbacks {
public:
    void add(const setopt::Statistics& statistics) {
        ++solves_;
        in_part_ += statistics.exact_solves == 0 && statistics.exact_hulls + statistics.exact_decisions > 0 ? 1 : 0;
        whole_ += statistics.exact_solves > 0 ? 1 : 0;
        lps_ += statistics.lps;
        exact_lps_ += statistics.exact_lps;
    }

    /// Of all solves, those that went to rationals whole.
    [[nodiscard]] double whole() const { return share(whole_, solves_); }
    /// Of all solves, those that did so only for a hull or a decision.
    [[nodiscard]] double in_part() const { return share(in_part_, solves_); }
    /// Of all LPs, the single ones that did.
    [[nodiscard]] double lps() const { return share(exact_lps_, lps_); }

private:
    static double share(std::int64_t some, std::int64_t all) {
        return some == 0 ? 0 : static_cast<double>(some) / static_cast<double>(all);
    }

    std::int64_t solves_ = 0;
    std::int64_t in_part_ = 0;
    std::int64_t whole_ = 0;
    std::int64_t lps_ = 0;
    std::int64_t exact_lps_ = 0;
};

} // namespace support

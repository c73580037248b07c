#pragma once

#include <setopt/lp/detail/precision/certified_lp.hpp>

#include <array>
#include <atomic>
#include <cstddef>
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
    std::int64_t first_worker_lps = 0; ///< only that one may use it; so it is the same at each point of every run

    std::atomic<std::int64_t>& operator[](Shortcut shortcut) {
        return shortcuts.at(static_cast<std::size_t>(shortcut));
    }

    /// All but the shortcuts.
    [[nodiscard]] auto all() {
        return std::array{&lps,
                          &minimality_lps,
                          &raised_lps.refined,
                          &raised_lps.failed,
                          &raised_lps.unconverged,
                          &raised_lps.verdicts,
                          &raised_lps.barely_infeasible,
                          &exact_hulls,
                          &exact_decisions,
                          &exact_solves};
    }
};

} // namespace setopt::detail

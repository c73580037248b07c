#pragma once

#include <setopt/vector/detail/backends.hpp>
#include <setopt/vector/detail/run.hpp>

#include <cstdint>
#include <memory>

namespace setopt::detail {

/// What all parts of one solve share.
template <Number Scalar>
struct Context {
    Context(const Options& chosen, const Backends<Scalar>& policies)
        : options(chosen), backends(policies), run(std::make_shared<Run>(chosen)) {}

    /// A context in rationals that shares the `Run` of one in doubles.
    explicit Context(const Context<double>& rough) requires is_exact<Scalar>
        : options(rough.options), backends(built_in_backends<Scalar>()), run(rough.run), is_rounded(true) {}

    [[nodiscard]] Journal journal() const { return {run->checkpoint, is_exact<Scalar> ? "exact " : ""}; }
    /// A decomposed solve has sections of its own, since other solves take all stored points for vertices.
    [[nodiscard]] Journal split_journal() const {
        return is_exact<Scalar> ? Journal() : Journal(run->checkpoint, "split ");
    }

    const Options& options;
    Backends<Scalar> backends;
    std::shared_ptr<Run> run;
    Monitor& monitor = run->monitor;
    ThreadPool& pool = run->pool;
    Counts& counts = run->counts;
    Ladder& ladder = run->ladder;
    bool is_rounded = false; ///< its exact answers will be rounded to doubles
    /// After this much work, in the heartbeat's units, phase 2 gives each vertex a rough answer before any a fine one.
    std::int64_t long_solve = 4'000'000'000;
    /// If the payoff table has taken this much for each point, phase 1 gets the whole image rough before any part fine.
    std::int64_t long_lp = 30'000'000;
};

} // namespace setopt::detail

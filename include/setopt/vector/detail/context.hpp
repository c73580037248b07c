#pragma once

#include <setopt/vector/detail/backends.hpp>
#include <setopt/vector/detail/run.hpp>

#include <memory>
#include <vector>

namespace setopt::detail {

/// What all parts of one solve share.
template <Number Scalar>
struct Context {
    Context(const Options& chosen, const Backends<Scalar>& policies)
        : options(chosen), backends(policies), run(std::make_shared<Run>(chosen)) {}

    /// For the parts that doubles could not decide.
    explicit Context(const Context<double>& rough) requires is_exact<Scalar>
        : options(rough.options), backends(built_in_backends<Scalar>()), run(rough.run), is_rounded(true) {}

    [[nodiscard]] Journal journal() const { return {run->checkpoint, is_exact<Scalar> ? "exact " : ""}; }

    const Options& options;
    Backends<Scalar> backends;
    std::shared_ptr<Run> run;
    Monitor& monitor = run->monitor;
    ThreadPool& pool = run->pool;
    Counts& counts = run->counts;
    bool is_rounded = false;                 ///< its exact answers will be rounded to doubles
    std::int64_t long_solve = 4'000'000'000; ///< in the heartbeat's units
    std::vector<lp::Basis> block_bases;      ///< from which the blocks of a value start, if any are known
};

} // namespace setopt::detail

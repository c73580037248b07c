#pragma once

#include <setopt/core/turnstile.hpp>
#include <setopt/vector/oracle.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

namespace setopt::detail {

/// Hands the items 0 to count - 1 to one worker. Which worker gets which is the same on every run.
class Dispenser {
public:
    Dispenser(std::size_t& next, std::size_t count, Turnstile* turnstile, int worker)
        : next_(next), count_(count), turnstile_(turnstile), worker_(worker) {}

    /// `in_turn` runs first, while no other worker is in here, and says whether to go on.
    std::optional<std::size_t> next(const std::function<bool()>& in_turn = {}) {
        const std::unique_lock turn =
            turnstile_ != nullptr ? turnstile_->pass(worker_) : std::unique_lock<std::mutex>();
        return (!in_turn || in_turn()) && next_ < count_ ? std::optional(next_++) : std::nullopt;
    }

private:
    std::size_t& next_;
    std::size_t count_;
    Turnstile* turnstile_;
    int worker_;
};

/// Calls `job(oracle, dispenser)` on each worker, with an oracle that starts where the given one stands. The work
/// that the solve has taken so far tells whether threads are worth starting. Within another job it works alone.
template <Number Scalar>
void share_out(Oracle<Scalar>& oracle, std::size_t count,
               const std::type_identity_t<std::function<void(Oracle<Scalar>&, Dispenser&)>>& job) {
    constexpr std::int64_t worth_sharing = 200'000;
    Context<Scalar>& context = oracle.context();
    std::size_t next = 0;
    if (!context.team.is_available() || count < 2 || oracle.heartbeat().work() < worth_sharing) {
        Dispenser items(next, count, nullptr, oracle.worker());
        job(oracle, items);
        return;
    }
    const typename Oracle<Scalar>::Start start = oracle.start();
    Turnstile turnstile(context.team);
    context.team.run([&](int worker) {
        std::optional<Oracle<Scalar>> own;
        Dispenser items(next, count, &turnstile, worker);
        job(worker == 0 ? oracle : own.emplace(oracle.form(), context, worker, start), items);
        turnstile.leave(worker);
    });
}

} // namespace setopt::detail

#pragma once

#include <setopt/core/turnstile.hpp>
#include <setopt/vector/oracle.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

namespace setopt::detail {

/// The items from `next` up to `end` that one worker has still to do.
struct Stretch {
    std::size_t next = 0;
    std::size_t end = 0;

    [[nodiscard]] std::size_t size() const { return end - next; }
};

/// Hands items to one worker. Neighbours have similar LPs, so each worker keeps to a stretch, and at its end takes
/// half of the longest one. Which worker gets which item is the same on every run.
class Dispenser {
public:
    Dispenser(List<Stretch>& stretches, Turnstile* turnstile, int worker)
        : stretches_(stretches), turnstile_(turnstile), worker_(worker) {}

    std::optional<std::size_t> next() {
        return next([] { return true; });
    }

    /// `in_turn` runs first, while no other worker is in here, and says whether to go on.
    std::optional<std::size_t> next(Callback<bool()> in_turn) {
        const std::unique_lock turn =
            turnstile_ != nullptr ? turnstile_->pass(worker_) : std::unique_lock<std::mutex>();
        if (!in_turn()) {
            return std::nullopt;
        }
        Stretch& own = stretches_[worker_];
        if (own.size() == 0) {
            Stretch& longest = *std::max_element(stretches_.begin(), stretches_.end(), [](Stretch left, Stretch right) {
                return left.size() < right.size();
            });
            const std::size_t middle = longest.next + longest.size() / 2;
            own = {middle, std::exchange(longest.end, middle)};
        }
        return own.size() > 0 ? std::optional(own.next++) : std::nullopt;
    }

private:
    List<Stretch>& stretches_;
    Turnstile* turnstile_;
    int worker_;
};

/// Calls `job(oracle, dispenser)` on each worker, with an oracle that starts where the given one stands. The work
/// that the solve has taken so far tells whether threads are worth starting. Within another job it works alone.
template <Number Scalar>
void share_out(Oracle<Scalar>& oracle, std::size_t count,
               std::type_identity_t<Callback<void(Oracle<Scalar>&, Dispenser&)>> job) {
    constexpr std::int64_t worth_sharing = 200'000;
    Context<Scalar>& context = oracle.context();
    List<Stretch> stretches{{0, count}};
    if (!context.team.is_available() || count < 2 || oracle.heartbeat().work() < worth_sharing) {
        Dispenser items(stretches, nullptr, 0);
        job(oracle, items);
        return;
    }
    const typename Oracle<Scalar>::Start start = oracle.start();
    stretches.resize(static_cast<std::size_t>(context.team.size()));
    Turnstile turnstile(context.team);
    context.team.run([&](int worker) {
        std::optional<Oracle<Scalar>> own;
        Dispenser items(stretches, &turnstile, worker);
        job(worker == 0 ? oracle : own.emplace(oracle.form(), context, worker, start), items);
        turnstile.leave(worker);
    });
}

} // namespace setopt::detail

#pragma once

#include <setopt/core/detail/deterministic_lock.hpp>
#include <setopt/vector/detail/oracle.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// The items from `next` up to `end` that one worker has still to do.
struct Chunk {
    std::size_t next = 0;
    std::size_t end = 0;

    [[nodiscard]] std::size_t size() const { return end - next; }
};

/// Hands items to one worker. Neighbours have similar LPs, so each worker keeps to a chunk, and at its end takes
/// half of the longest one. Which worker gets which item is the same on every run.
class WorkQueue {
public:
    WorkQueue(std::vector<Chunk>& chunks, DeterministicLock* turns, int worker)
        : chunks_(chunks), turns_(turns), worker_(worker) {}

    std::optional<std::size_t> next() {
        return next([] { return true; });
    }

    /// `in_turn` runs first, while no other worker is in here, and says whether to go on.
    std::optional<std::size_t> next(const std::function<bool()>& in_turn) {
        const std::unique_lock turn = turns_ != nullptr ? turns_->pass(worker_) : std::unique_lock<std::mutex>();
        if (!in_turn()) {
            return std::nullopt;
        }
        Chunk& own = chunks_[worker_];
        if (own.size() == 0) {
            Chunk& longest =
                *std::ranges::max_element(chunks_, [](Chunk left, Chunk right) { return left.size() < right.size(); });
            const std::size_t middle = longest.next + longest.size() / 2;
            own = {middle, std::exchange(longest.end, middle)};
        }
        return own.size() > 0 ? std::optional(own.next++) : std::nullopt;
    }

private:
    std::vector<Chunk>& chunks_;
    DeterministicLock* turns_;
    int worker_;
};

/// Calls `job(oracle, turns)` on each worker, with an oracle that starts where the given one stands.
template <Number Scalar, class Job>
void on_all_workers(Oracle<Scalar>& oracle, Job job) {
    Context<Scalar>& context = oracle.context();
    const typename Oracle<Scalar>::Start start = oracle.start();
    DeterministicLock turns(context.pool);
    context.pool.run([&](int worker) {
        std::optional<Oracle<Scalar>> own;
        job(worker == 0 ? oracle : own.emplace(oracle.form(), context, worker, start), turns);
        turns.leave(worker);
    });
}

/// Calls `job(oracle, queue)` on the workers, for the items below `count`. The work that the solve has taken so far
/// tells whether threads are worth starting. Within another job it works alone.
template <Number Scalar, class Job>
void parallel_for(Oracle<Scalar>& oracle, std::size_t count, Job job) {
    constexpr std::int64_t worth_sharing = 200'000;
    const ThreadPool& pool = oracle.context().pool;
    std::vector<Chunk> chunks{{0, count}};
    if (!pool.is_available() || count < 2 || oracle.heartbeat().work() < worth_sharing) {
        WorkQueue items(chunks, nullptr, 0);
        job(oracle, items);
        return;
    }
    chunks.resize(static_cast<std::size_t>(pool.size()));
    on_all_workers(oracle, [&](Oracle<Scalar>& own, DeterministicLock& turns) {
        WorkQueue items(chunks, &turns, own.worker());
        job(own, items);
    });
}

} // namespace setopt::detail

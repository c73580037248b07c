#pragma once

#include <setopt/core/detail/deterministic_lock.hpp>
#include <setopt/vector/detail/delegate.hpp>
#include <setopt/vector/detail/oracle/lp_oracle.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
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

    [[nodiscard]] std::unique_lock<std::mutex> turn() {
        return turns_ != nullptr ? turns_->pass(worker_) : std::unique_lock<std::mutex>();
    }

    std::optional<std::size_t> next() {
        const std::unique_lock own = turn();
        return next_in_turn();
    }

    std::optional<std::size_t> next_in_turn() {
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
void on_all_workers(Oracle<Scalar>& oracle, Crew crew, Job job) {
    Context<Scalar>& context = oracle.space.context;
    const OracleStart<Scalar> start = oracle.start();
    DeterministicLock turns(context.pool, crew);
    const auto work = [&](int worker) {
        if (crew == Crew::threads || context.pool.is_remote(worker) || !context.pool.leaves_all_to_ranks()) {
            const Workspace<Scalar> space{oracle.space.form, oracle.space.scale, context, worker};
            const std::unique_ptr<Oracle<Scalar>> own = worker == 0 ? nullptr : make_oracle(space, start);
            job(own ? *own : oracle, turns);
        }
        turns.leave(worker);
    };
    context.pool.run(work, crew);
}

/// Calls `job(oracle, queue)` on the workers, for the items below `count`. The work that the solve has taken so far
/// tells whether threads are worth starting. Within another job it works alone.
template <Number Scalar, class Job>
void parallel_for(Oracle<Scalar>& oracle, std::size_t count, Job job, Crew crew = Crew::threads) {
    constexpr std::int64_t worth_sharing = 200'000;
    const ThreadPool& pool = oracle.space.context.pool;
    std::vector<Chunk> chunks{{0, count}};
    if (!pool.is_available(crew) || count < 2 || oracle.space.heartbeat().work() < worth_sharing) {
        WorkQueue items(chunks, nullptr, 0);
        job(oracle, items);
        return;
    }
    chunks.resize(static_cast<std::size_t>(pool.size(crew)));
    on_all_workers(oracle, crew, [&](Oracle<Scalar>& own, DeterministicLock& turns) {
        WorkQueue items(chunks, &turns, own.space.worker);
        job(own, items);
    });
}

/// Has the threads and ranks answer questions about the items below `count`. `ask(item, worker)` gives the next
/// question about an item, or nothing once that is settled; `take(item, answer)` follows each. Both run in turn, and
/// may change what the journal tracks.
template <Number Scalar, class Job, class Ask, class Take>
void share_out(Oracle<Scalar>& oracle, const Journal& journal, std::size_t count, const Job& job, Ask ask, Take take) {
    const auto work = [&](Oracle<Scalar>& own, WorkQueue& items) {
        Delegate<Job, Scalar> delegate(job, own);
        std::size_t item = count;
        // Hands in the last answer, and stays with its item as long as that has questions.
        const auto next_question = [&](typename Job::Answer* answer) {
            const std::unique_lock turn = items.turn();
            const Checkpoint::Edit edit = journal.edit();
            if (answer != nullptr) {
                take(item, std::move(*answer));
            } else {
                item = items.next_in_turn().value_or(count);
            }
            for (; item < count; item = items.next_in_turn().value_or(count)) {
                if (auto question = ask(item, own.space.worker)) {
                    return question;
                }
            }
            return std::optional<typename Job::Question>();
        };
        for (auto question = next_question(nullptr); question;) {
            typename Job::Answer answer = delegate(std::move(*question));
            question = next_question(&answer);
        }
    };
    parallel_for(oracle, count, work, Crew::threads_and_ranks);
}

} // namespace setopt::detail

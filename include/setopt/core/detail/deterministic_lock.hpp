#pragma once

#include <setopt/core/detail/thread_pool.hpp>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A lock that workers get in the order of their counted work, not of their arrival. So tasks are balanced dynamically,
/// yet in the same way on every run. A worker waits only until the others' counts have passed its own.
///
/// With MPI ranks it is an ordinary lock, so that a long LP holds up nobody.
class DeterministicLock {
public:
    DeterministicLock(ThreadPool& pool, Crew crew)
        : pool_(pool), is_ordered_(pool.size(crew) == pool.size()), gone_(static_cast<std::size_t>(pool.size(crew))) {
        for (int worker = 0; worker < pool.size(); ++worker) {
            start_.push_back(pool.heartbeat(worker).work());
        }
    }

    [[nodiscard]] std::unique_lock<std::mutex> pass(int worker) {
        for (int other = 0; is_ordered_ && other < pool_.size(); ++other) {
            for (int spins = 1; !gone_[other] && position(other) < position(worker); ++spins) {
                if (spins % 64 == 0) {
                    pool_.poll(static_cast<unsigned>(worker));
                }
                if (spins < patience) {
                    std::this_thread::yield();
                } else {
                    std::this_thread::sleep_for(std::chrono::microseconds(50));
                }
            }
        }
        return std::unique_lock(mutex_);
    }

    /// Releases the lock when there was nothing to do, and yields to the others for about this much work.
    void wait(std::unique_lock<std::mutex> turn, int worker, std::int64_t work) {
        if (!is_ordered_) {
            news_.wait_for(turn, std::chrono::milliseconds(20));
        }
        turn.unlock();
        is_ordered_ ? pool_.heartbeat(worker)(work) : pool_.poll(static_cast<unsigned>(worker));
    }

    /// Wakes the waiting workers, since there may be new work.
    void announce() { news_.notify_all(); }

    /// A worker must call this after its last turn, or the others wait for it forever.
    void leave(int worker) { gone_[worker] = true; }

private:
    static constexpr int patience = 4000;

    [[nodiscard]] std::pair<std::int64_t, int> position(int worker) {
        return {pool_.heartbeat(worker).work() - start_[worker], worker};
    }

    ThreadPool& pool_;
    bool is_ordered_;
    std::vector<std::int64_t> start_;
    std::vector<std::atomic<bool>> gone_;
    std::mutex mutex_;
    std::condition_variable news_;
};

} // namespace setopt::detail

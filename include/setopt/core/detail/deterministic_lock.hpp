#pragma once

#include <setopt/core/detail/thread_pool.hpp>

#include <atomic>
#include <chrono>
#include <cstdint>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A lock that workers get in the order of their counted work, not of their arrival. Tasks are thus shared out as
/// they finish, yet alike on every run. A worker waits only until the others' heartbeats have passed its own.
class DeterministicLock {
public:
    explicit DeterministicLock(ThreadPool& pool) : pool_(pool), gone_(static_cast<std::size_t>(pool.size())) {
        for (int worker = 0; worker < pool.size(); ++worker) {
            start_.push_back(pool.heartbeat(worker).work());
        }
    }

    [[nodiscard]] std::unique_lock<std::mutex> pass(int worker) {
        for (int other = 0; other < pool_.size(); ++other) {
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

    /// A worker must call this after its last turn, or the others wait for it forever.
    void leave(int worker) { gone_[worker] = true; }

private:
    static constexpr int patience = 4000;

    [[nodiscard]] std::pair<std::int64_t, int> position(int worker) {
        return {pool_.heartbeat(worker).work() - start_[worker], worker};
    }

    ThreadPool& pool_;
    std::vector<std::int64_t> start_;
    std::vector<std::atomic<bool>> gone_;
    std::mutex mutex_;
};

} // namespace setopt::detail

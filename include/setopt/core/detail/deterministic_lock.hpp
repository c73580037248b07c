#pragma once

#include <setopt/core/detail/thread_pool.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <map>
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
        for (int spins = 1; !is_due(position(worker)); ++spins) {
            pause(worker, spins);
        }
        return std::unique_lock(mutex_);
    }

    /// Instead of `pass`: leaves a step for the worker's turn, and goes on until `has_work()` or that step is taken.
    /// Whoever comes by takes the steps that are due. So a worker with work in stock need not wait, where counts and
    /// times drift apart.
    [[nodiscard]] std::unique_lock<std::mutex> book(int worker, std::function<void()> step,
                                                    const std::function<bool()>& has_work) {
        std::unique_lock lock(mutex_);
        booked_.emplace(position(worker), std::move(step));
        for (int spins = 1;; ++spins) {
            while (!booked_.empty() && is_due(booked_.begin()->first)) {
                booked_.extract(booked_.begin()).mapped()();
            }
            if (has_work() || std::ranges::none_of(booked_, [&](auto& own) { return own.first.second == worker; })) {
                return lock;
            }
            lock.unlock();
            pause(worker, spins);
            lock.lock();
        }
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
    using Position = std::pair<std::int64_t, int>;

    [[nodiscard]] Position position(int worker) {
        return {is_ordered_ ? pool_.heartbeat(worker).work() - start_[worker] : 0, worker};
    }

    [[nodiscard]] bool is_due(const Position& turn) {
        for (int other = 0; is_ordered_ && other < pool_.size(); ++other) {
            if (!gone_[other] && position(other) < turn) {
                return false;
            }
        }
        return true;
    }

    void pause(int worker, int spins) {
        constexpr int patience = 4000;
        if (spins % 64 == 0) {
            pool_.poll(static_cast<unsigned>(worker));
        }
        if (spins < patience) {
            std::this_thread::yield();
        } else {
            std::this_thread::sleep_for(std::chrono::microseconds(50));
        }
    }

    ThreadPool& pool_;
    bool is_ordered_;
    std::vector<std::int64_t> start_;
    std::vector<std::atomic<bool>> gone_;
    std::mutex mutex_;
    std::multimap<Position, std::function<void()>> booked_;
    std::condition_variable news_;
};

} // namespace setopt::detail

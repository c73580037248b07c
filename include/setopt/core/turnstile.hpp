#pragma once

#include <setopt/core/team.hpp>

#include <atomic>
#include <chrono>
#include <cstdint>
#include <mutex>
#include <thread>
#include <utility>

namespace setopt::detail {

/// A lock that workers get in the order of their counted work, not of their arrival. Tasks are thus shared out as
/// they finish, yet alike on every run. A worker waits only until the others' heartbeats have passed its own.
class Turnstile {
public:
    explicit Turnstile(Team& team) : team_(team), gone_(static_cast<std::size_t>(team.size())) {
        for (int worker = 0; worker < team.size(); ++worker) {
            start_.push_back(team.heartbeat(worker).work());
        }
    }

    [[nodiscard]] std::unique_lock<std::mutex> pass(int worker) {
        for (int other = 0; other < team_.size(); ++other) {
            for (int spins = 1; !gone_[other] && position(other) < position(worker); ++spins) {
                if (spins % 64 == 0) {
                    team_.poll(static_cast<unsigned>(worker));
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
        return {team_.heartbeat(worker).work() - start_[worker], worker};
    }

    Team& team_;
    List<std::int64_t> start_;
    List<std::atomic<bool>> gone_;
    std::mutex mutex_;
};

} // namespace setopt::detail

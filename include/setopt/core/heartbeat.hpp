#pragma once

#include <atomic>
#include <concepts>
#include <cstdint>
#include <functional>
#include <utility>

#include <setopt/core/error.hpp>

namespace setopt {
namespace detail {

/// Unwinds all work that is asked to stop. Only the outermost function catches it: a solver hands over what it has
/// found, and anything else goes through `or_interrupted`. So users never see it.
struct Stopped {};

/// For work that has no partial answer.
template <class Work>
auto or_interrupted(Work work) {
    try {
        return work();
    } catch (const Stopped&) {
        throw Interrupted();
    }
}

class ThreadPool;
class Listener;

} // namespace detail

/// Long loops report their work here, in rough nanoseconds estimated from sizes and never from a timer. The count lets
/// a solve stop in the middle of a loop, by an exception that must be let through, and orders threads reproducibly.
class Heartbeat {
public:
    Heartbeat() = default;
    explicit Heartbeat(std::function<void()> poll) : poll_(std::move(poll)) {}

    void operator()(std::int64_t work) {
        const std::int64_t now = work_.load(std::memory_order_relaxed) + work;
        work_.store(now, std::memory_order_release);
        if (now >= next_poll_ && poll_) {
            next_poll_ = now + poll_interval;
            poll_();
            if (listener_) {
                listener_();
            }
        }
    }

    /// The work so far; other threads may read it.
    [[nodiscard]] std::int64_t work() const { return work_.load(std::memory_order_acquire); }

private:
    friend detail::ThreadPool;
    friend detail::Listener;

    static constexpr std::int64_t poll_interval = 50'000;
    alignas(64) std::atomic<std::int64_t> work_ = 0;
    std::int64_t next_poll_ = 0;
    std::function<void()> poll_;
    std::function<void()> listener_;
};

namespace detail {

/// While it lives, each poll of the heartbeat also calls a function. That is at the same counts of work on every run.
class Listener {
public:
    Listener(Heartbeat& heartbeat, std::function<void()> call)
        : heartbeat_(heartbeat), call_(std::move(call)), outer_(std::exchange(heartbeat.listener_, [this] {
              call_();
              if (outer_) {
                  outer_();
              }
          })) {}
    Listener(const Listener&) = delete;
    Listener& operator=(const Listener&) = delete;
    ~Listener() { heartbeat_.listener_ = std::move(outer_); }

private:
    Heartbeat& heartbeat_;
    std::function<void()> call_;
    std::function<void()> outer_;
};

/// For work that may have no heartbeat.
inline void beat(Heartbeat* heartbeat, std::integral auto work) {
    if (heartbeat != nullptr) {
        (*heartbeat)(static_cast<std::int64_t>(work));
    }
}

} // namespace detail

} // namespace setopt

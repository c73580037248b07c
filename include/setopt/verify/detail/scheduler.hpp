#pragma once

#include <setopt/vector/detail/run.hpp>

#include <algorithm>
#include <atomic>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <string>

namespace setopt::detail::verification {

/// The threads and the clock of one verification, and the claims that it could not decide.
class Scheduler {
public:
    /// Calls its argument on the items that fall to this worker.
    using Items = std::function<void(const std::function<void(std::size_t)>&)>;

    explicit Scheduler(const Options& options) : run_(options) {}

    [[nodiscard]] RaisedLps& raised() { return run_.counts.raised_lps; }

    [[nodiscard]] Heartbeat& heartbeat(int worker) { return run_.pool.heartbeat(worker); }

    /// Checks the items below `count` by calling `job(worker, items)` on each worker. Items are handed out in chunks,
    /// since neighbours have similar LPs. If several throw, the exception of the first item is rethrown.
    void share(Phase phase, std::size_t count, std::size_t chunk, const std::function<void(int, const Items&)>& job) {
        run_.monitor.enter(phase, count);
        Queue queue{count, chunk};
        const auto work = [&](int worker) {
            job(worker, [&](const std::function<void(std::size_t)>& check) { serve(queue, check); });
        };
        if (run_.pool.is_available() && count > chunk) {
            run_.pool.run(work);
        } else {
            work(0);
        }
        if (queue.failure) {
            std::rethrow_exception(queue.failure);
        }
    }

    /// Records an undecided claim. The checks go on, since a later claim may be false.
    void leave_open(const std::string& reason) {
        const std::lock_guard lock(mutex_);
        open_ = open_ ? std::min(*open_, reason) : reason;
    }

    [[nodiscard]] const std::optional<std::string>& open_question() const { return open_; }

private:
    struct Queue {
        std::atomic<std::size_t> end;
        std::size_t chunk;
        std::atomic<std::size_t> next = 0;
        std::exception_ptr failure = nullptr;
    };

    void serve(Queue& queue, const std::function<void(std::size_t)>& check) {
        for (std::size_t first = 0; (first = queue.next.fetch_add(queue.chunk)) < queue.end;) {
            for (std::size_t item = first; item < first + queue.chunk && item < queue.end; ++item) {
                try {
                    check(item);
                } catch (...) {
                    const std::lock_guard lock(mutex_);
                    if (item < queue.end) {
                        queue.end = item;
                        queue.failure = std::current_exception();
                    }
                }
                run_.monitor.publish([](Progress& progress) { ++progress.done; });
            }
        }
    }

    Run run_;
    std::mutex mutex_;
    std::optional<std::string> open_;
};

} // namespace setopt::detail::verification

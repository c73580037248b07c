#pragma once

#include <setopt/core/callback.hpp>
#include <setopt/core/team.hpp>
#include <setopt/lp/certified.hpp>
#include <setopt/verify/verdict.hpp>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <optional>
#include <string>

namespace setopt::detail::verification {

/// The threads and the clock of one verification, and what it has had to leave open.
class Crew {
public:
    /// Calls its argument on the items that fall to this worker.
    using Items = Callback<void(Callback<void(std::size_t)>)>;

    explicit Crew(const Options& options) : monitor_(options), team_(options.threads, monitor_) {}

    RaisedLps raised;

    [[nodiscard]] Heartbeat& heartbeat(int worker) { return team_.heartbeat(worker); }

    /// Calls `job(worker, items)` on each worker, and so checks the items below `count`. They are handed out in
    /// stretches, since neighbours have similar LPs. Of several exceptions, that of the first item is thrown on.
    void share(Phase phase, std::size_t count, std::size_t stretch, Callback<void(int, Items)> job) {
        monitor_.enter(phase, count);
        Queue queue{count, stretch};
        const auto work = [&](int worker) {
            job(worker, [&](Callback<void(std::size_t)> check) { serve(queue, check); });
        };
        if (team_.is_available() && count > stretch) {
            team_.run(work);
        } else {
            work(0);
        }
        if (queue.failure) {
            std::rethrow_exception(queue.failure);
        }
    }

    /// The checks go on, since a later claim may be false.
    void leave_open(const std::string& reason) {
        const std::lock_guard lock(mutex_);
        open_ = open_ ? std::min(*open_, reason) : reason;
    }

    [[nodiscard]] const std::optional<std::string>& open_question() const { return open_; }

private:
    struct Queue {
        std::atomic<std::size_t> end;
        std::size_t stretch;
        std::atomic<std::size_t> next = 0;
        std::exception_ptr failure = nullptr;
    };

    void serve(Queue& queue, Callback<void(std::size_t)> check) {
        for (std::size_t first = 0; (first = queue.next.fetch_add(queue.stretch)) < queue.end;) {
            for (std::size_t item = first; item < first + queue.stretch && item < queue.end; ++item) {
                try {
                    check(item);
                } catch (...) {
                    const std::lock_guard lock(mutex_);
                    if (item < queue.end) {
                        queue.end = item;
                        queue.failure = std::current_exception();
                    }
                }
                monitor_.publish([](Progress& progress) { ++progress.done; });
            }
        }
    }

    Monitor monitor_;
    Team team_;
    std::mutex mutex_;
    std::optional<std::string> open_;
};

} // namespace setopt::detail::verification

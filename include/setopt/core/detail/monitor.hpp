#pragma once

#include <setopt/core/error.hpp>
#include <setopt/core/options.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <utility>
#include <vector>

namespace setopt::detail {

inline void validate(const Options& options) {
    if (!std::isfinite(options.epsilon) || options.epsilon < 0) {
        throw InputError("epsilon must be a finite number, and not negative");
    }
    if (!std::isfinite(options.relative_epsilon) || options.relative_epsilon < 0) {
        throw InputError("relative_epsilon must be a finite number, and not negative");
    }
    if (!std::isfinite(options.minimality_gap) || options.minimality_gap < 0) {
        throw InputError("minimality_gap must be a finite number, and not negative");
    }
    if (options.epsilon > 0 && options.relative_epsilon > 0) {
        throw InputError("an epsilon is either absolute or relative, but both are given");
    }
    if (options.time_limit && (std::isnan(*options.time_limit) || *options.time_limit < 0)) {
        throw InputError("time_limit must be a number of seconds, and not negative");
    }
    if (options.checkpoint_every && !(*options.checkpoint_every >= 0)) {
        throw InputError("checkpoint_every must be a number of seconds, and not negative");
    }
}

/// The clock of one solve: it notices when to stop, and passes progress and the log on to the user.
class Monitor {
public:
    /// The seconds that one step of winding up may take after a stop.
    static constexpr double moment = 0.25;
    static constexpr double moment_of_work = moment * 1e9; ///< in the heartbeat's units

    explicit Monitor(const Options& options) : options_(options) { validate(options); }

    [[nodiscard]] double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

    [[nodiscard]] bool is_stopped() const {
        return options_.stop.stop_requested() || (options_.time_limit && seconds() >= *options_.time_limit);
    }

    [[nodiscard]] bool can_stop() const { return options_.stop.stop_possible() || options_.time_limit; }

    /// For a further solve, which must end when this one would.
    [[nodiscard]] Options limits_left() const {
        return {.time_limit =
                    options_.time_limit ? std::optional(std::max(0.0, *options_.time_limit - seconds())) : std::nullopt,
                .stop = options_.stop};
    }

    /// Whether it is worth gathering figures for `publish`.
    [[nodiscard]] bool is_progress_due() {
        if (!options_.progress) {
            return false;
        }
        const std::lock_guard lock(mutex_);
        return seconds() >= published_ + interval;
    }

    /// Applies `edit` to the current snapshot. Any thread may call this.
    template <class Edit>
    void publish(Edit edit) {
        const std::lock_guard lock(mutex_);
        edit(latest_);
        published_ = seconds();
    }

    [[nodiscard]] bool has_log() const { return static_cast<bool>(options_.log); }

    /// Any thread may call this. The lines of other threads wait until the user's thread polls.
    void log(Topic topic, std::string message) {
        if (has_log()) {
            std::unique_lock lock(mutex_);
            unsent_.push_back({topic, seconds(), std::move(message)});
            lock.unlock();
            if (std::this_thread::get_id() == user_thread_) {
                send_log();
            }
        }
    }

    /// Only the user's own thread may call this and `report_if_due`.
    void enter(Phase phase, std::size_t total) {
        publish([&](Progress& progress) {
            progress.phase = phase;
            progress.done = 0;
            progress.total = total;
        });
        report();
    }

    /// Further work for the user's thread, whenever it polls.
    std::function<void()> on_poll;

    void report_if_due() {
        if (on_poll) {
            on_poll();
        }
        if (has_log()) {
            send_log();
        }
        if (options_.progress && seconds() >= reported_ + interval) {
            report();
        }
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr double interval = 0.1;

    void send_log() {
        std::unique_lock lock(mutex_);
        const std::vector<LogEntry> entries = std::exchange(unsent_, {});
        lock.unlock();
        for (const LogEntry& entry : entries) {
            options_.log(entry);
        }
    }

    void report() {
        if (options_.progress) {
            std::unique_lock lock(mutex_);
            Progress snapshot = latest_;
            lock.unlock();
            snapshot.seconds = reported_ = seconds();
            options_.progress(snapshot);
        }
    }

    const Options& options_;
    Clock::time_point start_ = Clock::now();
    std::mutex mutex_;
    std::thread::id user_thread_ = std::this_thread::get_id();
    std::vector<LogEntry> unsent_;
    Progress latest_;
    double published_ = 0;
    double reported_ = 0;
};

} // namespace setopt::detail

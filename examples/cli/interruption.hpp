#pragma once

#include "output_file.hpp"
#include "progress_line.hpp"
#include "request.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <list>
#include <stop_token>
#include <string>
#include <utility>

namespace cli {

/// Turns Ctrl-C, SIGTERM and the time limit into a stop request, on which a solver returns its partial result. Other
/// work, such as waiting for input, is abandoned after a grace period: the process writes `stopped` and exits.
class Interruption {
public:
    enum class Stage {
        abandonable, ///< abandoned when the grace period ends
        solving,     ///< abandoned only by a second signal after the grace period
        writing,     ///< as `solving`, but `stopped` is not written, since the result has begun
        converting,  ///< the writing of a conversion: abandoned when the grace period ends, and without `stopped`
    };

    /// The first of `files` receives `stopped_result` if the run is abandoned.
    Interruption(const std::list<OutputFile>& files, std::string stopped_result)
        : files_(&files), stopped_result_(std::move(stopped_result)) {
        current = this;
        struct sigaction action {};
        action.sa_handler = [](int signal) {
            const int saved = errno;
            if (Interruption* const self = current) {
                self->handle(signal);
            }
            errno = saved;
        };
        action.sa_flags = SA_RESTART;
        sigfillset(&action.sa_mask);
        for (const int signal : {SIGINT, SIGTERM, SIGALRM}) {
            // A shell ignores Ctrl-C for a job in the background, which is meant to go on.
            struct sigaction inherited {};
            ::sigaction(signal, nullptr, &inherited);
            if (signal == SIGALRM || inherited.sa_handler != SIG_IGN) {
                ::sigaction(signal, &action, nullptr);
            }
        }
    }

    Interruption(const Interruption&) = delete;
    Interruption& operator=(const Interruption&) = delete;
    ~Interruption() { current = nullptr; }

    void limit_time(double seconds) {
        if (seconds > 0) {
            set_alarm(seconds);
        } else {
            handle(SIGALRM);
        }
    }

    void enter(Stage stage) { stage_ = stage; }
    [[nodiscard]] std::stop_token token() const { return stop_.get_token(); }

private:
    static constexpr double grace_seconds = 0.3;

    static void set_alarm(double seconds) {
        const auto microseconds = static_cast<long long>(std::clamp(seconds * 1e6, 1.0, 1e14));
        itimerval timer{};
        timer.it_value.tv_sec = static_cast<time_t>(microseconds / 1'000'000);
        timer.it_value.tv_usec = static_cast<suseconds_t>(microseconds % 1'000'000);
        ::setitimer(ITIMER_REAL, &timer, nullptr);
    }

    /// Nobody registers a callback with the token, so requesting a stop only sets an atomic flag.
    void handle(int signal) {
        if (stop_.request_stop()) {
            set_alarm(grace_seconds);
            return;
        }
        // Tools such as `timeout` send their signal twice at once, so a repeat counts only after the grace period.
        const bool is_repeated = signal != SIGALRM && grace_is_over_;
        grace_is_over_ = grace_is_over_ || signal == SIGALRM;
        if (is_repeated || (grace_is_over_ && (stage_ == Stage::abandonable || stage_ == Stage::converting))) {
            abandon();
        }
    }

    [[noreturn]] void abandon() const {
        ProgressLine::leave();
        const bool has_begun = stage_ == Stage::writing || stage_ == Stage::converting;
        const bool written = has_begun || files_->front().write_at_once(stopped_result_);
        for (const OutputFile& file : *files_) {
            file.discard();
        }
        ::_exit(static_cast<int>(written ? ExitStatus::stopped : ExitStatus::bad_input));
    }

    static inline std::atomic<Interruption*> current = nullptr;

    const std::list<OutputFile>* files_;
    std::string stopped_result_;
    std::stop_source stop_;
    std::atomic<Stage> stage_ = Stage::abandonable;
    std::atomic<bool> grace_is_over_ = false;
};

} // namespace cli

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

/// Turns Ctrl-C, SIGTERM and the time limit into a stop request. The solver answers that with what it has found. Work
/// that cannot answer, such as waiting for input, is abandoned a moment later with a result that only says `stopped`.
class Interruption {
public:
    enum class Stage {
        abandonable,
        solving, ///< abandoned only by a second, later Ctrl-C
        writing, ///< likewise, and then nothing is written
    };

    /// The first of `files` receives `last_words` if the run is abandoned.
    Interruption(const std::list<OutputFile>& files, std::string last_words)
        : files_(&files), last_words_(std::move(last_words)) {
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
            ring_after(seconds);
        } else {
            handle(SIGALRM);
        }
    }

    void enter(Stage stage) { stage_ = stage; }
    [[nodiscard]] std::stop_token token() const { return stop_.get_token(); }

private:
    static constexpr double grace_seconds = 0.3;

    static void ring_after(double seconds) {
        const auto microseconds = static_cast<long long>(std::clamp(seconds * 1e6, 1.0, 1e14));
        itimerval timer{};
        timer.it_value.tv_sec = static_cast<time_t>(microseconds / 1'000'000);
        timer.it_value.tv_usec = static_cast<suseconds_t>(microseconds % 1'000'000);
        ::setitimer(ITIMER_REAL, &timer, nullptr);
    }

    /// Nobody registers a callback with the token, so requesting a stop only sets an atomic flag.
    void handle(int signal) {
        if (stop_.request_stop()) {
            ring_after(grace_seconds);
            return;
        }
        // Tools such as `timeout` send their signal twice at once, which is no insistence.
        const bool insists = signal != SIGALRM && grace_is_over_;
        grace_is_over_ = grace_is_over_ || signal == SIGALRM;
        if (insists || (grace_is_over_ && stage_ == Stage::abandonable)) {
            abandon();
        }
    }

    [[noreturn]] void abandon() const {
        ProgressLine::leave();
        const bool written = stage_ == Stage::writing || files_->front().write_at_once(last_words_);
        for (const OutputFile& file : *files_) {
            file.discard();
        }
        ::_exit(static_cast<int>(written ? ExitStatus::stopped : ExitStatus::bad_input));
    }

    static inline std::atomic<Interruption*> current = nullptr;

    const std::list<OutputFile>* files_;
    std::string last_words_;
    std::stop_source stop_;
    std::atomic<Stage> stage_ = Stage::abandonable;
    std::atomic<bool> grace_is_over_ = false;
};

} // namespace cli

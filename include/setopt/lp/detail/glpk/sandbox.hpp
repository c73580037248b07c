#pragma once

// GLPK keeps its memory and its hooks in an environment, one for each thread. After an error that environment must be
// freed, with every problem in it. So our calls run on a thread of their own, where nothing is the host's.

#include <setopt/core/detail/start_thread.hpp>

#include <glpk.h>

#include <condition_variable>
#include <csetjmp>
#include <cstdint>
#include <cstring>
#include <functional>
#include <mutex>
#include <new>
#include <thread>
#include <utility>

namespace setopt::detail {

/// A place for one problem of GLPK.
class GlpkSandbox {
public:
    /// It gets the problem, which is null until it creates one. The way out of an error is a long jump, so it must
    /// neither throw nor own anything that has a destructor.
    using Call = std::function<void(glp_prob*&)>;

    /// A GLPK without thread-local storage has one environment, which may be the host's. Calls then take turns, and set
    /// no hook.
    explicit GlpkSandbox(bool has_own_environment = glp_config("TLS") != nullptr) {
        if (has_own_environment) {
            thread_ = start_thread([this] { serve(); });
        }
    }

    GlpkSandbox(const GlpkSandbox&) = delete;
    GlpkSandbox& operator=(const GlpkSandbox&) = delete;

    ~GlpkSandbox() {
        if (thread_.joinable()) {
            std::unique_lock lock(mutex_);
            is_dismissed_ = true;
            lock.unlock();
            changed_.notify_one();
            thread_.join();
        } else if (problem_ != nullptr) {
            const std::lock_guard lock(shared_environment);
            glp_delete_prob(problem_);
        }
    }

    /// Returns false after an error inside GLPK, which destroys the problem. A lack of memory throws.
    bool run(const Call& call) {
        if (!thread_.joinable()) {
            const std::lock_guard lock(shared_environment);
            call(problem_);
            return true;
        }
        std::unique_lock lock(mutex_);
        call_ = &call;
        changed_.notify_one();
        changed_.wait(lock, [&] { return call_ == nullptr; });
        if (outcome_ == Outcome::out_of_memory) {
            throw std::bad_alloc();
        }
        return outcome_ == Outcome::finished;
    }

private:
    enum class Outcome : std::uint8_t { finished, failed, out_of_memory };

    void serve() {
        std::unique_lock lock(mutex_);
        while (true) {
            changed_.wait(lock, [&] { return is_dismissed_ || call_ != nullptr; });
            if (is_dismissed_) {
                glp_free_env();
                return;
            }
            attempt();
            call_ = nullptr;
            changed_.notify_one();
        }
    }

    void attempt() {
        if (glp_init_env() > 1) {
            outcome_ = Outcome::out_of_memory;
            return;
        }
        outcome_ = Outcome::failed;
        glp_term_hook(overhear, this);
        // NOLINTBEGIN(cert-err52-cpp): an exception cannot cross GLPK's C frames
        glp_error_hook([](void* self) { std::longjmp(static_cast<GlpkSandbox*>(self)->escape_, 1); }, this);
        if (setjmp(escape_) == 0) {
            (*call_)(problem_);
            outcome_ = Outcome::finished;
        } else {
            glp_free_env();
            problem_ = nullptr;
        }
        // NOLINTEND(cert-err52-cpp)
    }

    /// Keeps GLPK silent. Only its message tells a lack of memory from other errors.
    static int overhear(void* self, const char* message) {
        if (std::strstr(message, "no memory available") != nullptr) {
            static_cast<GlpkSandbox*>(self)->outcome_ = Outcome::out_of_memory;
        }
        return 1;
    }

    static inline std::mutex shared_environment;

    glp_prob* problem_ = nullptr;
    std::mutex mutex_;
    std::condition_variable changed_;
    const Call* call_ = nullptr;
    bool is_dismissed_ = false;
    Outcome outcome_ = Outcome::finished;
    std::jmp_buf escape_{};
    std::thread thread_;
};

} // namespace setopt::detail

#pragma once

// The questions that are under way. Each has a thread of its own, and is cancelled through its progress callback.

#include <setopt/core/options.hpp>

#include <algorithm>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace cli {

/// Thrown to cancel a question that nobody waits for.
struct Superseded {};

class Turns {
public:
    /// This thread's question. It is cancelled once it `is_abandoned`. One without an id also gives way to a newer one
    /// of its kind.
    class Turn {
    public:
        Turn(Turns& turns, std::string kind, std::string id, std::function<bool()> is_abandoned)
            : turns_(turns), kind_(std::move(kind)), id_(std::move(id)), is_abandoned_(std::move(is_abandoned)) {
            const std::lock_guard lock(turns_.mutex_);
            for (Turn* other : turns_.all_) {
                other->is_replaced_ |= id_.empty() && other->id_.empty() && other->kind_ == kind_;
            }
            turns_.all_.push_back(this);
            own = this;
        }

        Turn(const Turn&) = delete;
        Turn& operator=(const Turn&) = delete;
        ~Turn() {
            const std::lock_guard lock(turns_.mutex_);
            std::erase(turns_.all_, this);
            own = nullptr;
        }

        /// Its present work serves later questions too, so only the program's end cancels it.
        bool is_shared = false;

        void check() const {
            const std::lock_guard lock(turns_.mutex_);
            if (turns_.is_over_ || (!is_shared && (is_replaced_ || is_abandoned_()))) {
                throw Superseded();
            }
        }

    private:
        friend Turns;

        Turns& turns_;
        std::string kind_;
        std::string id_;
        std::function<bool()> is_abandoned_;
        bool is_replaced_ = false;
        setopt::Progress progress_;
    };

    void end_all() {
        const std::lock_guard lock(mutex_);
        is_over_ = true;
    }

    /// Nothing, unless a question with this id is under way.
    [[nodiscard]] std::optional<setopt::Progress> progress_of(const std::string& id) const {
        const std::lock_guard lock(mutex_);
        const auto found = std::find_if(all_.begin(), all_.end(), [&](const Turn* turn) { return turn->id_ == id; });
        return found != all_.end() ? std::optional((*found)->progress_) : std::nullopt;
    }

    /// For any solver that is called within a `Turn`.
    [[nodiscard]] setopt::Options options() const {
        return {.progress = [this](const setopt::Progress& progress) {
            own->check();
            const std::lock_guard lock(mutex_);
            own->progress_ = progress;
        }};
    }

private:
    static inline thread_local Turn* own = nullptr;

    mutable std::mutex mutex_;
    std::vector<Turn*> all_;
    bool is_over_ = false;
};

} // namespace cli

#pragma once

// A finished step of a solve leaves a section, which is one record. The step under way is tracked: it is written anew
// at each save, between two edits. Only the thread that called the solver saves.

#include <setopt/core/detail/checkpoint_file.hpp>
#include <setopt/core/detail/monitor.hpp>
#include <setopt/core/heartbeat.hpp>

#include <algorithm>
#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

class Checkpoint {
public:
    /// Gives the section for a step's state; an empty one if a stop has left that unusable.
    using Writer = std::function<std::string()>;

    explicit Checkpoint(const Monitor& clock) : clock_(clock) {}

    /// Reads the file. A new one is written at once, so that no solve starts that cannot be saved.
    void open(const Options& options, Identity identity) {
        auto file = std::make_unique<const CheckpointFile>(options.checkpoint, identity);
        sections_ = file->load();
        if (const std::string failure = sections_.empty() ? file->store(sections_) : ""; !failure.empty()) {
            throw InputError(failure);
        }
        file_ = std::move(file);
        interval_ = options.checkpoint_every;
    }

    [[nodiscard]] bool is_open() const { return file_ != nullptr; }
    [[nodiscard]] const CheckpointFile& file() const { return *file_; }
    /// Why the last save failed; empty if it did not.
    [[nodiscard]] const std::string& failure() const { return failure_; }

    /// Null if there is none.
    [[nodiscard]] std::shared_ptr<const std::string> section(const std::string& name) const {
        const auto found = sections_.find(name);
        return found != sections_.end() ? found->second : nullptr;
    }

    void set_section(const std::string& name, std::shared_ptr<const std::string> bytes) {
        if (bytes) {
            sections_[name] = std::move(bytes);
        } else {
            sections_.erase(name);
        }
        is_changed_ = true;
    }

    /// Registers a section that is written at each save.
    void always_write(std::string name, Writer writer) { always_.push_back({std::move(name), std::move(writer)}); }

    /// Tells that such a section has changed. Any thread may call this.
    void touch() { is_changed_ = true; }

    /// Does the work, and writes the section at each save meanwhile, at a stop, and if it `is_needed_after`, at the
    /// end.
    void track(std::string name, Writer writer, const std::function<void()>& work, bool is_needed_after) {
        tracked_ = {std::move(name), std::move(writer)};
        try {
            work();
        } catch (const Stopped&) {
            write(std::exchange(tracked_, {}));
            throw;
        } catch (...) {
            tracked_ = {};
            throw;
        }
        if (const Part done = std::exchange(tracked_, {}); is_needed_after) {
            write(done);
        }
    }

    /// No save sees tracked state while one of these lives. It does nothing for null.
    class Edit {
    public:
        explicit Edit(Checkpoint* checkpoint) : checkpoint_(checkpoint) {
            if (checkpoint_ != nullptr) {
                checkpoint_->editing_.lock();
                ++checkpoint_->edits_;
            }
        }
        Edit(const Edit&) = delete;
        Edit& operator=(const Edit&) = delete;
        ~Edit() {
            if (checkpoint_ != nullptr) {
                --checkpoint_->edits_;
                checkpoint_->is_changed_ = true;
                checkpoint_->editing_.unlock();
            }
        }

    private:
        Checkpoint* checkpoint_;
    };

    /// Unless the user has set the interval, it grows so that saving takes a fiftieth of the time at most.
    void save_if_due() {
        constexpr double usual_interval = 60;
        constexpr double times_its_cost = 50;
        if (file_ && is_changed_ &&
            clock_.seconds() >= saved_at_ + interval_.value_or(std::max(usual_interval, times_its_cost * cost_))) {
            save();
        }
    }

    /// A failure leaves the last file, and the solve goes on.
    void save() {
        const double start = clock_.seconds();
        std::unique_lock lock(editing_);
        if (!file_ || edits_ > 0) {
            return;
        }
        write(tracked_);
        for (const Part& part : always_) {
            write(part);
        }
        is_changed_ = false;
        lock.unlock();
        failure_ = file_->store(sections_);
        saved_at_ = clock_.seconds();
        cost_ = saved_at_ - start;
    }

private:
    struct Part {
        std::string name;
        Writer writer;
    };

    void write(const Part& part) {
        if (std::string bytes = part.writer ? part.writer() : ""; !bytes.empty()) {
            set_section(part.name, std::make_shared<const std::string>(std::move(bytes)));
        }
    }

    const Monitor& clock_;
    std::unique_ptr<const CheckpointFile> file_;
    Sections sections_;
    Part tracked_;
    std::vector<Part> always_;
    std::recursive_mutex editing_;
    int edits_ = 0;
    std::atomic<bool> is_changed_ = false;
    std::optional<double> interval_;
    double saved_at_ = 0;
    double cost_ = 0;
    std::string failure_;
};

/// A solver's view of the checkpoint. Without one, it finds nothing and keeps nothing.
class Journal {
public:
    Journal() = default;
    /// The prefix separates the sections of a solve in doubles from those of the rationals that take over.
    Journal(Checkpoint& checkpoint, const char* prefix)
        : checkpoint_(checkpoint.is_open() ? &checkpoint : nullptr), prefix_(prefix) {}

    [[nodiscard]] bool is_open() const { return checkpoint_ != nullptr; }
    [[nodiscard]] Checkpoint::Edit edit() const { return Checkpoint::Edit(checkpoint_); }
    [[noreturn]] void refuse(const std::string& cause) const { checkpoint_->file().refuse(cause); }

    [[nodiscard]] std::shared_ptr<const std::string> find(const char* name) const {
        return is_open() ? checkpoint_->section(std::string(prefix_) + name) : nullptr;
    }

    /// Returns whether there is such a section.
    template <class... Items>
    bool restore(const char* name, Items&... items) const {
        const auto bytes = find(name);
        if (bytes) {
            Fields::read_table(*bytes, [&](Fields& fields, std::size_t /*k*/) { (describe(fields, items), ...); });
        }
        return bytes != nullptr;
    }

    template <class... Items>
    void keep(const char* name, const Items&... items) const {
        if (is_open()) {
            checkpoint_->set_section(std::string(prefix_) + name,
                                     std::make_shared<const std::string>(as_record(items...)));
        }
    }

    void drop(const char* name) const {
        if (is_open()) {
            checkpoint_->set_section(std::string(prefix_) + name, nullptr);
        }
    }

    /// The work must change the items only within an `edit`.
    template <class... Items>
    void track(const char* name, const std::function<void()>& work, const Items&... items) const {
        track_by(
            name, work, [&] { return as_record(items...); }, true);
    }

    void track_by(const char* name, const std::function<void()>& work, Checkpoint::Writer writer,
                  bool is_needed_after) const {
        is_open() ? checkpoint_->track(std::string(prefix_) + name, std::move(writer), work, is_needed_after) : work();
    }

private:
    Checkpoint* checkpoint_ = nullptr;
    const char* prefix_ = "";
};

} // namespace setopt::detail

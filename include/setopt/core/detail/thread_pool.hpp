#pragma once

#include <setopt/core/detail/cluster.hpp>
#include <setopt/core/detail/monitor.hpp>
#include <setopt/core/detail/start_thread.hpp>
#include <setopt/core/heartbeat.hpp>

#include <algorithm>
#include <atomic>
#include <cassert>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Who takes part in a job.
enum class Crew : std::uint8_t { threads, threads_and_ranks };

/// The threads of one solve. Worker 0 is the caller; the others start when first needed. After the local workers come
/// the remote ones: each is a thread that forwards its work to another rank.
class ThreadPool {
public:
    ThreadPool(unsigned threads, Monitor& monitor, Cluster* cluster = nullptr)
        : monitor_(monitor), cluster_(cluster), own_(static_cast<int>(worker_count(threads))),
          heartbeats_(own_ + (cluster != nullptr ? cluster->size() : 0)) {
        for (unsigned worker = 0; worker < heartbeats_.size(); ++worker) {
            heartbeats_[worker].poll_ = [this, worker] { poll(worker); };
        }
    }
    ThreadPool(const ThreadPool&) = delete;
    ThreadPool& operator=(const ThreadPool&) = delete;
    ~ThreadPool() {
        {
            const std::lock_guard lock(mutex_);
            dismissed_ = true;
        }
        changed_.notify_all();
        for (std::thread& thread : threads_) {
            thread.join();
        }
    }

    static unsigned worker_count(unsigned wanted) {
        constexpr unsigned most_threads = 256;
        return std::clamp(wanted == 0 ? std::thread::hardware_concurrency() : wanted, 1U, most_threads);
    }

    [[nodiscard]] int size(Crew crew = Crew::threads) const {
        return crew == Crew::threads ? own_ : static_cast<int>(heartbeats_.size());
    }
    /// Whether there are other workers, and no job is running.
    [[nodiscard]] bool is_available(Crew crew = Crew::threads) const { return size(crew) > 1 && job_ == nullptr; }
    [[nodiscard]] bool is_remote(int worker) const { return worker >= own_; }
    [[nodiscard]] bool leaves_all_to_ranks() const { return cluster_ != nullptr && cluster_->takes_all(); }

    std::string ask_remote(int worker, std::string request) {
        return cluster_->exchange(worker - own_, std::move(request), [&] { poll(static_cast<unsigned>(worker)); });
    }

    [[nodiscard]] Heartbeat& heartbeat(int worker) { return heartbeats_[worker]; }

    /// Counts the work of an earlier run.
    void carry_over(std::int64_t work) { heartbeats_.front().work_ += work; }

    /// Throws `Stopped` if the user asked for it or another worker failed.
    void poll(unsigned worker) {
        if (worker == 0) {
            monitor_.report_if_due();
        }
        if (abandoned_.load(std::memory_order_relaxed) || monitor_.is_stopped()) {
            throw Stopped{};
        }
    }

    /// Calls `job(worker)` on every worker and waits for all. The first exception ends the others and is rethrown.
    void run(const std::function<void(int)>& job, Crew crew = Crew::threads) {
        assert(job_ == nullptr && "jobs do not nest");
        std::unique_lock lock(mutex_);
        for (int worker = static_cast<int>(threads_.size()) + 1; worker < size(crew); ++worker) {
            threads_.reserve(heartbeats_.size()); // a running thread must not be lost to a lack of memory
            threads_.push_back(start_thread([this, worker, seen = round_] { serve(worker, seen); }));
        }
        job_ = &job;
        ++round_;
        crew_size_ = size(crew);
        running_ = crew_size_ - 1;
        lock.unlock();
        changed_.notify_all();
        attempt([&] { job(0); });
        lock.lock();
        while (!changed_.wait_for(lock, std::chrono::milliseconds(50), [&] { return running_ == 0; })) {
            lock.unlock();
            attempt([&] { monitor_.report_if_due(); });
            lock.lock();
        }
        job_ = nullptr;
        abandoned_ = false;
        if (failure_) {
            std::rethrow_exception(std::exchange(failure_, nullptr));
        }
    }

private:
    void attempt(const std::function<void()>& step) {
        try {
            step();
        } catch (...) {
            const std::lock_guard lock(mutex_);
            if (!failure_) {
                failure_ = std::current_exception();
            }
            abandoned_ = true;
        }
    }

    void serve(int worker, std::uint64_t seen) {
        std::unique_lock lock(mutex_);
        while (true) {
            changed_.wait(lock, [&] { return dismissed_ || (round_ != seen && worker < crew_size_); });
            if (dismissed_) {
                return;
            }
            seen = round_;
            lock.unlock();
            attempt([&] { (*job_)(worker); });
            lock.lock();
            if (--running_ == 0) {
                changed_.notify_all();
            }
        }
    }

    Monitor& monitor_;
    Cluster* cluster_;
    int own_;
    std::vector<Heartbeat> heartbeats_;
    std::vector<std::thread> threads_;
    std::mutex mutex_;
    std::condition_variable changed_;
    const std::function<void(int)>* job_ = nullptr;
    std::uint64_t round_ = 0;
    int running_ = 0;
    int crew_size_ = 0;
    bool dismissed_ = false;
    std::atomic<bool> abandoned_ = false;
    std::exception_ptr failure_;
};

} // namespace setopt::detail

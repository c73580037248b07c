#pragma once

// The two ends of a cluster on MPI. Each request gets one reply, even if it is cancelled. A failure of
// MPI itself ends the cluster on all ranks.

#include <setopt/core/detail/cluster.hpp>
#include <setopt/mpi/detail/post_office.hpp>
#include <setopt/set/detail/remote_worker.hpp>
#include <setopt/vector/detail/integer/remote_worker.hpp>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <thread>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A tag holds one of these, and the number of a thread on the helping rank.
enum class Subject : std::uint8_t { work, call_off, dismissal, count };

inline int tag_of(Subject topic, int thread) {
    return thread * static_cast<int>(Subject::count) + static_cast<int>(topic);
}
inline Subject topic_of(int tag) { return static_cast<Subject>(tag % static_cast<int>(Subject::count)); }
inline int thread_of(int tag) { return tag / static_cast<int>(Subject::count); }

/// On the first rank.
class MpiCluster final : public Cluster {
public:
    /// `threads` gives those of each rank.
    MpiCluster(MPI_Comm ranks, const std::vector<int>& threads) : first_desk_(threads.size()) {
        for (int rank = 1; rank < std::ssize(threads); ++rank) {
            first_desk_[rank] = desks_.size();
            for (int thread = 0; thread < threads[rank]; ++thread) {
                desks_.emplace_back(rank, thread);
            }
        }
        post_.emplace(ranks, [this](Letter letter) {
            const std::lock_guard lock(mutex_);
            if (letter.tag == Letter::failure) {
                failure_ = std::move(letter.bytes);
                return;
            }
            Desk& desk = desks_[first_desk_[letter.rank] + thread_of(letter.tag)];
            desk.reply = std::move(letter.bytes);
            desk.is_busy = false;
            desk.answered.notify_one();
        });
    }

    [[nodiscard]] int size() const override { return static_cast<int>(desks_.size()); }

    std::string exchange(int worker, std::string request, const std::function<void()>& poll) override {
        if (!post_) {
            throw InputError("the ranks have been dismissed, since their World has ended");
        }
        Desk& desk = desks_[worker];
        wait_for(desk, poll); // the reply to the cancelled request
        desk.is_busy = true;
        try {
            post_->send({desk.rank, tag_of(Subject::work, desk.thread), std::move(request)});
        } catch (...) {
            desk.is_busy = false;
            throw;
        }
        try {
            wait_for(desk, poll);
        } catch (...) {
            post_->send({desk.rank, tag_of(Subject::call_off, desk.thread)});
            throw;
        }
        return std::move(desk.reply);
    }

    /// Returns whether every letter has arrived, which is so unless MPI has failed.
    bool dismiss() {
        try {
            for (Desk& desk : desks_) {
                wait_for(desk, [] {});
            }
            for (int rank = 1; rank < std::ssize(first_desk_); ++rank) {
                post_->send({rank, tag_of(Subject::dismissal, 0)});
            }
        } catch (const Error&) { // the post office has told the others
        }
        post_.reset();
        return failure_.empty();
    }

private:
    struct Desk {
        Desk(int own_rank, int own_thread) : rank(own_rank), thread(own_thread) {}

        int rank;
        int thread;
        bool is_busy = false;
        std::string reply;
        std::condition_variable answered;
    };

    void wait_for(Desk& desk, const std::function<void()>& poll) {
        std::unique_lock lock(mutex_);
        while (!desk.answered.wait_for(lock, std::chrono::milliseconds(50), [&] { return !desk.is_busy; })) {
            if (!failure_.empty()) {
                throw Error(failure_);
            }
            lock.unlock();
            poll();
            lock.lock();
        }
    }

    std::deque<Desk> desks_;
    std::vector<std::size_t> first_desk_; ///< by rank
    std::mutex mutex_;
    std::string failure_;
    std::optional<PostOffice> post_;
};

/// On each other rank: threads that answer requests until the first rank tells them to stop.
class HelpingRank {
public:
    HelpingRank(MPI_Comm ranks, int threads) : desks_(static_cast<std::size_t>(threads)) {
        const std::lock_guard lock(mutex_); // a letter may come at once
        post_.emplace(ranks, [this](Letter letter) { deliver(std::move(letter)); });
    }

    /// If a thread cannot start, the first rank learns of it when it asks that thread. If MPI fails on this rank, the
    /// news may not get there, so that is thrown here too.
    void serve(const std::string& name, const Backends<double>& rough, const Backends<Rational>& exact,
               MilpFactory<double> rough_milps, MilpFactory<Rational> exact_milps) {
        const auto serve_at = [&](int thread) {
            work(thread, RemoteWorker(name, rough, exact), RemoteMilps(name, rough, rough_milps),
                 RemoteMilps(name, exact, exact_milps));
        };
        std::vector<std::thread> others;
        others.reserve(desks_.size());
        for (int thread = 1; thread < std::ssize(desks_); ++thread) {
            try {
                others.push_back(start_thread([&, thread] { serve_at(thread); }));
            } catch (const InputError& error) {
                const std::lock_guard lock(mutex_);
                desks_[thread].refusal = encoded(Reply::lack_of_resources, name + ": " + error.what());
                refuse_if_needed(thread);
            }
        }
        serve_at(0);
        for (std::thread& thread : others) {
            thread.join();
        }
        if (!failure_.empty()) {
            throw Error(failure_);
        }
    }

private:
    struct Desk {
        std::optional<std::string> request;
        std::stop_source stop;
        std::string refusal;
        std::condition_variable asked;
    };

    void refuse_if_needed(int thread) {
        if (Desk& desk = desks_[thread]; !desk.refusal.empty() && std::exchange(desk.request, std::nullopt)) {
            post_->send({0, tag_of(Subject::work, thread), desk.refusal});
        }
    }

    void deliver(Letter letter) {
        const std::lock_guard lock(mutex_);
        if (letter.tag == Letter::failure || topic_of(letter.tag) == Subject::dismissal) {
            failure_ = letter.rank != 0 ? std::move(letter.bytes) : ""; // the first rank reports what it knows
            is_dismissed_ = true;
            for (Desk& each : desks_) {
                each.stop.request_stop();
                each.asked.notify_one();
            }
            return;
        }
        Desk& desk = desks_[thread_of(letter.tag)];
        if (topic_of(letter.tag) == Subject::work) {
            desk.request = std::move(letter.bytes);
            desk.stop = {};
            post_->set_relaxed(++busy_ == desks_.size());
            refuse_if_needed(thread_of(letter.tag));
            desk.asked.notify_one();
        } else {
            desk.stop.request_stop();
        }
    }

    void work(int thread, RemoteWorker<> worker, RemoteMilps<double> rough, RemoteMilps<Rational> exact) {
        Desk& desk = desks_[thread];
        std::unique_lock lock(mutex_);
        while (true) {
            desk.asked.wait(lock, [&] { return is_dismissed_ || desk.request; });
            if (is_dismissed_) {
                return;
            }
            const std::string request = *std::exchange(desk.request, std::nullopt);
            const std::stop_token stop = desk.stop.get_token();
            lock.unlock();
            std::string reply = rough.is_addressed(request)   ? rough.answer(request, stop)
                                : exact.is_addressed(request) ? exact.answer(request, stop)
                                                              : worker.answer(request, stop);
            lock.lock();
            --busy_;
            post_->send({0, tag_of(Subject::work, thread), std::move(reply)});
            post_->set_relaxed(false);
        }
    }

    std::mutex mutex_;
    std::vector<Desk> desks_;
    std::size_t busy_ = 0;
    bool is_dismissed_ = false;
    std::string failure_;
    std::optional<PostOffice> post_;
};

} // namespace setopt::detail

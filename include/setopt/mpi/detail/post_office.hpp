#pragma once

#include <setopt/core/detail/start_thread.hpp>

#ifndef OMPI_SKIP_MPICXX
#define OMPI_SKIP_MPICXX
#endif
#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <climits>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <list>
#include <mutex>
#include <string>
#include <thread>
#include <utility>

namespace setopt::detail {

struct Letter {
    int rank = 0; ///< the sender of a received letter, or the receiver of a sent one
    int tag = 0;
    std::string bytes = {};
};

/// One thread that makes all of a rank's calls to MPI. A blocking receive would keep a core busy, so it polls, and
/// sleeps longer the longer nothing has arrived.
class PostOffice {
public:
    /// `deliver` runs on that thread. An exception there cannot be handed to anyone, and ends the process.
    PostOffice(MPI_Comm ranks, std::function<void(Letter)> deliver)
        : ranks_(ranks), deliver_(std::move(deliver)), thread_(start_thread([this] { work(); })) {}

    PostOffice(const PostOffice&) = delete;
    PostOffice& operator=(const PostOffice&) = delete;

    /// Sends the remaining letters first.
    ~PostOffice() {
        tell([&] { is_closing_ = true; });
        thread_.join();
    }

    void send(Letter letter) {
        if (letter.bytes.size() > INT_MAX) {
            throw InputError("a message between ranks would have more than 2 GB");
        }
        tell([&] { outbox_.push_back({std::move(letter)}); });
    }

    /// Polls less often, for times when nothing urgent can arrive.
    void set_relaxed(bool is_relaxed) {
        tell([&] { is_relaxed_ = is_relaxed; });
    }

private:
    using Clock = std::chrono::steady_clock;

    struct Outgoing {
        Letter letter;
        MPI_Request request = MPI_REQUEST_NULL;
    };

    void tell(const std::function<void()>& change) {
        std::unique_lock lock(mutex_);
        change();
        has_news_ = true;
        lock.unlock();
        news_.notify_one();
    }

    void work() {
        using std::chrono::microseconds;
        std::list<Outgoing> sending;
        Clock::time_point active = Clock::now();
        for (std::unique_lock lock(mutex_); !is_closing_ || !outbox_.empty() || !sending.empty();) {
            const bool had_news = std::exchange(has_news_, false);
            sending.splice(sending.end(), outbox_);
            lock.unlock();
            sending.remove_if([&](Outgoing& outgoing) { return is_sent(outgoing); });
            const bool has_received = receive();
            lock.lock();
            active = had_news || has_received ? Clock::now() : active;
            const Clock::duration pause =
                is_relaxed_ && sending.empty()
                    ? microseconds(50'000)
                    : std::clamp<Clock::duration>((Clock::now() - active) / 4, microseconds(30), microseconds(2000));
            news_.wait_for(lock, has_received ? Clock::duration() : pause, [&] { return has_news_; });
        }
    }

    bool is_sent(Outgoing& outgoing) const {
        auto& [letter, request] = outgoing;
        if (request == MPI_REQUEST_NULL) {
            MPI_Isend(letter.bytes.data(), static_cast<int>(letter.bytes.size()), MPI_BYTE, letter.rank, letter.tag,
                      ranks_, &request);
        }
        int is_done = 0;
        MPI_Test(&request, &is_done, MPI_STATUS_IGNORE);
        return is_done != 0;
    }

    bool receive() {
        int has_letter = 0;
        MPI_Status status;
        // MPI's first probe may only make progress, so that the second finds the message.
        for (int look = 0; look < 2 && has_letter == 0; ++look) {
            MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, ranks_, &has_letter, &status);
        }
        if (has_letter != 0) {
            int size = 0;
            MPI_Get_count(&status, MPI_BYTE, &size);
            Letter letter{status.MPI_SOURCE, status.MPI_TAG, std::string(static_cast<std::size_t>(size), '\0')};
            MPI_Recv(letter.bytes.data(), size, MPI_BYTE, letter.rank, letter.tag, ranks_, MPI_STATUS_IGNORE);
            deliver_(std::move(letter));
        }
        return has_letter != 0;
    }

    MPI_Comm ranks_;
    std::function<void(Letter)> deliver_;
    std::mutex mutex_;
    std::condition_variable news_;
    std::list<Outgoing> outbox_;
    bool has_news_ = false;
    bool is_relaxed_ = false;
    bool is_closing_ = false;
    std::thread thread_;
};

} // namespace setopt::detail

#pragma once

#include <setopt/core/detail/start_thread.hpp>

#ifndef OMPI_SKIP_MPICXX
#define OMPI_SKIP_MPICXX
#endif
#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <list>
#include <mutex>
#include <new>
#include <string>
#include <thread>
#include <utility>
#include <vector>

namespace setopt::detail {

/// MPI returns an error only if the host has asked for that, as with `MPI_ERRORS_RETURN`.
inline void check_mpi(int code) {
    if (code != MPI_SUCCESS) {
        std::string cause(MPI_MAX_ERROR_STRING, '\0');
        int length = 0;
        MPI_Error_string(code, cause.data(), &length);
        throw Error("MPI has failed: " + cause.substr(0, static_cast<std::size_t>(length)));
    }
}

struct Letter {
    /// The tag of the last letter that is delivered after a failure on its rank. Its bytes are the message.
    static constexpr int failure = -1;

    int rank = 0; ///< the sender of a received letter, or the receiver of a sent one
    int tag = 0;
    std::string bytes = {};
};

/// One thread that makes all of a rank's calls to MPI. A blocking receive would keep a core busy, so it polls, and
/// sleeps longer the longer nothing has arrived.
class PostOffice {
public:
    /// `deliver` runs on that thread. MPI counts bytes in an int, so a letter goes in pieces of `piece_size`, which all
    /// ranks must agree on. The last piece is shorter, and may be empty.
    PostOffice(MPI_Comm ranks, std::function<void(Letter)> deliver, int piece_size = 1 << 28)
        : ranks_(ranks), deliver_(std::move(deliver)), piece_size_(static_cast<std::size_t>(piece_size)) {
        int size = 0;
        check_mpi(MPI_Comm_rank(ranks_, &rank_));
        check_mpi(MPI_Comm_size(ranks_, &size));
        arriving_.resize(static_cast<std::size_t>(size));
        thread_ = start_thread([this] { work(); });
    }

    PostOffice(const PostOffice&) = delete;
    PostOffice& operator=(const PostOffice&) = delete;

    /// Sends the remaining letters first.
    ~PostOffice() {
        tell([&] { is_closing_ = true; });
        thread_.join();
    }

    void send(Letter letter) {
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
        std::vector<MPI_Request> pieces = {};
    };

    struct FailureElsewhere {
        Letter letter;
    };

    void tell(const std::function<void()>& change) {
        std::unique_lock lock(mutex_);
        change();
        has_news_ = true;
        lock.unlock();
        news_.notify_one();
    }

    void work() {
        std::list<Outgoing> sending;
        try {
            poll(sending);
        } catch (const FailureElsewhere& failure) {
            give_up(failure.letter, sending);
        } catch (const std::bad_alloc&) {
            arriving_.assign(arriving_.size(), {});
            give_up({rank_, Letter::failure, "rank " + std::to_string(rank_) + " is out of memory"}, sending);
        } catch (const std::exception& error) {
            give_up({rank_, Letter::failure, "rank " + std::to_string(rank_) + ": " + error.what()}, sending);
        }
    }

    /// Tells the ranks that wait for this one, if MPI still can. The first rank passes the news on to all.
    void give_up(const Letter& failure, std::list<Outgoing>& sending) {
        for (int other = 0; other < std::ssize(arriving_); ++other) {
            if (other != rank_ && other != failure.rank && (rank_ == 0 || other == 0)) {
                sending.push_back({{other, Letter::failure, failure.bytes}});
                start(sending.back());
            }
        }
        // Nobody may ever receive these, but MPI may read them until it ends.
        static auto* const abandoned = new std::list<Outgoing>;
        static std::mutex abandoning;
        {
            const std::lock_guard lock(abandoning);
            abandoned->splice(abandoned->end(), sending);
        }
        deliver_(failure);
    }

    void poll(std::list<Outgoing>& sending) {
        using std::chrono::microseconds;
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

    /// Returns MPI's code. All pieces start at once, so that no other letter comes between them.
    int start(Outgoing& outgoing) const {
        auto& [letter, pieces] = outgoing;
        pieces.assign(letter.bytes.size() / piece_size_ + 1, MPI_REQUEST_NULL);
        int code = MPI_SUCCESS;
        for (std::size_t k = 0; k < pieces.size() && code == MPI_SUCCESS; ++k) {
            const auto size = static_cast<int>(std::min(piece_size_, letter.bytes.size() - k * piece_size_));
            code = MPI_Isend(letter.bytes.data() + k * piece_size_, size, MPI_BYTE, letter.rank,
                             letter.tag - Letter::failure, ranks_, &pieces[k]); // MPI's tags start at 0
        }
        return code;
    }

    bool is_sent(Outgoing& outgoing) const {
        if (outgoing.pieces.empty()) {
            check_mpi(start(outgoing));
        }
        return std::all_of(outgoing.pieces.begin(), outgoing.pieces.end(), [](MPI_Request& piece) {
            int is_done = 0;
            check_mpi(MPI_Test(&piece, &is_done, MPI_STATUS_IGNORE));
            return is_done != 0;
        });
    }

    bool receive() {
        int has_piece = 0;
        MPI_Status status;
        // MPI's first probe may only make progress, so that the second finds the message.
        for (int look = 0; look < 2 && has_piece == 0; ++look) {
            check_mpi(MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, ranks_, &has_piece, &status));
        }
        if (has_piece == 0) {
            return false;
        }
        int size = 0;
        check_mpi(MPI_Get_count(&status, MPI_BYTE, &size));
        const int tag = status.MPI_TAG + Letter::failure;
        std::string& bytes = arriving_[status.MPI_SOURCE];
        const std::size_t known = tag == Letter::failure ? 0 : bytes.size(); // a failure may cut a letter short
        bytes.resize(known + static_cast<std::size_t>(size));
        check_mpi(MPI_Recv(bytes.data() + known, size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, ranks_,
                           MPI_STATUS_IGNORE));
        if (tag == Letter::failure) {
            throw FailureElsewhere{{status.MPI_SOURCE, tag, std::move(bytes)}};
        }
        if (static_cast<std::size_t>(size) < piece_size_) {
            deliver_({status.MPI_SOURCE, tag, std::exchange(bytes, {})});
        }
        return true;
    }

    MPI_Comm ranks_;
    std::function<void(Letter)> deliver_;
    std::size_t piece_size_;
    int rank_ = 0;
    std::vector<std::string> arriving_; ///< by rank, the pieces so far
    std::mutex mutex_;
    std::condition_variable news_;
    std::list<Outgoing> outbox_;
    bool has_news_ = false;
    bool is_relaxed_ = false;
    bool is_closing_ = false;
    std::thread thread_;
};

} // namespace setopt::detail

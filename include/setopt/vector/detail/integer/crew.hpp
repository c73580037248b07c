#pragma once

// The threads and ranks that answer queries. Each has a MILP of its own, which stays warm for the whole solve.

#include <setopt/core/detail/deterministic_lock.hpp>
#include <setopt/vector/detail/context.hpp>
#include <setopt/vector/detail/delegate.hpp>
#include <setopt/vector/detail/integer/trusted_milp.hpp>

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A request to another rank starts with one of these. The first two are for a `RemoteWorker`.
enum class Addressee : std::uint8_t { doubles, rationals, integer_doubles, integer_rationals };

template <Number Scalar>
class MilpCrew {
public:
    using Query = IntegerQuery<Scalar>;
    using Answer = IntegerAnswer<Scalar>;
    using Ask = std::function<std::optional<Query>()>;
    using Take = std::function<void(const Query&, Answer)>;

    MilpCrew(const IntegerForm<Scalar>& form, Context<Scalar>& context, MilpFactory<Scalar> make_milp)
        : form_(form), context_(context), pool_(context.pool), make_milp_(make_milp),
          members_(static_cast<std::size_t>(pool_.size(Crew::threads_and_ranks))) {}

    /// On the worker's own thread.
    Answer answer(const Query& query, int worker = 0) {
        Member& member = members_[worker];
        if (pool_.is_remote(worker)) {
            return ask_remote(query, worker);
        }
        if (!member.milp) {
            member.milp = std::make_unique<TrustedMilp<Scalar>>(form_, context_.backends, make_milp_, context_.monitor,
                                                                pool_.heartbeat(worker));
        }
        Answer found = (*member.milp)(query);
        count(member.milp->take_effort());
        return found;
    }

    /// Has queries answered until `ask` gives none while none is under way. `take` follows each. Both run in turn, and
    /// may change what the journal tracks. Without ranks their order is the same on every run.
    void share(const Ask& ask, const Take& take) {
        constexpr std::int64_t worth_sharing = 1'000'000;
        const Journal journal = context_.journal();
        const auto edited = [&](auto step) {
            const Checkpoint::Edit edit = journal.edit();
            return step();
        };
        while (!pool_.is_available(Crew::threads_and_ranks) ||
               (pool_.heartbeat(0).work() < worth_sharing && !pool_.leaves_all_to_ranks())) {
            const std::optional<Query> query = edited(std::cref(ask));
            if (!query) {
                return;
            }
            Answer found = answer(*query);
            edited([&] { take(*query, std::move(found)); });
        }
        share_among_all([&] { return edited(std::cref(ask)); },
                        [&](const Query& query, Answer found) { edited([&] { take(query, std::move(found)); }); });
    }

    std::atomic<std::int64_t> milps = 0;
    std::atomic<std::int64_t> leaks = 0;

private:
    struct Member {
        std::unique_ptr<TrustedMilp<Scalar>> milp;
        bool is_briefed = false; ///< the other process has the form
    };

    /// One worker's queries.
    struct Desk {
        std::deque<Query> stock;
        int asked = 0;
        int taken = 0;
        bool is_over = false; ///< in its last turn nothing was under way

        /// Few queries may be long, and each may depend on the last. Among many, one in stock saves waiting.
        [[nodiscard]] bool wants_more() const { return asked - taken < (taken < 32 ? 1 : 2); }
    };

    void share_among_all(const Ask& ask, const Take& take) {
        DeterministicLock turns(pool_, Crew::threads_and_ranks);
        std::vector<Desk> desks(members_.size());
        int under_way = 0;
        const auto hand_in = [&](Desk& desk, std::optional<Query>& query, Answer& found) {
            if (query) {
                take(*query, std::move(found));
                ++desk.taken;
                --under_way;
                turns.announce();
            }
            while (desk.wants_more() && (query = ask())) {
                desk.stock.push_back(std::move(*query));
                ++desk.asked;
                ++under_way;
            }
            desk.is_over = under_way == 0;
        };
        const auto work = [&](int worker) {
            Desk& desk = desks[worker];
            std::optional<Query> query;
            for (Answer found; pool_.is_remote(worker) || !pool_.leaves_all_to_ranks();) {
                std::unique_lock turn = turns.book(
                    worker,
                    [&hand_in, &desk, query = std::exchange(query, {}), found = std::exchange(found, {})]() mutable {
                        hand_in(desk, query, found);
                    },
                    [&] { return !desk.stock.empty(); });
                if (!desk.stock.empty()) {
                    query = std::move(desk.stock.front());
                    desk.stock.pop_front();
                    turn.unlock();
                    found = answer(*query, worker);
                } else if (!desk.is_over) {
                    turns.wait(std::move(turn), worker, 20'000);
                } else {
                    break;
                }
            }
            turns.leave(worker);
        };
        pool_.run(work, Crew::threads_and_ranks);
    }

    void count(const Effort& effort) {
        milps += effort.milps;
        leaks += effort.leaks;
        context_.counts.lps += effort.lps;
    }

    Answer ask_remote(const Query& query, int worker) {
        Archive request;
        const bool is_new = !std::exchange(members_[worker].is_briefed, true);
        request.write(is_exact<Scalar> ? Addressee::integer_rationals : Addressee::integer_doubles, is_new);
        if (is_new) {
            request.write(form_);
        }
        request.write(query);
        const std::string bytes = pool_.ask_remote(worker, request.take_bytes());
        Archive reply(bytes);
        require_answer(reply);
        count(reply.read<Effort>());
        return reply.read<Answer>();
    }

    const IntegerForm<Scalar>& form_;
    Context<Scalar>& context_;
    ThreadPool& pool_;
    MilpFactory<Scalar> make_milp_;
    std::vector<Member> members_;
};

} // namespace setopt::detail

#pragma once

// Solving on several processes. Only this header needs MPI.
//
//     setopt::mpi::World world(MPI_COMM_WORLD);
//     if (world.is_first()) {
//         auto result = setopt::solve(problem, {.ranks = world.ranks()});
//     } else {
//         world.serve();
//     }

#include <setopt/milp/auto.hpp>
#include <setopt/mpi/detail/ranks.hpp>

#ifdef SETOPT_COMPILED
#include <setopt/compiled/detail/integer_entries.hpp>
#include <setopt/compiled/detail/solvers.hpp>
#endif

#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace setopt::mpi {

/// The processes of a communicator. All construct one at the same time, after `MPI_Init_thread`. The first then solves
/// problems, one at a time, and the others serve it. While it lives it calls MPI from a thread of its own, so a program
/// that makes other calls meanwhile needs `MPI_THREAD_MULTIPLE`, and any other `MPI_THREAD_SERIALIZED`. For
/// that reason it must end before `MPI_Finalize`. One that has not is ended by that call, and its destructor is safe.
///
/// The communicator's error handler applies. If that returns, the solve throws `Error`, and every `serve` ends.
class World {
public:
    /// `threads` are those with which this rank will serve; 0 uses all cores.
    explicit World(MPI_Comm communicator, unsigned threads = 1)
        : threads_(static_cast<int>(detail::ThreadPool::worker_count(threads))) {
        int is_ready = 0;
        int is_over = 0;
        int support = MPI_THREAD_SINGLE;
        if (MPI_Finalized(&is_over); is_over != 0) {
            throw InputError("a World cannot start after MPI_Finalize");
        }
        if (MPI_Initialized(&is_ready); is_ready != 0) {
            MPI_Query_thread(&support);
        }
        if (support < MPI_THREAD_SERIALIZED) {
            throw InputError("setopt needs MPI_Init_thread with MPI_THREAD_SERIALIZED at least");
        }
        if (communicator == MPI_COMM_NULL) {
            throw InputError("a World needs a communicator, but has got MPI_COMM_NULL");
        }
        detail::check_mpi(MPI_Comm_dup(communicator, &own_));
        try {
            join();
        } catch (...) {
            leave();
            throw;
        }
    }

    World(const World&) = delete;
    World& operator=(const World&) = delete;

    /// On the first rank this ends the others' `serve`.
    ~World() { leave(); }

    [[nodiscard]] bool is_first() const { return rank_ == 0; }

    /// For `Options::ranks`, on the first rank.
    [[nodiscard]] decltype(Options::ranks) ranks() const { return cluster_; }

    /// On each other rank: works for the first. The back ends are for the solves in their scalar.
    template <LpBackend Lp = lp::Auto<double>,
              EnumerationBackend<typename Lp::Scalar> Enumeration = enumeration::Incremental<typename Lp::Scalar>,
              MilpBackend Milp = milp::Auto<typename Lp::Scalar>>
    void serve() const {
        if (is_first()) {
            throw InputError("the first rank solves, and only the others serve");
        }
        if (own_ == MPI_COMM_NULL) {
            throw InputError("a rank cannot serve after MPI_Finalize");
        }
        detail::HelpingRank helper(own_, threads_);
        const std::string name = "rank " + std::to_string(rank_);
        const auto chosen = detail::backends_of<Lp, Enumeration>();
        if constexpr (detail::is_exact<typename Lp::Scalar>) {
            helper.serve(name, detail::built_in_backends<double>(), chosen, &detail::make_milp<milp::Auto<double>>,
                         &detail::make_milp<Milp>);
        } else {
            helper.serve(name, chosen, detail::built_in_backends<Rational>(), &detail::make_milp<Milp>,
                         &detail::make_milp<milp::Auto<Rational>>);
        }
    }

private:
    void join() {
        int size = 0;
        detail::check_mpi(MPI_Comm_rank(own_, &rank_));
        detail::check_mpi(MPI_Comm_size(own_, &size));
        std::vector<int> all(static_cast<std::size_t>(size));
        detail::check_mpi(MPI_Gather(&threads_, 1, MPI_INT, all.data(), 1, MPI_INT, 0, own_));
        // MPI_Finalize first deletes the attributes of MPI_COMM_SELF, while MPI still works.
        detail::check_mpi(MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, on_deletion, &key_, nullptr));
        detail::check_mpi(MPI_Comm_set_attr(MPI_COMM_SELF, key_, this));
        if (is_first() && size > 1) {
            cluster_ = std::make_shared<detail::MpiCluster>(own_, all);
        }
    }

    static int on_deletion(MPI_Comm /*self*/, int /*key*/, void* world, void* /*extra*/) {
        static_cast<World*>(world)->end();
        return MPI_SUCCESS;
    }

    /// Returns whether the World had not ended yet.
    bool end() {
        MPI_Comm own = std::exchange(own_, MPI_COMM_NULL);
        if (own == MPI_COMM_NULL) {
            return false;
        }
        // After a failure the communicator is kept, lest a later one get its place and its stray letters.
        if (!cluster_ || cluster_->dismiss()) {
            MPI_Comm_free(&own);
        }
        return true;
    }

    void leave() {
        if (end() && key_ != MPI_KEYVAL_INVALID) {
            MPI_Comm_delete_attr(MPI_COMM_SELF, key_);
            MPI_Comm_free_keyval(&key_);
        }
    }

    MPI_Comm own_ = MPI_COMM_NULL;
    int key_ = MPI_KEYVAL_INVALID;
    int rank_ = 0;
    int threads_;
    std::shared_ptr<detail::MpiCluster> cluster_;
};

} // namespace setopt::mpi

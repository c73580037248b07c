#pragma once

// Solving on several processes. Only this header needs MPI.
//
//     setopt::mpi::World world(MPI_COMM_WORLD);
//     if (world.is_first()) {
//         auto result = setopt::solve(problem, {.ranks = world.ranks()});
//     } else {
//         world.serve();
//     }

#include <setopt/mpi/detail/ranks.hpp>

#ifdef SETOPT_COMPILED
#include <setopt/compiled/detail/solvers.hpp>
#endif

#include <memory>
#include <string>
#include <vector>

namespace setopt::mpi {

/// The processes of a communicator. All construct one at the same time, after `MPI_Init_thread`. The first then solves
/// problems, one at a time, and the others serve it. While it lives it calls MPI from a thread of its own, so a program
/// that makes other calls meanwhile needs `MPI_THREAD_MULTIPLE`, and any other `MPI_THREAD_SERIALIZED`.
class World {
public:
    /// `threads` are those with which this rank will serve; 0 uses all cores.
    explicit World(MPI_Comm communicator, unsigned threads = 1)
        : threads_(static_cast<int>(detail::ThreadPool::worker_count(threads))) {
        int is_ready = 0;
        int support = MPI_THREAD_SINGLE;
        if (MPI_Initialized(&is_ready); is_ready != 0) {
            MPI_Query_thread(&support);
        }
        if (support < MPI_THREAD_SERIALIZED) {
            throw InputError("setopt needs MPI_Init_thread with MPI_THREAD_SERIALIZED at least");
        }
        int size = 0;
        MPI_Comm_dup(communicator, &own_);
        MPI_Comm_rank(own_, &rank_);
        MPI_Comm_size(own_, &size);
        std::vector<int> all(static_cast<std::size_t>(size));
        MPI_Gather(&threads_, 1, MPI_INT, all.data(), 1, MPI_INT, 0, own_);
        if (is_first() && size > 1) {
            cluster_ = std::make_shared<detail::MpiCluster>(own_, all);
        }
    }

    World(const World&) = delete;
    World& operator=(const World&) = delete;

    /// On the first rank this ends the others' `serve`.
    ~World() {
        if (cluster_) {
            cluster_->dismiss();
        }
        MPI_Comm_free(&own_);
    }

    [[nodiscard]] bool is_first() const { return rank_ == 0; }

    /// For `Options::ranks`, on the first rank.
    [[nodiscard]] decltype(Options::ranks) ranks() const { return cluster_; }

    /// On each other rank: works for the first. The back ends are for the solves in their scalar.
    template <LpBackend Lp = lp::Auto<double>,
              EnumerationBackend<typename Lp::Scalar> Enumeration = enumeration::Incremental<typename Lp::Scalar>>
    void serve() const {
        if (is_first()) {
            throw InputError("the first rank solves, and only the others serve");
        }
        detail::HelpingRank helper(own_, threads_);
        const std::string name = "rank " + std::to_string(rank_);
        const auto chosen = detail::backends_of<Lp, Enumeration>();
        if constexpr (detail::is_exact<typename Lp::Scalar>) {
            helper.serve(name, detail::built_in_backends<double>(), chosen);
        } else {
            helper.serve(name, chosen, detail::built_in_backends<Rational>());
        }
    }

private:
    MPI_Comm own_ = MPI_COMM_NULL;
    int rank_ = 0;
    int threads_;
    std::shared_ptr<detail::MpiCluster> cluster_;
};

} // namespace setopt::mpi

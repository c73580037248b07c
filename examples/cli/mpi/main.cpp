// setopt-mpi: the first rank is the setopt program, and the others work for it.

#include "../policies.hpp"
#include "../program.hpp"

#include <setopt/mpi/world.hpp>

#include <sched.h>

#include <algorithm>
#include <csignal>
#include <exception>
#include <iostream>
#include <thread>
#include <variant>

namespace cli {
namespace {

template <class Lp, class Enumeration, class Milp>
struct Helper {
    void serve(const setopt::mpi::World& world) const { world.serve<Lp, Enumeration, Milp>(); }
};

/// This rank's share of the machine's cores, but no more than it is bound to.
unsigned cores_of_this_rank() {
    MPI_Comm machine = MPI_COMM_NULL;
    int neighbours = 1;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &neighbours);
    MPI_Comm_free(&machine);
    unsigned cores = std::thread::hardware_concurrency() / static_cast<unsigned>(neighbours);
#ifdef CPU_COUNT
    if (cpu_set_t bound; ::sched_getaffinity(0, sizeof(bound), &bound) == 0) {
        cores = std::min(cores, static_cast<unsigned>(CPU_COUNT(&bound)));
    }
#endif
    return std::max(cores, 1U);
}

/// Parses the arguments silently, since only the first rank prints the help or an error.
Request peek(int count, const char* const* arguments) {
    std::cout.setstate(std::ios::badbit);
    std::cerr.setstate(std::ios::badbit);
    const std::variant<Request, ExitStatus> parsed = parse_arguments(count, arguments);
    std::cout.clear();
    std::cerr.clear();
    return std::holds_alternative<Request>(parsed) ? std::get<Request>(parsed) : Request();
}

ExitStatus run_rank(int count, const char* const* arguments) {
    const Request request = peek(count, arguments);
    const unsigned cores = cores_of_this_rank();
    const setopt::mpi::World world(MPI_COMM_WORLD, request.threads > 0 ? request.threads : cores);
    if (world.is_first()) {
        return run(count, arguments, {.ranks = world.ranks(), .cores = cores});
    }
    // The first rank handles these signals: it saves its checkpoint, and then tells the others to end.
    std::signal(SIGINT, SIG_IGN);
    std::signal(SIGTERM, SIG_IGN);
    const auto serve = [&](const auto& helper) { helper.serve(world); };
    request.exact ? with_solver<Helper, setopt::Rational>(request, serve) : with_solver<Helper, double>(request, serve);
    return ExitStatus::answered;
}

} // namespace
} // namespace cli

int main(int count, char** arguments) {
    cli::prepare_process();
    int support = 0;
    MPI_Init_thread(&count, &arguments, MPI_THREAD_SERIALIZED, &support);
    try {
        const cli::ExitStatus status = cli::run_rank(count, arguments);
        MPI_Finalize();
        return static_cast<int>(status);
    } catch (const std::exception& error) {
        std::cerr << "setopt: error: " << error.what() << '\n';
        return MPI_Abort(MPI_COMM_WORLD, static_cast<int>(cli::ExitStatus::bad_input));
    }
}

// A host of the library's ranks, for test_mpi_host.py. Its first argument names what it does, and each rank prints what
// came of that.

#include <setopt/mpi/world.hpp>
#include <setopt/setopt.hpp>

#include <atomic>
#include <future>
#include <iostream>
#include <string>
#include <vector>

namespace mpi_host {

using namespace setopt;

/// Calls of MPI_Isend and MPI_Recv that succeed before one fails.
std::atomic<int> good_sends = -1;
std::atomic<int> good_receives = -1;

int own_rank() {
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

std::string solve_or_serve(const mpi::World& world) {
    try {
        if (!world.is_first()) {
            world.serve();
            return "served";
        }
        // Each rank is asked, however small the problem is.
        for (int round = 0; round < 3; ++round) {
            for (int worker = 0; worker < world.ranks()->size(); ++worker) {
                world.ranks()->exchange(worker, "", [] {});
            }
        }
        Model model;
        const auto x = model.decision("x", {0, 10});
        model.objective("cost", x);
        model.objective("shortage", 10 - x);
        return std::to_string(solve(model.vector_problem(), {.ranks = world.ranks()}).image.vertices().rows()) +
               " vertices";
    } catch (const Error& error) {
        return error.what();
    }
}

std::string pattern(std::size_t size, int seed) {
    std::string bytes(size, '\0');
    for (std::size_t k = 0; k < size; k += 1 + k / 1000) {
        bytes[k] = static_cast<char>(k % 251 + seed);
    }
    return bytes;
}

/// Every other rank sends letters of these sizes to the first, all at once. That one counts those that are whole.
std::string send_letters(const std::vector<std::size_t>& sizes, int piece_size) {
    const int rank = own_rank();
    int ranks = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    auto expected = (ranks - 1) * std::ssize(sizes);
    int whole = 0;
    std::promise<void> done;
    const auto deliver = [&](const detail::Letter& letter) {
        whole += letter.bytes == pattern(sizes.at(letter.tag), letter.rank + letter.tag) ? 1 : 0;
        if (--expected == 0) {
            done.set_value();
        }
    };
    detail::PostOffice post(MPI_COMM_WORLD, deliver, piece_size);
    if (rank == 0) {
        done.get_future().wait();
        return std::to_string(whole) + " whole letters";
    }
    for (int tag = 0; tag < std::ssize(sizes); ++tag) {
        post.send({0, tag, pattern(sizes[tag], rank + tag)});
    }
    return "sent";
}

std::string run(const std::vector<std::string>& words) {
    if (words.at(0) == "letters") {
        std::vector<std::size_t> sizes;
        for (std::size_t k = 2; k < words.size(); ++k) {
            sizes.push_back(std::stoull(words[k]));
        }
        std::string outcome = send_letters(sizes, std::stoi(words.at(1)));
        MPI_Finalize();
        return outcome;
    }
    if (words.at(0) == "late") {
        const mpi::World world(MPI_COMM_WORLD);
        const std::string outcome = solve_or_serve(world);
        MPI_Finalize();
        return outcome + ", then " + solve_or_serve(world);
    }
    MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
    if (own_rank() == std::stoi(words.at(1))) {
        (words.at(0) == "send" ? good_sends : good_receives) = 1;
    }
    std::string outcome = solve_or_serve(mpi::World(MPI_COMM_WORLD));
    outcome += ", then " + solve_or_serve(mpi::World(MPI_COMM_WORLD));
    MPI_Finalize();
    return outcome;
}

} // namespace mpi_host

// MPI's profiling interface lets a program replace its functions.
// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
int MPI_Isend(const void* bytes, int size, MPI_Datatype type, int rank, int tag, MPI_Comm ranks, MPI_Request* request) {
    return mpi_host::good_sends-- == 0 ? MPI_ERR_INTERN : PMPI_Isend(bytes, size, type, rank, tag, ranks, request);
}

int MPI_Recv(void* bytes, int size, MPI_Datatype type, int rank, int tag, MPI_Comm ranks, MPI_Status* status) {
    return mpi_host::good_receives-- == 0 ? MPI_ERR_INTERN : PMPI_Recv(bytes, size, type, rank, tag, ranks, status);
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)

int main(int count, char** arguments) {
    int support = 0;
    MPI_Init_thread(&count, &arguments, MPI_THREAD_SERIALIZED, &support);
    const std::string name = std::to_string(mpi_host::own_rank());
    std::cout << name + ": " + mpi_host::run({arguments + 1, arguments + count}) + "\n";
}
